/* The connected surfaces of a mesh, and the solids that they bound. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Returns for each triangle its shell: those joined by twins share one. Shells are numbered from 0 in
 * the order of their first triangles. Once @job is cancelled, all count as one. */
guint32 *kerf_mesh_label_shells (const KerfMesh *mesh, const KerfJob *job, guint32 *out_n_shells);

/* Sums over a set of triangles. Start it as { 0 }. */
typedef struct
{
  guint32 n_triangles;
  KerfVec3 apex; /* the first corner; the volume is that of the tetrahedra from here to each triangle */
  double volume; /* negative for a shell that faces inward */
  double area;
  KerfBox box;

  /* Set by kerf_mesh_measure_shells() alone. */
  guint32 largest_triangle;
  gboolean open;
} KerfShell;

/* Adds the triangle with the three @corners, and returns its area vector. */
static inline KerfVec3
kerf_shell_add_triangle (KerfShell *shell, const KerfVec3 *vertices, const guint32 *corners)
{
  KerfVec3 a = vertices[corners[0]], b = vertices[corners[1]], c = vertices[corners[2]];
  KerfVec3 area_vector = kerf_triangle_area_vector (a, b, c);

  if (shell->n_triangles++ == 0)
    {
      shell->apex = a;
      shell->box = kerf_box_empty ();
    }
  shell->volume += kerf_vec3_dot (kerf_vec3_sub (a, shell->apex), area_vector) / 3;
  shell->area += kerf_vec3_length (area_vector);
  shell->box = kerf_box_include (kerf_box_include (kerf_box_include (shell->box, a), b), c);
  return area_vector;
}

/* One for each of the labels that kerf_mesh_label_shells() gave. Incomplete once @job is cancelled. */
KerfShell *kerf_mesh_measure_shells (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells,
                                     const KerfJob *job);

/* One mesh for each label below @n_labels, in a kerf_mesh_array_new(). Triangles labelled KERF_NONE are
 * dropped, and an edge between two labels is left open. */
GPtrArray *kerf_mesh_partition (const KerfMesh *mesh, const guint32 *labels, guint32 n_labels);

/* One mesh for each outward-facing shell of closed @mesh, with the cavities directly inside it.
 * Every triangle ends in exactly one of them. Once @job is cancelled there may be none. */
GPtrArray *kerf_mesh_separate_solids (const KerfMesh *mesh, const KerfJob *job);
