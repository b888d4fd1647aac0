#include "viewport/kerf-navigator.h"

#define CLICK_SLOP_PIXELS 4.0
#define RADIANS_PER_PIXEL 0.007
#define ZOOM_PER_NOTCH 1.18
#define KEY_TURN kerf_radians (15)
#define KEY_PAN_PIXELS 40

static void
move_camera (KerfNavigator *self, KerfCamera camera)
{
  camera.width = self->camera.width;
  camera.height = self->camera.height;
  camera.orthographic = self->camera.orthographic;
  self->camera = camera;
  self->moved (self->owner);
}

void
kerf_navigator_set_camera (KerfNavigator *self, KerfCamera camera)
{
  self->fitted = kerf_box_empty ();
  self->is_gliding = FALSE;
  move_camera (self, camera);
}

KerfCamera
kerf_navigator_get_destination (const KerfNavigator *self)
{
  return self->is_gliding ? self->glide_to : self->camera;
}

void
kerf_navigator_start_glide (KerfNavigator *self, KerfCamera camera)
{
  camera.width = self->camera.width;
  camera.height = self->camera.height;
  kerf_camera_fit (&camera, self->fitted);
  self->glide_from = self->camera;
  self->glide_to = camera;
  self->is_gliding = TRUE;
}

void
kerf_navigator_advance_glide (KerfNavigator *self, double fraction)
{
  if (!self->is_gliding)
    return;
  self->is_gliding = fraction < 1;
  move_camera (self, self->is_gliding ? kerf_camera_blend (&self->glide_from, &self->glide_to, fraction)
                                      : self->glide_to);
}

void
kerf_navigator_resize (KerfNavigator *self, double width, double height)
{
  if (width == self->camera.width && height == self->camera.height)
    return;
  self->camera.width = width;
  self->camera.height = height;
  kerf_navigator_start_glide (self, kerf_navigator_get_destination (self));
  kerf_navigator_advance_glide (self, 1);
}

static gboolean
offer (KerfNavigator *self, KerfPointerPhase phase, KerfVec2 pixel, GdkModifierType modifiers)
{
  KerfPointer pointer = {
    .phase = phase,
    .pixel = pixel,
    .ray = kerf_camera_get_ray (&self->camera, pixel),
    .button = self->drag.button,
    .modifiers = modifiers,
  };

  return self->offer (self->owner, &pointer);
}

static gboolean
find_surface (const KerfNavigator *self, KerfVec2 pixel, KerfVec3 *out_point)
{
  KerfRay ray = kerf_camera_get_pick_ray (&self->camera, pixel, self->scene->box);
  KerfPick pick;

  if (!kerf_pick (self->scene, ray, TRUE, &pick))
    return FALSE;
  *out_point = pick.point;
  return TRUE;
}

/* The surface under @pixel, or else the point there that is as deep as the target. */
static KerfVec3
find_anchor (const KerfNavigator *self, KerfVec2 pixel)
{
  KerfVec3 anchor = kerf_camera_unproject (&self->camera, pixel);

  find_surface (self, pixel, &anchor);
  return anchor;
}

/* Turning about a point in empty space would swing the parts out of sight. */
static KerfVec3
find_pivot (const KerfNavigator *self, KerfVec2 pixel)
{
  KerfVec3 pivot = self->camera.target;

  if (!find_surface (self, pixel, &pivot) && !kerf_box_contains (self->scene->box, (KerfBox){ pivot, pivot }))
    find_surface (self, kerf_vec2 (self->camera.width / 2, self->camera.height / 2), &pivot);
  return pivot;
}

static KerfMotion
choose_motion (const char *conventions, guint button, GdkModifierType modifiers)
{
  gboolean shift = (modifiers & GDK_SHIFT_MASK) != 0, control = (modifiers & GDK_CONTROL_MASK) != 0;
  gboolean cad = g_strcmp0 (conventions, "cad") == 0;

  if (!cad && g_strcmp0 (conventions, "blender") != 0)
    return button == GDK_BUTTON_PRIMARY && !shift ? KERF_MOTION_ORBIT : KERF_MOTION_PAN;

  /* Alt stands in for a missing middle button. */
  if (button != GDK_BUTTON_MIDDLE && !(modifiers & GDK_ALT_MASK))
    return KERF_MOTION_NONE;
  if (cad ? control : shift)
    return KERF_MOTION_PAN;
  return shift || control ? KERF_MOTION_ZOOM : KERF_MOTION_ORBIT;
}

static double
get_zoom_factor (const KerfNavigator *self, double notches)
{
  return pow (ZOOM_PER_NOTCH, self->invert_zoom ? notches : -notches);
}

void
kerf_navigator_hover (KerfNavigator *self, KerfPointerPhase phase, KerfVec2 pixel, GdkModifierType modifiers)
{
  self->pointer = pixel;
  if (self->drag.button == 0)
    offer (self, phase, pixel, modifiers);
}

void
kerf_navigator_press (KerfNavigator *self, guint button, KerfVec2 pixel, GdkModifierType modifiers)
{
  KerfDrag *drag = &self->drag;

  g_assert (button > 0);
  *drag = (KerfDrag){ .button = button, .start = pixel, .last = pixel };
  drag->motion = offer (self, KERF_POINTER_PRESS, pixel, modifiers)
                     ? KERF_MOTION_TOOL
                     : choose_motion (self->conventions, button, modifiers);
  if (drag->motion != KERF_MOTION_TOOL)
    drag->pivot = drag->motion == KERF_MOTION_ORBIT ? find_pivot (self, pixel) : find_anchor (self, pixel);
}

void
kerf_navigator_drag (KerfNavigator *self, KerfVec2 offset, GdkModifierType modifiers)
{
  KerfDrag *drag = &self->drag;
  KerfVec2 pixel = kerf_vec2_add (drag->start, offset), step = kerf_vec2_sub (pixel, drag->last);
  KerfCamera camera = self->camera;

  drag->moved = drag->moved || kerf_vec2_length (offset) > CLICK_SLOP_PIXELS;
  if (!drag->moved || drag->motion == KERF_MOTION_NONE)
    return;

  drag->last = pixel;
  if (drag->motion == KERF_MOTION_ORBIT)
    kerf_camera_orbit (&camera, drag->pivot, -step.x * RADIANS_PER_PIXEL, step.y * RADIANS_PER_PIXEL);
  else if (drag->motion == KERF_MOTION_PAN)
    kerf_camera_pan (&camera, drag->pivot, step);
  else if (drag->motion == KERF_MOTION_ZOOM)
    kerf_camera_zoom (&camera, drag->pivot, get_zoom_factor (self, step.y / KERF_PIXELS_PER_NOTCH));

  if (drag->motion == KERF_MOTION_TOOL)
    offer (self, KERF_POINTER_DRAG, pixel, modifiers);
  else
    kerf_navigator_set_camera (self, camera);
}

void
kerf_navigator_release (KerfNavigator *self, GdkModifierType modifiers)
{
  if (self->drag.motion == KERF_MOTION_TOOL)
    offer (self, KERF_POINTER_RELEASE, self->drag.last, modifiers);
  else if (!self->drag.moved)
    offer (self, KERF_POINTER_CLICK, self->drag.start, modifiers);
  self->drag = (KerfDrag){ 0 };
  self->released (self->owner);
}

gboolean
kerf_navigator_cancel_drag (KerfNavigator *self, GdkModifierType modifiers)
{
  gboolean was_tool = self->drag.motion == KERF_MOTION_TOOL;

  self->drag.motion = KERF_MOTION_NONE;
  self->drag.moved = TRUE;
  if (was_tool)
    offer (self, KERF_POINTER_CANCEL, self->drag.last, modifiers);
  return self->drag.button != 0;
}

/* Magnifies about what is under @pixel, and then moves that by @shift. */
static void
zoom_at (KerfNavigator *self, KerfVec2 pixel, double factor, KerfVec2 shift)
{
  KerfCamera camera = self->camera;
  KerfVec3 anchor = find_anchor (self, pixel);

  kerf_camera_zoom (&camera, anchor, factor);
  kerf_camera_pan (&camera, anchor, shift);
  kerf_navigator_set_camera (self, camera);
}

void
kerf_navigator_scroll (KerfNavigator *self, double notches)
{
  if (self->drag.motion != KERF_MOTION_TOOL)
    zoom_at (self, self->pointer, get_zoom_factor (self, notches), kerf_vec2 (0, 0));
}

void
kerf_navigator_pinch (KerfNavigator *self, double scale, KerfVec2 centre)
{
  zoom_at (self, self->drag.last, scale / self->pinch_scale, kerf_vec2_sub (centre, self->drag.last));
  self->pinch_scale = scale;
  self->drag.last = centre;
}

gboolean
kerf_navigator_press_key (KerfNavigator *self, guint key, GdkModifierType modifiers)
{
  KerfCamera camera = self->camera;
  KerfVec2 arrow =
      kerf_vec2 ((key == GDK_KEY_Right) - (key == GDK_KEY_Left), (key == GDK_KEY_Down) - (key == GDK_KEY_Up));
  gunichar sign = gdk_keyval_to_unicode (key);

  if (sign == '+' || sign == '=' || sign == '-')
    kerf_camera_zoom (&camera, find_anchor (self, kerf_vec2 (camera.width / 2, camera.height / 2)),
                      sign == '-' ? 1 / ZOOM_PER_NOTCH : ZOOM_PER_NOTCH);
  else if (arrow.x == 0 && arrow.y == 0)
    return FALSE;
  else if (modifiers & GDK_SHIFT_MASK)
    kerf_camera_pan (&camera, camera.target, kerf_vec2_scale (arrow, KEY_PAN_PIXELS));
  else
    kerf_camera_orbit (&camera, camera.target, -arrow.x * KEY_TURN, arrow.y * KEY_TURN);
  kerf_navigator_set_camera (self, camera);
  return TRUE;
}
