/* The cuts found are made once more, as one list, exactly as the caller will make them. If a piece then
 * fails to fit, the search goes on from there. */
#include "split/split.h"

#include "base/number.h"
#include "base/parallel.h"
#include "pack/fit.h"
#include "split/choose-private.h"

#define MAX_SEARCHES 4

/* How far a fitted joint may stand out, as shares of the room's shortest side, and in mm. */
#define JOINT_SHARE 0.04
#define MOST_JOINT_SHARE 0.1
#define MAX_REACH 15.0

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
                      _ ("Dowels can be placed by hand only once the planes are known."));
  return kerf_pack_options_check (&options->packing, error) && kerf_cut_check (&cut, error);
}

static KerfSplitConstraints
choose_target (const KerfSplitOptions *options)
{
  KerfVec3 room = kerf_room_within (options->packing.build_volume, options->packing.margin);
  double shortest = MIN (room.x, MIN (room.y, room.z));
  KerfJoint joint = options->joint;

  if (joint.kind == KERF_JOINT_FLAT)
    return (KerfSplitConstraints){ room, 0, 0 };
  if (joint.height == 0)
    return (KerfSplitConstraints){ room, MIN (JOINT_SHARE * shortest, MAX_REACH),
                                   MIN (MOST_JOINT_SHARE * shortest, MAX_REACH) };

  /* A guess is enough for the open sizes: the real cuts show what the joint takes. */
  joint.steps = joint.steps ? joint.steps : 4;
  joint.width = joint.width > 0 ? joint.width : room.x / joint.steps;
  return (KerfSplitConstraints){ room, kerf_joint_get_reach (&joint), kerf_joint_get_reach (&joint) };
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
  const KerfSplitEvaluation *survey = data;

  survey->fits[index] = kerf_mesh_fit (survey->result->pieces[index].mesh, survey->search->target.room,
                                       survey->search->job, NULL, NULL)
                        != KERF_FIT_NONE;
}

static gboolean
fail_for_too_many (KerfVec3 volume, GError **error)
{
  /* Translators: a build volume's three sides, then a number in the hundreds. */
  return kerf_fail (
      error, KERF_ERROR_LIMIT,
      _ ("A build volume of %s × %s × %s mm would take more than %u pieces, which is the limit. Check the part’s units, scale it down or choose a larger machine."),
      kerf_format_significant (volume.x, 6).text, kerf_format_significant (volume.y, 6).text,
      kerf_format_significant (volume.z, 6).text, KERF_MAX_SPLIT_PIECES);
}

static gboolean
check_feasible (const KerfSplitEvaluation *survey, GError **error)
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
                      _ ("This build volume holds only crumbs of under %g mm. Choose a larger machine."),
                      KERF_CRUMB_SIZE);
  return TRUE;
}

static gboolean
fail_for_no_way (GError **error)
{
  return kerf_fail (
      error, KERF_ERROR_IMPOSSIBLE,
      _ ("No cuts were found that make every piece fit without leaving crumbs. Try smaller joints or a smaller margin, or place a plane by hand and lock it."));
}

/* Appends to @cuts those that make the misfits of @survey fit. */
static gboolean
add_cuts (GArray *cuts, const KerfSplitEvaluation *survey, const KerfJob *job, GError **error)
{
  const KerfSplitOptions *options = survey->search->options;
  g_autoptr (GArray) found = NULL;
  gboolean too_many = FALSE;

  if (!check_feasible (survey, error))
    return FALSE;
  found = kerf_choose_cuts (survey, job, &too_many);
  if (!kerf_job_check (job, error))
    return FALSE;
  if (!found)
    return too_many ? fail_for_too_many (options->packing.build_volume, error) : fail_for_no_way (error);

  for (guint i = 0; i < found->len; i++)
    g_array_index (found, KerfCut, i).dowels = options->dowels;
  g_array_append_vals (cuts, found->data, found->len);
  return TRUE;
}

GArray *
kerf_split_find_cuts (const KerfMesh *const *meshes, guint n_meshes, const KerfCut *earlier_cuts,
                      guint n_earlier_cuts, const KerfSplitOptions *options, const KerfJob *job,
                      GError **error)
{
  g_autoptr (GArray) cuts = keep_locked (earlier_cuts, n_earlier_cuts);
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  KerfJob silent = kerf_job_stage (&guarded, 0, 0), searching = kerf_job_stage (&guarded, 0.02, 0.95);
  KerfSearch search = { .options = options, .job = &silent };

  if (!kerf_split_options_check (options, error))
    return NULL;
  search.target = choose_target (options);

  for (guint n_searches = 0;; n_searches++)
    {
      g_autoptr (KerfCutResult) result = make_cuts (meshes, n_meshes, cuts, &silent, error);
      g_autofree gboolean *fits = result ? g_new0 (gboolean, result->n_pieces) : NULL;
      KerfSplitEvaluation survey = { result, &search, fits };
      gboolean all_fit = TRUE;

      if (!result)
        return NULL;
      search.n_fixed_cuts = cuts->len;
      kerf_parallel_for (result->n_pieces, 1, &silent, survey_piece, &survey);
      if (!kerf_job_check (&guarded, error))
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
