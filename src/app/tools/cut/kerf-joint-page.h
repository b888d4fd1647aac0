/* The joint of a plan's selected plane, and its glue area. */
#pragma once

#include "tools/cut/kerf-cut-plan.h"

#include <adwaita.h>

#define KERF_TYPE_JOINT_PAGE (kerf_joint_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfJointPage, kerf_joint_page, KERF, JOINT_PAGE, AdwBin)

/* @plan must outlive the page. */
void kerf_joint_page_set_plan (KerfJointPage *self, KerfCutPlan *plan);

/* @report is NULL while there is none. */
void kerf_joint_page_update (KerfJointPage *self, const KerfCutReport *report);
