/* The three axes as the camera sees them. A click on an end of one, or on the middle, emits
 *   void view-chosen (KerfAxisGizmo *, KerfView) */
#pragma once

#include "scene/kerf-camera.h"

#include <gtk/gtk.h>

#define KERF_TYPE_AXIS_GIZMO (kerf_axis_gizmo_get_type ())

G_DECLARE_FINAL_TYPE (KerfAxisGizmo, kerf_axis_gizmo, KERF, AXIS_GIZMO, GtkWidget)

void kerf_axis_gizmo_set_camera (KerfAxisGizmo *self, const KerfCamera *camera);
