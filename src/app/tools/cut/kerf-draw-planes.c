/* Draws the Split tool's planes, handles and dowel marks. */
#include "tools/cut/kerf-cut-view.h"

#include "base/kerf-quantity.h"

#include <glib/gi18n-lib.h>

/* In pixels. */
#define FACE_MARK_RADIUS 22.0

/* The cutter: the joint's profile, swept across the sheet. */
static void
draw_sheet (KerfCutEditor *self, KerfScene *scene, guint index, double opacity, KerfStrokes *outline,
            KerfColour colour)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  KerfPlaneSheet sheet = kerf_cut_editor_get_sheet (self, index);
  KerfJoint joint = report != NULL ? report->result->cuts[index].joint : kerf_joint_default (KERF_JOINT_FLAT);
  guint n_points;
  g_autofree KerfVec2 *profile = kerf_joint_dup_profile (&joint, 0, sheet.min.x, sheet.max.x, &n_points);

  for (guint i = 0; i + 1 < n_points; i++)
    {
      double from = CLAMP (profile[i].x, sheet.min.x, sheet.max.x),
             to = CLAMP (profile[i + 1].x, sheet.min.x, sheet.max.x);
      KerfVec3 corners[4] = {
        kerf_plane_sheet_locate (&sheet, from, sheet.min.y, profile[i].y),
        kerf_plane_sheet_locate (&sheet, to, sheet.min.y, profile[i + 1].y),
        kerf_plane_sheet_locate (&sheet, to, sheet.max.y, profile[i + 1].y),
        kerf_plane_sheet_locate (&sheet, from, sheet.max.y, profile[i].y),
      };

      if (opacity > 0)
        kerf_scene_add_sheet (scene, corners, colour, opacity);
      kerf_strokes_add_line (outline, corners[0], corners[1], colour);
      kerf_strokes_add_line (outline, corners[2], corners[3], colour);
      if (i == 0)
        kerf_strokes_add_line (outline, corners[3], corners[0], colour);
      if (i + 2 == n_points)
        kerf_strokes_add_line (outline, corners[1], corners[2], colour);
    }
}

static void
draw_sheets (KerfCutEditor *self, KerfScene *scene)
{
  g_autoptr (KerfStrokes) chosen = kerf_strokes_new ();
  g_autoptr (KerfStrokes) others = kerf_strokes_new ();
  gboolean assembled = kerf_cut_editor_get_explosion (self) == 0;

  for (int i = 0; i < (int) kerf_cut_plan_count (self->plan); i++)
    {
      gboolean hovered = i == self->hover.plane;

      if (i == kerf_cut_plan_get_selected (self->plan))
        draw_sheet (self, scene, i, assembled ? 0.16 + 0.08 * hovered : 0, chosen, KERF_COLOUR_ACCENT);
      else if (assembled)
        draw_sheet (self, scene, i, hovered ? 0.16 : 0.04, others, KERF_COLOUR_INK);
    }
  kerf_scene_add_lines (scene, others, 1, KERF_DEPTH_TESTED)->opacity = 0.5;
  kerf_scene_add_lines (scene, chosen, assembled ? 2 : 1, assembled ? KERF_DEPTH_GHOSTED : KERF_DEPTH_TESTED);
}

/* While it is dragged, a tilt handle is a full dial that stays where it was, with a tick every 15°. */
static void
draw_ring (KerfCutEditor *self, KerfScene *scene, const KerfPlaneSheet *sheet, KerfHandle handle,
           double pixel_size)
{
  gboolean dragged = kerf_cut_plan_is_held (self->plan), lit = self->hover.handle == handle;
  KerfVec3 first_normal = dragged ? kerf_vec3_normalize (self->drag.cut.plane.normal) : sheet->plane.normal;
  KerfVec3 centre = dragged ? self->drag.grip : sheet->pivot, axis, spoke;
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();
  KerfTransform turn = kerf_transform_alignment (first_normal, sheet->plane.normal);
  KerfColour colour;

  kerf_handle_get_ring (handle, first_normal, &axis, &spoke);
  spoke = kerf_vec3_scale (spoke, KERF_RING_RADIUS * pixel_size);
  colour = kerf_axis_colour (kerf_vec3_longest_axis (axis));
  kerf_strokes_add_arc (strokes, centre, axis, spoke, dragged ? G_PI : KERF_ARC_HALF_ANGLE, colour);
  kerf_strokes_add_arc (strokes, centre, axis, spoke, dragged ? -G_PI : -KERF_ARC_HALF_ANGLE, colour);
  for (int degrees = 0; dragged && degrees < 360; degrees += 15)
    {
      KerfTransform to_tick = kerf_transform_rotation (axis, kerf_radians (degrees));
      KerfVec3 tick = kerf_transform_direction (&to_tick, spoke);

      kerf_strokes_add_line (strokes, kerf_vec3_add (centre, tick),
                             kerf_vec3_step (centre, tick, degrees % 45 ? 1.08 : 1.18), colour);
    }

  spoke = kerf_transform_direction (&turn, spoke);
  if (lit)
    kerf_strokes_add_line (strokes, centre, kerf_vec3_add (centre, spoke), colour);
  kerf_handle_draw_lines (scene, strokes, lit && !dragged ? 3.5 : 2);
  kerf_handle_draw_dot (scene, kerf_vec3_add (centre, spoke), colour, lit ? 15 : 12);
}

static char *
describe_drag (const KerfCut *cut, KerfHandle handle)
{
  g_autofree char *tilt_text = NULL;
  g_autofree char *turn_text = NULL;
  double tilt, turn;

  if (handle == KERF_HANDLE_MOVE)
    return kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, kerf_cut_get_position (cut), 2);

  kerf_normal_get_angles (cut->plane.normal, &tilt, &turn);
  tilt_text = kerf_quantity_format_exact (KERF_QUANTITY_ANGLE, tilt, 1);
  turn_text = kerf_quantity_format_exact (KERF_QUANTITY_ANGLE, isnan (turn) ? 0 : turn, 1);
  /* Translators: both are angles, such as “45°”. */
  return g_strdup_printf (_ ("Tilt %s, turn %s"), tilt_text, turn_text);
}

static void
draw_handles (KerfCutEditor *self, const KerfCamera *camera, KerfScene *scene, const KerfCut *cut)
{
  KerfPlaneSheet sheet = kerf_cut_editor_get_sheet (self, kerf_cut_plan_get_selected (self->plan));
  double pixel_size = kerf_camera_get_pixel_size (camera, sheet.pivot);
  gboolean held = kerf_cut_plan_is_held (self->plan);
  KerfHandle lit = self->hover.handle;
  g_autofree char *text = NULL;

  if (cut->locked)
    {
      kerf_scene_add_label (scene, sheet.pivot, _ ("Locked"));
      return;
    }

  if (!held || lit == KERF_HANDLE_MOVE)
    kerf_handle_draw_arrow (scene, camera, sheet.pivot, sheet.plane.normal, TRUE, KERF_COLOUR_INK,
                            lit == KERF_HANDLE_MOVE);
  for (KerfHandle handle = KERF_HANDLE_TILT; handle <= KERF_HANDLE_TURN; handle++)
    if (!held || lit == handle)
      draw_ring (self, scene, &sheet, handle, pixel_size);
  kerf_handle_draw_dot (scene, sheet.pivot, KERF_COLOUR_INK, 7);

  if (held)
    {
      KerfLabel *label;

      text = describe_drag (cut, lit);
      label = kerf_scene_add_label (scene, sheet.pivot, text);
      label->offset = kerf_vec2 (0, -KERF_ARROW_LENGTH - 24);
    }
}

static void
add_circle (KerfStrokes *strokes, KerfVec3 centre, KerfVec3 normal, double radius, KerfColour colour)
{
  kerf_strokes_add_arc (strokes, centre, normal, kerf_vec3_scale (kerf_vec3_perpendicular (normal), radius),
                        2 * G_PI, colour);
}

static void
draw_face_mark (KerfCutEditor *self, const KerfCamera *camera, KerfScene *scene)
{
  KerfPlane face = self->hover.face;
  double radius = FACE_MARK_RADIUS * kerf_camera_get_pixel_size (camera, face.point);
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();

  add_circle (strokes, face.point, face.normal, radius, KERF_COLOUR_INK);
  kerf_strokes_add_line (strokes, face.point, kerf_vec3_step (face.point, face.normal, 1.5 * radius),
                         KERF_COLOUR_INK);
  kerf_handle_draw_lines (scene, strokes, 2);
}

/* An unsound dowel is crossed out. */
static void
draw_dowels (KerfCutEditor *self, const KerfCamera *camera, KerfScene *scene, const KerfCutReport *report)
{
  KerfDowel dowels[KERF_MAX_DOWELS];
  guint n_dowels = kerf_cut_editor_list_dowels (self, dowels);
  KerfVec3 normal = report->plane.normal, across = kerf_vec3_perpendicular (normal);
  double radius =
      MAX (report->dowel_diameter / 2, 4 * kerf_camera_get_pixel_size (camera, report->plane.point));

  for (int i = 0; i < (int) n_dowels; i++)
    {
      g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();
      gboolean sound = dowels[i].state == KERF_DOWEL_SOUND;
      KerfColour colour = sound ? KERF_COLOUR_ACCENT : KERF_COLOUR_ERROR;
      KerfVec3 centre = dowels[i].centre;

      add_circle (strokes, centre, normal, radius, colour);
      kerf_strokes_add_dot (strokes, centre, colour);
      for (int arm = 0; !sound && arm < 2; arm++)
        {
          KerfVec3 spoke = arm ? kerf_vec3_cross (normal, across) : across;

          kerf_strokes_add_line (strokes, kerf_vec3_step (centre, spoke, -1.5 * radius),
                                 kerf_vec3_step (centre, spoke, 1.5 * radius), colour);
        }
      kerf_handle_draw_lines (scene, strokes, i == self->hover.dowel ? 3.5 : 2);
      if (!sound && i == self->hover.dowel)
        kerf_scene_add_label (scene, centre, kerf_dowel_state_describe (dowels[i].state))->offset =
            kerf_vec2 (0, -34);
    }

  if (self->hover.on_face)
    {
      g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();

      add_circle (strokes, self->hover.face.point, normal, radius, KERF_COLOUR_INK);
      kerf_handle_draw_lines (scene, strokes, 1);
    }
}

void
kerf_cut_editor_draw_planes (KerfCutEditor *self, const KerfCamera *camera, KerfScene *scene)
{
  const KerfCutReport *report = kerf_cut_editor_get_selected_report (self);
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);

  if (self->mode == KERF_CUT_MODE_LAY_ON_FACE && self->hover.on_face)
    draw_face_mark (self, camera, scene);
  else if (self->mode == KERF_CUT_MODE_DOWELS && report != NULL)
    draw_dowels (self, camera, scene, report);
  else if (self->mode == KERF_CUT_MODE_PLANES)
    {
      draw_sheets (self, scene);

      /* Handles would cover the joint that an exploded view is meant to show. */
      if (cut != NULL && (self->hover.near || kerf_cut_editor_get_explosion (self) == 0))
        draw_handles (self, camera, scene, cut);
    }
}
