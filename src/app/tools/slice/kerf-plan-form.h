/* The settings of a slicing, with the curve and the figures of its plan.
 *
 * Signals:
 *   changed                       the settings need slicing
 *   previewed (const KerfPlan *)  a drag along the curve has reached this plan
 *   refused (const char *remedy)  a row holds text that cannot be read */
#pragma once

#include "workflows/kerf-slicing.h"

#include <adwaita.h>

#define KERF_TYPE_PLAN_FORM (kerf_plan_form_get_type ())
G_DECLARE_FINAL_TYPE (KerfPlanForm, kerf_plan_form, KERF, PLAN_FORM, GtkBox)

KerfSliceSettings kerf_plan_form_get_settings (KerfPlanForm *self);

/* Takes the thicknesses and the time from @machine, and keeps the rest. */
void kerf_plan_form_use_machine (KerfPlanForm *self, const KerfMachine *machine);

/* Writes them again, in the unit that is preferred now. */
void kerf_plan_form_show_settings (KerfPlanForm *self);

/* For another part: drops the curve and the figures, and a limit that was not typed. */
void kerf_plan_form_forget_part (KerfPlanForm *self);

/* NULL leaves the curve, so that a limit that failed can be dragged back. */
void kerf_plan_form_show_result (KerfPlanForm *self, const KerfSlicing *slicing);
