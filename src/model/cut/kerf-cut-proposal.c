#include "cut/kerf-cut-proposal.h"

static gboolean
has_plane (const GArray *cuts, KerfPlane plane, double tolerance)
{
  for (guint i = 0; i < cuts->len; i++)
    {
      KerfPlane other = g_array_index (cuts, KerfCut, i).plane;

      if (fabs (kerf_vec3_dot (kerf_vec3_normalize (other.normal), plane.normal)) > 0.9999
          && fabs (kerf_plane_distance (plane, other.point)) < tolerance)
        return TRUE;
    }
  return FALSE;
}

static void
halve_longest_piece (const KerfCutResult *result, KerfPlane *plane)
{
  double longest = 0;

  for (guint i = 0; i < result->n_pieces; i++)
    {
      KerfBox box = result->pieces[i].mesh->box;
      int axis = kerf_vec3_longest_axis (kerf_box_size (box));

      if (kerf_box_size (box).at[axis] > longest)
        {
          longest = kerf_box_size (box).at[axis];
          *plane = (KerfPlane){ kerf_box_centre (box), kerf_vec3_axis (axis) };
        }
    }
}

KerfCut
kerf_cut_propose_next (const GPtrArray *bodies, const GArray *cuts, const KerfCutResult *result)
{
  double tolerance = 1e-3 * kerf_box_diagonal (kerf_bodies_get_box (bodies));
  KerfCut cut = kerf_step_cut_propose (bodies);

  if (result != NULL && has_plane (cuts, cut.plane, tolerance))
    halve_longest_piece (result, &cut.plane);
  for (int tries = 0; tries < 2 && has_plane (cuts, cut.plane, tolerance); tries++)
    cut.plane.normal = kerf_vec3_axis ((kerf_vec3_longest_axis (cut.plane.normal) + 1) % 3);
  return cut;
}

void
kerf_cut_adopt_joint (KerfCut *cut, const KerfCut *model)
{
  cut->joint = kerf_joint_default (model->joint.kind);
  cut->joint.clearance = model->joint.clearance;
  cut->joint.max_reach = model->joint.max_reach;
  cut->dowels = model->dowels;
  if (model->dowels.mode == KERF_DOWELS_PLACED)
    {
      cut->dowels.mode = KERF_DOWELS_SPREAD;
      cut->dowels.count = 0;
    }
}
