/* What the pointer and the keys do to planes and dowels. */
#include "tools/split/kerf-split-tool-private.h"

#include "cut/kerf-cut-edits.h"

#include <glib/gi18n-lib.h>

#define DOWEL_GRAB_PIXELS 9.0
#define NUDGE_MILLIMETRES 1.0

static const KerfSplitTarget NO_TARGET = { .plane = -1, .dowel = -1 };

static void
set_target (KerfSplitTool *self, KerfSplitTarget target)
{
  const char *cursor = NULL;

  if (target.handle != self->target.handle || target.plane != self->target.plane
      || target.dowel != self->target.dowel || target.near != self->target.near || target.on_face
      || self->target.on_face)
    kerf_tool_queue_scene (KERF_TOOL (self));
  self->target = target;

  if (target.handle != KERF_HANDLE_NONE || target.dowel >= 0)
    cursor = "move";
  else if (target.on_face)
    cursor = "crosshair";
  else if (target.plane >= 0)
    cursor = "pointer";
  gtk_widget_set_cursor_from_name (GTK_WIDGET (get_viewport (self)), cursor);
}

void
kerf_split_tool_forget_pointer (KerfSplitTool *self)
{
  set_target (self, NO_TARGET);
  kerf_cut_plan_set_held (self->plan, FALSE);
}

/* The nearest sheet that no part hides. */
static int
find_sheet (KerfSplitTool *self, const KerfPointer *pointer, KerfVec3 *out_point)
{
  KerfPick pick;
  double nearest = kerf_viewport_pick (get_viewport (self), pointer->pixel, &pick)
                       ? kerf_vec3_dot (pick.point, pointer->ray.direction)
                       : INFINITY;
  int found = -1;

  for (guint i = 0; i < kerf_cut_plan_count (self->plan) && kerf_split_tool_get_explosion (self) == 0; i++)
    {
      KerfPlaneSheet sheet = kerf_split_tool_get_sheet (self, i);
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
static KerfSplitTarget
find_plane_target (KerfSplitTool *self, const KerfPointer *pointer, KerfVec3 *out_grip)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  int selected = kerf_cut_plan_get_selected (self->plan);
  gboolean movable = cut != NULL && !cut->locked;
  KerfSplitTarget target = NO_TARGET;

  if (movable)
    {
      KerfPlaneSheet sheet = kerf_split_tool_get_sheet (self, selected);

      target.handle = kerf_handle_find (&sheet, get_camera (self), pointer->pixel);
      target.near =
          target.handle != KERF_HANDLE_NONE || kerf_plane_sheet_meet (&sheet, pointer->ray, out_grip);
      *out_grip = sheet.pivot;
    }
  if (target.handle == KERF_HANDLE_NONE)
    target.plane = find_sheet (self, pointer, out_grip);
  if (movable && target.plane == selected
      && fabs (kerf_vec3_dot (kerf_vec3_normalize (cut->plane.normal), pointer->ray.direction)) < 0.95)
    target.handle = KERF_HANDLE_MOVE;
  return target;
}

static KerfSplitTarget
find_face_target (KerfSplitTool *self, const KerfPointer *pointer)
{
  KerfSplitTarget target = NO_TARGET;
  KerfPick pick;

  if (kerf_viewport_pick (get_viewport (self), pointer->pixel, &pick) && kerf_vec3_length (pick.normal) > 0)
    {
      target.on_face = TRUE;
      target.face = (KerfPlane){ pick.point, pick.normal };
    }
  return target;
}

static KerfSplitTarget
find_dowel_target (KerfSplitTool *self, const KerfPointer *pointer)
{
  const KerfCamera *camera = get_camera (self);
  const KerfCutReport *report = kerf_split_tool_get_selected_report (self);
  KerfDowel dowels[KERF_MAX_DOWELS];
  guint n_dowels = kerf_split_tool_list_dowels (self, dowels);
  KerfSplitTarget target = NO_TARGET;
  double nearest = INFINITY;

  if (report == NULL)
    return NO_TARGET;
  for (guint i = 0; i < n_dowels; i++)
    {
      double reach = MAX (DOWEL_GRAB_PIXELS,
                          report->dowel_diameter / 2 / kerf_camera_get_pixel_size (camera, dowels[i].centre));
      KerfVec2 pixel;

      if (kerf_camera_project (camera, dowels[i].centre, &pixel)
          && kerf_vec2_distance (pixel, pointer->pixel) < MIN (reach, nearest))
        {
          nearest = kerf_vec2_distance (pixel, pointer->pixel);
          target.dowel = i;
        }
    }
  if (target.dowel >= 0)
    return target;

  target = find_face_target (self, pointer);
  return target.on_face && kerf_face_is_tread (target.face, report) ? target : NO_TARGET;
}

static KerfSplitTarget
find_target (KerfSplitTool *self, const KerfPointer *pointer, KerfVec3 *out_grip)
{
  if (self->mode == KERF_SPLIT_FACE)
    return find_face_target (self, pointer);
  if (self->mode == KERF_SPLIT_DOWELS)
    return find_dowel_target (self, pointer);
  return kerf_cut_plan_count (self->plan) > 0 ? find_plane_target (self, pointer, out_grip) : NO_TARGET;
}

/* The selected cut with its dowels fixed where they are now. */
static KerfCut
fix_dowels (KerfSplitTool *self)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);

  kerf_dowels_freeze_auto_values (&cut.dowels, kerf_split_tool_get_selected_report (self));
  return cut;
}

static void
add_dowel (KerfSplitTool *self, KerfVec3 place)
{
  KerfCut cut = fix_dowels (self);

  if (kerf_dowels_add (&cut.dowels, place))
    kerf_cut_plan_set_selected_cut (self->plan, &cut);
  else
    kerf_session_notice (
        get_session (self),
        ngettext ("A joint takes at most %d dowel.", "A joint takes at most %d dowels.", KERF_MAX_DOWELS),
        KERF_MAX_DOWELS);
}

static void
remove_dowel (KerfSplitTool *self, guint index)
{
  KerfCut cut = fix_dowels (self);

  if (!kerf_dowels_remove (&cut.dowels, index))
    return;
  set_target (self, NO_TARGET);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static void
lay_on_face (KerfSplitTool *self, KerfPlane face)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);
  KerfVec3 middle =
      kerf_box_centre (kerf_split_tool_get_reach (self, kerf_cut_plan_get_selected (self->plan)));

  kerf_cut_set_normal (&cut, face.normal, cut.plane.point);
  cut.plane.point = kerf_vec3_step (middle, face.normal, -kerf_plane_distance (face, middle));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
  kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
}

static gboolean
press (KerfSplitTool *self, const KerfPointer *pointer)
{
  KerfDowel dowels[KERF_MAX_DOWELS];
  KerfVec3 grip = { 0 };

  set_target (self, find_target (self, pointer, &grip));
  if (pointer->button != GDK_BUTTON_PRIMARY
      || (self->target.handle == KERF_HANDLE_NONE && self->target.dowel < 0))
    return FALSE;

  if (self->target.dowel >= 0)
    {
      kerf_split_tool_list_dowels (self, dowels);
      grip = dowels[self->target.dowel].centre;
    }
  self->drag = (KerfHandleDrag){ self->target.handle, *kerf_cut_plan_get_selected_cut (self->plan), grip,
                                 pointer->pixel,
                                 kerf_split_tool_get_reach (self, kerf_cut_plan_get_selected (self->plan)) };
  self->drag_plane = kerf_cut_plan_get_selected (self->plan);
  return TRUE;
}

static void
drag_dowel (KerfSplitTool *self, const KerfPointer *pointer)
{
  KerfRay first = kerf_camera_get_ray (get_camera (self), self->drag.pixel);
  KerfPlane tread = { self->drag.grip, kerf_vec3_normalize (self->drag.cut.plane.normal) };
  KerfCut cut = fix_dowels (self);
  KerfVec3 from, to;

  if (!kerf_ray_meet_plane (first, tread, &from) || !kerf_ray_meet_plane (pointer->ray, tread, &to))
    return;
  cut.dowels.places[self->target.dowel] = kerf_vec3_add (self->drag.grip, kerf_vec3_sub (to, from));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

/* A key or an action may have taken the plane away since the press. */
static gboolean
is_dragging (KerfSplitTool *self)
{
  return (self->target.handle != KERF_HANDLE_NONE || self->target.dowel >= 0)
         && self->drag_plane == kerf_cut_plan_get_selected (self->plan);
}

static void
drag (KerfSplitTool *self, const KerfPointer *pointer)
{
  KerfCut cut;

  kerf_cut_plan_set_held (self->plan, TRUE);
  if (self->target.dowel >= 0)
    {
      drag_dowel (self, pointer);
      return;
    }
  cut = kerf_handle_drag_follow (&self->drag, get_camera (self), pointer->pixel,
                                 !(pointer->modifiers & GDK_SHIFT_MASK));
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

static gboolean
click (KerfSplitTool *self, const KerfPointer *pointer)
{
  gboolean primary = pointer->button == GDK_BUTTON_PRIMARY;

  if (self->target.dowel >= 0 && pointer->button == GDK_BUTTON_SECONDARY)
    remove_dowel (self, self->target.dowel);
  else if (primary && self->target.on_face && self->mode == KERF_SPLIT_DOWELS)
    add_dowel (self, self->target.face.point);
  else if (primary && self->target.on_face)
    lay_on_face (self, self->target.face);
  else if (primary && self->target.plane >= 0)
    kerf_cut_plan_select (self->plan, self->target.plane);
  else
    return self->mode != KERF_SPLIT_PLANES;
  return TRUE;
}

gboolean
kerf_split_tool_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  KerfVec3 grip;

  if (self->shows_build)
    return FALSE;

  switch (pointer->phase)
    {
    case KERF_POINTER_HOVER:
      set_target (self, find_target (self, pointer, &grip));
      return FALSE;
    case KERF_POINTER_PRESS:
      return press (self, pointer);
    case KERF_POINTER_CLICK:
      return click (self, pointer);
    case KERF_POINTER_DRAG:
      if (is_dragging (self))
        drag (self, pointer);
      return TRUE;
    case KERF_POINTER_CANCEL:
      if (is_dragging (self))
        kerf_cut_plan_set_selected_cut (self->plan, &self->drag.cut);
      kerf_split_tool_forget_pointer (self);
      return TRUE;
    case KERF_POINTER_RELEASE:
      kerf_cut_plan_set_held (self->plan, FALSE);
      return TRUE;
    case KERF_POINTER_LEAVE:
    default:
      set_target (self, NO_TARGET);
      return FALSE;
    }
}

gboolean
kerf_split_tool_key (KerfTool *tool, guint key, GdkModifierType modifiers)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  const KerfCut *selected = kerf_cut_plan_get_selected_cut (self->plan);
  gboolean deletes = key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete || key == GDK_KEY_BackSpace;

  if (selected == NULL || self->shows_build || kerf_cut_plan_is_held (self->plan)
      || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;

  if (key == GDK_KEY_Escape && self->mode != KERF_SPLIT_PLANES)
    kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
  else if (deletes && self->target.dowel >= 0)
    remove_dowel (self, self->target.dowel);
  else if (deletes && self->mode == KERF_SPLIT_PLANES)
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
