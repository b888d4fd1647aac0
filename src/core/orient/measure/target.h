/* The mesh that rays are cast at. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfMesh *mesh;
  guint32
      *sources; /* for each triangle, the one of the part that it stands for; NULL when they are the same */
} KerfFitTarget;

/* Makes @mesh itself the target, or a lighter one in which no vertex has moved by more than @reach. */
void kerf_target_init (KerfFitTarget *target, const KerfMesh *mesh, double reach, const KerfJob *job);
void kerf_target_clear (KerfFitTarget *target);
