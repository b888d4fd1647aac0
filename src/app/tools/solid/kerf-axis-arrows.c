#include "tools/solid/kerf-axis-arrows.h"

#include "base/kerf-quantity.h"

/* An arrow that points at the eye would only cover the other two. */
static gboolean
is_shown (const KerfCamera *camera, KerfVec3 point, int axis)
{
  KerfVec2 pixel;

  return kerf_camera_project (camera, point, &pixel)
         && !kerf_handle_is_end_on (camera, pixel, kerf_vec3_axis (axis));
}

int
kerf_axis_arrows_find (const KerfCamera *camera, KerfVec3 point, KerfVec2 pixel)
{
  double length = KERF_ARROW_LENGTH * kerf_camera_get_pixel_size (camera, point), nearest = KERF_GRAB_PIXELS;
  int found = KERF_NO_AXIS;

  for (int axis = 0; axis < 3; axis++)
    {
      double distance = kerf_handle_measure_distance (
          camera, point, kerf_vec3_step (point, kerf_vec3_axis (axis), length), pixel);

      if (distance < nearest && is_shown (camera, point, axis))
        {
          nearest = distance;
          found = axis;
        }
    }
  return found;
}

KerfVec3
kerf_axis_arrows_follow (const KerfAxisArrows *arrows, const KerfCamera *camera, KerfVec2 pixel, KerfBox box,
                         gboolean snap)
{
  KerfVec3 point = arrows->start;
  int axis = arrows->axis;

  point.at[axis] += kerf_handle_measure_slide (camera, point, kerf_vec3_axis (axis), arrows->pixel, pixel);
  if (snap)
    point.at[axis] =
        kerf_handle_snap (point.at[axis], kerf_box_is_empty (box) ? NAN : kerf_box_centre (box).at[axis],
                          kerf_camera_get_pixel_size (camera, arrows->start));
  return point;
}

void
kerf_axis_arrows_draw (const KerfAxisArrows *arrows, const KerfCamera *camera, KerfVec3 point,
                       KerfScene *scene)
{
  for (int axis = 0; axis < 3; axis++)
    if (arrows->is_held ? axis == arrows->axis : is_shown (camera, point, axis))
      kerf_handle_draw_arrow (scene, camera, point, kerf_vec3_axis (axis), FALSE, kerf_axis_colour (axis),
                              axis == arrows->axis);
  kerf_handle_draw_dot (scene, point, KERF_COLOUR_INK, 7);
  if (arrows->is_held)
    {
      g_autofree char *text = kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, point.at[arrows->axis], 2);

      kerf_scene_add_label (scene, point, text)->offset = kerf_vec2 (0, -KERF_ARROW_LENGTH - 24);
    }
}
