/* What the pointer and the keys do to planes and dowels. */
#include "tools/cut/kerf-cut-view.h"

#include "cut/kerf-cut-edits.h"

#include <glib/gi18n-lib.h>

#define DOWEL_GRAB_PIXELS 9.0
#define NUDGE_MILLIMETRES 1.0

/* A sheet whose normal is nearer than this cosine to the line of sight faces the eye. */
#define FACE_ON_COSINE 0.95

/* The nearest sheet that no part hides. */
static int
find_sheet (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer, KerfVec3 *out_point)
{
  KerfPick pick;
  double nearest = kerf_viewport_pick (viewport, pointer->pixel, &pick)
                       ? kerf_vec3_dot (pick.point, pointer->ray.direction)
                       : INFINITY;
  int found = -1;

  for (guint i = 0; i < kerf_cut_plan_count (self->plan) && kerf_cut_editor_get_explosion (self) == 0; i++)
    {
      KerfPlaneSheet sheet = kerf_cut_editor_get_sheet (self, i);
      KerfVec3 point;

      if (kerf_plane_sheet_meet (&sheet, pointer->ray, &point)
          && kerf_vec3_dot (point, pointer->ray.direction) < nearest)
        {
          nearest = kerf_vec3_dot (point, pointer->ray.direction);
          found = i;
          *out_point = point;
        }
    }
  return found;
}

/* The selected plane's sheet moves it too, except when it faces the eye: then it fills the view. */
static KerfCutHover
find_plane_hover (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer, KerfVec3 *out_grip)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  int selected = kerf_cut_plan_get_selected (self->plan);
  gboolean movable = cut != NULL && !cut->locked;
  KerfCutHover hover = KERF_NO_HOVER;

  if (movable)
    {
      KerfPlaneSheet sheet = kerf_cut_editor_get_sheet (self, selected);

      hover.handle = kerf_handle_find (&sheet, kerf_viewport_get_camera (viewport), pointer->pixel);
      hover.near = hover.handle != KERF_HANDLE_NONE || kerf_plane_sheet_meet (&sheet, pointer->ray, out_grip);
      *out_grip = sheet.pivot;
    }
  if (hover.handle == KERF_HANDLE_NONE)
    hover.plane = find_sheet (self, viewport, pointer, out_grip);
  if (movable && hover.plane == selected
      && fabs (kerf_vec3_dot (kerf_vec3_normalize (cut->plane.normal), pointer->ray.direction))
             < FACE_ON_COSINE)
    hover.handle = KERF_HANDLE_MOVE;
  return hover;
}

static KerfCutHover
find_face_hover (KerfViewport *viewport, const KerfPointer *pointer)
{
  KerfCutHover hover = KERF_NO_HOVER;
  KerfPick pick;

  if (kerf_viewport_pick (viewport, pointer->pixel, &pick) && kerf_vec3_length (pick.normal) > 0)
    {
      hover.on_face = TRUE;
      hover.face = (KerfPlane){ pick.point, pick.normal };
    }
  return hover;
}

static KerfCutHover
find_dowel_hover (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer)
{
  const KerfCamera *camera = kerf_viewport_get_camera (viewport);
  const KerfCutReport *report = kerf_cut_editor_get_selected_report (self);
  KerfDowel dowels[KERF_MAX_DOWELS];
  guint n_dowels = kerf_cut_editor_list_dowels (self, dowels);
  KerfCutHover hover = KERF_NO_HOVER;
  double nearest = INFINITY;

  if (report == NULL)
    return KERF_NO_HOVER;
  for (guint i = 0; i < n_dowels; i++)
    {
      double grab_radius =
          MAX (DOWEL_GRAB_PIXELS,
               report->dowel_diameter / 2 / kerf_camera_get_pixel_size (camera, dowels[i].centre));
      KerfVec2 pixel;

      if (kerf_camera_project (camera, dowels[i].centre, &pixel)
          && kerf_vec2_distance (pixel, pointer->pixel) < MIN (grab_radius, nearest))
        {
          nearest = kerf_vec2_distance (pixel, pointer->pixel);
          hover.dowel = i;
        }
    }
  if (hover.dowel >= 0)
    return hover;

  hover = find_face_hover (viewport, pointer);
  return hover.on_face && kerf_pick_is_on_tread (hover.face, report) ? hover : KERF_NO_HOVER;
}

static KerfCutHover
find_hover (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer, KerfVec3 *out_grip)
{
  if (self->mode == KERF_CUT_MODE_LAY_ON_FACE)
    return find_face_hover (viewport, pointer);
  if (self->mode == KERF_CUT_MODE_DOWELS)
    return find_dowel_hover (self, viewport, pointer);
  return kerf_cut_plan_count (self->plan) > 0 ? find_plane_hover (self, viewport, pointer, out_grip)
                                              : KERF_NO_HOVER;
}

/* The selected cut with its dowels fixed where they are now. */
static KerfCut
freeze_dowels (KerfCutEditor *self)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);

  kerf_dowels_freeze_auto_values (&cut.dowels, kerf_cut_editor_get_selected_report (self));
  return cut;
}

static void
add_dowel (KerfCutEditor *self, KerfVec3 point)
{
  KerfCut cut = freeze_dowels (self);

  if (cut.dowels.count < KERF_MAX_DOWELS)
    {
      cut.dowels.places[cut.dowels.count++] = point;
      kerf_cut_plan_set_selected_cut (self->plan, &cut);
    }
  else
    kerf_session_notice (
        self->session,
        ngettext ("A joint takes at most %d dowel.", "A joint takes at most %d dowels.", KERF_MAX_DOWELS),
        KERF_MAX_DOWELS);
}

static void
remove_dowel (KerfCutEditor *self, guint index)
{
  KerfCut cut = freeze_dowels (self);

  if (index >= cut.dowels.count)
    return;
  cut.dowels.count--;
  for (guint i = index; i < cut.dowels.count; i++)
    cut.dowels.places[i] = cut.dowels.places[i + 1];
  kerf_cut_editor_set_hover (self, KERF_NO_HOVER);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
lay_on_face (KerfCutEditor *self, KerfPlane face)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);
  KerfVec3 middle =
      kerf_box_centre (kerf_cut_editor_get_bounds (self, kerf_cut_plan_get_selected (self->plan)));

  kerf_cut_set_normal (&cut, face.normal, cut.plane.point);
  cut.plane.point = kerf_vec3_step (middle, face.normal, -kerf_plane_distance (face, middle));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
  kerf_cut_editor_set_mode (self, KERF_CUT_MODE_PLANES);
}

static gboolean
press (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer)
{
  KerfDowel dowels[KERF_MAX_DOWELS];
  KerfVec3 grip = { 0 };

  kerf_cut_editor_set_hover (self, find_hover (self, viewport, pointer, &grip));
  if (pointer->button != GDK_BUTTON_PRIMARY
      || (self->hover.handle == KERF_HANDLE_NONE && self->hover.dowel < 0))
    return FALSE;

  if (self->hover.dowel >= 0)
    {
      kerf_cut_editor_list_dowels (self, dowels);
      grip = dowels[self->hover.dowel].centre;
    }
  self->drag_plane = kerf_cut_plan_get_selected (self->plan);
  self->drag = (KerfHandleDrag){ .handle = self->hover.handle,
                                 .cut = *kerf_cut_plan_get_selected_cut (self->plan),
                                 .grip = grip,
                                 .pixel = pointer->pixel,
                                 .box = kerf_cut_editor_get_bounds (self, self->drag_plane) };
  return TRUE;
}

static void
drag_dowel (KerfCutEditor *self, const KerfCamera *camera, const KerfPointer *pointer)
{
  KerfRay first = kerf_camera_get_ray (camera, self->drag.pixel);
  KerfPlane tread = { self->drag.grip, kerf_vec3_normalize (self->drag.cut.plane.normal) };
  KerfCut cut = freeze_dowels (self);
  KerfVec3 from, to;

  if (!kerf_ray_meet_plane (first, tread, &from) || !kerf_ray_meet_plane (pointer->ray, tread, &to))
    return;
  cut.dowels.places[self->hover.dowel] = kerf_vec3_add (self->drag.grip, kerf_vec3_sub (to, from));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

/* A key or an action may have taken the plane away since the press. */
static gboolean
is_dragging (KerfCutEditor *self)
{
  return (self->hover.handle != KERF_HANDLE_NONE || self->hover.dowel >= 0)
         && self->drag_plane == kerf_cut_plan_get_selected (self->plan);
}

static void
drag (KerfCutEditor *self, const KerfCamera *camera, const KerfPointer *pointer)
{
  KerfCut cut;

  kerf_cut_plan_set_held (self->plan, TRUE);
  if (self->hover.dowel >= 0)
    {
      drag_dowel (self, camera, pointer);
      return;
    }
  cut = kerf_handle_drag_follow (&self->drag, camera, pointer->pixel, !(pointer->modifiers & GDK_SHIFT_MASK));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static gboolean
click (KerfCutEditor *self, const KerfPointer *pointer)
{
  gboolean primary = pointer->button == GDK_BUTTON_PRIMARY;

  if (self->hover.dowel >= 0 && pointer->button == GDK_BUTTON_SECONDARY)
    remove_dowel (self, self->hover.dowel);
  else if (primary && self->hover.on_face && self->mode == KERF_CUT_MODE_DOWELS)
    add_dowel (self, self->hover.face.point);
  else if (primary && self->hover.on_face)
    lay_on_face (self, self->hover.face);
  else if (primary && self->hover.plane >= 0)
    kerf_cut_plan_select (self->plan, self->hover.plane);
  else
    return self->mode != KERF_CUT_MODE_PLANES;
  return TRUE;
}

gboolean
kerf_cut_editor_pointer (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer)
{
  KerfVec3 grip;

  switch (pointer->phase)
    {
    case KERF_POINTER_HOVER:
      kerf_cut_editor_set_hover (self, find_hover (self, viewport, pointer, &grip));
      return FALSE;
    case KERF_POINTER_PRESS:
      return press (self, viewport, pointer);
    case KERF_POINTER_CLICK:
      return click (self, pointer);
    case KERF_POINTER_DRAG:
      if (is_dragging (self))
        drag (self, kerf_viewport_get_camera (viewport), pointer);
      return TRUE;
    case KERF_POINTER_CANCEL:
      if (is_dragging (self))
        kerf_cut_plan_set_selected_cut (self->plan, &self->drag.cut);
      kerf_cut_editor_end_gesture (self);
      return TRUE;
    case KERF_POINTER_RELEASE:
      kerf_cut_plan_set_held (self->plan, FALSE);
      return TRUE;
    case KERF_POINTER_LEAVE:
    default:
      kerf_cut_editor_set_hover (self, KERF_NO_HOVER);
      return FALSE;
    }
}

gboolean
kerf_cut_editor_key (KerfCutEditor *self, guint key, GdkModifierType modifiers)
{
  const KerfCut *selected = kerf_cut_plan_get_selected_cut (self->plan);
  gboolean deletes = key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete || key == GDK_KEY_BackSpace;

  if (selected == NULL || kerf_cut_plan_is_held (self->plan) || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;

  if (key == GDK_KEY_Escape && self->mode != KERF_CUT_MODE_PLANES)
    kerf_cut_editor_set_mode (self, KERF_CUT_MODE_PLANES);
  else if (deletes && self->hover.dowel >= 0)
    remove_dowel (self, self->hover.dowel);
  else if (deletes && self->mode == KERF_CUT_MODE_PLANES)
    kerf_cut_plan_remove (self->plan, kerf_cut_plan_get_selected (self->plan));
  else if ((key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down) && !selected->locked)
    {
      KerfCut cut = *selected;
      double step = NUDGE_MILLIMETRES * (modifiers & GDK_SHIFT_MASK ? 0.1 : 1);

      kerf_cut_set_position (&cut, kerf_cut_get_position (&cut) + (key == GDK_KEY_Page_Up ? step : -step));
      kerf_cut_plan_set_selected_cut (self->plan, &cut);
    }
  else
    return deletes;
  return TRUE;
}
