#include "base/kerf-canvas.h"

#define SMALL_TEXT 0.82

GdkRGBA
kerf_colour_to_rgba (KerfColour colour, float opacity)
{
  return (GdkRGBA){ kerf_colour_channel (colour, 0), kerf_colour_channel (colour, 1),
                    kerf_colour_channel (colour, 2), opacity };
}

void
kerf_snapshot_plate (GtkSnapshot *snapshot, const graphene_rect_t *bounds, float radius, const GdkRGBA *fill)
{
  GdkRGBA rim = kerf_colour_to_rgba (0x808890, 0.55f);
  GskRoundedRect outline;

  gsk_rounded_rect_init_from_rect (&outline, bounds, radius);
  gtk_snapshot_push_rounded_clip (snapshot, &outline);
  gtk_snapshot_append_color (snapshot, fill, bounds);
  gtk_snapshot_pop (snapshot);
  gtk_snapshot_append_border (snapshot, &outline, (float[]){ 1, 1, 1, 1 }, (GdkRGBA[]){ rim, rim, rim, rim });
}

void
kerf_canvas_set_colour (cairo_t *cr, KerfColour colour, double opacity)
{
  KerfColour plain =
      kerf_colour_resolve (colour, adw_style_manager_get_dark (adw_style_manager_get_default ()));

  cairo_set_source_rgba (cr, kerf_colour_channel (plain, 0), kerf_colour_channel (plain, 1),
                         kerf_colour_channel (plain, 2), opacity);
}

double
kerf_canvas_draw_text (cairo_t *cr, GtkWidget *widget, const char *text, KerfVec2 point, KerfVec2 anchor)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  int width, height;

  pango_attr_list_insert (attributes, pango_attr_scale_new (SMALL_TEXT));
  pango_layout_set_attributes (layout, attributes);
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, round (point.x - anchor.x * width), round (point.y - anchor.y * height));
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  return width;
}
