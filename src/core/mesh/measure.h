#pragma once

#include "mesh/mesh.h"

typedef struct
{
  double volume;     /* mm³; negative when inside out, and only a guess for an open mesh */
  double area;       /* mm² */
  KerfVec3 centroid; /* of the volume; the middle of the box when there is none */
} KerfMeasures;

KerfMeasures kerf_mesh_measure (const KerfMesh *mesh);

/* The exact box that @mesh would have after @transform. */
KerfBox kerf_mesh_box_after (const KerfMesh *mesh, KerfTransform transform);
