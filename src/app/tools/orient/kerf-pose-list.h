/* The ranked poses to choose from, and the figures of the chosen pose beside those of the present one.
 *
 * Signal: picked (const KerfPose *pose) */
#pragma once

#include "workflows/kerf-orienting.h"

#include <gtk/gtk.h>

#define KERF_TYPE_POSE_LIST (kerf_pose_list_get_type ())
G_DECLARE_FINAL_TYPE (KerfPoseList, kerf_pose_list, KERF, POSE_LIST, GtkBox)

/* What the list shows. All zeros while nothing is known. */
typedef struct
{
  KerfScoring scoring;
  KerfMapOptions map;
  KerfPose present, chosen, ranked[KERF_N_CHOICES];
  gboolean has_present, has_chosen;
  guint n_ranked;
} KerfChoices;

void kerf_pose_list_show (KerfPoseList *self, const KerfChoices *choices);

/* Whether the two turn the part alike. */
gboolean kerf_poses_are_same (const KerfPose *a, const KerfPose *b);
