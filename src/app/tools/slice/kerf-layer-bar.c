/* The slider's value is a height, so that it lines up with the strip also where layers are uneven. */
#include "tools/slice/kerf-layer-bar.h"

#include "base/kerf-canvas.h"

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

  KerfLayerSource *source;
  guint tick;
  gint64 play_start_time;
  guint32 play_start_layer;
};

G_DEFINE_FINAL_TYPE (KerfLayerBar, kerf_layer_bar, GTK_TYPE_BOX)

/* Takes heights to the strip's pixels. */
typedef struct
{
  double left, width, bottom, height;
} Axis;

static Axis
get_axis (KerfLayerBar *self)
{
  KerfBox box = kerf_stack_get_box (self->source->stack);
  GdkRectangle trough;
  double left = 0, top;

  gtk_range_get_range_rect (self->slider, &trough);
  gtk_widget_translate_coordinates (GTK_WIDGET (self->slider), self->strip, trough.x, 0, &left, &top);
  return (Axis){
    .left = left, .width = MAX (trough.width, 1), .bottom = box.min.z, .height = kerf_box_size (box).z
  };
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

  for (size_t i = 0; i < self->source->runs.count; i++)
    {
      KerfThicknessRun run = self->source->runs.items[i];
      double to = round (to_pixel (axis, run.top));
      double height = MAX (round ((THICKNESS_BOTTOM - MARKS_BOTTOM - 2)
                                  * MIN (run.thickness / self->source->scale.thickest, 1)),
                           1);

      if (to <= from)
        continue;
      kerf_canvas_set_colour (cr, kerf_thickness_scale_get_colour (self->source->scale, run.thickness), 1);
      cairo_rectangle (cr, from, THICKNESS_BOTTOM - height, to - from, height);
      cairo_fill (cr);
      from = to;
    }
}

static void
draw_areas (KerfLayerBar *self, cairo_t *cr, Axis axis, int bottom)
{
  const KerfLayer *layers = self->source->stack->layers.items;
  double largest = DBL_MIN;

  for (size_t i = 0; i < self->source->stack->layers.count; i++)
    largest = MAX (largest, layers[i].area);
  cairo_move_to (cr, axis.left, bottom);
  for (int x = 0; x < axis.width; x++)
    {
      double area =
          layers[kerf_stack_find_layer (self->source->stack, to_height (axis, axis.left + x + 0.5))].area;
      double y = bottom - 1 - (bottom - 1 - AREA_TOP) * MAX (area, 0) / largest;

      cairo_line_to (cr, axis.left + x, y);
      cairo_line_to (cr, axis.left + x + 1, y);
    }
  cairo_line_to (cr, axis.left + axis.width, bottom);
  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.28);
  cairo_fill (cr);
}

/* The most serious marks last, so that they show. */
static void
draw_marks (KerfLayerBar *self, cairo_t *cr, Axis axis)
{
  static const KerfColour colours[KERF_N_MARKS] = { KERF_COLOUR_ERROR, KERF_COLOUR_ERROR, KERF_COLOUR_WARNING,
                                                    KERF_COLOUR_ACCENT };

  for (int mark = KERF_N_MARKS; mark-- > 0;)
    {
      double drawn_to = -INFINITY;

      kerf_canvas_set_colour (cr, colours[mark], 1);
      for (size_t i = 0; i < self->source->stack->marked.count; i++)
        {
          KerfMarkedRange range = self->source->stack->marked.items[i];
          double from = to_pixel (axis, self->source->stack->layers.items[range.first].bottom);
          double to = to_pixel (axis, self->source->stack->layers.items[range.last].top);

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

static double
get_height (KerfLayerBar *self)
{
  return kerf_layer_get_middle (&self->source->stack->layers.items[self->source->layer]);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  KerfLayerBar *self = data;
  Axis axis;

  if (self->source->stack == NULL)
    return;
  axis = get_axis (self);
  draw_thicknesses (self, cr, axis);
  draw_areas (self, cr, axis, height);
  draw_marks (self, cr, axis);
  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 1);
  cairo_rectangle (cr, floor (to_pixel (axis, get_height (self))), 0, 1, height);
  cairo_fill (cr);
}

static gboolean
play_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  KerfLayerBar *self = KERF_LAYER_BAR (widget);
  gint64 count = self->source->stack->layers.count;
  double rate = CLAMP (count / PLAY_SECONDS, SLOWEST_PLAY, FASTEST_PLAY);
  gint64 layer = self->play_start_layer
                 + (gint64) (rate * (g_get_monotonic_time () - self->play_start_time) / G_USEC_PER_SEC);

  if (layer != self->source->layer || layer + 1 >= count)
    kerf_layer_source_go_to (self->source, layer, layer + 1 < count);
  return G_SOURCE_CONTINUE;
}

void
kerf_layer_bar_toggle_playing (KerfLayerBar *self)
{
  self->play_start_layer =
      self->source->layer + 1 < self->source->stack->layers.count ? self->source->layer : 0;
  self->play_start_time = g_get_monotonic_time ();
  kerf_layer_source_go_to (self->source, self->source->layer, !self->source->is_playing);
}

static void
show_playing (KerfLayerBar *self, gboolean playing)
{
  const char *label = playing ? _ ("Pause") : _ ("Play Through the Layers");

  if (!playing)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
  self->tick = playing ? gtk_widget_add_tick_callback (GTK_WIDGET (self), play_frame, NULL, NULL) : 0;
  gtk_button_set_icon_name (GTK_BUTTON (self->play_button),
                            playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->play_button, label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->play_button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}

void
kerf_layer_bar_show (KerfLayerBar *self, KerfLayerSource *source)
{
  g_autofree char *text = g_strdup_printf (_ ("Layer %u"), source->layer + 1);
  KerfBox box;

  self->source = source;
  if (source->is_playing != (self->tick != 0))
    show_playing (self, source->is_playing);
  if (source->stack == NULL)
    return;
  /* Value and range change together, so the handlers below never see a value that was only clamped. */
  box = kerf_stack_get_box (source->stack);
  gtk_adjustment_configure (gtk_range_get_adjustment (self->slider), get_height (self), box.min.z, box.max.z,
                            0, 0, 0);
  gtk_adjustment_configure (gtk_spin_button_get_adjustment (self->spin), source->layer + 1, 1,
                            source->stack->layers.count, 1, KERF_PAGE_LAYERS, 0);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text,
                                  -1);
  gtk_widget_queue_draw (self->strip);
}

static void
slid_cb (KerfLayerBar *self)
{
  double z = gtk_range_get_value (self->slider);

  if (self->source->stack != NULL && z != get_height (self))
    kerf_layer_source_go_to (self->source, kerf_stack_find_layer (self->source->stack, z), FALSE);
}

static void
spun_cb (KerfLayerBar *self)
{
  gint64 layer = gtk_spin_button_get_value_as_int (self->spin) - 1;

  if (layer != self->source->layer)
    kerf_layer_source_go_to (self->source, layer, FALSE);
}

static void
strip_dragged_cb (KerfLayerBar *self, double x, double y, GtkGestureDrag *drag)
{
  if (!gtk_gesture_get_point (GTK_GESTURE (drag),
                              gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (drag)), &x, &y))
    return;
  gtk_widget_grab_focus (GTK_WIDGET (self->slider));
  kerf_layer_source_go_to (
      self->source, kerf_stack_find_layer (self->source->stack, to_height (get_axis (self), x)), FALSE);
}

static gboolean
scroll_cb (KerfLayerBar *self, double dx, double dy)
{
  kerf_layer_source_go_to (self->source, (gint64) self->source->layer - (gint64) dy, FALSE);
  return TRUE;
}

static void
kerf_layer_bar_class_init (KerfLayerBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-layer-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, strip);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, play_button);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, slider);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerBar, spin);
  gtk_widget_class_bind_template_callback (widget_class, kerf_layer_bar_toggle_playing);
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
