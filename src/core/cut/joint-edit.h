/* Changes that a person makes to a cut's joint and dowels, which leave it valid. */
#pragma once

#include "cut/cut.h"

static inline gboolean
kerf_joint_takes_dowels (const KerfJoint *joint)
{
  return joint->kind == KERF_JOINT_FLAT || joint->kind == KERF_JOINT_STAIR;
}

/* Gives @cut a joint of @kind with automatic sizes. A clearance that was not the default stays, and so do
 * dowels if the joint takes them. */
void kerf_cut_reset_joint (KerfCut *cut, KerfJointKind kind);

/* Turns automatic dowels into placed ones, where and as large as @report has them. It may be NULL. */
void kerf_dowels_freeze_auto_values (KerfDowels *dowels, const KerfCutReport *report);
