/* The directions in which much of a surface faces: its flat faces, parallel ones taken together. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfVec3 normal; /* unit; the mean over the faces, so the rounding of single triangles cancels */
  double area;
} KerfFlat;

/* Stores up to @max_flats flats, the largest first, and returns how many. Of two that are less than a degree
 * apart, one may be missed. Two passes over the mesh, which end early once @job is cancelled. */
guint kerf_mesh_find_flats (const KerfMesh *mesh, const KerfJob *job, KerfFlat *out_flats, guint max_flats);

/* Which of the 6 × @side² cells on the faces of a cube @direction, not zero, points at from its middle. */
static inline guint32
kerf_direction_find_cell (KerfVec3 direction, guint32 side)
{
  int axis = kerf_vec3_longest_axis (direction);
  guint32 cell = 2 * axis + (direction.at[axis] < 0);

  for (int i = 1; i < 3; i++)
    cell = cell * side + (guint32) ((direction.at[(axis + i) % 3] / direction.at[axis] + 1) * 0.49999 * side);
  return cell;
}
