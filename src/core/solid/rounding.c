#include "solid/rounding-private.h"

#include "base/map.h"
#include "base/sets.h"
#include "mesh/builder.h"
#include "query/shells.h"

static void
copy_vertices (KerfBuilder *builder, const KerfMesh *mesh)
{
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    kerf_builder_add_vertex (builder, mesh->vertices[v]);
}

static KerfVec3
round_to_step (KerfVec3 point, double step)
{
  return kerf_vec3_scale (kerf_vec3_round (kerf_vec3_scale (point, 1 / step)), step);
}

/* Places that share a key are told apart by position. */
static guint64
get_key (KerfVec3 place)
{
  return kerf_hash_mix (kerf_hash_mix (kerf_hash_mix (0, (gint64) place.x), (gint64) place.y),
                        (gint64) place.z)
         >> 1;
}

KerfMesh *
kerf_rounding_coarsen (const KerfMesh *mesh, const KerfPairs *pairs, double step, const KerfJob *job)
{
  g_autofree guint32 *merged = kerf_sets_new (mesh->n_vertices);
  g_auto (KerfBuilder) builder = { 0 };
  g_auto (KerfMap) leaders = { 0 };

  copy_vertices (&builder, mesh);
  for (const KerfPair *pair = pairs->items; pair < pairs->items + pairs->count; pair++)
    for (guint32 k = 0; k < 6 && pair->intersection.kind >= KERF_INTERSECTION_TOUCH; k++)
      {
        guint32 v = mesh->corners[3 * (k < 3 ? pair->first : pair->second) + k % 3];

        builder.vertices.items[v] = round_to_step (mesh->vertices[v], step);
        *kerf_map_insert (&leaders, get_key (builder.vertices.items[v])) = v;
      }
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 rounded = round_to_step (mesh->vertices[v], step);
      guint32 leader = kerf_map_lookup (&leaders, get_key (rounded));

      if (leader != KERF_NONE && kerf_vec3_equal (builder.vertices.items[leader], rounded))
        merged[v] = leader;
    }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    kerf_builder_add_from (&builder, mesh, t, merged[mesh->corners[3 * t]], merged[mesh->corners[3 * t + 1]],
                           merged[mesh->corners[3 * t + 2]]);
  return kerf_builder_try_build (&builder, job);
}

/* The way into the material between a half-edge's triangle and its twin's. */
static KerfVec3
bisect_wedge (const KerfMesh *mesh, guint32 edge)
{
  KerfVec3 along = kerf_vec3_normalize (kerf_vec3_sub (mesh->vertices[mesh->corners[kerf_edge_next (edge)]],
                                                       mesh->vertices[mesh->corners[edge]]));
  KerfVec3 own = kerf_mesh_normal (mesh, edge / 3), other = kerf_mesh_normal (mesh, mesh->twins[edge] / 3);

  /* The sum of the normals vanishes in a sharp wedge, and that of the ways across the faces in a flat one. */
  return kerf_vec3_normalize (kerf_vec3_dot (own, other) > 0
                                  ? kerf_vec3_scale (kerf_vec3_add (own, other), -1)
                                  : kerf_vec3_cross (kerf_vec3_sub (own, other), along));
}

/* @middles has the new vertex, or KERF_NONE, for the edge from each corner. */
static void
add_divided (KerfBuilder *builder, const KerfMesh *mesh, guint32 source, const guint32 *corners,
             const guint32 *middles)
{
  for (int k = 0; k < 3; k++)
    if (middles[k] != KERF_NONE)
      {
        int next = (k + 1) % 3, last = (k + 2) % 3;

        add_divided (builder, mesh, source, (guint32[]){ corners[k], middles[k], corners[last] },
                     (guint32[]){ KERF_NONE, KERF_NONE, middles[last] });
        add_divided (builder, mesh, source, (guint32[]){ middles[k], corners[next], corners[last] },
                     (guint32[]){ KERF_NONE, middles[next], KERF_NONE });
        return;
      }
  kerf_builder_add_from (builder, mesh, source, corners[0], corners[1], corners[2]);
}

static gboolean
has_vertex (const KerfMesh *mesh, guint32 triangle, guint32 vertex)
{
  const guint32 *corners = &mesh->corners[3 * triangle];

  return corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
}

KerfMesh *
kerf_rounding_part_edges (const KerfMesh *mesh, const KerfPairs *pairs, double distance, const KerfJob *job)
{
  g_autofree guint32 *middles = kerf_new_indices (3 * (size_t) mesh->n_triangles);
  g_auto (KerfBuilder) builder = { 0 };

  copy_vertices (&builder, mesh);
  for (const KerfPair *pair = pairs->items; pair < pairs->items + pairs->count; pair++)
    for (guint32 k = 0; k < 6 && pair->intersection.kind == KERF_INTERSECTION_EDGE; k++)
      {
        guint32 edge = 3 * (k < 3 ? pair->first : pair->second) + k % 3,
                other = k < 3 ? pair->second : pair->first;
        guint32 from = mesh->corners[edge], to = mesh->corners[kerf_edge_next (edge)];
        KerfVec3 middle = kerf_vec3_lerp (mesh->vertices[from], mesh->vertices[to], 0.5);

        if (middles[edge] == KERF_NONE && has_vertex (mesh, other, from) && has_vertex (mesh, other, to))
          middles[edge] = middles[mesh->twins[edge]] = kerf_builder_add_vertex (
              &builder, kerf_vec3_max (mesh->box.min,
                                       kerf_vec3_min (mesh->box.max,
                                                      kerf_vec3_round (kerf_vec3_step (
                                                          middle, bisect_wedge (mesh, edge), distance)))));
      }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    add_divided (&builder, mesh, t, &mesh->corners[3 * t], &middles[3 * t]);
  return kerf_builder_try_build (&builder, job);
}

KerfMesh *
kerf_rounding_drop_films (const KerfMesh *mesh, double gap, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  gboolean has_film = FALSE;

  if (kerf_job_is_cancelled (job))
    return NULL;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      labels[t] = 2 * fabs (shells[labels[t]].volume) > gap * shells[labels[t]].area ? 0 : KERF_NONE;
      has_film |= labels[t] == KERF_NONE;
    }
  if (!has_film)
    return kerf_mesh_ref (mesh);

  g_autoptr (GPtrArray) kept = kerf_mesh_partition (mesh, labels, 1);

  return kerf_mesh_ref (kept->pdata[0]);
}
