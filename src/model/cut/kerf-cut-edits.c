#include "cut/kerf-cut-edits.h"

/* Millimetres within the plane: far less than any drag, and far more than rounding. */
#define SAME_POINT 1e-3

/* A face that a person picks is only approximate. The slack is in millimetres. */
#define PARALLEL_COSINE 0.999
#define TREAD_SLACK 0.01

/* Planes this nearly parallel, and within this fraction of the part's diagonal, look like one. */
#define SAME_PLANE_COSINE 0.9999
#define SAME_PLANE_FRACTION 1e-3

static gboolean
has_plane (const GArray *cuts, KerfPlane plane, double tolerance)
{
  for (guint i = 0; i < cuts->len; i++)
    {
      KerfPlane other = g_array_index (cuts, KerfCut, i).plane;

      if (fabs (kerf_vec3_dot (kerf_vec3_normalize (other.normal), plane.normal)) > SAME_PLANE_COSINE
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
  double tolerance = SAME_PLANE_FRACTION * kerf_box_diagonal (kerf_bodies_get_box (bodies));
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

static gboolean
is_in_line (KerfVec3 a, KerfVec3 b, KerfVec3 direction)
{
  return kerf_vec3_length (kerf_vec3_cross (kerf_vec3_sub (a, b), direction)) < SAME_POINT;
}

guint
kerf_dowels_list (const KerfDowels *dowels, const KerfCutReport *report,
                  KerfDowel out_dowels[KERF_MAX_DOWELS])
{
  KerfDowels placed = *dowels;

  kerf_dowels_freeze_auto_values (&placed, report);
  for (guint i = 0; i < placed.count; i++)
    {
      out_dowels[i] = (KerfDowel){ placed.places[i], KERF_DOWEL_SOUND };

      /* The report knows the height and the state of those that have not moved. */
      for (guint k = 0; report != NULL && k < report->n_dowels; k++)
        if (is_in_line (report->dowels[k].centre, placed.places[i], report->plane.normal))
          out_dowels[i] = report->dowels[k];
    }
  return placed.count;
}

gboolean
kerf_pick_is_on_tread (KerfPlane pick, const KerfCutReport *report)
{
  double max_distance = kerf_joint_get_reach (&report->joint) + report->joint.clearance + TREAD_SLACK;

  return fabs (kerf_vec3_dot (pick.normal, report->plane.normal)) >= PARALLEL_COSINE
         && fabs (kerf_plane_distance (report->plane, pick.point)) <= max_distance;
}
