#include "tools/slice/kerf-layer-view.h"

#include "base/kerf-quantity.h"
#include "base/kerf-settings.h"
#include "tools/slice/kerf-layer-drawing.h"

#define FIT_MARGIN 10
#define ZOOM_STEP 1.25
#define MAX_SCALE 1e5
#define KEY_PAN 40
#define PIXELS_PER_NOTCH 40

struct _KerfLayerView
{
  GtkBox parent_instance;
  GtkWidget *canvas;
  GtkLabel *title, *figures, *marks;
  GtkCheckButton *ghost_check, *directions_check, *vertices_check;

  const KerfLayerSource *source;
  KerfRect bounds; /* of the stack that was shown last */

  KerfCamera2D camera;
  gboolean is_moved; /* by a person; until then the camera follows the view's size */
  KerfCamera2D gesture_camera;
  KerfVec2 pointer;
};

G_DEFINE_FINAL_TYPE (KerfLayerView, kerf_layer_view, GTK_TYPE_BOX)

static KerfCamera2D
get_fitted_camera (KerfLayerView *self)
{
  KerfBox box = kerf_stack_get_box (self->source->stack);
  KerfVec2 size = { gtk_widget_get_width (self->canvas), gtk_widget_get_height (self->canvas) };
  double scale = MIN (MAX (size.x - 2 * FIT_MARGIN, 1) / MAX (kerf_box_size (box).x, 0.01),
                      MAX (size.y - 2 * FIT_MARGIN - KERF_KEY_HEIGHT, 1) / MAX (kerf_box_size (box).y, 0.01));

  return (KerfCamera2D){ .centre = { kerf_box_centre (box).x,
                                     kerf_box_centre (box).y - KERF_KEY_HEIGHT / 2.0 / scale },
                         .scale = scale,
                         .size = size };
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  KerfLayerView *self = data;
  KerfLayerPicture picture;

  kerf_canvas_set_colour (cr, KERF_COLOUR_PAPER, 1);
  cairo_paint (cr);
  if (self->source->stack == NULL)
    return;
  if (!self->is_moved)
    self->camera = get_fitted_camera (self);
  self->camera.size = kerf_vec2 (width, height);

  picture = (KerfLayerPicture){
    .layer = &self->source->stack->layers.items[self->source->layer],
    .ghost = self->source->layer > 0 && gtk_check_button_get_active (self->ghost_check)
                 ? &self->source->stack->layers.items[self->source->layer - 1]
                 : NULL,
    .colour = self->source->colour,
    .show_directions = gtk_check_button_get_active (self->directions_check),
    .show_vertices = gtk_check_button_get_active (self->vertices_check),
  };
  kerf_layer_draw (cr, &self->camera, &picture);
  kerf_layer_draw_key (cr, self->canvas, &self->camera, &picture);
  if (picture.layer->paths.count == 0)
    {
      kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.6);
      kerf_canvas_draw_text (cr, self->canvas, _ ("This layer is empty"),
                             kerf_vec2 (width / 2.0, height / 2.0), kerf_vec2 (0.5, 0.5));
    }
}

static void
redraw_cb (KerfLayerView *self)
{
  gtk_widget_queue_draw (self->canvas);
}

static void
fit_cb (KerfLayerView *self)
{
  self->is_moved = FALSE;
  redraw_cb (self);
}

/* Scales @camera by @factor, and takes what was at the pixel @from to @to. */
static void
move_camera (KerfLayerView *self, KerfCamera2D camera, double factor, KerfVec2 from, KerfVec2 to)
{
  KerfVec2 held;

  if (self->source->stack == NULL || camera.scale <= 0)
    return;
  held = kerf_camera_2d_to_model (&camera, from);
  camera.scale = CLAMP (camera.scale * factor, get_fitted_camera (self).scale / 8, MAX_SCALE);
  camera.centre = kerf_vec2_add (camera.centre, kerf_vec2_sub (held, kerf_camera_2d_to_model (&camera, to)));
  self->camera = camera;
  self->is_moved = TRUE;
  redraw_cb (self);
}

static void
begin_cb (KerfLayerView *self)
{
  self->gesture_camera = self->camera;
  gtk_widget_grab_focus (self->canvas);
}

static void
drag_cb (KerfLayerView *self, double x, double y)
{
  if (x != 0 || y != 0)
    move_camera (self, self->gesture_camera, 1, kerf_vec2 (0, 0), kerf_vec2 (x, y));
}

static void
pinch_cb (KerfLayerView *self, double factor, GtkGesture *gesture)
{
  KerfVec2 middle;

  if (gtk_gesture_get_bounding_box_center (gesture, &middle.x, &middle.y))
    move_camera (self, self->gesture_camera, factor, middle, middle);
}

static void
motion_cb (KerfLayerView *self, double x, double y)
{
  self->pointer = kerf_vec2 (x, y);
}

static gboolean
scroll_cb (KerfLayerView *self, double dx, double dy, GtkEventControllerScroll *scroll)
{
  double notches =
      gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_WHEEL ? dy : dy / PIXELS_PER_NOTCH;
  gboolean is_reversed = g_settings_get_boolean (kerf_settings_get (), "invert-zoom");

  move_camera (self, self->camera, pow (ZOOM_STEP, is_reversed ? notches : -notches), self->pointer,
               self->pointer);
  return TRUE;
}

static void
pressed_cb (KerfLayerView *self, int n_presses)
{
  if (n_presses == 2)
    fit_cb (self);
}

/* The arrows arrive only with Shift, since alone they step through the layers. */
static gboolean
key_cb (KerfLayerView *self, guint keyval, guint keycode, GdkModifierType modifiers)
{
  KerfVec2 middle = kerf_vec2_scale (self->camera.size, 0.5);
  KerfVec2 pan = { (keyval == GDK_KEY_Left) - (keyval == GDK_KEY_Right),
                   (keyval == GDK_KEY_Up) - (keyval == GDK_KEY_Down) };
  int zoom = (keyval == GDK_KEY_plus || keyval == GDK_KEY_equal || keyval == GDK_KEY_KP_Add)
             - (keyval == GDK_KEY_minus || keyval == GDK_KEY_KP_Subtract);

  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  if (keyval == GDK_KEY_f)
    fit_cb (self);
  else if (zoom != 0 || pan.x != 0 || pan.y != 0)
    move_camera (self, self->camera, pow (ZOOM_STEP, zoom), middle,
                 kerf_vec2_add (middle, kerf_vec2_scale (pan, KEY_PAN)));
  else
    return FALSE;
  return TRUE;
}

static void
show_figures (KerfLayerView *self)
{
  const KerfLayer *layer = &self->source->stack->layers.items[self->source->layer];
  g_autofree char *top = kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, layer->top, 4);
  g_autofree char *thickness =
      kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, layer->top - layer->bottom, 4);
  g_autofree char *area = kerf_quantity_format (KERF_QUANTITY_AREA, layer->area);
  g_autofree char *perimeter = kerf_quantity_format (KERF_QUANTITY_LENGTH, layer->perimeter);
  /* Translators: a layer's number, the number of layers, and the height of the layer's top. */
  g_autofree char *title = g_strdup_printf (_ ("Layer %u of %u, up to %s"), self->source->layer + 1,
                                            (guint) self->source->stack->layers.count, top);
  /* Translators: three quantities with their units. */
  g_autofree char *figures =
      g_strdup_printf (_ ("%s thick · Area %s · Perimeter %s"), thickness, area, perimeter);
  g_autoptr (GString) marks = g_string_new (NULL);

  for (KerfMark mark = 0; mark < KERF_N_MARKS; mark++)
    if (kerf_layer_has_mark (layer, mark))
      g_string_append_printf (marks, "%s%s", marks->len ? " · " : "", _ (kerf_marks[mark].title));
  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->figures, figures);
  gtk_label_set_text (self->marks, marks->str);
  gtk_widget_set_visible (GTK_WIDGET (self->marks), marks->len > 0);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->canvas), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, figures,
                                  -1);
}

void
kerf_layer_view_show (KerfLayerView *self, const KerfLayerSource *source)
{
  KerfRect old = self->bounds, new = source->stack != NULL ? source->stack->bounds : (KerfRect){ 0 };

  self->source = source;
  self->bounds = new;
  self->is_moved &= kerf_vec2_distance (new.min, old.min) + kerf_vec2_distance (new.max, old.max)
                    < 0.1 * kerf_rect_diagonal (new);
  if (source->stack != NULL)
    show_figures (self);
  else
    {
      gtk_label_set_text (self->title, "");
      gtk_label_set_text (self->figures, "");
      gtk_widget_hide (GTK_WIDGET (self->marks));
    }
  redraw_cb (self);
}

static void
kerf_layer_view_class_init (KerfLayerViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-layer-view.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, canvas);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, title);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, figures);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, marks);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, ghost_check);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, directions_check);
  gtk_widget_class_bind_template_child (widget_class, KerfLayerView, vertices_check);
  gtk_widget_class_bind_template_callback (widget_class, redraw_cb);
  gtk_widget_class_bind_template_callback (widget_class, fit_cb);
  gtk_widget_class_bind_template_callback (widget_class, begin_cb);
  gtk_widget_class_bind_template_callback (widget_class, drag_cb);
  gtk_widget_class_bind_template_callback (widget_class, pinch_cb);
  gtk_widget_class_bind_template_callback (widget_class, motion_cb);
  gtk_widget_class_bind_template_callback (widget_class, scroll_cb);
  gtk_widget_class_bind_template_callback (widget_class, pressed_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_cb);
}

static void
kerf_layer_view_init (KerfLayerView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->canvas), draw, self, NULL);
  gtk_widget_set_cursor_from_name (self->canvas, "grab");
}
