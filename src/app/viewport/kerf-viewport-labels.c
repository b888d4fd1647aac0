#include "viewport/kerf-viewport-parts.h"

#include "base/kerf-canvas.h"

#define MOST_LABELS 100
#define PADDING_X 7
#define PADDING_Y 2
#define CORNER_RADIUS 6

static void
snapshot_label (GtkSnapshot *snapshot, PangoLayout *layout, const graphene_rect_t *plate, KerfColour colour)
{
  GdkRGBA fill = kerf_colour_to_rgba (colour, 0.94f);
  GdkRGBA ink = kerf_colour_to_rgba (
      0.3 * fill.red + 0.6 * fill.green + 0.1 * fill.blue > 0.55 ? 0x16181c : 0xffffff, 1);

  kerf_snapshot_plate (snapshot, plate, CORNER_RADIUS, &fill);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot,
                          &GRAPHENE_POINT_INIT (plate->origin.x + PADDING_X, plate->origin.y + PADDING_Y));
  gtk_snapshot_append_layout (snapshot, layout, &ink);
  gtk_snapshot_restore (snapshot);
}

static gboolean
overlaps_any (const graphene_rect_t *plate, const graphene_rect_t *others, guint n_others)
{
  for (guint i = 0; i < n_others; i++)
    if (graphene_rect_intersection (plate, &others[i], NULL))
      return TRUE;
  return FALSE;
}

void
kerf_snapshot_labels (GtkSnapshot *snapshot, GtkWidget *widget, const KerfNavigator *navigator, gboolean dark)
{
  const GPtrArray *labels = navigator->scene->scene->labels;
  const KerfCamera *camera = &navigator->camera;
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  graphene_rect_t plates[MOST_LABELS];
  guint n_plates = 0;

  pango_attr_list_insert (attributes, pango_attr_scale_new (0.86));
  pango_attr_list_insert (attributes, pango_attr_font_features_new ("tnum"));
  pango_layout_set_attributes (layout, attributes);

  for (guint i = 0; i < labels->len && n_plates < MOST_LABELS; i++)
    {
      const KerfLabel *label = labels->pdata[i];
      graphene_rect_t *plate = &plates[n_plates];
      int width, height;
      KerfVec2 pixel;

      if (!kerf_camera_project (camera, label->point, &pixel) || pixel.x < 0 || pixel.y < 0
          || pixel.x > camera->width || pixel.y > camera->height)
        continue;

      /* Laying text out is the slow part, and most overlapping labels are rejected before it. */
      pixel = kerf_vec2_add (pixel, label->offset);
      if (overlaps_any (
              &GRAPHENE_RECT_INIT (pixel.x - PADDING_X, pixel.y - PADDING_X, 2 * PADDING_X, 2 * PADDING_X),
              plates, n_plates))
        continue;

      pango_layout_set_text (layout, label->text, -1);
      pango_layout_get_pixel_size (layout, &width, &height);
      width += 2 * PADDING_X;
      height += 2 * PADDING_Y;
      *plate = GRAPHENE_RECT_INIT (round (MAX (2, MIN (pixel.x - width / 2.0, camera->width - width - 2))),
                                   round (MAX (2, MIN (pixel.y - height / 2.0, camera->height - height - 2))),
                                   width, height);
      if (overlaps_any (plate, plates, n_plates))
        continue;
      snapshot_label (snapshot, layout, plate, kerf_colour_resolve (label->colour, dark));
      n_plates++;
    }
}
