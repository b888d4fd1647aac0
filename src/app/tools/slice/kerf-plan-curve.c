#include "tools/slice/kerf-plan-curve.h"

#include "base/kerf-canvas.h"
#include "base/kerf-quantity.h"
#include "base/rect.h"

/* Pixels around the plot, which hold its labels. */
#define SIDE_MARGIN 12
#define TOP_MARGIN 26
#define BOTTOM_MARGIN 22

/* An arrow key crosses the curve in so many steps. */
#define KEY_STEPS 40

struct _KerfPlanCurve
{
  GtkDrawingArea parent_instance;
  const KerfPlanner *planner;
  KerfPlanPoint marked; /* no layers when there is none */
  guint dragged_point;
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (KerfPlanCurve, kerf_plan_curve, GTK_TYPE_DRAWING_AREA)

typedef struct
{
  const KerfPlanPoint *points, *uniform;
  guint n_points, n_uniform;
  gboolean by_time;
  double least_effort, most_effort, most_error;
  KerfRect area;
} Plot;

static double
get_effort (const Plot *plot, KerfPlanPoint point)
{
  return plot->by_time ? point.build_time : point.n_layers;
}

static Plot
make_plot (KerfPlanCurve *self)
{
  Plot plot = { .least_effort = INFINITY };

  plot.points = kerf_planner_get_curve (self->planner, &plot.n_points);
  plot.uniform = kerf_planner_get_uniform_curve (self->planner, &plot.n_uniform);
  plot.by_time = plot.points[0].build_time > 0;
  plot.area = (KerfRect){ { SIDE_MARGIN, TOP_MARGIN },
                          { gtk_widget_get_width (GTK_WIDGET (self)) - SIDE_MARGIN,
                            gtk_widget_get_height (GTK_WIDGET (self)) - BOTTOM_MARGIN } };
  for (guint i = 0; i < plot.n_points + plot.n_uniform; i++)
    {
      KerfPlanPoint point = i < plot.n_points ? plot.points[i] : plot.uniform[i - plot.n_points];

      plot.least_effort = MIN (plot.least_effort, get_effort (&plot, point));
      plot.most_effort = MAX (plot.most_effort, get_effort (&plot, point));
      plot.most_error = MAX (plot.most_error, point.volume_error);
    }
  return plot;
}

static KerfVec2
to_pixel (const Plot *plot, KerfPlanPoint point)
{
  double range = plot->most_effort - plot->least_effort;
  double across = range > 0 ? (get_effort (plot, point) - plot->least_effort) / range : 0.5;
  double up = plot->most_error > 0 ? point.volume_error / plot->most_error : 0;

  return kerf_vec2 (plot->area.min.x + CLAMP (across, 0, 1) * (plot->area.max.x - plot->area.min.x),
                    plot->area.max.y - MIN (up, 1) * (plot->area.max.y - plot->area.min.y));
}

static void
trace_points (cairo_t *cr, const Plot *plot, const KerfPlanPoint *points, guint count)
{
  for (guint i = 0; i < count; i++)
    cairo_line_to (cr, to_pixel (plot, points[i]).x, to_pixel (plot, points[i]).y);
}

static void
draw_square (cairo_t *cr, KerfVec2 pixel)
{
  cairo_rectangle (cr, round (pixel.x) - 3, round (pixel.y) - 3, 6, 6);
  cairo_fill (cr);
}

static void
draw_axes (cairo_t *cr, GtkWidget *widget, const Plot *plot)
{
  KerfQuantity quantity = plot->by_time ? KERF_QUANTITY_DURATION : KERF_QUANTITY_COUNT;
  g_autofree char *least = kerf_quantity_format (quantity, plot->least_effort);
  g_autofree char *most = kerf_quantity_format (quantity, plot->most_effort);
  g_autofree char *error = kerf_quantity_format (KERF_QUANTITY_VOLUME, plot->most_error);
  KerfRect area = plot->area;

  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.12);
  for (int i = 0; i <= 4; i++)
    cairo_rectangle (cr, area.min.x, round (area.min.y + (area.max.y - area.min.y) * i / 4),
                     area.max.x - area.min.x, 1);
  cairo_fill (cr);

  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.75);
  kerf_canvas_draw_text (cr, widget, error, kerf_vec2 (area.min.x - 2, area.min.y - 6), kerf_vec2 (0, 1));
  kerf_canvas_draw_text (cr, widget, least, kerf_vec2 (area.min.x - 2, area.max.y + 4), kerf_vec2 (0, 0));
  kerf_canvas_draw_text (cr, widget, most, kerf_vec2 (area.max.x + 2, area.max.y + 4), kerf_vec2 (1, 0));
  kerf_canvas_draw_text (cr, widget, plot->by_time ? _ ("Build time") : _ ("Layers"),
                         kerf_vec2 ((area.min.x + area.max.x) / 2, area.max.y + 4), kerf_vec2 (0.5, 0));
  kerf_canvas_draw_text (cr, widget, _ ("Volume error"),
                         kerf_vec2 ((area.min.x + area.max.x) / 2, area.min.y - 6), kerf_vec2 (0.5, 1));
  area.max.x -= kerf_canvas_draw_text (cr, widget, _ ("Uniform"), kerf_vec2 (area.max.x + 2, area.min.y - 6),
                                       kerf_vec2 (1, 1));
  draw_square (cr, kerf_vec2 (area.max.x - 5, area.min.y - 13));
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused)
{
  KerfPlanCurve *self = KERF_PLAN_CURVE (area);
  KerfVec2 mark;
  Plot plot;

  if (self->planner == NULL)
    return;
  plot = make_plot (self);
  draw_axes (cr, GTK_WIDGET (self), &plot);

  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.6);
  cairo_set_line_width (cr, 1);
  cairo_set_dash (cr, (const double[]){ 2, 3 }, 2, 0);
  trace_points (cr, &plot, plot.uniform, plot.n_uniform);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
  for (guint i = 0; i < plot.n_uniform; i++)
    draw_square (cr, to_pixel (&plot, plot.uniform[i]));

  /* More time than the last point takes buys nothing. */
  kerf_canvas_set_colour (cr, KERF_COLOUR_ACCENT, 1);
  cairo_set_line_width (cr, 2);
  trace_points (cr, &plot, plot.points, plot.n_points);
  cairo_line_to (cr, plot.area.max.x, to_pixel (&plot, plot.points[plot.n_points - 1]).y);
  cairo_stroke (cr);

  if (self->marked.n_layers == 0)
    return;
  mark = to_pixel (&plot, self->marked);
  cairo_rectangle (cr, floor (mark.x), mark.y, 1, plot.area.max.y - mark.y);
  cairo_fill (cr);
  cairo_arc (cr, mark.x, mark.y, 6, 0, 2 * G_PI);
  cairo_fill_preserve (cr);
  kerf_canvas_set_colour (cr, KERF_COLOUR_PAPER, 1);
  cairo_stroke (cr);
}

static guint
find_point (const Plot *plot, double x)
{
  guint nearest = 0;

  for (guint i = 1; i < plot->n_points; i++)
    if (fabs (to_pixel (plot, plot->points[i]).x - x) < fabs (to_pixel (plot, plot->points[nearest]).x - x))
      nearest = i;
  return nearest;
}

static void
drag_cb (KerfPlanCurve *self, double x, double y, GtkGestureDrag *drag)
{
  Plot plot;
  guint point;

  if (self->planner == NULL
      || !gtk_gesture_get_point (GTK_GESTURE (drag),
                                 gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (drag)), &x, &y))
    return;
  gtk_gesture_set_state (GTK_GESTURE (drag), GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  plot = make_plot (self);
  point = find_point (&plot, x);
  if (point != self->dragged_point)
    g_signal_emit (self, chosen_signal, 0, self->dragged_point = point, FALSE);
}

static void
drag_end_cb (KerfPlanCurve *self)
{
  guint point = self->dragged_point;

  self->dragged_point = KERF_NONE;
  if (point != KERF_NONE)
    g_signal_emit (self, chosen_signal, 0, point, TRUE);
}

static gboolean
key_cb (KerfPlanCurve *self, guint keyval)
{
  int direction =
      (keyval == GDK_KEY_Right || keyval == GDK_KEY_End) - (keyval == GDK_KEY_Left || keyval == GDK_KEY_Home);
  Plot plot;
  int point;

  if (self->planner == NULL || direction == 0)
    return FALSE;
  plot = make_plot (self);
  point = (int) find_point (&plot, to_pixel (&plot, self->marked).x)
          + direction
                * (int) (keyval == GDK_KEY_Home || keyval == GDK_KEY_End ? plot.n_points
                                                                         : plot.n_points / KEY_STEPS + 1);
  g_signal_emit (self, chosen_signal, 0, CLAMP (point, 0, (int) plot.n_points - 1), TRUE);
  return TRUE;
}

void
kerf_plan_curve_show (KerfPlanCurve *self, const KerfPlanner *planner, KerfPlanPoint point)
{
  if (planner != self->planner)
    self->dragged_point = KERF_NONE;
  self->planner = planner;
  self->marked = point;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
kerf_plan_curve_class_init (KerfPlanCurveClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  chosen_signal = g_signal_new ("chosen", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_BOOLEAN);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-plan-curve.ui");
  gtk_widget_class_bind_template_callback (widget_class, drag_cb);
  gtk_widget_class_bind_template_callback (widget_class, drag_end_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_cb);
}

static void
kerf_plan_curve_init (KerfPlanCurve *self)
{
  self->dragged_point = KERF_NONE;
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "ew-resize");
}
