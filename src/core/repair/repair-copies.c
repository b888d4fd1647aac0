/* Surfaces that lie on each other, however they are triangulated. Each is summed up as one point, so that
 * welding the points names the suspects. Then every triangle of each must lie on the other. */
#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/sets.h"
#include "query/geometry-private.h"
#include "repair/repair-private.h"

/* In tolerances: how far apart the points of two copies may be, since each adds up several measures. */
#define KEY_SLACK 10

/* Comparing more triangles on one edge costs more than the search that it would spare. */
#define MAX_WINGS 32

typedef struct
{
  const KerfMesh *mesh;
  const guint32 *labels;
  double tolerance;
  KerfBoxTree tree; /* of the suspects' triangles */

  guint32 label, found;
  KerfVec3 point;
} Search;

/* Returns NULL if no two keys are alike. */
static guint32 *
find_leaders (const KerfVec3 *keys, guint32 count, double tolerance, const KerfJob *job)
{
  g_autofree guint32 *all = kerf_sets_new (count);
  g_autofree guint32 *leaders = kerf_weld_find_leaders (keys, all, count, KEY_SLACK * tolerance, job);

  for (guint32 i = 0; i < count; i++)
    if (leaders[i] != i)
      return g_steal_pointer (&leaders);
  return NULL;
}

/* The boxes alone clear most meshes. The irrational weights keep regular shapes from having equal sums. */
static guint32 *
find_suspects (const Search *search, const KerfShell *shells, guint32 n_shells, const KerfJob *job)
{
  const KerfMesh *mesh = search->mesh;
  g_autofree KerfVec3 *keys = kerf_new (KerfVec3, n_shells);

  for (guint32 s = 0; s < n_shells; s++)
    keys[s] = kerf_vec3_lerp (shells[s].box.min, shells[s].box.max, G_LN2);

  g_autofree guint32 *alike = find_leaders (keys, n_shells, search->tolerance, job);

  if (alike == NULL)
    return NULL;
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      guint32 s = search->labels[t];
      KerfVec3 area = kerf_mesh_area_vector (mesh, t);
      KerfVec3 moment = kerf_vec3_scale (
          kerf_vec3_sub (kerf_mesh_triangle_centre (mesh, t), shells[s].box.min), kerf_vec3_length (area));

      if (shells[s].area > 0)
        keys[s] =
            kerf_vec3_step (keys[s], kerf_vec3_step (moment, area, kerf_box_diagonal (shells[s].box) / G_PI),
                            1 / shells[s].area);
    }
  return find_leaders (keys, n_shells, search->tolerance, job);
}

static gboolean
misses_point (guint32 triangle, void *data)
{
  Search *search = data;

  search->found = triangle;
  return search->labels[triangle] != search->label
         || kerf_vec3_distance (kerf_mesh_triangle_nearest (search->mesh, triangle, search->point),
                                search->point)
                > search->tolerance;
}

/* Whether the corners and the centre of @triangle lie on @label. The centre lies on search->found. */
static gboolean
lies_on (Search *search, guint32 triangle, guint32 label)
{
  search->label = label;
  for (guint32 k = 0; k <= 3; k++)
    {
      search->point = k < 3 ? kerf_mesh_corner (search->mesh, triangle, k)
                            : kerf_mesh_triangle_centre (search->mesh, triangle);
      if (kerf_box_tree_query (&search->tree, (KerfBox){ search->point, search->point }, misses_point,
                               search))
        return FALSE;
    }
  return TRUE;
}

/* Whether all of @from lies on @onto. Adds to @agreement the area that faces the same way, less the rest. */
static gboolean
is_covered (Search *search, const KerfBuckets *triangles, guint32 from, guint32 onto, const KerfJob *job,
            double *agreement)
{
  for (guint32 i = triangles->starts[from]; i < triangles->starts[from + 1]; i++)
    {
      if (kerf_job_is_cancelled (job) || !lies_on (search, triangles->items[i], onto))
        return FALSE;
      *agreement += kerf_vec3_dot (kerf_mesh_area_vector (search->mesh, triangles->items[i]),
                                   kerf_mesh_normal (search->mesh, search->found));
    }
  return TRUE;
}

KerfCopy *
kerf_repair_find_copies (const KerfMesh *mesh, const guint32 *labels, const KerfShell *shells,
                         guint32 n_shells, double tolerance, const KerfJob *job)
{
  Search search = { .mesh = mesh, .labels = labels, .tolerance = tolerance };
  g_autofree guint32 *leaders = find_suspects (&search, shells, n_shells, job);

  if (leaders == NULL)
    return NULL;

  g_auto (KerfBuckets) triangles = kerf_buckets_sort (labels, mesh->n_triangles, n_shells);
  g_autofree guint8 *suspect = kerf_new0 (guint8, n_shells);
  KerfCopy *copies = kerf_new (KerfCopy, n_shells);

  for (guint32 s = 0; s < n_shells; s++)
    if (leaders[s] != s)
      suspect[s] = suspect[leaders[s]] = TRUE;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (suspect[labels[t]])
      kerf_box_tree_add (&search.tree, kerf_box_grow (kerf_mesh_triangle_box (mesh, t), tolerance), t);
  kerf_box_tree_build (&search.tree);
  for (guint32 s = 0; s < n_shells; s++)
    {
      double agreement = 0;
      gboolean coincide = leaders[s] != s && is_covered (&search, &triangles, s, leaders[s], job, &agreement)
                          && is_covered (&search, &triangles, leaders[s], s, job, &agreement);

      copies[s] = coincide ? (KerfCopy){ leaders[s], agreement < 0 } : (KerfCopy){ s, FALSE };
    }
  kerf_box_tree_clear (&search.tree);
  return copies;
}

/* For each sheet, how many before it lie in the same place and face the same way; NULL if none does. */
static guint32 *
rank_sheets (const KerfMender *mender, const guint32 *labels, guint32 n_sheets)
{
  KerfMesh view = { .n_triangles = kerf_mender_count_triangles (mender),
                    .vertices = mender->faces->vertices.items,
                    .corners = mender->faces->corners.items };
  g_autofree KerfShell *sheets = kerf_mesh_measure_shells (&view, labels, n_sheets, mender->job);

  if (kerf_job_is_cancelled (mender->job))
    return NULL;

  g_autofree KerfCopy *copies =
      kerf_repair_find_copies (&view, labels, sheets, n_sheets, mender->crack_width, mender->job);

  if (copies == NULL)
    return NULL;

  g_autofree guint32 *counts = kerf_new0 (guint32, 2 * (size_t) n_sheets);
  guint32 *ranks = kerf_new (guint32, n_sheets);

  for (guint32 s = 0; s < n_sheets; s++)
    ranks[s] = counts[2 * copies[s].original + copies[s].reversed]++;
  return ranks;
}

/* For each sheet, whether it is a copy, and makes a closed surface with others of its rank. */
static guint8 *
find_closed_copies (const KerfMender *mender, const guint32 *labels, const guint32 *ranks, guint32 n_sheets)
{
  g_autofree guint32 *sets = kerf_sets_new (n_sheets);
  g_autofree gint32 *balances = kerf_new0 (gint32, mender->faces->corners.count);
  g_auto (KerfMap) firsts = { 0 }; /* the first half-edge of each rank on each edge */
  guint8 *closed = kerf_new (guint8, n_sheets);

  for (guint32 half = 0; half < mender->faces->corners.count && !kerf_job_is_cancelled_at (mender->job, half);
       half++)
    if (ranks[labels[half / 3]] > 0)
      {
        guint32 *first =
            kerf_map_insert (&firsts, kerf_map_pair (mender->edge_of[half], ranks[labels[half / 3]]));

        *first = MIN (*first, half);
        balances[*first] += kerf_mender_direction (mender, half);
        kerf_sets_join (sets, labels[half / 3], labels[*first / 3]);
      }
  for (guint32 s = 0; s < n_sheets; s++)
    closed[s] = ranks[s] > 0;
  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    if (balances[half] != 0)
      closed[kerf_sets_find (sets, labels[half / 3])] = FALSE;
  for (guint32 s = 0; s < n_sheets; s++)
    closed[s] = closed[kerf_sets_find (sets, s)];
  return closed;
}

/* Whether two triangles leave a shared edge together and face the same way, as copies do. */
static gboolean
has_doubled_wing (const KerfMender *mender)
{
  g_autofree guint32 *heads = NULL;
  g_autofree guint32 *links = NULL;

  for (guint32 half = 0; half < mender->faces->corners.count && !kerf_job_is_cancelled_at (mender->job, half);
       half++)
    {
      guint32 uses = kerf_mender_edge (mender, half)->uses;

      if (uses > MAX_WINGS)
        return TRUE;
      if (uses < 4 || kerf_mender_direction (mender, half) < 0)
        continue;
      if (heads == NULL)
        {
          heads = kerf_new_indices (mender->edges.count);
          links = kerf_new (guint32, mender->faces->corners.count);
        }
      links[half] = heads[mender->edge_of[half]];
      heads[mender->edge_of[half]] = half;
      for (guint32 other = links[half]; other != KERF_NONE; other = links[other])
        {
          KerfVec3 span = kerf_mender_span (mender, half);
          KerfVec3 a = kerf_vec3_cross (span, kerf_mender_span (mender, kerf_edge_next (half)));
          KerfVec3 b = kerf_vec3_cross (span, kerf_mender_span (mender, kerf_edge_next (other)));

          if (kerf_vec3_dot (a, b) > kerf_vec3_length (kerf_vec3_cross (a, b)))
            return TRUE;
        }
    }
  return FALSE;
}

static gboolean
drop_closed_copies (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender) || !has_doubled_wing (mender))
    return FALSE;

  guint32 n_sheets, count = kerf_mender_count_triangles (mender);
  g_autofree guint32 *labels = kerf_mender_label_sheets (mender, &n_sheets);
  g_autofree guint32 *ranks = rank_sheets (mender, labels, n_sheets);

  if (ranks == NULL)
    return FALSE;

  g_autofree guint8 *closed = find_closed_copies (mender, labels, ranks, n_sheets);
  g_autofree guint8 *dropped = kerf_new (guint8, count);

  for (guint32 t = 0; t < count; t++)
    dropped[t] = closed[labels[t]];
  return kerf_mender_drop (mender, dropped, KERF_FLAW_DUPLICATE);
}

/* Copies of a shell that share edges cannot be told apart as shells, but their sheets can. Dropping one copy
 * joins the sheets of the others, which may then match a third. */
void
kerf_mender_drop_copied_sheets (KerfMender *mender)
{
  while (drop_closed_copies (mender))
    continue;
}
