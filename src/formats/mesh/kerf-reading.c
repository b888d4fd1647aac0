/* Gathers the objects and notes that a reader finds. */
#include "base/name.h"
#include "mesh/kerf-mesh-file-private.h"
#include "repair/groups.h"

#include <string.h>

#define MOST_NOTES 20
#define LONGEST_NAME 200

static guint
hash_header (gconstpointer data)
{
  const KerfObjectHeader *header = data;

  return ((g_direct_hash (header->name) * 31 + g_direct_hash (header->material)) * 31
          + g_direct_hash (header->group))
             * 31
         + header->colour;
}

static gboolean
equal_headers (gconstpointer first, gconstpointer second)
{
  const KerfObjectHeader *a = first, *b = second;

  return a->name == b->name && a->material == b->material && a->group == b->group && a->colour == b->colour
         && a->has_colour == b->has_colour && a->extruder == b->extruder;
}

void
kerf_header_table_clear (KerfHeaderTable *table)
{
  g_clear_pointer (&table->numbers, g_hash_table_unref);
  g_free (table->items);
}

guint32
kerf_header_table_add (KerfHeaderTable *table, const KerfObjectHeader *header)
{
  gpointer number;

  if (table->numbers == NULL)
    table->numbers = g_hash_table_new_full (hash_header, equal_headers, g_free, NULL);
  if (g_hash_table_lookup_extended (table->numbers, header, NULL, &number))
    return GPOINTER_TO_UINT (number);
  g_hash_table_insert (table->numbers, g_memdup2 (header, sizeof *header), GUINT_TO_POINTER (table->count));
  kerf_array_push (table, *header);
  return table->count - 1;
}

/* Text in an unknown legacy encoding would be nothing but replacement characters, so it gives NULL. */
static char *
dup_readable (const char *text)
{
  if (text == NULL || *text == '\0' || !g_utf8_validate (text, -1, NULL))
    return NULL;

  g_autofree char *start = g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), LONGEST_NAME));

  return kerf_name_clean (start);
}

gboolean
kerf_reading_check_objects (guint64 count, GError **error)
{
  return count <= KERF_FILE_MAX_OBJECTS
         || kerf_fail (error, KERF_ERROR_LIMIT,
                       _ ("It holds more than %u separate objects, which is the most that Kerf reads."),
                       KERF_FILE_MAX_OBJECTS);
}

gboolean
kerf_reading_add (KerfReading *reading, KerfBuilder *faces, const KerfObjectHeader *header, GError **error)
{
  if (faces->corners.count == 0)
    {
      kerf_builder_clear (faces);
      return TRUE;
    }
  if (!kerf_reading_check_objects (reading->faces->len + 1, error))
    return FALSE;

  KerfObject object = { .name = dup_readable (header->name),
                        .colour = header->has_colour ? header->colour : 0,
                        .has_colour = header->has_colour,
                        .material = dup_readable (header->material),
                        .extruder = header->extruder,
                        .is_negative = header->is_negative };

  g_array_append_val (reading->file->objects, object);
  g_array_append_val (reading->faces, *faces);
  *faces = (KerfBuilder){ 0 };
  return TRUE;
}

void
kerf_reading_group (KerfReading *reading, guint first, const char *name)
{
  GArray *objects = reading->file->objects;

  g_ptr_array_add (reading->group_names, dup_readable (name));
  for (guint i = first; i < objects->len; i++)
    g_array_index (objects, KerfObject, i).group = reading->group_names->len;
}

static KerfObjectHeader *
choose_headers (KerfReading *reading, const guint32 *groups, size_t n_triangles,
                const KerfObjectHeader *headers, guint32 n_groups, const guint32 *bodies, guint32 n_bodies)
{
  g_autofree guint32 *sizes = kerf_new0 (guint32, n_groups);
  g_autofree guint32 *largest = kerf_new0 (guint32, n_bodies);
  KerfObjectHeader *chosen = kerf_new0 (KerfObjectHeader, n_bodies);
  gboolean painted = FALSE;

  for (size_t t = 0; t < n_triangles; t++)
    sizes[groups[t]]++;
  for (guint32 group = 0; group < n_groups; group++)
    if (sizes[group] > largest[bodies[group]])
      {
        largest[bodies[group]] = sizes[group];
        chosen[bodies[group]] = headers[group];
      }
  for (guint32 group = 0; group < n_groups; group++)
    {
      KerfObjectHeader *header = &chosen[bodies[group]];

      if (g_strcmp0 (header->name, headers[group].name) != 0)
        header->name = NULL;
      painted |= header->has_colour && headers[group].has_colour && header->colour != headers[group].colour;
    }
  if (painted)
    kerf_reading_note (reading, _ ("A surface has several colours. Its part takes the commonest one."));
  return chosen;
}

gboolean
kerf_reading_add_groups (KerfReading *reading, KerfBuilder *faces, const guint32 *groups,
                         const KerfObjectHeader *headers, guint32 n_groups, GError **error)
{
  size_t n_triangles = faces->corners.count / 3;
  guint32 n_bodies;

  if (n_groups <= 1)
    return kerf_reading_add (reading, faces, headers, error);

  g_autofree guint32 *bodies = kerf_groups_join (faces, groups, n_groups, &reading->job, &n_bodies);

  if (!kerf_job_check (&reading->job, error) || !kerf_reading_check_objects (n_bodies, error))
    return FALSE;

  g_autofree KerfObjectHeader *chosen =
      choose_headers (reading, groups, n_triangles, headers, n_groups, bodies, n_bodies);
  g_autofree guint32 *body_of_triangle = kerf_new (guint32, n_triangles);

  for (size_t t = 0; t < n_triangles; t++)
    body_of_triangle[t] = bodies[groups[t]];

  g_autofree KerfBuilder *parts = kerf_groups_separate (faces, body_of_triangle, n_bodies);
  gboolean added = TRUE;

  for (guint32 body = 0; body < n_bodies; body++)
    {
      added = added && kerf_reading_add (reading, &parts[body], &chosen[body], error);
      kerf_builder_clear (&parts[body]);
    }
  return added;
}

void
kerf_reading_note (KerfReading *reading, const char *format, ...)
{
  GPtrArray *notes = reading->file->notes;
  va_list arguments;

  va_start (arguments, format);

  g_autofree char *note = g_strdup_vprintf (format, arguments);

  va_end (arguments);
  if (notes->len > MOST_NOTES || g_ptr_array_find_with_equal_func (notes, note, g_str_equal, NULL))
    return;
  g_ptr_array_add (
      notes,
      kerf_name_clean (notes->len < MOST_NOTES ? note : _ ("Further notes of this kind are not shown.")));
}

gboolean
kerf_reading_check_size (guint64 n_triangles, guint64 n_vertices, GError **error)
{
  if (n_triangles > KERF_FILE_MAX_TRIANGLES)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("It holds more than %'u triangles, which is the most that Kerf reads."),
                      KERF_FILE_MAX_TRIANGLES);
  if (n_vertices > KERF_FILE_MAX_VERTICES)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("It holds more than %'u vertices, which is the most that Kerf reads."),
                      KERF_FILE_MAX_VERTICES);
  return TRUE;
}

gboolean
kerf_reading_fail_polygon (const KerfText *text, GError **error)
{
  return kerf_text_fail (text, error,
                         _ ("A face has more than %u corners, which is the most that Kerf reads."),
                         KERF_FILE_MAX_POLYGON);
}

const char *
kerf_coordinate_get_complaint (void)
{
  return _ ("A coordinate is missing, is not a finite number, or is beyond ±10¹².");
}
