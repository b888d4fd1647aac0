/* A piece is a set of solids that overlap, joined by union-find. Two solids overlap when a probe just behind
 * the surface of one lies deep inside the other. Candidate pairs come from their boxes or, where those mostly
 * meet, from the surfaces. */
#include "cutter/pieces-private.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/sets.h"
#include "cutter/solid-index-private.h"
#include "mesh/float32.h"
#include "mesh/measure.h"
#include "query/meeting.h"
#include "query/shells.h"

/* Boxes that a solid's box may meet, on average, before it pays to look at the surfaces. */
#define MAX_NEIGHBOURS 32

/* A flake is a few slivers where the cutter grazed the surface, so a large solid need not be measured. */
#define MAX_FLAKE_TRIANGLES 100000

typedef struct
{
  const KerfMesh *const *solids;
  guint32 *sets;
  double depth;
  const KerfJob *job;
} Overlaps;

static void
join_if_intruding (Overlaps *overlaps, guint32 guest, guint32 host)
{
  if (kerf_sets_find (overlaps->sets, guest) != kerf_sets_find (overlaps->sets, host)
      && kerf_solid_intrudes (overlaps->solids[guest], overlaps->solids[host], overlaps->depth,
                              overlaps->job))
    kerf_sets_join (overlaps->sets, guest, host);
}

static gboolean
boxes_mostly_meet (const GPtrArray *solids, const KerfBoxTree *boxes)
{
  g_auto (KerfIndices) near = { 0 };
  size_t n_pairs = 0, most = (size_t) MAX_NEIGHBOURS * solids->len;

  for (guint32 s = 0; s < solids->len && n_pairs <= most; s++)
    {
      kerf_box_tree_list (boxes, ((const KerfMesh *) solids->pdata[s])->box, &near);
      n_pairs += near.count;
    }
  return n_pairs > most;
}

static GPtrArray *
merge_overlapping (const GPtrArray *solids, double tolerance, const KerfJob *job)
{
  g_autofree guint32 *sets = kerf_sets_new (solids->len);
  Overlaps overlaps = { .solids = (const KerfMesh *const *) solids->pdata,
                        .sets = sets,
                        .depth = KERF_MIN_OVERLAP * tolerance,
                        .job = job };
  g_auto (KerfBoxTree) hosts = { 0 };
  g_auto (KerfIndices) near = { 0 };
  GPtrArray *pieces = kerf_mesh_array_new ();

  for (guint32 s = 0; s < solids->len; s++)
    kerf_box_tree_add (&hosts, kerf_box_grow (overlaps.solids[s]->box, -overlaps.depth), s);
  kerf_box_tree_build (&hosts);

  g_autoptr (KerfSolidIndex) index =
      boxes_mostly_meet (solids, &hosts) ? kerf_solid_index_new (overlaps.solids, solids->len, job) : NULL;

  for (guint32 guest = 0; guest < solids->len && !kerf_job_is_cancelled (job); guest++)
    {
      if (index != NULL)
        kerf_solid_index_list_near (index, guest, 2 * overlaps.depth, job, &near);
      else
        kerf_box_tree_list (&hosts, overlaps.solids[guest]->box, &near);
      for (size_t i = 0; i < near.count; i++)
        join_if_intruding (&overlaps, guest, near.items[i]);
    }

  guint32 n_pieces = kerf_sets_number (sets, solids->len);
  g_auto (KerfBuckets) members = kerf_buckets_sort (sets, solids->len, n_pieces);
  g_autofree const KerfMesh **sorted = kerf_new (const KerfMesh *, solids->len);

  for (guint32 s = 0; s < solids->len; s++)
    sorted[s] = overlaps.solids[members.items[s]];
  for (guint32 p = 0; p < n_pieces; p++)
    g_ptr_array_add (pieces, kerf_mesh_merge (sorted + members.starts[p], kerf_buckets_count (&members, p)));
  return pieces;
}

static gboolean
is_flake (const KerfMesh *solid, double tolerance)
{
  if (solid->n_triangles > MAX_FLAKE_TRIANGLES)
    return FALSE;

  KerfMeasures measures = kerf_mesh_measure (solid);

  return measures.volume <= tolerance * measures.area / 2;
}

static gboolean
has_several_shells (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;

  g_free (kerf_mesh_label_shells (mesh, job, &n_shells));
  return n_shells > 1;
}

GPtrArray *
kerf_mesh_separate_pieces (const KerfMesh *mesh, const KerfMesh *whole, double tolerance, const KerfJob *job,
                           GPtrArray *flakes)
{
  g_autoptr (KerfMesh) finished = kerf_mesh_round_to_float32 (mesh, job);
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (finished, job);
  g_autoptr (GPtrArray) kept = kerf_mesh_array_new ();

  for (guint s = 0; s < solids->len && !kerf_job_is_cancelled (job); s++)
    if (!is_flake (solids->pdata[s], tolerance))
      g_ptr_array_add (kept, kerf_mesh_ref (solids->pdata[s]));
    else if (flakes != NULL)
      g_ptr_array_add (flakes, kerf_mesh_ref (solids->pdata[s]));
  return kept->len > 1 && has_several_shells (whole, job) ? merge_overlapping (kept, tolerance, job)
                                                          : g_steal_pointer (&kept);
}
