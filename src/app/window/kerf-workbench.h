/* The middle of the window: the 3D view with its toolbar, and the active tool's bar and second view.
 * It builds the scene, shows the session's notices, and sends each click to the tool, to a probe or to the
 * selection.
 *
 * Property: "probe", which is "measure", "lay-face", "repairs" or "". */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_WORKBENCH (kerf_workbench_get_type ())
G_DECLARE_FINAL_TYPE (KerfWorkbench, kerf_workbench, KERF, WORKBENCH, GtkBox)

KerfWorkbench *kerf_workbench_new (KerfSession *session);
KerfViewport *kerf_workbench_get_viewport (KerfWorkbench *self);

/* @tool may be NULL. */
void kerf_workbench_set_tool (KerfWorkbench *self, KerfTool *tool);

/* Returns FALSE if there was none. */
gboolean kerf_workbench_end_probe (KerfWorkbench *self);

/* Shows @prompt over the bottom of the 3D view. */
void kerf_workbench_add_prompt (KerfWorkbench *self, GtkWidget *prompt);
