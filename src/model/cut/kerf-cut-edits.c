#include "cut/kerf-cut-edits.h"

/* Millimetres within the plane: far less than any drag, and far more than rounding. */
#define SAME_PLACE 1e-3

/* A face that a person picks is only approximate. The slack is in millimetres. */
#define PARALLEL_COSINE 0.999
#define TREAD_SLACK 0.01

static gboolean
is_in_line (KerfVec3 a, KerfVec3 b, KerfVec3 direction)
{
  return kerf_vec3_length (kerf_vec3_cross (kerf_vec3_sub (a, b), direction)) < SAME_PLACE;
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
kerf_dowels_add (KerfDowels *dowels, KerfVec3 place)
{
  if (dowels->count >= KERF_MAX_DOWELS)
    return FALSE;
  dowels->places[dowels->count++] = place;
  return TRUE;
}

gboolean
kerf_dowels_remove (KerfDowels *dowels, guint index)
{
  if (index >= dowels->count)
    return FALSE;
  dowels->count--;
  for (guint i = index; i < dowels->count; i++)
    dowels->places[i] = dowels->places[i + 1];
  return TRUE;
}

gboolean
kerf_face_is_tread (KerfPlane face, const KerfCutReport *report)
{
  double reach = kerf_joint_get_reach (&report->joint) + report->joint.clearance + TREAD_SLACK;

  return fabs (kerf_vec3_dot (face.normal, report->plane.normal)) >= PARALLEL_COSINE
         && fabs (kerf_plane_distance (report->plane, face.point)) <= reach;
}
