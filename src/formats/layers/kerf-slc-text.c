/* The text of Choi et al., "A Study on Conversion of Cross-Sectional Information from STL File for
 * Stereolithography", figure 10: "SLICE No. n", then each loop as lines of x, y and z between SOL and EOL.
 * Its z is the height of the section, a layer's middle, and it stores no thickness. */
#include "base/compare.h"
#include "layers/kerf-layer-private.h"

#include <stdlib.h>

/* Half of a thickness needs one more. */
#define HEIGHT_DECIMALS (KERF_LAYER_DECIMALS + 1)

/* Heights and spacings that differ by less are equal: the paper keeps three decimals. */
#define ROUNDING 1.1e-3

static void
skip_space (KerfLayerReader *reader)
{
  while (reader->at < reader->end
         && (g_ascii_isspace (*reader->at) || *reader->at == ',' || *reader->at == '\x1a'))
    reader->at++;
}

static gboolean
take_word (KerfLayerReader *reader, const char *word)
{
  size_t length = strlen (word);

  skip_space (reader);
  if (!kerf_layer_reader_has (reader, length) || g_ascii_strncasecmp (reader->at, word, length) != 0)
    return FALSE;
  reader->at += length;
  return TRUE;
}

static gboolean
take_number (KerfLayerReader *reader, double *out_value)
{
  const char *after;

  skip_space (reader);
  if (reader->at == reader->end)
    return kerf_layer_reader_fail_short (reader);
  after = kerf_number_scan (reader->at, reader->end, FALSE, out_value);
  if (!after)
    return kerf_layer_reader_fail (
        reader, _ ("A loop holds something other than points of three numbers, or lacks its EOL."));
  reader->at = after;
  return TRUE;
}

static gboolean
read_loop (KerfLayerReader *reader)
{
  KerfLayer *layer = kerf_layer_reader_get_layer (reader);

  while (!take_word (reader, "EOL"))
    {
      double x = 0, y = 0, z = 0;

      if (!take_number (reader, &x) || !take_number (reader, &y) || !take_number (reader, &z)
          || !kerf_layer_reader_add_point (reader, x, y) || !kerf_layer_reader_check_coordinate (reader, z))
        return FALSE;
      if (layer->points.count == 1)
        layer->top = z;
      /* Otherwise decimal commas, or points of two numbers, would be read as other points. */
      if (fabs (z - layer->top) > ROUNDING)
        return kerf_layer_reader_fail (
            reader,
            _ ("Its points are not all at one height. Each needs x, y and z, written with decimal points."));
    }
  if (kerf_layer_reader_is_at_start (reader))
    return kerf_layer_reader_end_ring (reader);
  return kerf_layer_reader_end_path (reader, KERF_PATH_OPEN, 1);
}

/* An empty slice states no height, so it is put evenly between, or beyond, those that do. */
static double *
find_middles (KerfLayerReader *reader)
{
  const KerfLayer *layers = reader->stack->layers.items;
  guint32 count = reader->stack->layers.count;
  g_autofree double *middles = kerf_new (double, count);
  g_auto (KerfIndices) known = { 0 };

  for (guint32 i = 0; i < count; i++)
    {
      if (layers[i].points.count == 0)
        continue;
      if (known.count > 0 && layers[i].top <= layers[known.items[known.count - 1]].top)
        {
          reader->n_begun = i + 1;
          kerf_layer_reader_fail (reader, _ ("It is not above the layer before it."));
          return NULL;
        }
      kerf_array_push (&known, i);
    }
  if (known.count == 0)
    {
      g_set_error (reader->error, KERF_ERROR, KERF_ERROR_FORMAT, _ ("All its slices are empty."));
      return NULL;
    }

  for (guint32 i = 0, pair = 0; i < count; i++)
    {
      guint32 low, high;
      double spacing;

      pair += pair + 2 < known.count && i > known.items[pair + 1];
      low = known.items[pair];
      high = known.items[MIN (pair + 1, known.count - 1)];
      spacing = high > low ? (layers[high].top - layers[low].top) / (high - low)
                           : kerf_layer_reader_guess_thickness (reader);
      middles[i] = layers[low].top + spacing * ((double) i - low);
    }
  return g_steal_pointer (&middles);
}

/* Given the @bottom of the first, layers follow from their middles one by one. Returns FALSE if one of them
 * would have no thickness. */
static gboolean
stack_from (double bottom, KerfLayer *layers, const double *middles, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      layers[i].bottom = bottom;
      layers[i].top = bottom = 2 * middles[i] - bottom;
      if (layers[i].top - layers[i].bottom < KERF_MIN_THICKNESS / 2)
        return FALSE;
    }
  return TRUE;
}

/* Each two neighbours name the bottom that would make them equally thick. Plans have runs, so most name the
 * true one, and the median changes the thickness least. Needs two layers. */
static double
infer_bottom (const double *middles, size_t count)
{
  g_autofree double *bottoms = kerf_new (double, count - 1);
  double top_from_zero = 0;

  for (size_t i = 0; i + 1 < count; i++)
    {
      top_from_zero = 2 * middles[i] - top_from_zero;
      bottoms[i] = (top_from_zero - (middles[i] + middles[i + 1]) / 2) * (i % 2 == 0 ? 1 : -1);
    }
  qsort (bottoms, count - 1, sizeof *bottoms, kerf_compare_doubles);
  return bottoms[(count - 1) / 2];
}

static gboolean
spread_evenly (KerfLayer *layers, size_t count, double bottom, double top)
{
  for (size_t i = 0; i < count; i++)
    {
      layers[i].bottom = bottom + (top - bottom) * i / count;
      layers[i].top = bottom + (top - bottom) * (i + 1) / count;
    }
  return top - bottom >= count * KERF_MIN_THICKNESS / 2;
}

/* Stacks each group between empty slices by itself, since those pass no boundary on. Returns FALSE if no
 * layers have these middles. */
static gboolean
stack_unevenly (KerfLayer *layers, const double *middles, size_t count)
{
  size_t n_done = 0;

  for (size_t first = 0, end; first < count; first = end + 1)
    {
      for (end = first; end < count && layers[end].points.count > 0;)
        end++;
      if (end == first)
        continue;

      double spacing = first > 0 ? middles[first] - middles[first - 1] : middles[1] - middles[0];
      double bottom =
          end - first > 1 ? infer_bottom (middles + first, end - first) : middles[first] - spacing / 2;

      if (!(first == 0 && stack_from (0, layers, middles, end))
          && !stack_from (bottom, layers + first, middles + first, end - first))
        return FALSE;

      double below = n_done > 0 ? layers[n_done - 1].top : bottom - first * (layers[first].top - bottom);

      if (first > 0 && !spread_evenly (layers + n_done, first - n_done, below, bottom))
        return FALSE;
      n_done = end;
    }

  const KerfLayer *last = &layers[MAX (n_done, 1) - 1];

  return spread_evenly (layers + n_done, count - n_done, last->top,
                        last->top + (count - n_done) * (last->top - last->bottom));
}

static gboolean
set_boundaries (KerfLayerReader *reader)
{
  KerfLayer *layers = reader->stack->layers.items;
  size_t count = reader->stack->layers.count;
  g_autofree double *middles = find_middles (reader);
  gboolean is_even = TRUE;

  if (!middles)
    return FALSE;
  for (size_t i = 2; i < count; i++)
    is_even &= fabs (middles[i] - 2 * middles[i - 1] + middles[i - 2]) <= ROUNDING;
  if (!is_even && stack_unevenly (layers, middles, count))
    return TRUE;

  for (size_t i = 1; i < count; i++)
    layers[i - 1].top = layers[i].bottom = (middles[i - 1] + middles[i]) / 2;
  if (count == 1)
    layers[0].top = middles[0] + kerf_layer_reader_guess_thickness (reader) / 2;
  layers[0].bottom = 2 * middles[0] - layers[0].top;
  layers[count - 1].top = 2 * middles[count - 1] - layers[count - 1].bottom;
  return TRUE;
}

gboolean
kerf_slc_text_read (KerfLayerReader *reader)
{
  while (take_word (reader, "SLICE"))
    {
      while (reader->at < reader->end && *reader->at != '\n' && *reader->at != '\r')
        reader->at++;
      if (!kerf_layer_reader_begin_layer (reader, 0))
        return FALSE;
      while (take_word (reader, "SOL"))
        if (!read_loop (reader))
          return FALSE;
      kerf_layer_reader_find_holes (reader);
    }
  if (reader->at < reader->end)
    return kerf_layer_reader_fail (reader, _ ("It holds something outside SOL and EOL."));

  /* The format gives loops no direction. */
  reader->quirks[KERF_QUIRK_REVERSED] = FALSE;
  return set_boundaries (reader);
}

static void
append_layer (GString *text, const KerfLayer *layer, size_t index)
{
  g_autoptr (GString) ending = g_string_new (" ");

  kerf_number_append (ending, kerf_layer_get_middle (layer), HEIGHT_DECIMALS);
  g_string_append_c (ending, '\n');
  g_string_append_printf (text, "SLICE No. %zu\n", index + 1);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];

      g_assert (path->kind != KERF_PATH_HATCHES);
      g_string_append (text, "SOL\n");
      kerf_append_path_text (text, layer, path, "", " ", ending->str);
      g_string_append (text, "EOL\n");
    }
}

void
kerf_slc_text_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job)
{
  kerf_write_layers (output, stack, append_layer, job);
}
