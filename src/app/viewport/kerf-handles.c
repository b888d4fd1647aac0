#include "viewport/kerf-handles.h"

/* In pixels. */
#define HEAD_LENGTH 18.0
#define HEAD_RADIUS 6.5
#define MAGNET_PIXELS 5.0
#define SNAP_PIXELS 2.0

#define CONE_SIDES 12
#define END_ON_COSINE 0.97

/* The least squared length or sine to divide by. Below it a direction is lost in rounding. */
#define MIN_DIVISOR 1e-6

void
kerf_handle_draw_lines (KerfScene *scene, const KerfStrokes *strokes, double width)
{
  g_autoptr (KerfStrokes) rim = kerf_strokes_new ();

  for (size_t i = 0; i < strokes->segments.count; i++)
    kerf_strokes_add_line (rim, strokes->segments.items[i].from, strokes->segments.items[i].to,
                           KERF_COLOUR_PAPER);
  kerf_scene_add_lines (scene, rim, width + 2.5, KERF_DEPTH_ON_TOP)->opacity = 0.85;
  kerf_scene_add_lines (scene, strokes, width, KERF_DEPTH_ON_TOP);
}

void
kerf_handle_draw_dot (KerfScene *scene, KerfVec3 point, KerfColour colour, double width)
{
  g_autoptr (KerfStrokes) dot = kerf_strokes_new ();

  kerf_strokes_add_dot (dot, point, colour);
  kerf_handle_draw_lines (scene, dot, width);
}

/* A cone made of lines, which come out smooth even in a draft. */
static void
add_arrow_head (KerfStrokes *strokes, KerfVec3 tip, KerfVec3 direction, double pixel_size, KerfColour colour)
{
  KerfVec3 base = kerf_vec3_step (tip, direction, -HEAD_LENGTH * pixel_size);
  KerfVec3 spoke = kerf_vec3_scale (kerf_vec3_perpendicular (direction), HEAD_RADIUS * pixel_size);

  kerf_strokes_add_arc (strokes, base, direction, spoke, 2 * G_PI, colour);
  for (int side = 0; side < CONE_SIDES; side++)
    {
      KerfTransform turn = kerf_transform_rotation (direction, 2 * G_PI * side / CONE_SIDES);
      KerfVec3 rim = kerf_vec3_add (base, kerf_transform_direction (&turn, spoke));

      kerf_strokes_add_line (strokes, tip, rim, colour);
      kerf_strokes_add_line (strokes, base, rim, colour);
    }
}

void
kerf_handle_draw_arrow (KerfScene *scene, const KerfCamera *camera, KerfVec3 pivot, KerfVec3 direction,
                        gboolean is_double, KerfColour colour, gboolean lit)
{
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();
  double pixel_size = kerf_camera_get_pixel_size (camera, pivot);

  for (int sense = is_double ? -1 : 1; sense <= 1; sense += 2)
    {
      KerfVec3 way = kerf_vec3_scale (direction, sense);
      KerfVec3 tip = kerf_vec3_step (pivot, way, KERF_ARROW_LENGTH * pixel_size);

      kerf_strokes_add_line (strokes, pivot, tip, colour);
      add_arrow_head (strokes, tip, way, pixel_size * (lit ? 1 : 0.8), colour);
    }
  kerf_handle_draw_lines (scene, strokes, lit ? 4 : 2.5);
}

double
kerf_handle_measure_distance (const KerfCamera *camera, KerfVec3 from, KerfVec3 to, KerfVec2 pixel)
{
  KerfVec2 a, b, side;

  if (!kerf_camera_project (camera, from, &a) || !kerf_camera_project (camera, to, &b))
    return INFINITY;
  side = kerf_vec2_sub (b, a);
  return kerf_vec2_distance (pixel,
                             kerf_vec2_lerp (a, b,
                                             CLAMP (kerf_vec2_dot (kerf_vec2_sub (pixel, a), side)
                                                        / MAX (kerf_vec2_dot (side, side), MIN_DIVISOR),
                                                    0, 1)));
}

gboolean
kerf_handle_is_end_on (const KerfCamera *camera, KerfVec2 pixel, KerfVec3 direction)
{
  return fabs (kerf_vec3_dot (kerf_camera_get_ray (camera, pixel).direction, direction)) > END_ON_COSINE;
}

/* How far along the line through @point the ray of @pixel passes nearest. Where the line points at the
 * eye, the pixel's height stands in for that. */
static double
slide (const KerfCamera *camera, KerfVec3 point, KerfVec3 direction, KerfVec2 pixel, gboolean end_on)
{
  KerfRay ray = kerf_camera_get_ray (camera, pixel);
  KerfVec3 offset = kerf_vec3_sub (ray.origin, point);
  double cosine = kerf_vec3_dot (ray.direction, direction);

  if (end_on)
    return -pixel.y * kerf_camera_get_pixel_size (camera, point);
  return (kerf_vec3_dot (offset, direction) - cosine * kerf_vec3_dot (offset, ray.direction))
         / MAX (1 - cosine * cosine, MIN_DIVISOR);
}

double
kerf_handle_measure_slide (const KerfCamera *camera, KerfVec3 point, KerfVec3 direction, KerfVec2 from,
                           KerfVec2 to)
{
  gboolean end_on = kerf_handle_is_end_on (camera, from, direction);

  return slide (camera, point, direction, to, end_on) - slide (camera, point, direction, from, end_on);
}

/* The least of 1, 2, 5, 10 and so on that is at least @least. */
static double
round_step (double least)
{
  double power = pow (10, floor (log10 (least)));

  return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

double
kerf_handle_snap (double position, double middle, double pixel_size)
{
  double step = round_step (SNAP_PIXELS * pixel_size);

  return fabs (position - middle) < MAGNET_PIXELS * pixel_size ? middle : step * round (position / step);
}
