/* Turns mouse, touchpad and keys into camera moves, after offering the pointer to the tool. */
#include "viewport/kerf-viewport-private.h"

#define CLICK_SLOP 4.0
#define RADIANS_PER_PIXEL 0.007
#define ZOOM_PER_NOTCH 1.18
#define PIXELS_PER_NOTCH 30.0
#define KEY_TURN kerf_radians (15)
#define KEY_PAN_PIXELS 40

static gboolean
offer (KerfViewport *self, KerfPointerPhase phase, KerfVec2 pixel, GtkEventController *controller)
{
  KerfPointer pointer = {
    .phase = phase,
    .pixel = pixel,
    .ray = kerf_camera_get_ray (&self->camera, pixel),
    .button = self->drag.held ? self->drag.button : 0,
    .modifiers = gtk_event_controller_get_current_event_state (controller),
  };

  return kerf_viewport_offer (self, &pointer);
}

static gboolean
find_surface (KerfViewport *self, KerfVec2 pixel, KerfVec3 *out_point)
{
  KerfRay ray = kerf_camera_get_sight (&self->camera, pixel, self->shown->box);
  KerfPick pick;

  if (!kerf_pick (self->shown, ray, TRUE, &pick))
    return FALSE;
  *out_point = pick.point;
  return TRUE;
}

/* The surface under @pixel, or else the point there that is as deep as the target. */
static KerfVec3
find_grip (KerfViewport *self, KerfVec2 pixel)
{
  KerfVec3 grip = kerf_camera_unproject (&self->camera, pixel);

  find_surface (self, pixel, &grip);
  return grip;
}

/* Turning about a point in empty space would swing the parts out of sight. */
static KerfVec3
find_pivot (KerfViewport *self, KerfVec2 pixel)
{
  KerfVec3 pivot = self->camera.target;

  if (!find_surface (self, pixel, &pivot) && !kerf_box_contains (self->shown->box, (KerfBox){ pivot, pivot }))
    find_surface (self, kerf_vec2 (self->camera.width / 2, self->camera.height / 2), &pivot);
  return pivot;
}

static KerfMotion
choose_motion (const char *navigation, guint button, GdkModifierType modifiers)
{
  gboolean shift = (modifiers & GDK_SHIFT_MASK) != 0, control = (modifiers & GDK_CONTROL_MASK) != 0;
  gboolean cad = g_strcmp0 (navigation, "cad") == 0;

  if (!cad && g_strcmp0 (navigation, "blender") != 0)
    return button == GDK_BUTTON_PRIMARY && !shift ? KERF_MOTION_ORBIT : KERF_MOTION_PAN;

  /* Alt stands in for a missing middle button. */
  if (button != GDK_BUTTON_MIDDLE && !(modifiers & GDK_ALT_MASK))
    return KERF_MOTION_NONE;
  if (cad ? control : shift)
    return KERF_MOTION_PAN;
  return shift || control ? KERF_MOTION_ZOOM : KERF_MOTION_ORBIT;
}

static void
drag_begin_cb (KerfViewport *self, double x, double y, GtkEventController *controller)
{
  KerfDrag *drag = &self->drag;

  *drag = (KerfDrag){ .held = TRUE,
                      .button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (controller)),
                      .start = { x, y },
                      .last = { x, y } };
  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (offer (self, KERF_POINTER_PRESS, drag->start, controller))
    {
      drag->motion = KERF_MOTION_TOOL;
      return;
    }
  drag->motion = choose_motion (self->navigation, drag->button,
                                gtk_event_controller_get_current_event_state (controller));
  drag->pivot =
      drag->motion == KERF_MOTION_ORBIT ? find_pivot (self, drag->start) : find_grip (self, drag->start);
}

static void
drag_update_cb (KerfViewport *self, double offset_x, double offset_y, GtkEventController *controller)
{
  KerfDrag *drag = &self->drag;
  KerfVec2 pixel = kerf_vec2_add (drag->start, kerf_vec2 (offset_x, offset_y));
  KerfVec2 step = kerf_vec2_sub (pixel, drag->last);
  KerfCamera camera = self->camera;

  drag->moved = drag->moved || hypot (offset_x, offset_y) > CLICK_SLOP;
  if (!drag->moved || drag->motion == KERF_MOTION_NONE)
    return;

  drag->last = pixel;
  if (drag->motion == KERF_MOTION_TOOL)
    {
      offer (self, KERF_POINTER_DRAG, pixel, controller);
      return;
    }

  if (drag->motion == KERF_MOTION_ORBIT)
    kerf_camera_orbit (&camera, drag->pivot, -step.x * RADIANS_PER_PIXEL, step.y * RADIANS_PER_PIXEL);
  else if (drag->motion == KERF_MOTION_PAN)
    kerf_camera_pan (&camera, drag->pivot, step);
  else
    kerf_camera_zoom (&camera, drag->pivot,
                      pow (ZOOM_PER_NOTCH, (self->invert_zoom ? step.y : -step.y) / PIXELS_PER_NOTCH));
  kerf_viewport_set_camera (self, &camera);
}

static void
drag_end_cb (KerfViewport *self, double offset_x, double offset_y, GtkEventController *controller)
{
  if (self->drag.motion == KERF_MOTION_TOOL)
    offer (self, KERF_POINTER_RELEASE, self->drag.last, controller);
  else if (!self->drag.moved)
    offer (self, KERF_POINTER_CLICK, self->drag.start, controller);
  self->drag = (KerfDrag){ 0 };
  kerf_viewport_await_rest (self);
}

/* The rest of the drag does nothing. */
static gboolean
cancel_drag (KerfViewport *self, GtkEventController *controller)
{
  gboolean was_tool = self->drag.motion == KERF_MOTION_TOOL;

  self->drag.motion = KERF_MOTION_NONE;
  self->drag.moved = TRUE;
  if (was_tool)
    offer (self, KERF_POINTER_CANCEL, self->drag.last, controller);
  return self->drag.held;
}

static void
drag_cancel_cb (KerfViewport *self, GdkEventSequence *sequence, GtkEventController *controller)
{
  cancel_drag (self, controller);
}

static void
motion_cb (KerfViewport *self, double x, double y, GtkEventController *controller)
{
  self->pointer = kerf_vec2 (x, y);
  if (!self->drag.held)
    offer (self, KERF_POINTER_HOVER, self->pointer, controller);
}

static void
leave_cb (KerfViewport *self, GtkEventController *controller)
{
  if (!self->drag.held)
    offer (self, KERF_POINTER_LEAVE, self->pointer, controller);
}

static void
zoom_at (KerfViewport *self, KerfVec2 pixel, double factor)
{
  KerfCamera camera = self->camera;

  kerf_camera_zoom (&camera, find_grip (self, pixel), factor);
  kerf_viewport_set_camera (self, &camera);
}

static gboolean
scroll_cb (KerfViewport *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  double notches =
      gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL ? dy : dy / PIXELS_PER_NOTCH;

  if (self->drag.motion != KERF_MOTION_TOOL)
    zoom_at (self, self->pointer, pow (ZOOM_PER_NOTCH, self->invert_zoom ? notches : -notches));
  return GDK_EVENT_STOP;
}

static void
pinch_begin_cb (KerfViewport *self, GdkEventSequence *sequence, GtkGesture *gesture)
{
  cancel_drag (self, GTK_EVENT_CONTROLLER (gesture));
  self->pinch = 1;
  gtk_gesture_get_bounding_box_center (gesture, &self->drag.last.x, &self->drag.last.y);
}

static void
pinch_cb (KerfViewport *self, double scale, GtkGesture *gesture)
{
  KerfCamera camera = self->camera;
  KerfVec3 grip = find_grip (self, self->drag.last);
  KerfVec2 centre;

  if (scale <= 0 || !gtk_gesture_get_bounding_box_center (gesture, &centre.x, &centre.y))
    return;
  kerf_camera_zoom (&camera, grip, scale / self->pinch);
  kerf_camera_pan (&camera, grip, kerf_vec2_sub (centre, self->drag.last));
  kerf_viewport_set_camera (self, &camera);
  self->pinch = scale;
  self->drag.last = centre;
}

static void
nudge (KerfViewport *self, double right, double down, gboolean pan)
{
  KerfCamera camera = self->camera;

  if (pan)
    kerf_camera_pan (&camera, camera.target, kerf_vec2 (right * KEY_PAN_PIXELS, down * KEY_PAN_PIXELS));
  else
    kerf_camera_orbit (&camera, camera.target, -right * KEY_TURN, down * KEY_TURN);
  kerf_viewport_set_camera (self, &camera);
}

static gboolean
key_pressed_cb (KerfViewport *self, guint key, guint code, GdkModifierType modifiers,
                GtkEventController *controller)
{
  KerfVec2 middle = kerf_vec2 (self->camera.width / 2, self->camera.height / 2);
  gboolean shift = (modifiers & GDK_SHIFT_MASK) != 0;
  gunichar letter = g_unichar_tolower (gdk_keyval_to_unicode (key));

  if (key == GDK_KEY_Escape)
    return cancel_drag (self, controller);
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK) || self->drag.held)
    return GDK_EVENT_PROPAGATE;

  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    nudge (self, key == GDK_KEY_Left ? -1 : 1, 0, shift);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    nudge (self, 0, key == GDK_KEY_Up ? -1 : 1, shift);
  else if (letter == '+' || letter == '=' || letter == '-')
    zoom_at (self, middle, letter == '-' ? 1 / ZOOM_PER_NOTCH : ZOOM_PER_NOTCH);
  else if (letter >= '0' && letter <= '0' + KERF_VIEW_BOTTOM)
    kerf_viewport_set_view (self, letter - '0');
  else if (letter == 'f')
    kerf_viewport_fit (self);
  else if (letter == 'o')
    g_object_set (self, "orthographic", !self->camera.orthographic, NULL);
  else if (letter == 'w')
    g_object_set (self, "wireframe", !self->wireframe, NULL);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

void
kerf_viewport_add_controllers (KerfViewport *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *pinch = gtk_gesture_zoom_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (drag_begin_cb), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (drag_update_cb), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (drag_end_cb), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (drag_cancel_cb), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (pinch_begin_cb), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (pinch_cb), self);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (leave_cb), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (scroll_cb), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_pressed_cb), self);

  gtk_widget_add_controller (GTK_WIDGET (self->area), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (GTK_WIDGET (self->area), GTK_EVENT_CONTROLLER (pinch));
  gtk_widget_add_controller (GTK_WIDGET (self->area), motion);
  gtk_widget_add_controller (GTK_WIDGET (self->area), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
