/* 3D Systems SLC 2.0: a line of keywords, a table of runs of equal thickness, then for each layer the height
 * of its bottom and its boundaries. */
#include "base/compare.h"
#include "io/kerf-source.h"
#include "layers/kerf-layer-private.h"

#include <stdlib.h>

#define TERMINATOR "\r\n\x1a"
#define HEADER_START "-SLCVER 2.0 -UNIT MM -TYPE %s -PACKAGE Kerf -EXTENTS"
#define MAX_HEADER_BYTES 2048
#define RESERVED_BYTES 256
#define ENTRY_BYTES 16
#define END_MARKER 0xffffffffu

/* Heights that came from a file were rounded to six decimals or to float32, at both ends of two layers. */
#define THICKNESS_ROUNDING(z) (2e-6 + 2 * FLT_EPSILON * fabs (z))

static const char *const type_names[KERF_N_ROLES] = {
  [KERF_ROLE_PART] = "PART",
  [KERF_ROLE_SUPPORT] = "SUPPORT",
  [KERF_ROLE_WEB] = "WEB",
};

/* Whether the word after @keyword, which may go on as in "-UNITS", starts with @value. */
static gboolean
header_says (const char *header, const char *keyword, const char *value)
{
  const char *at = strstr (header, keyword);

  if (!at)
    return FALSE;
  at += strlen (keyword);
  at += *at == 'S' && g_ascii_isspace (at[1]);
  return g_str_has_prefix (at + strspn (at, " \t\r\n"), value);
}

static gboolean
read_header (KerfLayerReader *reader, double *out_last_thickness)
{
  const char *last = memchr (reader->at, TERMINATOR[2], MIN (reader->end - reader->at, MAX_HEADER_BYTES));
  g_autofree char *header = NULL;
  guint n_entries;

  if (!last)
    return kerf_layer_reader_fail (reader, _ ("Its header does not end."));
  header = g_ascii_strup (reader->at, last - reader->at);
  reader->at = last + 1;
  if (header_says (header, "-UNIT", "INCH"))
    reader->scale = 25.4;
  else if (!header_says (header, "-UNIT", "MM"))
    reader->quirks[KERF_QUIRK_NO_UNIT] = TRUE;
  for (KerfRole role = 0; role < KERF_N_ROLES; role++)
    if (header_says (header, "-TYPE", type_names[role]))
      reader->stack->role = role;

  if (!kerf_layer_reader_has (reader, RESERVED_BYTES + 1))
    return kerf_layer_reader_fail_short (reader);
  reader->at += RESERVED_BYTES;
  n_entries = kerf_layer_reader_take (reader, 1);
  if (!kerf_layer_reader_has (reader, ENTRY_BYTES * n_entries))
    return kerf_layer_reader_fail_short (reader);
  for (guint i = 0; i < n_entries; i++)
    {
      reader->at += 4;
      *out_last_thickness = kerf_layer_reader_take_float (reader) * reader->scale;
      reader->at += 8;
    }
  return TRUE;
}

static gboolean
read_boundary (KerfLayerReader *reader)
{
  guint32 n_points;

  if (!kerf_layer_reader_has (reader, 8))
    return kerf_layer_reader_fail_short (reader);
  n_points = kerf_layer_reader_take (reader, 4);
  reader->at += 4; /* the count of gaps */
  if (!kerf_layer_reader_has (reader, 8 * (guint64) n_points))
    return kerf_layer_reader_fail (reader, _ ("A contour has more points than the rest of the file holds."));
  for (guint32 i = 0; i < n_points; i++)
    {
      double x = kerf_layer_reader_take_float (reader);

      if (!kerf_layer_reader_add_point (reader, x, kerf_layer_reader_take_float (reader)))
        return FALSE;
    }
  if (reader->stack->role == KERF_ROLE_WEB && !kerf_layer_reader_is_at_start (reader))
    return kerf_layer_reader_end_path (reader, KERF_PATH_OPEN, 1);
  return kerf_layer_reader_end_ring (reader);
}

static int
compare_layers (const void *first, const void *second, void *data)
{
  const KerfLayer *a = first, *b = second;

  return KERF_COMPARE (a->bottom, b->bottom);
}

static void
absorb_layer (KerfLayer *layer, KerfLayer *other)
{
  for (size_t i = 0; i < other->paths.count; i++)
    {
      const KerfPath *path = &other->paths.items[i];

      kerf_layer_add_path (layer, kerf_layer_get_points (other, path), path->n_points, path->kind,
                           path->part);
    }
  g_free (other->points.items);
  g_free (other->paths.items);
}

/* Some programs start again from the bottom for each model. */
static void
sort_layers (KerfLayerReader *reader)
{
  KerfStack *stack = reader->stack;
  KerfLayer *layers = stack->layers.items;
  size_t count = 1;

  for (size_t i = 1; i < stack->layers.count; i++)
    reader->quirks[KERF_QUIRK_UNORDERED] |= layers[i].bottom <= layers[i - 1].bottom;
  if (!reader->quirks[KERF_QUIRK_UNORDERED])
    return;
  g_qsort_with_data (layers, stack->layers.count, sizeof *layers, compare_layers, NULL);
  for (size_t i = 1; i < stack->layers.count; i++)
    if (layers[i].bottom == layers[count - 1].bottom)
      absorb_layer (&layers[count - 1], &layers[i]);
    else
      layers[count++] = layers[i];
  stack->layers.count = count;
}

/* That of the last layer: as the end marker states it, or else as the table does, or else NAN. */
static double
find_top (const KerfLayerReader *reader, double stated, double table_thickness)
{
  double bottom = kerf_layer_reader_get_layer (reader)->bottom;

  if (stated > bottom && stated <= KERF_LAYER_FILE_MAX_COORDINATE)
    return stated;
  return table_thickness >= KERF_MIN_THICKNESS && table_thickness <= KERF_MAX_THICKNESS
             ? bottom + table_thickness
             : NAN;
}

gboolean
kerf_slc_read (KerfLayerReader *reader)
{
  double z, table_thickness = 0;

  if (!read_header (reader, &table_thickness))
    return FALSE;
  for (;;)
    {
      guint32 n_boundaries;

      if (!kerf_layer_reader_has (reader, 8))
        return kerf_layer_reader_fail_short (reader);
      z = kerf_layer_reader_take_float (reader);
      n_boundaries = kerf_layer_reader_take (reader, 4);
      if (n_boundaries == END_MARKER)
        break;
      if (!kerf_layer_reader_begin_layer (reader, z))
        return FALSE;
      if (!kerf_layer_reader_has (reader, 8 * (guint64) n_boundaries))
        return kerf_layer_reader_fail (reader, _ ("It has more contours than the rest of the file holds."));
      for (guint32 i = 0; i < n_boundaries; i++)
        if (!read_boundary (reader))
          return FALSE;
      kerf_layer_reader_find_holes (reader);
    }

  reader->quirks[KERF_QUIRK_TRAILING_BYTES] = reader->at < reader->end;
  if (reader->stack->layers.count > 0)
    {
      sort_layers (reader);
      kerf_layer_reader_set_tops (reader, find_top (reader, z * reader->scale, table_thickness));
    }
  return TRUE;
}

/* Appends an entry for each run, and returns how many. */
static guint
append_table (GString *table, const KerfStack *stack)
{
  double run_thickness = 0;
  guint n_runs = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    {
      const KerfLayer *layer = &stack->layers.items[i];

      if (i > 0 && fabs (layer->top - layer->bottom - run_thickness) <= THICKNESS_ROUNDING (layer->top))
        continue;
      run_thickness = layer->top - layer->bottom;
      kerf_append_f32 (table, layer->bottom);
      kerf_append_f32 (table, run_thickness);
      kerf_append_f32 (table, 0);
      kerf_append_f32 (table, 0);
      n_runs++;
    }
  return n_runs;
}

static void
append_layer (GString *bytes, const KerfLayer *layer, size_t index)
{
  kerf_append_f32 (bytes, layer->bottom);
  kerf_append_uint (bytes, layer->paths.count, 4);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      size_t count_offset = bytes->len;
      guint32 n_points;

      kerf_append_uint (bytes, 0, 4);
      kerf_append_uint (bytes, 0, 4);
      /* A repeated point would mean a gap. */
      n_points = kerf_append_path_floats (bytes, layer, &layer->paths.items[i], TRUE);
      kerf_store_u32 (bytes->str + count_offset, n_points);
    }
}

gboolean
kerf_slc_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  g_autoptr (GString) table = g_string_new (NULL);
  guint n_runs = append_table (table, stack);
  KerfBox extents = kerf_stack_get_box (stack);

  g_assert (stack->n_hatches == 0 && (stack->n_open_lines == 0 || stack->role == KERF_ROLE_WEB));
  if (n_runs > KERF_SLC_MAX_RUNS)
    return kerf_fail (
        error, KERF_ERROR_LIMIT,
        _ ("These layers make %u runs of equal thickness, and an SLC file holds at most %d. Write a Common Layer Interface file instead."),
        n_runs, KERF_SLC_MAX_RUNS);

  g_string_printf (bytes, HEADER_START, type_names[stack->role]);
  for (int axis = 0; axis < 3; axis++)
    {
      kerf_append_number (bytes, " ", extents.min.at[axis]);
      kerf_append_number (bytes, ",", extents.max.at[axis]);
    }
  g_string_append (bytes, TERMINATOR);
  g_string_append_len (bytes, (const char[RESERVED_BYTES]){ 0 }, RESERVED_BYTES);
  kerf_append_uint (bytes, n_runs, 1);
  kerf_output_drain (output, bytes);
  kerf_output_drain (output, table);

  kerf_write_layers (output, stack, append_layer, job);
  kerf_append_f32 (bytes, extents.max.z);
  kerf_append_uint (bytes, END_MARKER, 4);
  kerf_output_drain (output, bytes);
  return TRUE;
}

gboolean
kerf_slc_is_own_web (const char *path)
{
  g_autoptr (KerfSource) source = kerf_source_new (path, NULL);
  g_autofree char *expected = g_strdup_printf (HEADER_START, type_names[KERF_ROLE_WEB]);
  g_autofree char *found = g_malloc0 (strlen (expected) + 1);

  return source && kerf_source_read (source, 0, found, strlen (expected), NULL)
         && g_str_equal (found, expected);
}
