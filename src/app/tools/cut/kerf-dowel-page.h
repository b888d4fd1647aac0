/* The dowels of a plan's selected plane. */
#pragma once

#include "tools/cut/kerf-cut-plan.h"

#include <adwaita.h>

#define KERF_TYPE_DOWEL_PAGE (kerf_dowel_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfDowelPage, kerf_dowel_page, KERF, DOWEL_PAGE, AdwBin)

/* @plan must outlive the page. */
void kerf_dowel_page_set_plan (KerfDowelPage *self, KerfCutPlan *plan);

/* @report is NULL while there is none. */
void kerf_dowel_page_update (KerfDowelPage *self, const KerfCutReport *report);
