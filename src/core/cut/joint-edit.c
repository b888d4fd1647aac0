#include "cut/joint-edit.h"

void
kerf_cut_reset_joint (KerfCut *cut, KerfJointKind kind)
{
  KerfJoint joint = kerf_joint_default (kind);

  joint.max_reach = cut->joint.max_reach;
  if (cut->joint.clearance != kerf_joint_default (cut->joint.kind).clearance)
    joint.clearance = cut->joint.clearance;
  cut->joint = joint;
  if (!kerf_joint_takes_dowels (&joint))
    cut->dowels.mode = KERF_DOWELS_NONE;
}

void
kerf_dowels_freeze_auto_values (KerfDowels *dowels, const KerfCutReport *report)
{
  if (dowels->mode == KERF_DOWELS_PLACED)
    return;

  dowels->count = report != NULL && dowels->mode == KERF_DOWELS_SPREAD ? report->n_dowels : 0;
  dowels->mode = KERF_DOWELS_PLACED;
  if (dowels->count == 0)
    return;
  dowels->diameter = report->dowel_diameter;
  dowels->depth = report->dowel_depth;
  for (guint i = 0; i < dowels->count; i++)
    dowels->places[i] = report->dowels[i].centre;
}
