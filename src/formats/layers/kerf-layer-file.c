#include "io/kerf-path.h"
#include "io/kerf-source.h"
#include "io/kerf-text-private.h"
#include "layers/kerf-layer-private.h"

/* How far into a file its format must show. */
#define HEAD_BYTES 65536
#define READ_BYTES (16 << 20)

static const char *const quirk_notes[KERF_N_QUIRKS] = {
  [KERF_QUIRK_UNCLOSED] = N_ ("Some contours did not return to their start, and were closed."),
  [KERF_QUIRK_REVERSED] = N_ ("Some contours ran the wrong way round, and were reversed."),
  [KERF_QUIRK_UNKNOWN_COMMAND] =
      N_ ("Commands outside the standard, such as a machine’s power and speed, were left out."),
  [KERF_QUIRK_UNORDERED] = N_ ("The layers were not in order of height, and were sorted."),
  [KERF_QUIRK_MISCOUNTED] = N_ ("The header states another number of layers than the file holds."),
  [KERF_QUIRK_NO_UNIT] = N_ ("The file states no unit, so millimetres were assumed."),
  [KERF_QUIRK_NO_THICKNESS] = N_ ("The file gives its only layer no thickness, so 0.1 mm was assumed."),
  [KERF_QUIRK_TRAILING_BYTES] = N_ ("What follows the last layer was left out."),
  [KERF_QUIRK_ON_PLATFORM] =
      N_ ("The first layer has contours at height 0, so heights were taken as the bottoms of layers."),
};

/* The earliest signature counts. That of a text form is plain words, so it counts only when alone. */
static gboolean
read_any (KerfLayerReader *reader, KerfFormat *format)
{
  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    {
      const char *at = row->signature != NULL
                           ? memmem (reader->start, MIN (reader->end - reader->start, HEAD_BYTES),
                                     row->signature, strlen (row->signature))
                           : NULL;

      if (at != NULL
          && (!*format || (row->name != NULL && (kerf_formats[*format].name == NULL || at < reader->at))))
        {
          *format = row - kerf_formats;
          reader->at = at;
        }
    }
  if (*format)
    return kerf_formats[*format].read_layers (reader, format);
  return kerf_layer_reader_fail (
      reader, _ ("It is neither a 3D Systems SLC file, nor SLC as text, nor a Common Layer Interface file."));
}

/* NULL unless @bytes are UTF-16. */
static char *
dup_from_utf16 (const guchar *bytes, size_t *size)
{
  size_t mark_size, n_read;
  int low_byte = kerf_utf16_detect (bytes, *size, &mark_size);

  if (low_byte < 0)
    return NULL;

  char *text = kerf_new (char, *size / 2 * 3);

  *size = kerf_utf16_convert (bytes + mark_size, *size - mark_size, low_byte, FALSE, text, &n_read) - text;
  return text;
}

KerfLayerFile *
kerf_layer_file_parse (const void *bytes, size_t size, const KerfJob *job, GError **error)
{
  g_autofree char *converted = dup_from_utf16 (bytes, &size);
  g_autoptr (KerfLayerFile) file = g_new0 (KerfLayerFile, 1);
  KerfJob reading = kerf_job_stage (job, 0, 0.8), finishing = kerf_job_stage (job, 0.8, 1);
  const char *start = size == 0 ? "" : converted ? converted : bytes;
  KerfLayerReader reader = { .start = start,
                             .at = start,
                             .end = start + size,
                             .job = &reading,
                             .error = error,
                             .stack = kerf_stack_new (),
                             .scale = 1 };

  file->stack = reader.stack;
  file->notes = g_ptr_array_new ();
  if (!read_any (&reader, &file->format))
    return NULL;
  if (file->stack->layers.count == 0)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_FORMAT, _ ("It holds no layers."));
      return NULL;
    }
  for (KerfQuirk quirk = 0; quirk < KERF_N_QUIRKS; quirk++)
    if (reader.quirks[quirk])
      g_ptr_array_add (file->notes, _ (quirk_notes[quirk]));
  kerf_stack_finish (file->stack, &finishing);
  return kerf_job_check (job, error) ? g_steal_pointer (&file) : NULL;
}

static KerfLayerFile *
read_file (const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfSource) source = kerf_source_new (path, error);
  g_autofree char *bytes = NULL;

  if (!source)
    return NULL;
  if (source->size > KERF_LAYER_FILE_MAX_BYTES)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT, _ ("It is larger than the limit of %d GB."),
                   (int) (KERF_LAYER_FILE_MAX_BYTES >> 30));
      return NULL;
    }
  bytes = kerf_new (char, source->size);
  for (guint64 at = 0; at < source->size; at += READ_BYTES)
    if (!kerf_job_check (job, error)
        || !kerf_source_read (source, at, bytes + at, MIN (READ_BYTES, source->size - at), error))
      return NULL;
  return kerf_layer_file_parse (bytes, source->size, job, error);
}

KerfLayerFile *
kerf_layer_file_read (const char *path, const KerfJob *job, GError **error)
{
  KerfLayerFile *file = read_file (path, job, error);

  if (file)
    kerf_source_note_input (path);
  else
    kerf_source_blame (path, error);
  return file;
}

void
kerf_layer_file_free (KerfLayerFile *file)
{
  kerf_stack_unref (file->stack);
  g_ptr_array_unref (file->notes);
  g_free (file);
}

/* Leaves the commit to the caller. */
static KerfOutput *
write_stack (const KerfStack *stack, const char *path, KerfFormat format, const KerfJob *job, GError **error)
{
  g_autoptr (KerfOutput) output = kerf_output_new (path, error);

  if (!output || !kerf_formats[format].write_layers (output, stack, job, error))
    return NULL;
  return kerf_job_check (job, error) ? g_steal_pointer (&output) : NULL;
}

/* Nobody chose this file's name, so it must not replace another program's supports. */
static gboolean
write_second_file (const KerfStack *web, const char *path, const KerfJob *job, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  if (!kerf_path_check_free (path, kerf_slc_is_own_web (path), NULL))
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _ ("The open lines need the second file “%s”, but another file has that name."), name);

  g_autoptr (KerfOutput) output = write_stack (web, path, KERF_FORMAT_SLC, job, error);

  return output && kerf_output_commit (output, error);
}

gboolean
kerf_layer_file_write (const KerfStack *stack, const char *path, KerfFormat format, const KerfJob *job,
                       GError **error)
{
  KerfJob fitting = kerf_job_stage (job, 0, 0), ending = kerf_job_stage (job, 1, 1);
  g_auto (KerfConvertedStacks) converted = kerf_stack_convert (stack, format, &fitting);
  g_autoptr (KerfOutput) output = write_stack (converted.main, path, format, job, error);

  if (output && converted.web && !kerf_output_has_failed (output))
    {
      g_autofree char *second = kerf_layer_file_dup_second_path (stack, path, format);

      if (!write_second_file (converted.web, second, &ending, error))
        return FALSE;
    }
  return output && kerf_output_commit (output, error);
}
