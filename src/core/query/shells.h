/* The connected surfaces of a mesh, and the solids that they bound. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Returns for each triangle its shell: those joined by twins share one. Shells are numbered from 0 in
 * the order of their first triangles. Once @job is cancelled, all count as one. */
guint32 *kerf_mesh_label_shells (const KerfMesh *mesh, const KerfJob *job, guint32 *out_n_shells);

typedef struct
{
  double volume; /* negative for a shell that faces inward */
  double area;
  KerfBox box;
  guint32 largest_triangle;
  gboolean open;
} KerfShell;

/* One for each of the labels that kerf_mesh_label_shells() gave. Incomplete once @job is cancelled. */
KerfShell *kerf_mesh_measure_shells (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells,
                                     const KerfJob *job);

/* One mesh for each label below @n_labels, in a kerf_mesh_array_new(). Triangles labelled KERF_NONE are
 * dropped, and an edge between two labels is left open. */
GPtrArray *kerf_mesh_partition (const KerfMesh *mesh, const guint32 *labels, guint32 n_labels);

/* One mesh for each outward-facing shell of closed @mesh, with the cavities directly inside it.
 * Every triangle ends in exactly one of them. Once @job is cancelled there may be none. */
GPtrArray *kerf_mesh_separate_solids (const KerfMesh *mesh, const KerfJob *job);
