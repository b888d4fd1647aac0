/* The top of the Split tool's panel: Split to Fit with its settings, the order of assembly, and the builds.
 * The tool passes on its own calls of the same names. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-editor.h"

#define KERF_TYPE_FIT_GROUP (kerf_fit_group_get_type ())
G_DECLARE_FINAL_TYPE (KerfFitGroup, kerf_fit_group, KERF, FIT_GROUP, GtkBox)

/* Adds the action split-to-fit to @tool. It and @editor must outlive the group. */
GtkWidget *kerf_fit_group_new (KerfTool *tool, KerfCutEditor *editor);

void kerf_fit_group_refresh (KerfFitGroup *self, KerfChange what);
void kerf_fit_group_deactivate (KerfFitGroup *self);

/* Returns FALSE, and adds nothing, while the assembled part is shown instead of a build. */
gboolean kerf_fit_group_fill_scene (KerfFitGroup *self, KerfScene *scene);

/* The switch between the two, for the tool's bar. */
GtkWidget *kerf_fit_group_get_bar (KerfFitGroup *self);
