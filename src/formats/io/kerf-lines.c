#include "io/kerf-lines-private.h"

#include "base/number.h"
#include "base/parallel.h"
#include "io/kerf-output.h"

#define LINES_PER_BLOCK 2048
#define BLOCKS_PER_BATCH 16

/* While one batch is formatted, the one before it is written. */
typedef struct
{
  size_t first, count;
  KerfLineFunc format;
  const void *data;
  KerfSinkFunc write_text;
  void *sink;
  GString **filling, **full;
  gboolean stopped;
} Batches;

static void
work (size_t task, size_t end, void *data)
{
  Batches *batches = data;

  if (task == 0)
    {
      for (int i = 0; i < BLOCKS_PER_BATCH && !batches->stopped; i++)
        batches->stopped = !batches->write_text (batches->full[i], batches->sink);
      return;
    }

  /* A copy, since the strings of two threads may share a cache line. */
  GString text = *g_string_truncate (batches->filling[task - 1], 0);
  size_t first = batches->first + (task - 1) * LINES_PER_BLOCK;

  for (size_t i = first; i < MIN (first + LINES_PER_BLOCK, batches->count); i++)
    batches->format (&text, i, batches->data);
  *batches->filling[task - 1] = text;
}

void
kerf_lines_write (size_t count, KerfLineFunc format, const void *data, KerfSinkFunc write_text, void *sink,
                  const KerfJob *job)
{
  if (count <= LINES_PER_BLOCK)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      for (size_t i = 0; i < count; i++)
        format (text, i, data);
      write_text (text, sink);
      return;
    }

  GString *texts[2 * BLOCKS_PER_BATCH];
  Batches batches = { .count = count,
                      .format = format,
                      .data = data,
                      .write_text = write_text,
                      .sink = sink,
                      .filling = texts,
                      .full = texts + BLOCKS_PER_BATCH };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    texts[i] = g_string_new (NULL);
  for (; batches.first < count && !batches.stopped && !kerf_job_is_cancelled (job);
       batches.first += LINES_PER_BLOCK * BLOCKS_PER_BATCH)
    {
      GString **filled = batches.filling;

      kerf_parallel_for (1 + BLOCKS_PER_BATCH, 1, NULL, work, &batches);
      batches.filling = batches.full;
      batches.full = filled;
      kerf_job_report (job, (double) batches.first / count);
    }
  work (0, 1, &batches);
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    g_string_free (texts[i], TRUE);
}

gboolean
kerf_lines_to_output (const GString *text, void *output)
{
  kerf_output_write (output, text->str, text->len);
  return !kerf_output_has_failed (output);
}

void
kerf_append_float (GString *text, double value)
{
  float rounded = (float) value;
  double size = fabsf (rounded), power = 1;
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (int decimals = 0; decimals <= 12 && size < 1e15; decimals++, power *= 10)
    {
      /* Below six digits, trailing zeros are dropped from a later try anyway. */
      if (size * power < 1e5 && decimals < 12)
        continue;
      if ((float) ((double) (gint64) (size * power + 0.5) / power) == (float) size)
        {
          kerf_number_append (text, rounded, decimals);
          return;
        }
    }
  g_string_append (text, g_ascii_formatd (buffer, sizeof buffer, "%.9g", rounded));
}

void
kerf_append_point (GString *text, KerfVec3 point)
{
  for (int axis = 0; axis < 3; axis++)
    {
      g_string_append_c (text, ' ');
      kerf_append_float (text, point.at[axis]);
    }
}

void
kerf_append_index (GString *text, guint64 value)
{
  char buffer[20];
  char *end = buffer + sizeof buffer, *at = end;

  do
    *--at = (char) ('0' + value % 10);
  while ((value /= 10) > 0);
  g_string_append_len (text, at, end - at);
}
