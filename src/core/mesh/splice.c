#include "mesh/splice-private.h"

#include "base/error.h"
#include "mesh/twins.h"

typedef struct
{
  KerfVec3 *vertices;
  guint32 *corners, *twins;
  guint32 n_vertices, n_kept, n_triangles;
  KerfIndices border; /* kept half-edges without a kept twin */
} Copy;

void
kerf_splice_init (KerfSplice *splice, const KerfMesh *mesh)
{
  *splice = (KerfSplice){ .mesh = mesh, .dropped = kerf_new0 (guint8, mesh->n_triangles) };
}

void
kerf_splice_clear (KerfSplice *splice)
{
  g_free (splice->dropped);
  g_free (splice->vertices.items);
  g_free (splice->corners.items);
  *splice = (KerfSplice){ 0 };
}

static void
copy_triangles (const KerfSplice *splice, Copy *copy)
{
  const KerfMesh *mesh = splice->mesh;
  g_autofree guint32 *first_edges = kerf_new (guint32, mesh->n_triangles);
  guint32 n_edges = 0;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    first_edges[t] = splice->dropped[t] ? KERF_NONE : 3 * copy->n_kept++;
  copy->n_triangles = copy->n_kept + splice->corners.count / 3;

  guint32 *corners = copy->corners = kerf_new (guint32, 3 * (size_t) copy->n_triangles);
  guint32 *twins = copy->twins = kerf_new (guint32, 3 * (size_t) copy->n_triangles);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    for (guint32 edge = 3 * t; edge < 3 * t + 3 && first_edges[t] != KERF_NONE; edge++, n_edges++)
      {
        guint32 twin = mesh->twins[edge], twin_first = twin != KERF_NONE ? first_edges[twin / 3] : KERF_NONE;

        corners[n_edges] = mesh->corners[edge];
        twins[n_edges] = twin_first + twin % 3;
        if (twin_first == KERF_NONE)
          kerf_array_push (&copy->border, n_edges);
      }
  for (size_t i = 0; i < splice->corners.count; i++)
    corners[n_edges + i] = splice->corners.items[i];
}

static void
copy_vertices (const KerfSplice *splice, Copy *copy)
{
  size_t n_all = splice->mesh->n_vertices + splice->vertices.count, n_edges = 3 * (size_t) copy->n_triangles;
  g_autofree guint32 *numbers = kerf_new0 (guint32, n_all);
  guint32 *corners = copy->corners;
  guint32 n_used = 0;

  for (size_t edge = 0; edge < n_edges; edge++)
    numbers[corners[edge]] = TRUE;
  for (size_t v = 0; v < n_all; v++)
    n_used += numbers[v];
  copy->vertices = kerf_new (KerfVec3, n_used);
  for (size_t v = 0; v < n_all; v++)
    if (numbers[v])
      {
        numbers[v] = copy->n_vertices;
        copy->vertices[copy->n_vertices++] = kerf_splice_position (splice, v);
      }
  for (size_t edge = 0; edge < n_edges; edge++)
    corners[edge] = numbers[corners[edge]];
}

/* Pairs the new half-edges and the border in a small mesh of their own. There each border edge has a triangle
 * with a private third corner, so that the other two edges find no twin. */
static void
pair_new_edges (Copy *copy, const KerfJob *job)
{
  guint32 first_new = 3 * copy->n_kept, n_new = 3 * copy->n_triangles - first_new;
  guint32 n_edges = n_new + 3 * copy->border.count;
  g_autofree guint32 *edges = kerf_new_indices (n_edges), *corners = kerf_new (guint32, n_edges);
  g_autofree guint32 *numbers =
      kerf_new0 (guint32, copy->n_vertices); /* from 1, so that few pages are touched */
  KERF_ARRAY (KerfVec3) vertices = { 0 };

  for (guint32 i = 0; i < n_edges; i++)
    {
      guint32 edge = i < n_new ? first_new + i : copy->border.items[(i - n_new) / 3];

      if (i < n_new || i % 3 == 0)
        edges[i] = edge;
      else
        edge = i % 3 == 1 ? kerf_edge_next (edge) : kerf_edge_previous (edge);

      guint32 vertex = copy->corners[edge];
      gboolean is_private = i >= n_new && i % 3 == 2;

      if (is_private || numbers[vertex] == 0)
        {
          kerf_array_push (&vertices, copy->vertices[vertex]);
          if (!is_private)
            numbers[vertex] = vertices.count;
        }
      corners[i] = (is_private ? vertices.count : numbers[vertex]) - 1;
    }

  g_autofree guint32 *twins =
      kerf_twins_find (vertices.items, vertices.count, corners, n_edges / 3, job, NULL);

  for (guint32 i = 0; i < n_edges && !kerf_job_is_cancelled_at (job, i); i++)
    if (edges[i] != KERF_NONE)
      copy->twins[edges[i]] = twins[i] != KERF_NONE ? edges[twins[i]] : KERF_NONE;
  g_free (vertices.items);
}

KerfMesh *
kerf_splice_build (const KerfSplice *splice, const KerfJob *job)
{
  Copy copy = { 0 };

  copy_triangles (splice, &copy);
  if (!kerf_job_is_cancelled (job))
    copy_vertices (splice, &copy);
  if (copy.vertices != NULL && !kerf_job_is_cancelled (job))
    pair_new_edges (&copy, job);
  kerf_indices_clear (&copy.border);
  if (!kerf_job_is_cancelled (job))
    {
      KerfMesh *mesh =
          kerf_mesh_new_take (copy.vertices, copy.n_vertices, copy.corners, copy.n_triangles, copy.twins);

      kerf_validate (kerf_mesh_is_valid (mesh));
      return mesh;
    }
  g_free (copy.vertices);
  g_free (copy.corners);
  g_free (copy.twins);
  return NULL;
}
