#include "layers/kerf-common-layers.h"

#define MAX_LABEL_CHARACTERS 100

static KerfDirection
get_direction (const KerfPath *path)
{
  if (path->kind == KERF_PATH_OPEN)
    return KERF_DIRECTION_OPEN;
  return path->kind == KERF_PATH_HOLE ? KERF_DIRECTION_CLOCKWISE : KERF_DIRECTION_COUNTER_CLOCKWISE;
}

static void
append_text_layer (GString *text, const KerfLayer *layer, size_t index)
{
  kerf_append_number (text, "$$LAYER/", layer->top);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];

      if (path->kind == KERF_PATH_HATCHES)
        g_string_append_printf (text, "\n$$HATCHES/%d,%u", path->part, path->n_points / 2);
      else
        g_string_append_printf (text, "\n$$POLYLINE/%d,%d,%u", path->part, get_direction (path),
                                kerf_path_count_written (path));
      for (guint32 k = 0; k < kerf_path_count_written (path); k++)
        {
          KerfVec2 point = kerf_layer_get_points (layer, path)[k % path->n_points];

          kerf_append_number (text, ",", point.x);
          kerf_append_number (text, ",", point.y);
        }
    }
  g_string_append_c (text, '\n');
}

static void
append_id (GString *bytes, KerfLayerRecord id)
{
  g_string_append_c (bytes, (char) id);
  g_string_append_c (bytes, 0);
}

static void
append_binary_layer (GString *bytes, const KerfLayer *layer, size_t index)
{
  append_id (bytes, KERF_RECORD_LAYER_LONG);
  kerf_append_f32 (bytes, layer->top);
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      gboolean is_hatches = path->kind == KERF_PATH_HATCHES;

      append_id (bytes, is_hatches ? KERF_RECORD_HATCHES_LONG : KERF_RECORD_POLYLINE_LONG);
      kerf_append_u32 (bytes, path->part);
      if (!is_hatches)
        kerf_append_u32 (bytes, get_direction (path));
      kerf_append_u32 (bytes, is_hatches ? path->n_points / 2 : kerf_path_count_written (path));
      kerf_append_path_floats (bytes, layer, path, FALSE);
    }
}

/* The format has no escapes, so whatever could start a command, a comment or a parameter is replaced. */
static void
append_label (GString *text, const KerfPartLabel *label)
{
  const char *at = label->name;

  g_string_append_printf (text, "$$LABEL/%d,", label->part);
  for (int i = 0; *at && i < MAX_LABEL_CHARACTERS; i++, at = g_utf8_next_char (at))
    g_string_append_unichar (text, strchr ("$/,\"", *at) || !g_unichar_isprint (g_utf8_get_char (at))
                                       ? '_'
                                       : g_utf8_get_char (at));
  g_string_append_c (text, '\n');
}

void
kerf_common_layers_write (KerfOutput *output, const KerfStack *stack, gboolean as_text, const KerfJob *job)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  KerfLayerFunc append_layer = as_text ? append_text_layer : append_binary_layer;
  KerfBox extents = kerf_stack_get_box (stack);

  g_string_printf (bytes, "$$HEADERSTART\n$$%s\n$$UNITS/1.0\n$$VERSION/200\n", as_text ? "ASCII" : "BINARY");
  for (size_t i = 0; i < stack->labels.count; i++)
    append_label (bytes, &stack->labels.items[i]);
  for (int i = 0; i < 6; i++)
    kerf_append_number (bytes, i == 0 ? "$$DIMENSION/" : ",",
                        i < 3 ? extents.min.at[i] : extents.max.at[i - 3]);
  g_string_append_printf (bytes, "\n$$LAYERS/%zu\n$$HEADEREND%s", stack->layers.count + 1,
                          as_text ? "\n$$GEOMETRYSTART\n" : "");

  /* An empty layer gives the lowest one its thickness. */
  append_layer (bytes, &(KerfLayer){ .top = extents.min.z }, 0);
  kerf_output_drain (output, bytes);
  kerf_write_layers (output, stack, append_layer, job);
  if (as_text)
    kerf_output_drain (output, g_string_append (bytes, "$$GEOMETRYEND\n"));
}
