/* The position and the angles of a plan's selected plane. */
#pragma once

#include "tools/cut/kerf-cut-plan.h"

#include <adwaita.h>

#define KERF_TYPE_POSITION_PAGE (kerf_position_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfPositionPage, kerf_position_page, KERF, POSITION_PAGE, AdwBin)

/* @plan must outlive the page. */
void kerf_position_page_set_plan (KerfPositionPage *self, KerfCutPlan *plan);

/* Typed angles turn the plane about @pivot. */
void kerf_position_page_update (KerfPositionPage *self, KerfVec3 pivot);
