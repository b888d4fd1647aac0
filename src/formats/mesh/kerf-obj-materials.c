/* The colours in an OBJ file's material libraries. A library that is missing or damaged is no error. */
#include "base/number.h"
#include "mesh/kerf-mesh-file-private.h"

#include <string.h>

#define MOST_LIBRARY_BYTES (64 << 20)

static gboolean
read_colour (KerfText *text, guint32 *out_colour)
{
  double channel = -1;

  /* One number alone is a grey. */
  *out_colour = 0;
  for (int i = 0; i < 3; i++)
    {
      const char *after =
          kerf_text_skip_blanks (text) ? kerf_number_scan (text->at, text->end, TRUE, &channel) : NULL;

      if (after == NULL && i == 0)
        return FALSE;
      text->at = after != NULL ? after : text->at;
      *out_colour = *out_colour << 8 | (guint32) lround (255 * CLAMP (channel, 0, 1));
    }
  return TRUE;
}

/* Only the OBJ file's own folder is searched, so that a file cannot have Kerf read elsewhere. */
static gboolean
read_library (const KerfReading *reading, const char *name, GHashTable *colours)
{
  g_autofree char *slashed = g_strdelimit (g_strdup (name), "\\", '/');
  g_autofree char *folder = g_path_get_dirname (reading->source->path);
  g_autofree char *base = g_path_get_basename (slashed);
  g_autofree char *path = g_build_filename (folder, base, NULL);
  g_autoptr (KerfSource) source = kerf_source_new (path, NULL);

  if (source == NULL || source->size > MOST_LIBRARY_BYTES)
    return FALSE;

  KerfJob job = kerf_job_stage (&reading->job, 0, 0);
  g_autoptr (KerfText) text = kerf_text_new (source, &job);
  g_autofree char *material = NULL;
  guint32 colour;

  for (; kerf_text_skip_space (text); kerf_text_skip_line (text))
    if (kerf_text_accept (text, "newmtl"))
      {
        g_free (material);
        material = kerf_text_take_line (text);
      }
    else if (material != NULL && kerf_text_accept (text, "kd") && read_colour (text, &colour))
      g_hash_table_insert (colours, g_strdup (material), GUINT_TO_POINTER (colour));
  return TRUE;
}

void
kerf_obj_read_libraries (const KerfReading *reading, const char *names, GHashTable *colours)
{
  if (read_library (reading, names, colours) || strchr (names, ' ') == NULL)
    return;

  g_auto (GStrv) several = g_strsplit (names, " ", 16);

  for (char **name = several; *name != NULL; name++)
    read_library (reading, *name, colours);
}
