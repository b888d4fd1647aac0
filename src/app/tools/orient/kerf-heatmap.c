#include "tools/orient/kerf-heatmap.h"

#include "base/kerf-worker.h"
#include "tools/orient/kerf-pose-text.h"

/* Pixels. The height follows the width, so that a larger window gives a larger map. */
#define LEAST_WIDTH 260
#define LEAST_HEIGHT 150
#define MOST_HEIGHT 320

/* Milliseconds. */
#define FILLING_INTERVAL 80

struct _KerfHeatmap
{
  GtkWidget parent_instance;

  const KerfPoseSearch *search;
  KerfPoseMap *map; /* that the picture and the hovered cell belong to */
  guint filling_source;

  GskRenderNode *picture; /* all but the cursors; NULL when it is out of date */
  GdkRGBA picture_ink;
  cairo_rectangle_t field;

  gboolean has_hovered;
  KerfPoseMapCell hovered;
};

enum
{
  HOVERED,
  PICKED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (KerfHeatmap, kerf_heatmap, GTK_TYPE_WIDGET)

static void
redraw (KerfHeatmap *self)
{
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
filling_cb (gpointer self)
{
  redraw (self);
  return G_SOURCE_CONTINUE;
}

void
kerf_heatmap_show (KerfHeatmap *self, const KerfPoseSearch *search)
{
  KerfPoseMap *map = search != NULL && search->map != NULL ? kerf_pose_map_ref (search->map) : NULL;

  self->has_hovered &= map == self->map;
  kerf_discard_pointer (&self->map, kerf_pose_map_unref);
  self->map = map;
  self->search = search;
  g_clear_handle_id (&self->filling_source, g_source_remove);
  if (map != NULL && kerf_pose_search_is_running (search))
    self->filling_source = g_timeout_add (FILLING_INTERVAL, filling_cb, self);
  redraw (self);
}

static void
pick (KerfHeatmap *self, KerfPoseMapCell cell)
{
  const KerfPose *pose = kerf_pose_map_get_pose (self->map, cell);

  if (pose != NULL)
    g_signal_emit (self, signals[PICKED], 0, pose);
}

static guint
wrap (long index, guint count)
{
  return (index % count + count) % count;
}

void
kerf_heatmap_step (KerfHeatmap *self, int columns, int rows)
{
  KerfVec2 position = { 0, 0 };

  if (self->map == NULL)
    return;
  if (self->search->ranking.has_chosen)
    kerf_pose_map_locate (self->map, &self->search->ranking.chosen.rotation, &position);

  /* The top and bottom rows of a map of sides are each one pose, which tells no column. */
  if (self->has_hovered && self->search->ranking.has_chosen
      && kerf_pose_map_get_pose (self->map, self->hovered) != NULL
      && kerf_vec3_equal (kerf_pose_up (kerf_pose_map_get_pose (self->map, self->hovered)),
                          self->search->ranking.chosen.rotation.rows[2])
      && self->map->options.layout == KERF_MAP_SIDES)
    position.x = self->hovered.column;
  self->hovered = (KerfPoseMapCell){ wrap (lround (position.y) + rows, self->map->rows.count),
                                     wrap (lround (position.x) + columns, self->map->columns.count) };
  self->has_hovered = TRUE;
  g_signal_emit (self, signals[HOVERED], 0, NULL);
  pick (self, self->hovered);
}

static gboolean
find_cell (KerfHeatmap *self, double x, double y, KerfPoseMapCell *out_cell)
{
  double across = (x - self->field.x) / self->field.width, down = (y - self->field.y) / self->field.height;

  if (self->map == NULL || !(across >= 0 && across < 1 && down >= 0 && down < 1))
    return FALSE;
  *out_cell = (KerfPoseMapCell){ (guint) (down * self->map->rows.count),
                                 (guint) (across * self->map->columns.count) };
  return TRUE;
}

static void
motion_cb (KerfHeatmap *self, double x, double y)
{
  self->has_hovered = find_cell (self, x, y, &self->hovered);
  g_signal_emit (self, signals[HOVERED], 0,
                 self->has_hovered ? kerf_pose_map_get_pose (self->map, self->hovered) : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
leave_cb (KerfHeatmap *self)
{
  motion_cb (self, -1, -1);
}

static void
press_cb (KerfHeatmap *self, double x, double y)
{
  KerfPoseMapCell cell;

  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (find_cell (self, x, y, &cell))
    pick (self, cell);
}

static void
drag_cb (KerfHeatmap *self, double across, double down, GtkGestureDrag *gesture)
{
  double x, y;

  if (gtk_gesture_drag_get_start_point (gesture, &x, &y))
    press_cb (self, x + across, y + down);
}

static void
draw_picture (KerfHeatmap *self, const GdkRGBA *ink)
{
  GtkWidget *widget = GTK_WIDGET (self);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
  KerfMapCanvas canvas = { gtk_widget_get_width (widget), gtk_widget_get_height (widget), layout,
                           kerf_pose_text_value };
  KerfMapPlot plot = kerf_pose_search_get_plot (self->search);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, canvas.width, canvas.height));

  gdk_cairo_set_source_rgba (cr, ink);
  kerf_map_plot_draw (&plot, &canvas, cr);
  cairo_destroy (cr);
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  self->picture = gtk_snapshot_free_to_node (snapshot);
  self->picture_ink = *ink;
  self->field = kerf_map_plot_get_field (self->map, &canvas);
}

/* A light frame in a dark one shows on any shade. */
static void
draw_cursor (KerfHeatmap *self, GtkSnapshot *snapshot, KerfVec2 position, float least_side, float line)
{
  const GdkRGBA dark = { 0.08f, 0.08f, 0.1f, 1 }, light = { 1, 1, 1, 1 };
  KerfVec2 at = kerf_map_plot_get_point (self->map, self->field, position);
  float width = MAX (self->field.width / self->map->columns.count + 4, least_side);
  float height = MAX (self->field.height / self->map->rows.count + 4, least_side);
  GskRoundedRect frame;

  gsk_rounded_rect_init_from_rect (&frame,
                                   &GRAPHENE_RECT_INIT (round (at.x - width / 2), round (at.y - height / 2),
                                                        round (width), round (height)),
                                   4);
  gtk_snapshot_append_border (snapshot, &frame, (float[]){ line + 1, line + 1, line + 1, line + 1 },
                              (GdkRGBA[]){ light, light, light, light });
  gtk_snapshot_append_border (snapshot, &frame, (float[]){ line, line, line, line },
                              (GdkRGBA[]){ dark, dark, dark, dark });
}

static void
kerf_heatmap_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  KerfHeatmap *self = KERF_HEATMAP (widget);
  KerfVec2 position;
  GdkRGBA ink;

  if (self->map == NULL)
    return;
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &ink);
  if (self->picture == NULL || !gdk_rgba_equal (&ink, &self->picture_ink))
    draw_picture (self, &ink);
  gtk_snapshot_append_node (snapshot, self->picture);
  if (self->has_hovered)
    draw_cursor (self, snapshot, kerf_vec2 (self->hovered.column, self->hovered.row), 8, 1);
  if (self->search->ranking.has_chosen
      && kerf_pose_map_locate (self->map, &self->search->ranking.chosen.rotation, &position))
    draw_cursor (self, snapshot, position, 21, 2);
}

static gboolean
kerf_heatmap_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  KerfHeatmap *self = KERF_HEATMAP (widget);
  KerfPoseMapCell cell;
  const KerfPose *pose =
      !by_keyboard && find_cell (self, x, y, &cell) ? kerf_pose_map_get_pose (self->map, cell) : NULL;
  g_autofree char *text =
      pose != NULL ? kerf_pose_text_figures (pose, &self->search->ranking.scoring, &self->map->options)
                   : NULL;

  gtk_tooltip_set_text (tooltip, text);
  return text != NULL;
}

static GtkSizeRequestMode
kerf_heatmap_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* Only the natural height grows with the width: a least one that did could never be met at the least width.
 */
static void
kerf_heatmap_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                      int *minimum_baseline, int *natural_baseline)
{
  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? LEAST_WIDTH : LEAST_HEIGHT;
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *natural = CLAMP (for_size * 3 / 10, LEAST_HEIGHT, MOST_HEIGHT);
}

static void
kerf_heatmap_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  g_clear_pointer (&KERF_HEATMAP (widget)->picture, gsk_render_node_unref);
}

static void
kerf_heatmap_dispose (GObject *object)
{
  kerf_heatmap_show (KERF_HEATMAP (object), NULL);
  G_OBJECT_CLASS (kerf_heatmap_parent_class)->dispose (object);
}

static void
kerf_heatmap_class_init (KerfHeatmapClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_heatmap_dispose;
  widget_class->snapshot = kerf_heatmap_snapshot;
  widget_class->query_tooltip = kerf_heatmap_query_tooltip;
  widget_class->get_request_mode = kerf_heatmap_get_request_mode;
  widget_class->measure = kerf_heatmap_measure;
  widget_class->size_allocate = kerf_heatmap_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "heatmap");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  signals[HOVERED] = g_signal_new ("hovered", KERF_TYPE_HEATMAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[PICKED] = g_signal_new ("picked", KERF_TYPE_HEATMAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
kerf_heatmap_init (KerfHeatmap *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (leave_cb), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (press_cb), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (drag_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
}
