/* The cuts found are made once more, as one list, exactly as the caller will make them. If a piece then
 * fails to fit, the search goes on from there. */
#include "split/split.h"

#include "base/number.h"
#include "base/parallel.h"
#include "pack/fit.h"
#include "split/search-private.h"

#define MAX_SEARCHES 4

/* How far a fitted joint may stand out, as fractions of the build volume's shortest side, and in mm. */
#define JOINT_FRACTION 0.04
#define MOST_JOINT_FRACTION 0.1
#define MAX_PROTRUSION 15.0

KerfSplitOptions
kerf_split_options_default (KerfVec3 build_volume)
{
  KerfCut cut = kerf_cut_default ((KerfPlane){ .normal = kerf_vec3_axis (2) }, KERF_JOINT_STAIR);

  return (KerfSplitOptions){ .packing = kerf_pack_options_default (build_volume),
                             .joint = cut.joint,
                             .dowels = cut.dowels };
}

gboolean
kerf_split_options_check (const KerfSplitOptions *options, GError **error)
{
  KerfVec3 along = kerf_vec3_normalize (options->joint.along);
  KerfCut cut = { .plane.normal = kerf_vec3_perpendicular (along),
                  .joint = options->joint,
                  .dowels = options->dowels };

  if (options->dowels.mode == KERF_DOWELS_PLACED)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("Dowels can be placed by hand only once the planes are known."));
  return kerf_pack_options_check (&options->packing, error) && kerf_cut_check (&cut, error);
}

static KerfSplitConstraints
choose_target (const KerfSplitOptions *options)
{
  KerfVec3 max_size = kerf_usable_size (options->packing.build_volume, options->packing.margin);
  double shortest = MIN (max_size.x, MIN (max_size.y, max_size.z));
  KerfJoint joint = options->joint;

  if (joint.kind == KERF_JOINT_FLAT)
    return (KerfSplitConstraints){ .max_size = max_size };
  if (joint.height == 0)
    return (KerfSplitConstraints){ .max_size = max_size,
                                   .protrusion = MIN (JOINT_FRACTION * shortest, MAX_PROTRUSION),
                                   .max_protrusion = MIN (MOST_JOINT_FRACTION * shortest, MAX_PROTRUSION) };

  /* A guess is enough for the open sizes: the real cuts show what the joint takes. */
  joint.steps = joint.steps ? joint.steps : 4;
  joint.width = joint.width > 0 ? joint.width : max_size.x / joint.steps;
  return (KerfSplitConstraints){ .max_size = max_size,
                                 .protrusion = kerf_joint_get_reach (&joint),
                                 .max_protrusion = kerf_joint_get_reach (&joint) };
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
make_cuts (const KerfMesh *const *meshes, const guint32 *groups, guint n_meshes, const GArray *cuts,
           const KerfJob *job, GError **error)
{
  g_autofree KerfCut *plain = kerf_copy (KerfCut, cuts->data, cuts->len);

  for (guint i = 0; i < cuts->len; i++)
    plain[i].dowels.mode = KERF_DOWELS_NONE;
  return kerf_cut_meshes (meshes, groups, n_meshes, plain, cuts->len, FALSE, job, error);
}

static void
test_piece (size_t index, size_t end, void *data)
{
  const KerfSearch *search = data;

  search->fits[index] =
      kerf_mesh_fit (search->groups->pdata[index], search->target.max_size, search->job, NULL, NULL)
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
check_feasible (const KerfSearch *search, GError **error)
{
  KerfVec3 max_size = search->target.max_size;
  double fewest = 0;

  for (guint i = 0; i < search->groups->len && fewest <= KERF_MAX_SPLIT_PIECES; i++)
    if (!search->fits[i])
      fewest += fmax (2, kerf_estimate_fewest_pieces (search->groups->pdata[i], max_size,
                                                      KERF_MAX_SPLIT_PIECES + 1, search->job));
  if (fewest > KERF_MAX_SPLIT_PIECES)
    return fail_for_too_many (search->options->packing.build_volume, error);
  if (max_size.at[kerf_vec3_longest_axis (max_size)] <= KERF_CRUMB_SIZE)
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

/* Appends to @cuts those that make the misfits of @search fit. */
static gboolean
add_cuts (GArray *cuts, const KerfSearch *search, const KerfJob *job, GError **error)
{
  const KerfSplitOptions *options = search->options;
  g_autoptr (GArray) found = NULL;
  gboolean too_many = FALSE;

  if (!check_feasible (search, error))
    return FALSE;
  found = kerf_choose_cuts (search, job, &too_many);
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
kerf_split_find_cuts (const KerfMesh *const *meshes, const guint32 *groups, guint n_meshes,
                      const KerfCut *earlier_cuts, guint n_earlier_cuts, const KerfSplitOptions *options,
                      const KerfJob *job, GError **error)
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
      g_autoptr (KerfCutResult) result = make_cuts (meshes, groups, n_meshes, cuts, &silent, error);
      g_autofree gboolean *fits = result ? g_new0 (gboolean, result->n_groups) : NULL;
      g_autoptr (GPtrArray) merged = result ? kerf_cut_result_merge_groups (result) : NULL;
      gboolean all_fit = TRUE;

      if (!result)
        return NULL;
      search.result = result;
      search.groups = merged;
      search.fits = fits;
      kerf_parallel_for (result->n_groups, 1, &silent, test_piece, &search);
      if (!kerf_job_check (&guarded, error))
        return NULL;
      for (guint i = 0; i < result->n_groups; i++)
        all_fit &= fits[i];
      if (all_fit)
        break;
      if (n_searches == MAX_SEARCHES ? !fail_for_no_way (error)
                                     : !add_cuts (cuts, &search, &searching, error))
        return NULL;
    }
  kerf_job_report (job, 1);
  return g_steal_pointer (&cuts);
}
