/* A plot of volume error against build time, with uniform layers beside it, along which a plan is chosen.
 *
 * Signal: chosen (guint point, gboolean is_final), for a point of kerf_planner_get_curve(). During a drag it
 * is not final. */
#pragma once

#include "layer-plan/planner.h"

#include <gtk/gtk.h>

#define KERF_TYPE_PLAN_CURVE (kerf_plan_curve_get_type ())
G_DECLARE_FINAL_TYPE (KerfPlanCurve, kerf_plan_curve, KERF, PLAN_CURVE, GtkDrawingArea)

/* Borrows @planner, which may be NULL. @point is marked, unless it has no layers. */
void kerf_plan_curve_show (KerfPlanCurve *self, const KerfPlanner *planner, KerfPlanPoint point);
