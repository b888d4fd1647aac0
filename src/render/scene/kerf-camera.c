/* The camera works in doubles, and cglm takes over in the eye's space. A view may span 0.1 µm at metres from
 * the origin, and rays through pixels become cutting planes and measurements; a float resolves neither. */
#include "scene/kerf-camera.h"

/* A field of view of 25°: enough depth to read, little distortion. */
#define DISTANCE_IN_SPANS 2.25
#define MIN_SPAN 1e-4 /* mm */
#define MAX_SPAN 1e8
#define FIT_FILL 0.86

/* Of a pixel's size at the target: keeps sizes positive at the eye and behind it. */
#define LEAST_PIXEL_FRACTION 1e-3

/* The sine of an angle under which a ray would meet a plane a billion times its distance away. */
#define PARALLEL_SINE 1e-9

KerfCamera
kerf_camera_default (void)
{
  KerfCamera camera = { .span = 400, .width = 640, .height = 480 };

  kerf_camera_set_view (&camera, KERF_VIEW_ISOMETRIC);
  return camera;
}

KerfTransform
kerf_camera_get_frame (const KerfCamera *camera)
{
  KerfVec3 right = kerf_vec3 (cos (camera->azimuth), sin (camera->azimuth), 0);
  KerfVec3 back = kerf_vec3 (right.y * cos (camera->elevation), -right.x * cos (camera->elevation),
                             sin (camera->elevation));
  KerfTransform frame = { .rows = { right, kerf_vec3_cross (back, right), back } };

  frame.shift = kerf_vec3_scale (kerf_transform_direction (&frame, camera->target), -1);
  return frame;
}

double
kerf_camera_get_distance (const KerfCamera *camera)
{
  return DISTANCE_IN_SPANS * camera->span;
}

/* @depth is Z in the camera's frame. Not positive at the eye and behind it. */
static double
pixel_size_at (const KerfCamera *camera, double depth)
{
  double size = camera->span / MAX (1, MIN (camera->width, camera->height));

  return camera->orthographic ? size : size * (1 - depth / kerf_camera_get_distance (camera));
}

double
kerf_camera_get_pixel_size (const KerfCamera *camera, KerfVec3 point)
{
  KerfTransform frame = kerf_camera_get_frame (camera);

  return MAX (pixel_size_at (camera, kerf_transform_point (&frame, point).z),
              LEAST_PIXEL_FRACTION * pixel_size_at (camera, 0));
}

gboolean
kerf_camera_project (const KerfCamera *camera, KerfVec3 point, KerfVec2 *out_pixel)
{
  KerfTransform frame = kerf_camera_get_frame (camera);
  KerfVec3 seen = kerf_transform_point (&frame, point);
  double size = pixel_size_at (camera, seen.z);

  if (size <= 0)
    return FALSE;
  *out_pixel = kerf_vec2 (camera->width / 2 + seen.x / size, camera->height / 2 - seen.y / size);
  return TRUE;
}

KerfVec3
kerf_camera_unproject (const KerfCamera *camera, KerfVec2 pixel)
{
  KerfTransform frame = kerf_camera_get_frame (camera);
  double size = pixel_size_at (camera, 0);
  KerfVec3 point = kerf_vec3_step (camera->target, frame.rows[0], (pixel.x - camera->width / 2) * size);

  return kerf_vec3_step (point, frame.rows[1], (camera->height / 2 - pixel.y) * size);
}

KerfRay
kerf_camera_get_ray (const KerfCamera *camera, KerfVec2 pixel)
{
  KerfVec3 back = kerf_camera_get_frame (camera).rows[2];
  KerfVec3 point = kerf_camera_unproject (camera, pixel);
  KerfVec3 eye =
      kerf_vec3_step (camera->orthographic ? point : camera->target, back, kerf_camera_get_distance (camera));

  return (KerfRay){ eye, kerf_vec3_normalize (kerf_vec3_sub (point, eye)) };
}

KerfRay
kerf_camera_get_pick_ray (const KerfCamera *camera, KerfVec2 pixel, KerfBox box)
{
  KerfRay ray = kerf_camera_get_ray (camera, pixel);

  if (camera->orthographic && !kerf_box_is_empty (box))
    ray.origin =
        kerf_vec3_step (ray.origin, ray.direction,
                        kerf_vec3_dot (kerf_vec3_sub (kerf_box_centre (box), ray.origin), ray.direction)
                            - kerf_box_diagonal (box));
  return ray;
}

void
kerf_camera_orbit (KerfCamera *camera, KerfVec3 pivot, double azimuth, double elevation)
{
  KerfTransform frame = kerf_camera_get_frame (camera);
  KerfVec3 seen = kerf_transform_point (&frame, pivot);

  camera->azimuth = remainder (camera->azimuth + azimuth, 2 * G_PI);
  camera->elevation = CLAMP (camera->elevation + elevation, -G_PI_2, G_PI_2);
  frame = kerf_camera_get_frame (camera);
  camera->target = pivot;
  for (int axis = 0; axis < 3; axis++)
    camera->target = kerf_vec3_step (camera->target, frame.rows[axis], -seen.at[axis]);
}

void
kerf_camera_zoom (KerfCamera *camera, KerfVec3 pivot, double factor)
{
  double span = CLAMP (camera->span / factor, MIN_SPAN, MAX_SPAN);

  camera->target = kerf_vec3_lerp (pivot, camera->target, span / camera->span);
  camera->span = span;
}

void
kerf_camera_pan (KerfCamera *camera, KerfVec3 anchor, KerfVec2 pixels)
{
  KerfTransform frame = kerf_camera_get_frame (camera);
  double size = kerf_camera_get_pixel_size (camera, anchor);

  camera->target = kerf_vec3_step (camera->target, frame.rows[0], -pixels.x * size);
  camera->target = kerf_vec3_step (camera->target, frame.rows[1], pixels.y * size);
}

void
kerf_camera_fit (KerfCamera *camera, KerfBox box)
{
  double shorter = MAX (1, MIN (camera->width, camera->height));
  double span = MIN_SPAN;
  KerfTransform frame;

  if (kerf_box_is_empty (box))
    return;

  camera->target = kerf_box_centre (box);
  frame = kerf_camera_get_frame (camera);
  for (int corner = 0; corner < 8; corner++)
    {
      KerfVec3 seen = kerf_transform_point (&frame, kerf_vec3 (corner & 1 ? box.max.x : box.min.x,
                                                               corner & 2 ? box.max.y : box.min.y,
                                                               corner & 4 ? box.max.z : box.min.z));
      double fraction = MAX (fabs (seen.x) / MAX (1, camera->width), fabs (seen.y) / MAX (1, camera->height));

      span = MAX (span, 2 * fraction * shorter / FIT_FILL
                            + (camera->orthographic ? 0 : seen.z / DISTANCE_IN_SPANS));
    }
  camera->span = MIN (span, MAX_SPAN);
}

void
kerf_camera_set_view (KerfCamera *camera, KerfView view)
{
  static const double degrees[][2] = {
    [KERF_VIEW_ISOMETRIC] = { 35, 28 }, [KERF_VIEW_FRONT] = { 0, 0 },  [KERF_VIEW_BACK] = { 180, 0 },
    [KERF_VIEW_LEFT] = { -90, 0 },      [KERF_VIEW_RIGHT] = { 90, 0 }, [KERF_VIEW_TOP] = { 0, 90 },
    [KERF_VIEW_BOTTOM] = { 0, -90 },
  };

  camera->azimuth = kerf_radians (degrees[view][0]);
  camera->elevation = kerf_radians (degrees[view][1]);
}

void
kerf_camera_face (KerfCamera *camera, KerfVec3 normal, double radians)
{
  KerfVec3 back = kerf_camera_get_frame (camera).rows[2];
  double cosine = kerf_vec3_dot (back, normal);
  KerfVec3 aside = kerf_vec3_normalize (kerf_vec3_step (back, normal, -cosine));

  if (fabs (cosine) >= cos (radians))
    return;
  back = kerf_vec3_step (kerf_vec3_scale (aside, sin (radians)), normal, copysign (cos (radians), cosine));
  camera->azimuth = atan2 (back.x, -back.y);
  camera->elevation = atan2 (back.z, hypot (back.x, back.y));
}

KerfCamera
kerf_camera_blend (const KerfCamera *from, const KerfCamera *to, double fraction)
{
  KerfCamera camera = *to;

  camera.target = kerf_vec3_lerp (from->target, to->target, fraction);
  camera.span = from->span * pow (to->span / from->span, fraction);
  camera.azimuth = from->azimuth + fraction * remainder (to->azimuth - from->azimuth, 2 * G_PI);
  camera.elevation = from->elevation + fraction * (to->elevation - from->elevation);
  return camera;
}

gboolean
kerf_ray_meet_plane (KerfRay ray, KerfPlane plane, KerfVec3 *out_point)
{
  double slope = kerf_vec3_dot (ray.direction, plane.normal);

  if (fabs (slope) < PARALLEL_SINE)
    return FALSE;
  *out_point = kerf_vec3_step (ray.origin, ray.direction, -kerf_plane_distance (plane, ray.origin) / slope);
  return TRUE;
}
