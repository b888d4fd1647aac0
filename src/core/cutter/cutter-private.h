/* A polyline placed in space and swept without end. Its own frame has the profile in x and y and the
 * sweep in z. Side 1 is on the profile's left, side −1 on its right. */
#pragma once

#include "cutter/joint.h"

/* In tolerances: how far from the cutter a point that is on two of its faces may lie, at a blunt fold. */
#define KERF_CUTTER_MARGIN 16

typedef struct
{
  KerfVec2 start, end, direction;
  double length;
  double arc;             /* the length of the segments before */
  double max_x_so_far;    /* over this segment and those before */
  double min_x_from_here; /* over this segment and those after */
} KerfProfileSegment;

typedef struct
{
  KerfVec3 origin, x, y, z;
  KerfProfileSegment *segments;
  guint n_segments;
  gboolean is_ring;
  double low, high; /* of y */
  double tolerance; /* mm; a point this near a face is on it */
} KerfCutter;

/* @plane has a unit normal, and unit @along lies in it. An open profile must pass the mesh at both ends. A
 * ring runs counter-clockwise, and does not repeat its first point. */
void kerf_cutter_init (KerfCutter *cutter, KerfPlane plane, KerfVec3 along, const KerfVec2 *points,
                       guint n_points, gboolean is_ring, double tolerance);

/* The face of fitted @joint on @side, as for kerf_joint_dup_profile(), for any mesh within @box. */
void kerf_cutter_init_joint (KerfCutter *cutter, KerfPlane plane, const KerfJoint *joint, int side,
                             KerfBox box);

void kerf_cutter_clear (KerfCutter *cutter);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfCutter, kerf_cutter_clear)

/* The segments from @out_first up to @out_end include all that come between @from_x and @to_x. */
void kerf_cutter_find_segments (const KerfCutter *cutter, double from_x, double to_x, guint *out_first,
                                guint *out_end);

/* −1 or 1, with no tolerance. */
int kerf_cutter_get_side (const KerfCutter *cutter, KerfVec2 point);

/* The distance to the nearest segment, or @max_distance and KERF_NONE when none is closer than that. */
double kerf_cutter_find_nearest (const KerfCutter *cutter, KerfVec2 point, double max_distance,
                                 guint *out_segment);

/* The side that all of @box is clearly on, or 0. */
int kerf_cutter_get_box_side (const KerfCutter *cutter, KerfBox box);

static inline KerfVec2
kerf_cutter_flatten (const KerfCutter *cutter, KerfVec3 point)
{
  KerfVec3 offset = kerf_vec3_sub (point, cutter->origin);

  return kerf_vec2 (kerf_vec3_dot (offset, cutter->x), kerf_vec3_dot (offset, cutter->y));
}

static inline double
kerf_cutter_get_z (const KerfCutter *cutter, KerfVec3 point)
{
  return kerf_vec3_dot (kerf_vec3_sub (point, cutter->origin), cutter->z);
}

/* A direction of the profile's plane, in space. */
static inline KerfVec3
kerf_cutter_lift (const KerfCutter *cutter, KerfVec2 direction)
{
  return kerf_vec3_step (kerf_vec3_scale (cutter->x, direction.x), cutter->y, direction.y);
}

/* The unit normal of a segment, toward side 1. */
static inline KerfVec3
kerf_cutter_get_normal (const KerfCutter *cutter, guint segment)
{
  KerfVec2 direction = cutter->segments[segment].direction;

  return kerf_cutter_lift (cutter, kerf_vec2 (-direction.y, direction.x));
}

/* Signed distance from the segment's whole line; positive on side 1. */
static inline double
kerf_profile_height (const KerfProfileSegment *segment, KerfVec2 point)
{
  return kerf_vec2_cross (segment->direction, kerf_vec2_sub (point, segment->start));
}

/* How far along the segment's line @point lies from its start. */
static inline double
kerf_profile_travel (const KerfProfileSegment *segment, KerfVec2 point)
{
  return kerf_vec2_dot (segment->direction, kerf_vec2_sub (point, segment->start));
}
