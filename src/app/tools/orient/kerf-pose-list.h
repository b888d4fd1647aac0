/* The ranked poses to choose from, and the figures of the chosen pose beside those of the present one.
 *
 * Signal: picked (const KerfPose *pose) */
#pragma once

#include "tools/orient/kerf-pose-search.h"

#include <gtk/gtk.h>

#define KERF_TYPE_POSE_LIST (kerf_pose_list_get_type ())
G_DECLARE_FINAL_TYPE (KerfPoseList, kerf_pose_list, KERF, POSE_LIST, GtkBox)

/* @ranking must last as long as the list. Call it again after each change. */
void kerf_pose_list_show (KerfPoseList *self, const KerfPoseRanking *ranking);
