/* The flat faces of a closed mesh. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfVec3 normal; /* zero if it has no area */
  double width;    /* the mean one; 0 for a triangle of a surface that curves too finely to show facets */
} KerfFlatFace;

typedef struct
{
  guint32 *numbers; /* for each triangle, its face */
  KERF_ARRAY (KerfFlatFace) list;
} KerfFaces;

/* Returns NULL when cancelled. */
KerfFaces *kerf_faces_new (const KerfMesh *mesh, const KerfJob *job);
void kerf_faces_free (KerfFaces *faces);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfFaces, kerf_faces_free)

/* Faces of @mesh that are wider than this stay exactly flat in an offset by @radius. */
static inline double
kerf_faces_wide (const KerfMesh *mesh, double radius)
{
  return MAX (radius, kerf_box_diagonal (mesh->box) / 200);
}

/* For each triangle, whether its face is wide. Returns NULL when none is, or when cancelled. */
guint8 *kerf_faces_mark_wide (const KerfMesh *mesh, double radius, const KerfJob *job);
