/* The slider's value is a height, so that it lines up with the strip also where layers are uneven. */
#include "tools/slice/kerf-layer-bar.h"

#include "base/kerf-canvas.h"
#include "base/kerf-worker.h"

/* The strip's rows, in pixels from its top. */
#define MARKS_BOTTOM 7
#define THICKNESS_BOTTOM 21
#define AREA_TOP 23

/* Playing takes about this long, between these numbers of layers a second. */
#define PLAY_SECONDS 12.0
#define SLOWEST_PLAY 4.0
#define FASTEST_PLAY 240.0

struct _KerfLayerBar
{
  GtkBox parent_instance;
  GtkWidget *strip, *play_button;
  GtkRange *slider;
  GtkSpinButton *spin;

  KerfStack *stack;
  guint32 layer;
  GArray *runs;
  KerfBanding banding;
  gboolean is_updating;

  guint tick;
  gint64 play_start_time;
  guint32 play_start_layer;
};

static guint moved_signal;

G_DEFINE_FINAL_TYPE (KerfLayerBar, kerf_layer_bar, GTK_TYPE_BOX)

/* Takes heights to the strip's pixels. */
typedef struct
{
  double left, width, bottom, height;
} Axis;

static Axis
get_axis (KerfLayerBar *self)
{
  KerfBox box = kerf_stack_get_box (self->stack);
  GdkRectangle trough;
  double left = 0, top;

  gtk_range_get_range_rect (self->slider, &trough);
  gtk_widget_translate_coordinates (GTK_WIDGET (self->slider), self->strip, trough.x, 0, &left, &top);
  return (Axis){ left, MAX (trough.width, 1), box.min.z, kerf_box_size (box).z };
}

static double
to_pixel (Axis axis, double z)
{
  return axis.left + axis.width * CLAMP ((z - axis.bottom) / axis.height, 0, 1);
}

static double
to_height (Axis axis, double x)
{
  return axis.bottom + axis.height * (x - axis.left) / axis.width;
}

static void
draw_thicknesses (KerfLayerBar *self, cairo_t *cr, Axis axis)
{
  double from = axis.left;

  for (guint i = 0; self->runs != NULL && i < self->runs->len; i++)
    {
      KerfThicknessRun run = g_array_index (self->runs, KerfThicknessRun, i);
      double to = round (to_pixel (axis, run.top));
      double height = MAX (
          round ((THICKNESS_BOTTOM - MARKS_BOTTOM - 2) * MIN (run.thickness / self->banding.thickest, 1)), 1);

      if (to <= from)
        continue;
      kerf_canvas_set_colour (cr, kerf_banding_get_colour (self->banding, run.thickness), 1);
      cairo_rectangle (cr, from, THICKNESS_BOTTOM - height, to - from, height);
      cairo_fill (cr);
      from = to;
    }
}

static void
draw_areas (KerfLayerBar *self, cairo_t *cr, Axis axis, int bottom)
{
  const KerfLayer *layers = self->stack->layers.items;
  double largest = 1e-9;

  for (size_t i = 0; i < self->stack->layers.count; i++)
    largest = MAX (largest, layers[i].area);
  cairo_move_to (cr, axis.left, bottom);
  for (int x = 0; x < axis.width; x++)
    {
      double area = layers[kerf_stack_find_layer (self->stack, to_height (axis, axis.left + x + 0.5))].area;
      double y = bottom - 1 - (bottom - 1 - AREA_TOP) * MAX (area, 0) / largest;

      cairo_line_to (cr, axis.left + x, y);
      cairo_line_to (cr, axis.left + x + 1, y);
    }
  cairo_line_to (cr, axis.left + axis.width, bottom);
  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.28);
  cairo_fill (cr);
}

/* Lighter marks first, so that the weightier ones show. */
static void
draw_marks (KerfLayerBar *self, cairo_t *cr, Axis axis)
{
  static const KerfColour colours[KERF_N_MARKS] = { KERF_COLOUR_ERROR, KERF_COLOUR_ERROR, KERF_COLOUR_WARNING,
                                                    KERF_COLOUR_ACCENT };

  for (int mark = KERF_N_MARKS; mark-- > 0;)
    {
      double drawn_to = -INFINITY;

      kerf_canvas_set_colour (cr, colours[mark], 1);
      for (size_t i = 0; i < self->stack->marked.count; i++)
        {
          KerfMarkedRange range = self->stack->marked.items[i];
          double from = to_pixel (axis, self->stack->layers.items[range.first].bottom);
          double to = to_pixel (axis, self->stack->layers.items[range.last].top);

          if ((int) range.mark != mark || to < drawn_to + 1)
            continue;
          cairo_move_to (cr, from - 3, 0);
          cairo_line_to (cr, to + 3, 0);
          cairo_line_to (cr, to, MARKS_BOTTOM - 2);
          cairo_line_to (cr, from, MARKS_BOTTOM - 2);
          cairo_fill (cr);
          drawn_to = to;
        }
    }
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  KerfLayerBar *self = data;
  const KerfLayer *layer;
  Axis axis;

  if (self->stack == NULL)
    return;
  layer = &self->stack->layers.items[self->layer];
  axis = get_axis (self);
  draw_thicknesses (self, cr, axis);
  draw_areas (self, cr, axis, height);
  draw_marks (self, cr, axis);
  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 1);
  cairo_rectangle (cr, floor (to_pixel (axis, (layer->bottom + layer->top) / 2)), 0, 1, height);
  cairo_fill (cr);
}

static void
show_layer (KerfLayerBar *self)
{
  const KerfLayer *layer = &self->stack->layers.items[self->layer];
  g_autofree char *text = g_strdup_printf (_ ("Layer %u"), self->layer + 1);

  self->is_updating = TRUE;
  gtk_range_set_value (self->slider, (layer->bottom + layer->top) / 2);
  gtk_spin_button_set_value (self->spin, self->layer + 1);
  self->is_updating = FALSE;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text,
                                  -1);
  gtk_widget_queue_draw (self->strip);
}

static void
move_to (KerfLayerBar *self, gint64 layer)
{
  guint32 before = self->layer;

  self->layer = CLAMP (layer, 0, (gint64) self->stack->layers.count - 1);
  show_layer (self);
  if (self->layer != before)
    g_signal_emit (self, moved_signal, 0);
}

void
kerf_layer_bar_go_to (KerfLayerBar *self, gint64 layer)
{
  kerf_layer_bar_set_playing (self, FALSE);
  if (self->stack != NULL)
    move_to (self, layer);
}

guint32
kerf_layer_bar_get_layer (KerfLayerBar *self)
{
  return self->layer;
}

static gboolean
play_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  KerfLayerBar *self = KERF_LAYER_BAR (widget);
  double rate = CLAMP (self->stack->layers.count / PLAY_SECONDS, SLOWEST_PLAY, FASTEST_PLAY);

  move_to (self, self->play_start_layer
                     + (gint64) (rate * (g_get_monotonic_time () - self->play_start_time) / G_USEC_PER_SEC));
  if (self->layer + 1 == self->stack->layers.count)
    kerf_layer_bar_set_playing (self, FALSE);
  return G_SOURCE_CONTINUE;
}

gboolean
kerf_layer_bar_is_playing (KerfLayerBar *self)
{
  return self->tick != 0;
}

void
kerf_layer_bar_set_playing (KerfLayerBar *self, gboolean playing)
{
  const char *label = playing ? _ ("Pause") : _ ("Play Through the Layers");

  if (playing == kerf_layer_bar_is_playing (self) || (playing && self->stack == NULL))
    return;
  if (playing)
    {
      self->play_start_layer = self->layer + 1 < self->stack->layers.count ? self->layer : 0;
      self->play_start_time = g_get_monotonic_time ();
      self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), play_frame, NULL, NULL);
    }
  else
    {
      gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
      self->tick = 0;
    }
  gtk_button_set_icon_name (GTK_BUTTON (self->play_button),
                            playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->play_button, label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->play_button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}

static void
play_cb (KerfLayerBar *self)
{
  kerf_layer_bar_set_playing (self, !kerf_layer_bar_is_playing (self));
}

static void
slid_cb (KerfLayerBar *self)
{
  if (!self->is_updating && self->stack != NULL)
    kerf_layer_bar_go_to (self, kerf_stack_find_layer (self->stack, gtk_range_get_value (self->slider)));
}

static void
spun_cb (KerfLayerBar *self)
{
  if (!self->is_updating)
    kerf_layer_bar_go_to (self, gtk_spin_button_get_value_as_int (self->spin) - 1);
}

static void
strip_dragged_cb (KerfLayerBar *self, double x, double y, GtkGestureDrag *drag)
{
  if (self->stack == NULL
      || !gtk_gesture_get_point (GTK_GESTURE (drag),
                                 gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (drag)), &x, &y))
    return;
  gtk_widget_grab_focus (GTK_WIDGET (self->slider));
  kerf_layer_bar_go_to (self, kerf_stack_find_layer (self->stack, to_height (get_axis (self), x)));
}

static gboolean
scroll_cb (KerfLayerBar *self, double dx, double dy)
{
  kerf_layer_bar_go_to (self, (gint64) self->layer - (gint64) dy);
  return TRUE;
}

void
kerf_layer_bar_set_stack (KerfLayerBar *self, const KerfStack *stack)
{
  double z = gtk_range_get_value (self->slider),
         span = self->stack != NULL ? kerf_box_size (kerf_stack_get_box (self->stack)).z : 0;
  gboolean was_at_top = self->stack != NULL && self->layer + 1 == self->stack->layers.count;
  KerfBox box;

  if (stack == self->stack)
    return;
  kerf_layer_bar_set_playing (self, FALSE);
  kerf_discard_pointer (&self->stack, kerf_stack_unref);
  self->layer = 0;
  if (stack == NULL)
    return;

  self->stack = kerf_stack_ref (stack);
  box = kerf_stack_get_box (stack);
  if (fabs (kerf_box_size (box).z - span) > 0.1 * span)
    z = kerf_box_centre (box).z;
  else if (was_at_top)
    z = box.max.z;
  self->layer = kerf_stack_find_layer (stack, z);
  self->is_updating = TRUE;
  gtk_range_set_range (self->slider, box.min.z, box.max.z);
  gtk_spin_button_set_range (self->spin, 1, stack->layers.count);
  show_layer (self);
}

void
kerf_layer_bar_set_runs (KerfLayerBar *self, GArray *runs, KerfBanding banding)
{
  g_clear_pointer (&self->runs, g_array_unref);
  self->runs = g_array_ref (runs);
  self->banding = banding;
  gtk_widget_queue_draw (self->strip);
}

static void
kerf_layer_bar_dispose (GObject *object)
{
  KerfLayerBar *self = KERF_LAYER_BAR (object);

  kerf_layer_bar_set_stack (self, NULL);
  g_clear_pointer (&self->runs, g_array_unref);
  G_OBJECT_CLASS (kerf_layer_bar_parent_class)->dispose (object);
}

static void
kerf_layer_bar_class_init (KerfLayerBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_layer_bar_dispose;
  moved_signal = g_signal_new ("moved", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-layer-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, strip);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, play_button);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, slider);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, spin);
  gtk_widget_class_bind_template_callback (widget_class, play_cb);
  gtk_widget_class_bind_template_callback (widget_class, slid_cb);
  gtk_widget_class_bind_template_callback (widget_class, spun_cb);
  gtk_widget_class_bind_template_callback (widget_class, strip_dragged_cb);
  gtk_widget_class_bind_template_callback (widget_class, scroll_cb);
}

static void
kerf_layer_bar_init (KerfLayerBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->strip), draw, self, NULL);
  /* Heights rise to the right in every language, as in the strip. */
  gtk_widget_set_direction (GTK_WIDGET (self->slider), GTK_TEXT_DIR_LTR);
}
