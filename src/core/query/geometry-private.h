/* Small calculations on points and meshes that several stages share. */
#pragma once

#include "query/bvh.h"

static inline double
kerf_squared_distance (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3_length_squared (kerf_vec3_sub (a, b));
}

static inline KerfVec3
kerf_points_mean (const KerfVec3 *points, guint n_points)
{
  KerfVec3 sum = points[0];

  for (guint i = 1; i < n_points; i++)
    sum = kerf_vec3_add (sum, points[i]);
  return kerf_vec3_scale (sum, 1.0 / n_points);
}

static inline KerfBox
kerf_points_box (const KerfVec3 *points, guint n_points)
{
  KerfBox box = { points[0], points[0] };

  for (guint i = 1; i < n_points; i++)
    box = kerf_box_include (box, points[i]);
  return box;
}

static inline double
kerf_points_radius (const KerfVec3 *points, guint n_points, KerfVec3 centre)
{
  double farthest = 0;

  for (guint i = 0; i < n_points; i++)
    farthest = MAX (farthest, kerf_squared_distance (points[i], centre));
  return sqrt (farthest);
}

/* Between unit vectors; exact also for the smallest angles. */
static inline double
kerf_angle_between (KerfVec3 a, KerfVec3 b)
{
  return 2 * atan2 (kerf_vec3_distance (a, b), kerf_vec3_length (kerf_vec3_add (a, b)));
}

static inline KerfVec3
kerf_mesh_edge_vector (const KerfMesh *mesh, guint32 edge)
{
  return kerf_vec3_sub (mesh->vertices[mesh->corners[kerf_edge_next (edge)]],
                        mesh->vertices[mesh->corners[edge]]);
}

/* The half-edge that is the longest side of @triangle. */
static inline guint32
kerf_mesh_longest_edge (const KerfMesh *mesh, guint32 triangle)
{
  KerfVec3 lengths;

  for (int i = 0; i < 3; i++)
    lengths.at[i] = kerf_vec3_length (kerf_mesh_edge_vector (mesh, 3 * triangle + i));
  return 3 * triangle + kerf_vec3_longest_axis (lengths);
}

static inline KerfVec3
kerf_mesh_triangle_nearest (const KerfMesh *mesh, guint32 triangle, KerfVec3 point)
{
  return kerf_triangle_nearest (kerf_mesh_corner (mesh, triangle, 0), kerf_mesh_corner (mesh, triangle, 1),
                                kerf_mesh_corner (mesh, triangle, 2), point);
}
