#include "split/choose-private.h"

#include "pack/fit.h"
#include "split/anchor-private.h"
#include "split/beam-private.h"

/* No one guess at the pieces to come suits both boxy and rounded shapes. */
#define BOXY_GRID_WEIGHT 0.6
#define ROUNDED_GRID_WEIGHT 0.2

/* Beyond these, comparing several results takes longer than it is worth. */
#define MAX_PIECES_COMPARED 100
#define MAX_TRIANGLES_COMPARED 500000

typedef struct
{
  const KerfPartition *partition; /* NULL if there is none */
  guint n_builds;
} Choice;

static KerfPartition *
start_partition (const KerfSplitEvaluation *survey, const KerfSearch *search)
{
  KerfPartition *partition = kerf_partition_new ();

  for (guint i = 0; i < survey->result->n_pieces && !kerf_job_is_cancelled (survey->search->job); i++)
    if (!survey->fits[i])
      {
        const KerfPiece *piece = &survey->result->pieces[i];
        KerfScope scope = { .only_nearest = survey->result->n_pieces > 1 };

        for (guint cut = 0; cut < survey->result->n_cuts; cut++)
          if (piece->sides[cut] != 0)
            scope = (KerfScope){ piece->sides[cut], cut, TRUE };
        if (scope.only_nearest)
          scope.point = kerf_find_anchor (survey->result, i, survey->search->job);
        kerf_partition_add_leaf (partition, kerf_node_new_root (search, piece->mesh), scope);
      }
  return partition;
}

static guint
count_builds (const KerfPartition *partition, const KerfSplitEvaluation *survey, const KerfJob *job)
{
  g_autoptr (GPtrArray) meshes = g_ptr_array_new ();
  g_autofree KerfPlacement *placements = NULL;

  for (guint i = 0; i < partition->leaves->len; i++)
    g_ptr_array_add (meshes, g_array_index (partition->leaves, KerfLeaf, i).node->mesh);
  for (guint i = 0; i < survey->result->n_pieces; i++)
    if (survey->fits[i])
      g_ptr_array_add (meshes, survey->result->pieces[i].mesh);

  placements = g_new (KerfPlacement, meshes->len);
  if (!kerf_pack ((const KerfMesh *const *) meshes->pdata, meshes->len, &survey->search->options->packing,
                  job, placements, NULL))
    return KERF_MAX_PACKED_PIECES;
  return kerf_placements_count_builds (placements, meshes->len);
}

/* Returns FALSE if it gave up for the limit on pieces. */
static gboolean
run_beam (const KerfSplitEvaluation *survey, double grid_weight, gboolean upright, KerfJob job,
          GPtrArray *finished)
{
  KerfSearch search = *survey->search;
  KerfPartition *start;

  search.target.grid_weight = grid_weight;
  search.target.upright = upright;
  start = start_partition (survey, &search);
  if (!kerf_job_is_cancelled (&job))
    return kerf_beam_search (start, &search, &job, finished);
  kerf_partition_free (start);
  return TRUE;
}

/* The first of @partitions that takes the fewest builds. */
static Choice
choose_fewest_builds (const GPtrArray *partitions, const KerfSplitEvaluation *survey, KerfJob job)
{
  Choice best = { 0 };

  for (guint i = 0; i < partitions->len && best.n_builds != 1; i++)
    {
      KerfJob stage = kerf_job_stage (&job, (double) i / partitions->len, (i + 1.0) / partitions->len);
      guint n_builds = count_builds (partitions->pdata[i], survey, &stage);

      if (!best.partition || n_builds < best.n_builds)
        best = (Choice){ partitions->pdata[i], n_builds };
    }
  return best;
}

static gboolean
has_perched_piece (const KerfPartition *partition, const KerfSearch *search)
{
  for (guint i = 0; i < partition->leaves->len; i++)
    if (!kerf_mesh_fits_on_a_side (g_array_index (partition->leaves, KerfLeaf, i).node->mesh,
                                   search->target.room, search->job))
      return TRUE;
  return FALSE;
}

static gboolean
is_large (const KerfSplitEvaluation *survey)
{
  KerfVec3 room = survey->search->target.room;
  double n_pieces = 0, n_triangles = 0;

  for (guint i = 0; i < survey->result->n_pieces && n_pieces <= MAX_PIECES_COMPARED; i++)
    {
      const KerfMesh *mesh = survey->result->pieces[i].mesh;

      /* Real splits take about twice the least count. */
      n_pieces +=
          survey->fits[i]
              ? 1
              : 2 * kerf_estimate_fewest_pieces (mesh, room, MAX_PIECES_COMPARED, survey->search->job);
      n_triangles += mesh->n_triangles;
    }
  return n_pieces > MAX_PIECES_COMPARED || n_triangles > MAX_TRIANGLES_COMPARED;
}

GArray *
kerf_choose_cuts (const KerfSplitEvaluation *survey, const KerfJob *job, gboolean *out_too_many)
{
  g_autoptr (GPtrArray) fewest = g_ptr_array_new_with_free_func (kerf_partition_free);
  g_autoptr (GPtrArray) upright = g_ptr_array_new_with_free_func (kerf_partition_free);
  gboolean large = is_large (survey);
  const KerfPartition *first;
  Choice best, steady = { 0 };

  *out_too_many =
      !run_beam (survey, BOXY_GRID_WEIGHT, FALSE, kerf_job_stage (job, 0, large ? 1 : 0.35), fewest);
  first = fewest->len ? fewest->pdata[0] : NULL;
  if (large)
    return first ? g_array_ref (first->cuts) : NULL;
  if (!first || first->cuts->len > 1)
    run_beam (survey, ROUNDED_GRID_WEIGHT, FALSE, kerf_job_stage (job, 0.35, 0.7), fewest);
  best = choose_fewest_builds (fewest, survey, kerf_job_stage (job, 0.7, 0.8));
  if (!best.partition)
    return NULL;

  /* A piece perched on a corner does not rest on the bed but on supports. Pieces that lie flat are better,
   * as long as they save a build for each piece that they add. */
  if (has_perched_piece (best.partition, survey->search))
    {
      run_beam (survey, BOXY_GRID_WEIGHT, TRUE, kerf_job_stage (job, 0.8, 0.95), upright);
      steady = choose_fewest_builds (upright, survey, kerf_job_stage (job, 0.95, 1));
    }
  if (steady.partition
      && steady.partition->leaves->len + steady.n_builds <= best.partition->leaves->len + best.n_builds)
    best = steady;
  return g_array_ref (best.partition->cuts);
}
