/* Runs the beam search in several ways, and chooses among what it finds. */
#include "pack/fit.h"
#include "query/bvh.h"
#include "split/search-private.h"

/* No one guess at the pieces to come is right for both boxy and rounded shapes. */
#define BOXY_GRID_WEIGHT 0.6
#define ROUNDED_GRID_WEIGHT 0.2

/* Beyond these, comparing several results takes longer than it is worth. */
#define MAX_PIECES_COMPARED 100
#define MAX_TRIANGLES_COMPARED 500000

#define N_ANCHOR_SAMPLES 64
#define ANCHOR_CLEARANCE 1.0 /* mm; more is no better */

typedef struct
{
  const KerfPartition *partition; /* NULL if there is none */
  guint n_builds;
} Choice;

/* A point of group @index that no other of the @groups touches, so that a scope can pick it out. */
static KerfVec3
find_anchor (const GPtrArray *groups, guint index, const KerfJob *job)
{
  const KerfMesh *mesh = groups->pdata[index];
  KerfVec3 anchor = mesh->vertices[0];
  double most = 0;

  for (guint sample = 0; sample < N_ANCHOR_SAMPLES && most < ANCHOR_CLEARANCE; sample++)
    {
      KerfVec3 point =
          kerf_mesh_triangle_centre (mesh, (guint64) sample * mesh->n_triangles / N_ANCHOR_SAMPLES);
      double clearance = ANCHOR_CLEARANCE;

      for (guint i = 0; i < groups->len; i++)
        if (i != index
            && kerf_box_overlaps (((const KerfMesh *) groups->pdata[i])->box,
                                  kerf_box_grow ((KerfBox){ point, point }, clearance)))
          {
            const KerfBvh *tree = kerf_mesh_get_bvh (groups->pdata[i], job);
            KerfHit hit;

            if (tree && kerf_bvh_nearest (tree, point, clearance, &hit))
              clearance = hit.distance;
          }
      if (clearance > most)
        {
          most = clearance;
          anchor = point;
        }
    }
  return anchor;
}

static KerfPartition *
start_partition (const KerfSearch *search)
{
  KerfPartition *partition = kerf_partition_new ();

  for (guint i = 0; i < search->groups->len && !kerf_job_is_cancelled (search->job); i++)
    if (!search->fits[i])
      {
        const gint8 *sides = kerf_cut_result_get_sides (search->result, i);
        KerfScope scope = { .only_nearest = search->groups->len > 1 };

        for (guint cut = 0; cut < search->result->n_cuts; cut++)
          if (sides[cut] != 0)
            scope = (KerfScope){ .side = sides[cut], .parent = cut, .only_nearest = TRUE };
        if (scope.only_nearest)
          scope.point = find_anchor (search->groups, i, search->job);
        kerf_partition_add_leaf (partition, kerf_node_new_root (search, i), scope);
      }
  return partition;
}

static guint
count_builds (const KerfPartition *partition, const KerfSearch *search, const KerfJob *job)
{
  g_autoptr (GPtrArray) meshes = g_ptr_array_new ();
  g_autofree KerfPlacement *placements = NULL;

  for (guint i = 0; i < partition->leaves->len; i++)
    g_ptr_array_add (meshes, g_array_index (partition->leaves, KerfLeaf, i).node->mesh);
  for (guint i = 0; i < search->groups->len; i++)
    if (search->fits[i])
      g_ptr_array_add (meshes, search->groups->pdata[i]);

  placements = g_new (KerfPlacement, meshes->len);
  if (!kerf_pack ((const KerfMesh *const *) meshes->pdata, meshes->len, &search->options->packing, job,
                  placements, NULL))
    return KERF_MAX_PACKED_PIECES;
  return kerf_placements_count_builds (placements, meshes->len);
}

/* Returns FALSE if it gave up for the limit on pieces. */
static gboolean
run_beam (const KerfSearch *common, double grid_weight, gboolean upright, KerfJob job, GPtrArray *finished)
{
  KerfSearch search = *common;
  KerfPartition *start;

  search.target.grid_weight = grid_weight;
  search.target.upright = upright;
  start = start_partition (&search);
  if (!kerf_job_is_cancelled (&job))
    return kerf_beam_search (start, &search, &job, finished);
  kerf_partition_free (start);
  return TRUE;
}

/* The first of @partitions that takes the fewest builds. */
static Choice
choose_fewest_builds (const GPtrArray *partitions, const KerfSearch *search, KerfJob job)
{
  Choice best = { 0 };

  for (guint i = 0; i < partitions->len && best.n_builds != 1; i++)
    {
      KerfJob stage = kerf_job_stage (&job, (double) i / partitions->len, (i + 1.0) / partitions->len);
      guint n_builds = count_builds (partitions->pdata[i], search, &stage);

      if (!best.partition || n_builds < best.n_builds)
        best = (Choice){ .partition = partitions->pdata[i], .n_builds = n_builds };
    }
  return best;
}

static gboolean
has_perched_piece (const KerfPartition *partition, const KerfSearch *search)
{
  for (guint i = 0; i < partition->leaves->len; i++)
    if (!kerf_mesh_fits_on_a_side (g_array_index (partition->leaves, KerfLeaf, i).node->mesh,
                                   search->target.max_size, search->job))
      return TRUE;
  return FALSE;
}

/* Whether several solids that move as one are among what must be cut. */
static gboolean
cuts_group (const KerfSearch *search)
{
  const KerfPiece *pieces = search->result->pieces;

  for (guint p = 0, n_seen = 0; p < search->result->n_pieces; p++)
    if (pieces[p].group == n_seen)
      n_seen++;
    else if (!search->fits[pieces[p].group])
      return TRUE;
  return FALSE;
}

static gboolean
is_large (const KerfSearch *search)
{
  KerfVec3 max_size = search->target.max_size;
  double n_pieces = 0, n_triangles = 0;

  for (guint i = 0; i < search->groups->len && n_pieces <= MAX_PIECES_COMPARED; i++)
    {
      const KerfMesh *mesh = search->groups->pdata[i];

      /* Real splits take about twice the least count. */
      n_pieces += search->fits[i]
                      ? 1
                      : 2 * kerf_estimate_fewest_pieces (mesh, max_size, MAX_PIECES_COMPARED, search->job);
      n_triangles += mesh->n_triangles;
    }
  return n_pieces > MAX_PIECES_COMPARED || n_triangles > MAX_TRIANGLES_COMPARED;
}

GArray *
kerf_choose_cuts (const KerfSearch *search, const KerfJob *job, gboolean *out_too_many)
{
  g_autoptr (GPtrArray) fewest = g_ptr_array_new_with_free_func (kerf_partition_free);
  g_autoptr (GPtrArray) upright = g_ptr_array_new_with_free_func (kerf_partition_free);
  gboolean large = is_large (search);
  const KerfPartition *first;
  Choice best, steady = { 0 };

  /* Supports cannot be broken out from between the solids of a group, and the end of a chain is no foot. */
  if (cuts_group (search))
    {
      KerfSearch level = *search;

      level.target.not_on_cut = TRUE;
      run_beam (&level, BOXY_GRID_WEIGHT, TRUE, kerf_job_stage (job, 0, 0.95), upright);
      if (upright->len > 0)
        return g_array_ref (((const KerfPartition *) upright->pdata[0])->cuts);
    }

  *out_too_many =
      !run_beam (search, BOXY_GRID_WEIGHT, FALSE, kerf_job_stage (job, 0, large ? 1 : 0.35), fewest);
  first = fewest->len ? fewest->pdata[0] : NULL;
  if (large)
    return first ? g_array_ref (first->cuts) : NULL;
  if (!first || first->cuts->len > 1)
    run_beam (search, ROUNDED_GRID_WEIGHT, FALSE, kerf_job_stage (job, 0.35, 0.7), fewest);
  best = choose_fewest_builds (fewest, search, kerf_job_stage (job, 0.7, 0.8));
  if (!best.partition)
    return NULL;

  /* A piece perched on a corner does not rest on the bed but on supports. Pieces that lie flat are better,
   * as long as they save a build for each piece that they add. */
  if (has_perched_piece (best.partition, search))
    {
      run_beam (search, BOXY_GRID_WEIGHT, TRUE, kerf_job_stage (job, 0.8, 0.95), upright);
      steady = choose_fewest_builds (upright, search, kerf_job_stage (job, 0.95, 1));
    }
  if (steady.partition
      && steady.partition->leaves->len + steady.n_builds <= best.partition->leaves->len + best.n_builds)
    best = steady;
  return g_array_ref (best.partition->cuts);
}
