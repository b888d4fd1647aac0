#include "cache/kerf-lod-private.h"

#include <meshoptimizer.h>

/* Of the mesh's size: beyond this a stand-in would show another shape. */
#define MAX_ERROR 0.02f
#define MAX_FREE_ERROR 0.25f

/* Of the mesh's size: meshoptimizer's grid has at most 1024 cells each way. */
#define LEAST_CELL 1e-3

#define AREA_SAMPLES 8192
#define TRIANGLES_PER_CELL_FACE 2.8

void
kerf_lod_clear (KerfLod *lod)
{
  g_clear_pointer (&lod->mesh, kerf_mesh_unref);
  g_clear_pointer (&lod->paint, g_bytes_unref);
}

static float *
dup_float_positions (const KerfMesh *mesh)
{
  float *positions = kerf_new (float, 3 * (size_t) mesh->n_vertices);

  for (size_t v = 0; v < mesh->n_vertices; v++)
    for (int axis = 0; axis < 3; axis++)
      positions[3 * v + axis] = mesh->vertices[v].at[axis] - mesh->box.min.at[axis];
  return positions;
}

/* The side, as a fraction of the mesh's size, of cells that leave about @n_triangles when the vertices in
 * each are merged. meshoptimizer can search for it, but that takes longer than the reduction. */
static float
estimate_cell (const KerfMesh *mesh, guint32 n_triangles)
{
  KerfVec3 size = kerf_box_size (mesh->box);
  guint32 stride = mesh->n_triangles / AREA_SAMPLES | 1;
  double area = 0, cell;

  for (guint32 t = 0; t < mesh->n_triangles; t += stride)
    area += stride * kerf_vec3_length (kerf_mesh_area_vector (mesh, t));
  cell = sqrt (TRIANGLES_PER_CELL_FACE * area / n_triangles) / size.at[kerf_vec3_longest_axis (size)];
  return cell < MAX_ERROR ? MAX (cell, LEAST_CELL) : MAX_ERROR;
}

/* @corners are those of the reduced mesh, still as vertices of the original. */
static GBytes *
carry_triangle_paint (const KerfLod *lod, const guint32 *corners, size_t n_triangles)
{
  const guint32 *before = g_bytes_get_data (lod->paint, NULL);
  g_autofree guint32 *at_vertex = kerf_new (guint32, lod->mesh->n_vertices);
  guint32 *after = kerf_new (guint32, n_triangles);

  for (size_t corner = 0; corner < 3 * (size_t) lod->mesh->n_triangles; corner++)
    at_vertex[lod->mesh->corners[corner]] = before[corner / 3];
  for (size_t t = 0; t < n_triangles; t++)
    {
      const guint32 *own = &corners[3 * t];

      after[t] = at_vertex[at_vertex[own[1]] == at_vertex[own[2]] ? own[1] : own[0]];
    }
  return g_bytes_new_take (after, n_triangles * sizeof *after);
}

static gpointer
dup_remapped (gconstpointer items, size_t size, const KerfMesh *mesh, const guint32 *remap, size_t n_kept)
{
  gpointer kept = kerf_allocate (n_kept, size);

  meshopt_remapVertexBuffer (kept, items, mesh->n_vertices, size, remap);
  return kept;
}

KerfLod
kerf_lod_reduce (const KerfLod *lod, KerfPaintKind paint, guint32 n_triangles, KerfReduction reduction)
{
  const KerfMesh *mesh = lod->mesh;
  size_t n_corners = 3 * (size_t) mesh->n_triangles;
  g_autofree float *positions = dup_float_positions (mesh);
  g_autofree guint32 *remap = kerf_new (guint32, mesh->n_vertices);
  guint32 *corners = kerf_new (guint32, n_corners);
  KerfLod reduced = { 0 };
  size_t n_kept;

  if (reduction == KERF_REDUCE_ROUGHLY)
    n_corners = meshopt_simplifySloppy (corners, mesh->corners, n_corners, positions, mesh->n_vertices,
                                        3 * sizeof (float),
#if MESHOPTIMIZER_VERSION >= 250
                                        NULL, /* no vertex is locked */
#endif
                                        0, estimate_cell (mesh, n_triangles), NULL);
  else
    n_corners = meshopt_simplify (corners, mesh->corners, n_corners, positions, mesh->n_vertices,
                                  3 * sizeof (float), 3 * (size_t) n_triangles,
                                  reduction == KERF_REDUCE_FREELY ? MAX_FREE_ERROR : MAX_ERROR, 0, NULL);

  if (kerf_paint_is_for_triangles (paint))
    reduced.paint = carry_triangle_paint (lod, corners, n_corners / 3);
  n_kept = meshopt_optimizeVertexFetchRemap (remap, corners, n_corners, mesh->n_vertices);
  meshopt_remapIndexBuffer (corners, corners, n_corners, remap);
  if (kerf_paint_is_for_vertices (paint))
    reduced.paint = g_bytes_new_take (
        dup_remapped (g_bytes_get_data (lod->paint, NULL), sizeof (guint32), mesh, remap, n_kept),
        n_kept * sizeof (guint32));
  reduced.mesh = kerf_mesh_new_take (dup_remapped (mesh->vertices, sizeof (KerfVec3), mesh, remap, n_kept),
                                     n_kept, kerf_renew (guint32, corners, n_corners), n_corners / 3, NULL);
  return reduced;
}
