/* The cuts found are made once more, as one list, exactly as the caller will make them. If a piece then
 * fails to fit, the search goes on from there. */
#include "split/split.h"

#include "base/parallel.h"
#include "split/anchor.h"
#include "split/beam.h"
#include "split/fit.h"

#define MAX_SEARCHES 4

/* Beyond these, comparing several results takes longer than it is worth. */
#define MAX_PIECES_COMPARED 100
#define MAX_TRIANGLES_COMPARED 500000

/* How far a fitted joint may stand out, as shares of the room's shortest side, and in mm. */
#define JOINT_SHARE 0.04
#define MOST_JOINT_SHARE 0.1
#define MAX_REACH 15.0

typedef struct
{
  const KerfCutResult *result;
  const KerfSearch *search;
  gboolean *fits;
} Survey;

KerfSplitOptions
kerf_split_options_default (KerfVec3 build_volume)
{
  KerfCut cut = kerf_cut_default ((KerfPlane){ .normal = kerf_vec3_axis (2) }, KERF_JOINT_STAIR);

  return (KerfSplitOptions){ kerf_pack_options_default (build_volume), cut.joint, cut.dowels };
}

gboolean
kerf_split_options_check (const KerfSplitOptions *options, GError **error)
{
  KerfVec3 along = kerf_vec3_normalize (options->joint.along);
  KerfCut cut = { { .normal = kerf_vec3_perpendicular (along) }, options->joint, options->dowels };

  if (options->dowels.mode == KERF_DOWELS_PLACED)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _("Dowels can be placed by hand only once the planes are known."));
  return kerf_pack_options_check (&options->packing, error) && kerf_cut_check (&cut, error);
}

static KerfTarget
choose_target (const KerfSplitOptions *options)
{
  KerfVec3 room = kerf_room_within (options->packing.build_volume, options->packing.margin);
  double shortest = MIN (room.x, MIN (room.y, room.z));
  KerfJoint joint = options->joint;

  if (joint.kind == KERF_JOINT_FLAT)
    return (KerfTarget){ room, 0, 0 };
  if (joint.height == 0)
    return (KerfTarget){ room, MIN (JOINT_SHARE * shortest, MAX_REACH),
                         MIN (MOST_JOINT_SHARE * shortest, MAX_REACH) };

  /* A guess is enough for the open sizes: the real cuts show what the joint takes. */
  joint.steps = joint.steps ? joint.steps : 4;
  joint.width = joint.width > 0 ? joint.width : room.x / joint.steps;
  return (KerfTarget){ room, kerf_joint_get_reach (&joint), kerf_joint_get_reach (&joint) };
}

static GArray *
keep_locked (const KerfCut *cuts, guint n_cuts)
{
  GArray *locked = g_array_new (FALSE, FALSE, sizeof (KerfCut));

  g_array_append_vals (locked, cuts, n_cuts);
  for (guint i = n_cuts; i-- > 0;)
    if (!cuts[i].locked)
      kerf_cuts_remove (locked, i);
  return locked;
}

/* Sockets change no piece's hull, so they are left out. */
static KerfCutResult *
make_cuts (const KerfMesh *const *meshes, guint n_meshes, const GArray *cuts, const KerfJob *job,
           GError **error)
{
  g_autofree KerfCut *plain = kerf_copy (KerfCut, cuts->data, cuts->len);

  for (guint i = 0; i < cuts->len; i++)
    plain[i].dowels.mode = KERF_DOWELS_NONE;
  return kerf_cut_meshes (meshes, n_meshes, plain, cuts->len, FALSE, job, error);
}

static void
survey_piece (size_t index, size_t end, void *data)
{
  const Survey *survey = data;

  survey->fits[index] = kerf_mesh_fit (survey->result->pieces[index].mesh, survey->search->target.room,
                                       survey->search->job, NULL)
                        != KERF_FIT_NONE;
}

static gboolean
fail_for_too_many (KerfVec3 volume, GError **error)
{
  /* Translators: a build volume's three sides, then a number in the hundreds. */
  return kerf_fail (
      error, KERF_ERROR_LIMIT,
      _("A build volume of %g × %g × %g mm would take more than %u pieces, which is the limit. Check the part’s units, scale it down or choose a larger machine."),
         volume.x, volume.y, volume.z, KERF_MAX_SPLIT_PIECES);
}

static gboolean
check_feasible (const Survey *survey, GError **error)
{
  KerfVec3 room = survey->search->target.room;
  double fewest = 0;

  for (guint i = 0; i < survey->result->n_pieces && fewest <= KERF_MAX_SPLIT_PIECES; i++)
    if (!survey->fits[i])
      fewest += fmax (2, kerf_estimate_fewest_pieces (survey->result->pieces[i].mesh, room,
                                                      KERF_MAX_SPLIT_PIECES + 1, survey->search->job));
  if (fewest > KERF_MAX_SPLIT_PIECES)
    return fail_for_too_many (survey->search->options->packing.build_volume, error);
  if (room.at[kerf_vec3_longest_axis (room)] <= KERF_CRUMB_SIZE)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _("This build volume holds only crumbs of under %g mm. Choose a larger machine."),
                         KERF_CRUMB_SIZE);
  return TRUE;
}

static KerfPartition *
start_partition (const Survey *survey, const KerfSearch *search)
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
count_builds (const KerfPartition *partition, const Survey *survey, const KerfJob *job)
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
    return G_MAXUINT;
  return kerf_placements_count_builds (placements, meshes->len);
}

/* The first of @partitions that takes the fewest builds. */
static const KerfPartition *
choose_partition (const GPtrArray *partitions, const Survey *survey, const KerfJob *job)
{
  const KerfPartition *best = partitions->pdata[0];
  guint count = partitions->len, fewest = G_MAXUINT;

  if (count == 1 || best->leaves->len + survey->result->n_pieces > MAX_PIECES_COMPARED)
    return best;
  for (guint i = 0; i < count && fewest > 1; i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / count, (i + 1.0) / count);
      guint n_builds = count_builds (partitions->pdata[i], survey, &stage);

      if (n_builds < fewest)
        {
          fewest = n_builds;
          best = partitions->pdata[i];
        }
    }
  return best;
}

static gboolean
fail_for_no_way (GError **error)
{
  return kerf_fail (
      error, KERF_ERROR_IMPOSSIBLE,
      _("No cuts were found that make every piece fit without leaving crumbs. Try smaller joints or a smaller margin, or place a plane by hand and lock it."));
}

/* No one guess suits both rounded and boxy shapes, so the search runs with two, unless that takes too long
 * or cannot help. */
static GPtrArray *
find_partitions (const Survey *survey, const KerfJob *job, gboolean *out_too_many)
{
  static const double grid_weights[] = { 0.6, 0.2 };
  GPtrArray *finished = g_ptr_array_new_with_free_func (kerf_partition_free);
  guint n_runs = G_N_ELEMENTS (grid_weights);

  for (guint run = 0; run < n_runs && !*out_too_many; run++)
    {
      KerfSearch search = *survey->search;
      KerfPartition *start;
      KerfJob stage;
      guint n_solids, n_triangles = 0;

      search.target.grid_weight = grid_weights[run];
      start = start_partition (survey, &search);
      n_solids = start->leaves->len;
      if (kerf_job_is_cancelled (job))
        {
          kerf_partition_free (start);
          break;
        }
      for (guint i = 0; i < n_solids; i++)
        n_triangles += g_array_index (start->leaves, KerfLeaf, i).node->mesh->n_triangles;
      if (start->score > MAX_PIECES_COMPARED || n_triangles > MAX_TRIANGLES_COMPARED)
        n_runs = run + 1;

      stage = kerf_job_stage (job, (double) run / n_runs, (run + 1.0) / n_runs);
      *out_too_many = !kerf_beam_search (start, &search, &stage, finished);
      if (finished->len > 0 && ((const KerfPartition *) finished->pdata[0])->leaves->len == 2 * n_solids)
        break;
    }
  return finished;
}

/* Appends to @cuts those that make the misfits of @survey fit. */
static gboolean
add_cuts (GArray *cuts, const Survey *survey, const KerfJob *job, GError **error)
{
  KerfJob searching = kerf_job_stage (job, 0, 0.85), packing = kerf_job_stage (job, 0.85, 1);
  g_autoptr (GPtrArray) partitions = NULL;
  const KerfPartition *best;
  gboolean too_many = FALSE;

  if (!check_feasible (survey, error))
    return FALSE;
  partitions = find_partitions (survey, &searching, &too_many);
  if (!kerf_job_check (job, error))
    return FALSE;
  if (partitions->len == 0)
    return too_many ? fail_for_too_many (survey->search->options->packing.build_volume, error)
                    : fail_for_no_way (error);

  best = choose_partition (partitions, survey, &packing);
  for (guint i = 0; i < best->cuts->len; i++)
    {
      KerfCut cut = g_array_index (best->cuts, KerfCut, i);

      cut.dowels = survey->search->options->dowels;
      g_array_append_val (cuts, cut);
    }
  return kerf_job_check (job, error);
}

GArray *
kerf_split_find_cuts (const KerfMesh *const *meshes, guint n_meshes, const KerfCut *earlier_cuts,
                      guint n_earlier_cuts, const KerfSplitOptions *options, const KerfJob *job,
                      GError **error)
{
  g_autoptr (GArray) cuts = keep_locked (earlier_cuts, n_earlier_cuts);
  KerfJob silent = kerf_job_stage (job, 0, 0), searching = kerf_job_stage (job, 0.02, 0.95);
  KerfSearch search = { .options = options, .job = &silent };

  if (!kerf_split_options_check (options, error))
    return NULL;
  search.target = choose_target (options);

  for (guint n_searches = 0;; n_searches++)
    {
      g_autoptr (KerfCutResult) result = make_cuts (meshes, n_meshes, cuts, &silent, error);
      g_autofree gboolean *fits = result ? g_new0 (gboolean, result->n_pieces) : NULL;
      Survey survey = { result, &search, fits };
      gboolean all_fit = TRUE;

      if (!result)
        return NULL;
      search.n_fixed_cuts = cuts->len;
      kerf_parallel_for (result->n_pieces, 1, &silent, survey_piece, &survey);
      if (!kerf_job_check (job, error))
        return NULL;
      for (guint i = 0; i < result->n_pieces; i++)
        all_fit &= fits[i];
      if (all_fit)
        break;
      if (n_searches == MAX_SEARCHES ? !fail_for_no_way (error)
                                     : !add_cuts (cuts, &survey, &searching, error))
        return NULL;
    }
  kerf_job_report (job, 1);
  return g_steal_pointer (&cuts);
}
