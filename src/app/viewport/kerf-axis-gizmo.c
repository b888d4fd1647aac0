#include "viewport/kerf-axis-gizmo.h"

#include "base/kerf-canvas.h"

#include <cglm/cglm.h>
#include <glib/gi18n-lib.h>

#define SIZE 92
#define ARM 32.0f
#define BALL_RADIUS 9.0
#define N_ENDS 6

/* Within a degree of the line of sight. */
#define FACING_COSINE 0.9999f

/* End 2a is the positive end of axis a, and 2a + 1 the negative one. */
#define MIDDLE N_ENDS
#define NOWHERE (-1)

struct _KerfAxisGizmo
{
  GtkWidget parent_instance;

  double azimuth, elevation;
  vec3 ends[N_ENDS]; /* in pixels, with Z from -1 at the back to 1 at the front */
  int hovered;
};

G_DEFINE_FINAL_TYPE (KerfAxisGizmo, kerf_axis_gizmo, GTK_TYPE_WIDGET)

static guint view_chosen_signal;

static const struct
{
  KerfView view;
  const char *title;
} ENDS[N_ENDS + 1] = {
  { KERF_VIEW_RIGHT, N_ ("View from the Right") },    { KERF_VIEW_LEFT, N_ ("View from the Left") },
  { KERF_VIEW_BACK, N_ ("View from the Back") },      { KERF_VIEW_FRONT, N_ ("View from the Front") },
  { KERF_VIEW_TOP, N_ ("View from Above") },          { KERF_VIEW_BOTTOM, N_ ("View from Below") },
  { KERF_VIEW_ISOMETRIC, N_ ("View from a Corner") },
};

static int
find_end (KerfAxisGizmo *self, double x, double y)
{
  int found = hypot (x - SIZE / 2.0, y - SIZE / 2.0) < SIZE / 2.0 ? MIDDLE : NOWHERE;
  double nearest = -INFINITY;

  for (int end = 0; end < N_ENDS; end++)
    if (glm_vec2_distance ((vec2){ x, y }, self->ends[end]) < BALL_RADIUS + 3 && self->ends[end][2] > nearest)
      {
        nearest = self->ends[end][2];
        found = end;
      }
  return found;
}

/* The end that already faces the eye leads to the opposite view. */
static int
find_choice (KerfAxisGizmo *self, double x, double y)
{
  int end = find_end (self, x, y);

  return end >= 0 && end < N_ENDS && self->ends[end][2] > FACING_COSINE ? end ^ 1 : end;
}

static void
draw_letter (KerfAxisGizmo *self, cairo_t *cr, int axis, const float *centre)
{
  g_autoptr (PangoLayout) layout =
      gtk_widget_create_pango_layout (GTK_WIDGET (self), (const char *[]){ "X", "Y", "Z" }[axis]);
  g_autoptr (PangoFontDescription) font = pango_font_description_new ();
  PangoRectangle ink;

  pango_font_description_set_weight (font, PANGO_WEIGHT_BOLD);
  pango_font_description_set_absolute_size (font, 11 * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  pango_layout_get_pixel_extents (layout, &ink, NULL);
  cairo_move_to (cr, centre[0] - ink.x - ink.width / 2.0, centre[1] - ink.y - ink.height / 2.0);
  kerf_canvas_set_colour (cr, 0xffffff, 1);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static void
draw_end (KerfAxisGizmo *self, cairo_t *cr, int end)
{
  const float *centre = self->ends[end];
  KerfColour colour = kerf_axis_colour (end / 2);
  gboolean positive = end % 2 == 0, hovered = end == self->hovered;

  kerf_canvas_set_colour (cr, colour, 1);
  if (positive)
    {
      cairo_set_line_width (cr, 2);
      cairo_move_to (cr, SIZE / 2.0, SIZE / 2.0);
      cairo_line_to (cr, centre[0], centre[1]);
      cairo_stroke (cr);
    }

  cairo_arc (cr, centre[0], centre[1], (positive ? BALL_RADIUS : BALL_RADIUS - 3) + 2 * hovered, 0, 2 * G_PI);
  cairo_set_line_width (cr, 1.25);
  cairo_stroke_preserve (cr);
  kerf_canvas_set_colour (cr, colour, positive || hovered ? 1 : 0.25);
  cairo_fill (cr);
  if (positive)
    draw_letter (self, cr, end / 2, centre);
}

static void
kerf_axis_gizmo_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  KerfAxisGizmo *self = KERF_AXIS_GIZMO (widget);
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, SIZE, SIZE));
  int order[N_ENDS];

  if (self->hovered != NOWHERE)
    {
      kerf_canvas_set_colour (cr, 0x808890, 0.18);
      cairo_arc (cr, SIZE / 2.0, SIZE / 2.0, SIZE / 2.0, 0, 2 * G_PI);
      cairo_fill (cr);
    }

  for (int end = 0; end < N_ENDS; end++)
    {
      int rank = end;

      for (; rank > 0 && self->ends[order[rank - 1]][2] > self->ends[end][2]; rank--)
        order[rank] = order[rank - 1];
      order[rank] = end;
    }
  for (int i = 0; i < N_ENDS; i++)
    draw_end (self, cr, order[i]);
  cairo_destroy (cr);
}

static gboolean
kerf_axis_gizmo_contains (GtkWidget *widget, double x, double y)
{
  return find_end (KERF_AXIS_GIZMO (widget), x, y) != NOWHERE;
}

static gboolean
kerf_axis_gizmo_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  int end = find_choice (KERF_AXIS_GIZMO (widget), x, y);

  if (end != NOWHERE)
    gtk_tooltip_set_text (tooltip, _ (ENDS[end].title));
  return end != NOWHERE;
}

static void
set_hovered (KerfAxisGizmo *self, int end)
{
  if (end != self->hovered)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->hovered = end;
}

static void
motion_cb (KerfAxisGizmo *self, double x, double y)
{
  set_hovered (self, find_end (self, x, y));
}

static void
leave_cb (KerfAxisGizmo *self)
{
  set_hovered (self, NOWHERE);
}

static void
released_cb (KerfAxisGizmo *self, int n_presses, double x, double y)
{
  int end = find_choice (self, x, y);

  if (end != NOWHERE)
    g_signal_emit (self, view_chosen_signal, 0, ENDS[end].view);
}

static void
kerf_axis_gizmo_class_init (KerfAxisGizmoClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->snapshot = kerf_axis_gizmo_snapshot;
  widget_class->contains = kerf_axis_gizmo_contains;
  widget_class->query_tooltip = kerf_axis_gizmo_query_tooltip;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);

  view_chosen_signal = g_signal_new ("view-chosen", KERF_TYPE_AXIS_GIZMO, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
kerf_axis_gizmo_init (KerfAxisGizmo *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->azimuth = NAN;
  self->hovered = NOWHERE;
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (leave_cb), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (released_cb), self);
  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
  gtk_widget_set_has_tooltip (widget, TRUE);
  gtk_widget_set_size_request (widget, SIZE, SIZE);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Axes"), -1);
}

void
kerf_axis_gizmo_set_camera (KerfAxisGizmo *self, const KerfCamera *camera)
{
  mat4 view;

  if (camera->azimuth == self->azimuth && camera->elevation == self->elevation)
    return;
  self->azimuth = camera->azimuth;
  self->elevation = camera->elevation;
  glm_euler_xyz ((vec3){ camera->elevation - G_PI_2, 0, -camera->azimuth }, view);
  for (int end = 0; end < N_ENDS; end++)
    {
      glm_vec3_scale (view[end / 2], end % 2 ? -1 : 1, self->ends[end]);
      glm_vec3_mul (self->ends[end], (vec3){ ARM, -ARM, 1 }, self->ends[end]);
      glm_vec2_adds (self->ends[end], SIZE / 2.0f, self->ends[end]);
    }
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
