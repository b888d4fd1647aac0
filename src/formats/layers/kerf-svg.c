/* A drawing at true size with a group for each layer, which Inkscape shows as its own layers. SVG's Y points
 * down, so it is the model's negated. */
#include "layers/kerf-layer-private.h"

/* In mm. */
#define LINE_WIDTH "0.05"
#define MARGIN 0.5

static void
append_path_data (GString *text, const KerfLayer *layer, const KerfPath *path)
{
  const KerfVec2 *points = kerf_layer_get_points (layer, path);

  for (guint32 i = 0; i < path->n_points; i++)
    {
      kerf_append_number (text, i == 0 || (path->kind == KERF_PATH_HATCHES && i % 2 == 0) ? "M" : " ",
                          points[i].x);
      kerf_append_number (text, ",", -points[i].y);
    }
  if (kerf_path_is_closed (path) && path->n_points > 0)
    g_string_append_c (text, 'Z');
}

/* One element for all the paths whose kinds are from @first to @last. */
static void
append_element (GString *text, const KerfLayer *layer, KerfPathKind first, KerfPathKind last,
                const char *attributes)
{
  gboolean is_begun = FALSE;

  for (size_t i = 0; i < layer->paths.count; i++)
    if (layer->paths.items[i].kind >= first && layer->paths.items[i].kind <= last)
      {
        if (!is_begun)
          g_string_append_printf (text, "<path %s d=\"", attributes);
        is_begun = TRUE;
        append_path_data (text, layer, &layer->paths.items[i]);
      }
  if (is_begun)
    g_string_append (text, "\"/>\n");
}

static void
append_layer (GString *text, const KerfLayer *layer, size_t index)
{
  g_string_append_printf (text, "<g id=\"layer-%zu\" inkscape:groupmode=\"layer\"", index + 1);
  kerf_append_number (text, " data-bottom=\"", layer->bottom);
  kerf_append_number (text, "\" data-top=\"", layer->top);
  g_string_append (text, "\">\n");
  append_element (text, layer, KERF_PATH_OUTLINE, KERF_PATH_HOLE, "class=\"region\"");
  append_element (text, layer, KERF_PATH_OPEN, KERF_PATH_OPEN, "class=\"lines\" fill=\"none\"");
  append_element (text, layer, KERF_PATH_HATCHES, KERF_PATH_HATCHES, "class=\"hatches\" fill=\"none\"");
  g_string_append (text, "</g>\n");
}

void
kerf_svg_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job)
{
  g_autoptr (GString) text = g_string_new (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"");
  KerfBox box = kerf_box_grow (kerf_stack_get_box (stack), MARGIN);

  kerf_append_number (text, " width=\"", kerf_box_size (box).x);
  kerf_append_number (text, "mm\" height=\"", kerf_box_size (box).y);
  kerf_append_number (text, "mm\" viewBox=\"", box.min.x);
  kerf_append_number (text, " ", -box.max.y);
  kerf_append_number (text, " ", kerf_box_size (box).x);
  kerf_append_number (text, " ", kerf_box_size (box).y);
  g_string_append (text, "\" fill=\"#c0bfbc\" stroke=\"#000000\" stroke-width=\"" LINE_WIDTH
                         "\" stroke-linejoin=\"round\">\n");
  kerf_output_drain (output, text);
  kerf_write_layers (output, stack, append_layer, job);
  kerf_output_drain (output, g_string_append (text, "</svg>\n"));
}
