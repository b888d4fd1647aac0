#include "split/search-private.h"

/* Pieces are held to a slightly smaller size, so that packing is sure to find a pose for each. */
#define SIZE_FACTOR 0.998

/* A sketch's hull lies a little inside the piece's. */
#define SKETCH_SIZE_FACTOR 0.993

/* A joint that gains less glue area than this over a flat cut is hardly one, and costs part of a piece. */
#define LEAST_GAIN 1.07
#define FLATNESS_PENALTY 0.2

/* A slanted seam is harder to print and to clamp, and gains its area by mere stretching, so it must be about
 * three times as strong to be chosen. */
#define SLANT_DISCOUNT 0.35

static KerfSplitConstraints
shrink_target (const KerfSearch *search, double kept)
{
  KerfSplitConstraints target = search->target;

  target.max_size = kerf_vec3_scale (target.max_size, kept);
  return target;
}

static KerfNode *
node_new (const KerfSearch *search, const KerfCutResult *result, guint group, const KerfMesh *mesh,
          KerfTransform natural, KerfTransform last_cut)
{
  KerfNode *node = g_atomic_rc_box_new0 (KerfNode);
  KerfSplitConstraints target = shrink_target (search, SIZE_FACTOR);
  const KerfTransform frames[] = { last_cut, natural };
  KerfExtent extent;

  node->result = kerf_cut_result_ref (result);
  node->group = group;
  node->mesh = kerf_mesh_ref (mesh);
  node->natural = natural;
  if (kerf_job_is_cancelled (search->job))
    return node;
  kerf_extent_init (&extent, mesh->vertices, mesh->n_vertices);
  node->estimate = kerf_estimate_pieces (&extent, &target, frames, 2, KERF_EFFORT_THOROUGH, search->job);
  return node;
}

KerfNode *
kerf_node_new_root (const KerfSearch *search, guint group)
{
  const KerfMesh *mesh = search->groups->pdata[group];
  KerfNode *node = node_new (search, search->result, group, mesh, kerf_find_natural_frame (mesh, search->job),
                             kerf_transform_identity ());

  node->estimate = MAX (node->estimate, 2);
  return node;
}

KerfNode *
kerf_node_ref (KerfNode *node)
{
  return g_atomic_rc_box_acquire (node);
}

static void
branch_clear (KerfBranch *branch)
{
  g_clear_pointer (&branch->parts[0], g_ptr_array_unref);
  g_clear_pointer (&branch->parts[1], g_ptr_array_unref);
}

static void
node_clear (gpointer data)
{
  KerfNode *node = data;

  for (guint i = 0; i < node->n_branches; i++)
    branch_clear (&node->branches[i]);
  g_free (node->branches);
  kerf_mesh_unref (node->mesh);
  kerf_cut_result_unref (node->result);
}

void
kerf_node_unref (gpointer node)
{
  g_atomic_rc_box_release_full (node, node_clear);
}

void
kerf_node_expand (KerfNode *node, const KerfSearch *search)
{
  KerfSplitConstraints target = shrink_target (search, SKETCH_SIZE_FACTOR);
  KerfCandidate candidates[KERF_MAX_CANDIDATES];

  g_assert (node->branches == NULL);
  node->n_branches = kerf_find_candidates (node->mesh, &target, &node->natural, search->job, candidates);
  node->branches = kerf_new (KerfBranch, node->n_branches);
  for (guint i = 0; i < node->n_branches; i++)
    node->branches[i] = (KerfBranch){ .candidate = candidates[i],
                                      .score = candidates[i].trial.estimate + candidates[i].penalty };
}

static KerfCut
design_cut (const KerfSearch *search, KerfPlane plane, double protrusion)
{
  KerfCut cut = kerf_cut_default (plane, search->options->joint.kind);

  cut.joint = search->options->joint;

  /* One direction cannot lie in every plane. */
  if (kerf_vec3_length (kerf_vec3_cross (kerf_vec3_normalize (cut.joint.along), plane.normal)) < 0.1)
    cut.joint.along = kerf_vec3 (0, 0, 0);
  if (cut.joint.max_reach == 0)
    cut.joint.max_reach = protrusion;
  return cut;
}

static gboolean
has_crumb (const GPtrArray *groups)
{
  for (guint i = 0; i < groups->len; i++)
    {
      KerfVec3 size = kerf_box_size (((const KerfMesh *) groups->pdata[i])->box);

      if (size.at[kerf_vec3_longest_axis (size)] <= 1.01 * KERF_CRUMB_SIZE)
        return TRUE;
    }
  return FALSE;
}

/* Counts in @n_misfits the parts below and above that are still too big. */
static KerfBranch
make_cut (const KerfNode *node, const KerfSearch *search, KerfCandidate candidate, guint n_misfits[2])
{
  KerfBranch branch = { .candidate = candidate,
                        .made = TRUE,
                        .score = INFINITY,
                        .cut = design_cut (search, candidate.trial.plane, candidate.protrusion) };
  g_autoptr (KerfCutResult) result =
      kerf_cut_once (node->result, node->group, &branch.cut, search->job, NULL);
  g_autoptr (GPtrArray) groups = result != NULL ? kerf_cut_result_merge_groups (result) : NULL;
  KerfVec3 normal = candidate.trial.plane.normal;
  KerfTransform frame =
      kerf_transform_into_plane ((KerfPlane){ .normal = normal }, kerf_vec3_perpendicular (normal));

  n_misfits[0] = n_misfits[1] = 0;
  if (!groups || groups->len < 2 || has_crumb (groups))
    return branch;

  branch.score = candidate.penalty;
  if (branch.cut.joint.kind != KERF_JOINT_FLAT
      && result->cuts[0].glue_area < LEAST_GAIN * result->cuts[0].flat_area)
    branch.score += FLATNESS_PENALTY;
  branch.strength = result->cuts[0].glue_area * candidate.trial.weakest_fraction * candidate.trial.squareness
                    * (1 - 0.9 * candidate.trial.flaw) * (candidate.slanted ? SLANT_DISCOUNT : 1);
  for (int side = 0; side < 2; side++)
    branch.parts[side] = g_ptr_array_new_with_free_func (kerf_node_unref);
  for (guint i = 0; i < groups->len; i++)
    {
      KerfNode *part = node_new (search, result, i, groups->pdata[i], node->natural, frame);
      int side = kerf_cut_result_get_sides (result, i)[0] > 0;

      g_ptr_array_add (branch.parts[side], part);
      branch.score += part->estimate;
      n_misfits[side] += part->estimate > 1;
    }
  return branch;
}

void
kerf_branch_make (KerfBranch *branch, const KerfNode *node, const KerfSearch *search)
{
  KerfCandidate candidate = branch->candidate;
  KerfPlane *plane = &candidate.trial.plane;
  double predicted = branch->score, nudge = 0.012 * kerf_vec3_length (search->target.max_size);
  guint n_misfits[2];
  int side;

  *branch = make_cut (node, search, candidate, n_misfits);
  if (branch->score < predicted + 0.5)
    return;

  /* A side shrinks when the plane moves into it, and a shallower joint breaks off less. */
  side = (n_misfits[1] > candidate.trial.n_misfits[1]) - (n_misfits[0] > candidate.trial.n_misfits[0]);
  if (side == 0 && candidate.protrusion == 0)
    return;
  plane->point = kerf_vec3_step (plane->point, plane->normal, side * nudge);
  if (side == 0)
    candidate.protrusion *= 0.6;

  KerfBranch retry = make_cut (node, search, candidate, n_misfits);
  gboolean is_clearly_better = retry.score < branch->score - 0.3;

  branch_clear (is_clearly_better ? branch : &retry);
  if (is_clearly_better)
    *branch = retry;
}
