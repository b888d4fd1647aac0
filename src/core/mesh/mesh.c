#include "mesh/mesh.h"

#include "mesh/mesh-private.h"
#include "mesh/twins.h"

/* How long a thread sleeps, in microseconds, while another builds the cached value that it needs. */
#define CACHE_POLL_INTERVAL 200

typedef struct
{
  _Atomic (void *) value;
  atomic_bool is_claimed; /* by the thread that builds the value; stays set once there is one */
  GDestroyNotify destroy;
} Cache;

typedef struct
{
  KerfMesh mesh;
  Cache caches[KERF_MESH_N_CACHES];
  atomic_bool is_clean;
} RealMesh;

static _Atomic size_t n_alive;

void
kerf_mesh_note_clean (const KerfMesh *mesh)
{
  ((RealMesh *) mesh)->is_clean = TRUE;
}

gboolean
kerf_mesh_is_noted_clean (const KerfMesh *mesh)
{
  return ((const RealMesh *) mesh)->is_clean;
}

size_t
kerf_mesh_count_alive (void)
{
  return n_alive;
}

KerfMesh *
kerf_mesh_new_take (KerfVec3 *vertices, guint32 n_vertices, guint32 *corners, guint32 n_triangles,
                    guint32 *twins)
{
  KerfMesh *mesh = g_atomic_rc_box_alloc0 (sizeof (RealMesh));
  KerfBox box = kerf_box_empty ();
  guint32 n_open_edges = 0;

  if (twins == NULL)
    twins = kerf_twins_find (vertices, n_vertices, corners, n_triangles, NULL, NULL);
  for (size_t v = 0; v < n_vertices; v++)
    box = kerf_box_include (box, vertices[v]);
  for (size_t edge = 0; edge < 3 * (size_t) n_triangles; edge++)
    n_open_edges += twins[edge] == KERF_NONE;

  *mesh = (KerfMesh){ .n_vertices = n_vertices,
                      .n_triangles = n_triangles,
                      .vertices = vertices,
                      .corners = corners,
                      .twins = twins,
                      .n_open_edges = n_open_edges,
                      .box = box };
  n_alive++;
  return mesh;
}

KerfMesh *
kerf_mesh_ref (const KerfMesh *mesh)
{
  return g_atomic_rc_box_acquire ((KerfMesh *) mesh);
}

static void
clear_mesh (gpointer data)
{
  RealMesh *real = data;
  KerfMesh *mesh = &real->mesh;

  for (int i = 0; i < KERF_MESH_N_CACHES; i++)
    if (real->caches[i].value != NULL)
      real->caches[i].destroy (real->caches[i].value);
  g_free ((gpointer) mesh->vertices);
  g_free ((gpointer) mesh->corners);
  g_free ((gpointer) mesh->twins);
  g_free ((gpointer) mesh->tags);
  n_alive--;
}

void
kerf_mesh_unref (KerfMesh *mesh)
{
  g_atomic_rc_box_release_full (mesh, clear_mesh);
}

const void *
kerf_mesh_get_cached (const KerfMesh *mesh, KerfMeshCache cache, KerfMeshBuildFunc build,
                      GDestroyNotify destroy, const KerfJob *job)
{
  Cache *entry = &((RealMesh *) mesh)->caches[cache];

  while (entry->value == NULL)
    {
      if (kerf_job_is_cancelled (job))
        return NULL;
      if (atomic_exchange (&entry->is_claimed, TRUE))
        {
          g_usleep (CACHE_POLL_INTERVAL);
          continue;
        }
      entry->destroy = destroy;
      entry->value = build (mesh, job);
      entry->is_claimed = entry->value != NULL;
    }
  kerf_job_report (job, 1);
  return entry->value;
}

GPtrArray *
kerf_mesh_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_mesh_unref);
}

/* With corners 1 and 2 swapped, edges 0 and 2 trade places. */
static guint32
reversed_edge (guint32 edge)
{
  return edge == KERF_NONE ? edge : edge + 2 - 2 * (edge % 3);
}

static KerfMesh *
with_vertices (const KerfMesh *mesh, KerfVec3 *vertices, gboolean reverse)
{
  guint32 n_edges = 3 * mesh->n_triangles;
  guint32 *corners = kerf_copy (guint32, mesh->corners, n_edges);
  guint32 *twins = kerf_copy (guint32, mesh->twins, n_edges);

  for (guint32 edge = 0; reverse && edge < n_edges; edge++)
    {
      corners[reversed_edge (edge)] = mesh->corners[kerf_edge_next (edge)];
      twins[reversed_edge (edge)] = reversed_edge (mesh->twins[edge]);
    }

  KerfMesh *copy = kerf_mesh_new_take (vertices, mesh->n_vertices, corners, mesh->n_triangles, twins);

  copy->tags = mesh->tags != NULL ? kerf_copy (guint32, mesh->tags, mesh->n_triangles) : NULL;
  return copy;
}

KerfMesh *
kerf_mesh_transform (const KerfMesh *mesh, KerfTransform transform)
{
  KerfVec3 *vertices = kerf_new (KerfVec3, mesh->n_vertices);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    vertices[v] = kerf_transform_point (&transform, mesh->vertices[v]);
  return with_vertices (mesh, vertices, kerf_transform_determinant (transform) < 0);
}

KerfMesh *
kerf_mesh_reverse (const KerfMesh *mesh)
{
  return with_vertices (mesh, kerf_copy (KerfVec3, mesh->vertices, mesh->n_vertices), TRUE);
}

KerfMesh *
kerf_mesh_merge (const KerfMesh *const *meshes, size_t n_meshes)
{
  guint32 n_vertices = 0, n_edges = 0, *tags = NULL;

  if (n_meshes == 1)
    return kerf_mesh_ref (meshes[0]);
  for (size_t i = 0; i < n_meshes; i++)
    {
      n_vertices += meshes[i]->n_vertices;
      n_edges += 3 * meshes[i]->n_triangles;
    }

  KerfVec3 *vertices = kerf_new (KerfVec3, n_vertices);
  guint32 *corners = kerf_new (guint32, n_edges);
  guint32 *twins = kerf_new (guint32, n_edges), n_triangles = n_edges / 3;

  n_vertices = n_edges = 0;
  for (size_t i = 0; i < n_meshes; i++)
    {
      const KerfMesh *mesh = meshes[i];

      for (guint32 v = 0; v < mesh->n_vertices; v++)
        vertices[n_vertices + v] = mesh->vertices[v];
      for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
        {
          corners[n_edges + edge] = n_vertices + mesh->corners[edge];
          twins[n_edges + edge] = mesh->twins[edge] == KERF_NONE ? KERF_NONE : n_edges + mesh->twins[edge];
        }
      if (mesh->tags != NULL)
        {
          tags = tags != NULL ? tags : kerf_new0 (guint32, n_triangles);
          memcpy (tags + n_edges / 3, mesh->tags, mesh->n_triangles * sizeof *tags);
        }
      n_vertices += mesh->n_vertices;
      n_edges += 3 * mesh->n_triangles;
    }

  KerfMesh *merged = kerf_mesh_new_take (vertices, n_vertices, corners, n_triangles, twins);

  merged->tags = tags;
  return merged;
}

gboolean
kerf_mesh_is_valid (const KerfMesh *mesh)
{
  guint32 n_edges = 3 * mesh->n_triangles, n_open = 0;

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    if (!kerf_vec3_is_finite (mesh->vertices[v]))
      return FALSE;
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      guint32 twin = mesh->twins[edge];

      if (mesh->corners[edge] >= mesh->n_vertices)
        return FALSE;
      if (twin != KERF_NONE
          && (twin >= n_edges || twin == edge || mesh->twins[twin] != edge
              || mesh->corners[twin] != mesh->corners[kerf_edge_next (edge)]))
        return FALSE;
      n_open += twin == KERF_NONE;
    }
  return n_open == mesh->n_open_edges;
}
