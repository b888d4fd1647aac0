/* Formats layers on several threads, and writes them in order. */
#include "base/parallel.h"
#include "layers/kerf-layer-private.h"

/* A batch of layers is formatted at once, and holds about this many points. */
#define BATCH_POINTS 262144
#define BATCH_RANGES 16

typedef struct
{
  const KerfStack *stack;
  KerfLayerFunc func;
  size_t first, grain;
  GString *pieces[BATCH_RANGES];
} Batch;

static void
format_layers (size_t begin, size_t end, void *data)
{
  Batch *batch = data;

  for (size_t i = batch->first + begin; i < batch->first + end; i++)
    batch->func (batch->pieces[begin / batch->grain], &batch->stack->layers.items[i], i);
}

void
kerf_write_layers (KerfOutput *output, const KerfStack *stack, KerfLayerFunc func, const KerfJob *job)
{
  Batch batch = { .stack = stack, .func = func };

  for (int i = 0; i < BATCH_RANGES; i++)
    batch.pieces[i] = g_string_new (NULL);
  while (batch.first < stack->layers.count && !kerf_job_is_cancelled (job)
         && !kerf_output_has_failed (output))
    {
      size_t count = 0;

      for (size_t n_points = 0; n_points < BATCH_POINTS && batch.first + count < stack->layers.count; count++)
        n_points += stack->layers.items[batch.first + count].points.count + 1;
      batch.grain = count / BATCH_RANGES + 1;
      kerf_parallel_for (count, batch.grain, NULL, format_layers, &batch);
      for (int i = 0; i < BATCH_RANGES; i++)
        kerf_output_drain (output, batch.pieces[i]);
      batch.first += count;
      kerf_job_report (job, (double) batch.first / stack->layers.count);
    }
  for (int i = 0; i < BATCH_RANGES; i++)
    g_string_free (batch.pieces[i], TRUE);
}

guint32
kerf_append_path_floats (GString *bytes, const KerfLayer *layer, const KerfPath *path, gboolean distinct)
{
  const KerfVec2 *points = kerf_layer_get_points (layer, path);
  guint32 n_points = kerf_path_count_written (path), count = 0;
  size_t start = bytes->len;
  char *floats = g_string_set_size (bytes, start + 8 * (size_t) n_points)->str + start;

  for (guint32 i = 0; i < n_points; i++)
    {
      KerfVec2 point = points[i < path->n_points ? i : 0];
      char pair[8];

      kerf_store_u32 (pair, (KerfFloatBits){ .value = point.x }.bits);
      kerf_store_u32 (pair + 4, (KerfFloatBits){ .value = point.y }.bits);
      if (!distinct || count == 0 || memcmp (floats + 8 * (size_t) (count - 1), pair, 8) != 0)
        memcpy (floats + 8 * (size_t) count++, pair, 8);
    }
  g_string_truncate (bytes, start + 8 * (size_t) count);
  return count;
}

void
kerf_append_path_text (GString *text, const KerfLayer *layer, const KerfPath *path, const char *before,
                       const char *between, const char *after)
{
  for (guint32 i = 0; i < kerf_path_count_written (path); i++)
    {
      KerfVec2 point = layer->points.items[path->first + i % path->n_points];

      kerf_append_number (text, before, point.x);
      kerf_append_number (text, between, point.y);
      if (*after != '\0')
        g_string_append (text, after);
    }
}
