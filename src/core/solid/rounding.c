#include "solid/rounding-private.h"

#include "query/shells.h"
#include "solid/snap-private.h"

/* In grid steps. A wedge is drawn back by the first of these that makes it meet nothing. They are short, so
 * that its faces still count as flush with what they were flush with. */
static const double RETREATS[] = { 3, 8, 1.5 };

/* Where a surface grazes itself, mending leaves splinters. They are thinner than this many of the cutter's
 * tolerances, and have under this fraction of the whole area. */
#define SPLINTER_THICKNESS 32
#define SPLINTER_AREA 1e-3

KerfMesh *
kerf_rounding_snap (const KerfMesh *mesh, const KerfPairs *pairs, double radius, const KerfJob *job)
{
  g_auto (KerfSnapping) snapping = kerf_snapping_start (mesh);
  g_auto (KerfIndices) corners = { 0 };

  for (const KerfPair *pair = pairs->items; pair != kerf_array_end (pairs); pair++)
    for (guint32 k = 0; k < 6 && pair->intersection.kind >= KERF_INTERSECTION_TOUCH; k++)
      kerf_array_push (&corners, kerf_pair_get_corner (pair, mesh, k));
  kerf_snapping_attract (&snapping, &corners, radius, job);
  kerf_snapping_add_triangles (&snapping, NULL, job);
  return kerf_builder_try_build (&snapping.result, job);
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

/* A pair of twins on a shared edge. */
typedef struct
{
  guint32 edge;
  guint n_failures;
} Wedge;

typedef KERF_ARRAY (Wedge) Wedges;

static Wedges
list_wedges (const KerfMesh *mesh, const KerfPairs *pairs)
{
  g_autofree guint8 *is_listed = kerf_new0 (guint8, 3 * (size_t) mesh->n_triangles);
  Wedges wedges = { 0 };

  for (const KerfPair *pair = pairs->items; pair != kerf_array_end (pairs); pair++)
    for (guint32 k = 0; k < 6 && pair->intersection.kind == KERF_INTERSECTION_EDGE; k++)
      {
        guint32 edge = 3 * (k < 3 ? pair->first : pair->second) + k % 3,
                other = k < 3 ? pair->second : pair->first;

        if (is_listed[edge] || !has_vertex (mesh, other, mesh->corners[edge])
            || !has_vertex (mesh, other, mesh->corners[kerf_edge_next (edge)]))
          continue;
        is_listed[edge] = is_listed[mesh->twins[edge]] = TRUE;
        kerf_array_push (&wedges, (Wedge){ .edge = edge });
      }
  return wedges;
}

/* The middle of wedge i is vertex i after the mesh's own. */
static KerfMesh *
draw_back (const KerfMesh *mesh, const Wedges *wedges, const KerfJob *job)
{
  g_autofree guint32 *middles = kerf_new_indices (3 * (size_t) mesh->n_triangles);
  g_auto (KerfBuilder) builder = { 0 };

  kerf_builder_copy_vertices (&builder, mesh);
  for (const Wedge *wedge = wedges->items; wedge != kerf_array_end (wedges); wedge++)
    {
      guint32 edge = wedge->edge;
      KerfVec3 middle = kerf_vec3_lerp (mesh->vertices[mesh->corners[edge]],
                                        mesh->vertices[mesh->corners[kerf_edge_next (edge)]], 0.5);

      middle =
          kerf_vec3_round (kerf_vec3_step (middle, bisect_wedge (mesh, edge), RETREATS[wedge->n_failures]));
      middles[edge] = middles[mesh->twins[edge]] = kerf_builder_add_vertex (
          &builder, kerf_vec3_max (mesh->box.min, kerf_vec3_min (mesh->box.max, middle)));
    }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    add_divided (&builder, mesh, t, &mesh->corners[3 * t], &middles[3 * t]);
  return kerf_builder_try_build (&builder, job);
}

/* Counts a failure for each wedge that has a part in @pairs, and drops those that have run out of retreats.
 */
static gboolean
blame_wedges (Wedges *wedges, const KerfMesh *parted, const KerfPairs *pairs)
{
  guint32 first_middle = parted->n_vertices - wedges->count;
  g_autofree guint8 *has_failed = kerf_new0 (guint8, wedges->count);
  gboolean has_any_failed = FALSE;
  size_t count = 0;

  for (const KerfPair *pair = pairs->items; pair != kerf_array_end (pairs); pair++)
    for (guint32 k = 0; k < 6 && (pair->is_flush || pair->intersection.kind >= KERF_INTERSECTION_TOUCH); k++)
      if (kerf_pair_get_corner (pair, parted, k) >= first_middle)
        has_failed[kerf_pair_get_corner (pair, parted, k) - first_middle] = has_any_failed = TRUE;
  for (size_t i = 0; i < wedges->count; i++)
    if ((wedges->items[i].n_failures += has_failed[i]) < G_N_ELEMENTS (RETREATS))
      wedges->items[count++] = wedges->items[i];
  wedges->count = count;
  return has_any_failed;
}

KerfMesh *
kerf_rounding_part_edges (const KerfMesh *mesh, const KerfPairs *pairs, double gap, const KerfJob *job,
                          GError **error)
{
  Wedges wedges = list_wedges (mesh, pairs);
  g_auto (KerfPairs) found = { 0 };
  KerfMesh *parted = NULL;

  do
    {
      g_clear_pointer (&parted, kerf_mesh_unref);
      parted = draw_back (mesh, &wedges, job);
      if (!kerf_job_check (job, error) || !kerf_pairs_find (parted, gap, &found, job, error))
        g_clear_pointer (&parted, kerf_mesh_unref);
    }
  while (parted != NULL && blame_wedges (&wedges, parted, &found));
  g_free (wedges.items);
  return parted;
}

KerfMesh *
kerf_rounding_drop_films (const KerfMesh *mesh, double gap, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  g_autofree guint8 *is_changed = kerf_new0 (guint8, n_shells);
  double total_area = 0, splinter = SPLINTER_THICKNESS * kerf_box_epsilon (mesh->box);
  gboolean has_film = FALSE;

  if (kerf_job_is_cancelled (job))
    return NULL;
  for (guint32 s = 0; s < n_shells; s++)
    total_area += shells[s].area;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    is_changed[labels[t]] |= !kerf_mesh_is_settled (mesh, t);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const KerfShell *shell = &shells[labels[t]];
      double min_thickness =
          is_changed[labels[t]] && shell->area < SPLINTER_AREA * total_area ? splinter : gap;

      labels[t] = 2 * fabs (shell->volume) > min_thickness * shell->area ? 0 : KERF_NONE;
      has_film |= labels[t] == KERF_NONE;
    }
  if (!has_film)
    return kerf_mesh_ref (mesh);

  g_autoptr (GPtrArray) kept = kerf_mesh_partition (mesh, labels, 1);

  return kerf_mesh_ref (kept->pdata[0]);
}
