/* The directions in which much of a surface faces: its flat faces, parallel ones taken together. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfVec3 normal; /* unit; the mean over the faces, so the rounding of single triangles cancels */
  double area;
} KerfFlat;

/* Stores up to @most flats, the largest first, and returns how many. Of two that are less than a degree
 * apart, one may be missed. Two passes over the mesh, which end early once @job is cancelled. */
guint kerf_mesh_find_flats (const KerfMesh *mesh, const KerfJob *job, KerfFlat *out_flats, guint most);
