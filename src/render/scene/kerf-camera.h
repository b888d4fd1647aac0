/* A turntable camera with Z up, as a plain value. Pixels are the window's, from the top left. */
#pragma once

#include "base/transform.h"

typedef struct
{
  KerfVec3 target; /* appears in the middle */
  double span;     /* mm that the view's shorter side covers at the target */
  double azimuth;  /* of the eye about Z; 0 looks from the front, along +Y */
  double elevation;
  gboolean orthographic;
  double width, height; /* pixels */
} KerfCamera;

typedef struct
{
  KerfVec3 origin, direction;
} KerfRay;

typedef enum
{
  KERF_VIEW_ISOMETRIC,
  KERF_VIEW_FRONT,
  KERF_VIEW_BACK,
  KERF_VIEW_LEFT,
  KERF_VIEW_RIGHT,
  KERF_VIEW_TOP,
  KERF_VIEW_BOTTOM,
} KerfView;

KerfCamera kerf_camera_default (void);

/* Into the camera's frame: the target is the origin, X runs right, Y up and Z towards the eye. */
KerfTransform kerf_camera_get_frame (const KerfCamera *camera);

/* From the target to the eye of a perspective view. */
double kerf_camera_get_distance (const KerfCamera *camera);

/* The millimetres that one pixel covers at @point. */
double kerf_camera_get_pixel_size (const KerfCamera *camera, KerfVec3 point);

/* FALSE for a point behind the eye. */
gboolean kerf_camera_project (const KerfCamera *camera, KerfVec3 point, KerfVec2 *out_pixel);

/* An orthographic view also sees what is behind the ray's origin. */
KerfRay kerf_camera_get_ray (const KerfCamera *camera, KerfVec2 pixel);

/* As kerf_camera_get_ray(), but starting before all that the view shows of @box. */
KerfRay kerf_camera_get_pick_ray (const KerfCamera *camera, KerfVec2 pixel, KerfBox box);

/* The point under @pixel that is as deep as the target. */
KerfVec3 kerf_camera_unproject (const KerfCamera *camera, KerfVec2 pixel);

/* These two keep @pivot at its pixel. A @factor above 1 magnifies. */
void kerf_camera_orbit (KerfCamera *camera, KerfVec3 pivot, double azimuth, double elevation);
void kerf_camera_zoom (KerfCamera *camera, KerfVec3 pivot, double factor);

/* Moves @anchor by @pixels. */
void kerf_camera_pan (KerfCamera *camera, KerfVec3 anchor, KerfVec2 pixels);

void kerf_camera_fit (KerfCamera *camera, KerfBox box);
void kerf_camera_set_view (KerfCamera *camera, KerfView view);

/* Turns the least that brings the line of sight within @radians of unit @normal, or of its reverse. */
void kerf_camera_face (KerfCamera *camera, KerfVec3 normal, double radians);

/* The camera at @fraction of the shortest way. */
KerfCamera kerf_camera_blend (const KerfCamera *from, const KerfCamera *to, double fraction);

/* FALSE when the ray runs along @plane. */
gboolean kerf_ray_meet_plane (KerfRay ray, KerfPlane plane, KerfVec3 *out_point);
