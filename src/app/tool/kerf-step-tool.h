/* The panel of a kind of step, with a row for each of its parameters and results. It previews whenever a
 * setting or the targets change, except right after Apply. Settings follow the targets until a person
 * chooses them.
 *
 * A subclass adds gestures or a scene. Its template may set "settings" to an AdwPreferencesGroup, or to a box
 * with some. The first gets the rows that the template does not name; see KerfForm. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_STEP_TOOL (kerf_step_tool_get_type ())
G_DECLARE_DERIVABLE_TYPE (KerfStepTool, kerf_step_tool, KERF, STEP_TOOL, KerfTool)

/* Every function may be NULL. Those of KerfToolClass chain up. */
struct _KerfStepToolClass
{
  KerfToolClass parent_class;

  const KerfStepKind *kind;

  /* The targets are now other shapes, or another step is being loaded: @loaded, unless that is NULL. */
  void (*reset) (KerfStepTool *self, const KerfStep *loaded);

  /* A person changed a setting. Returns any others that are not to follow it. */
  KerfParamSet (*edited) (KerfStepTool *self, const KerfParam *param);

  /* @step has its settings and targets, and is about to be previewed. */
  void (*prepare) (KerfStepTool *self, KerfStep *step);
};

/* The subclass that serves @kind with no code of its own. */
GType kerf_step_tool_get_type_for (const KerfStepKind *kind);

/* The kind's options struct. */
const void *kerf_step_tool_get_options (KerfStepTool *self);

/* As of the last refresh; never NULL. */
const GPtrArray *kerf_step_tool_get_targets (KerfStepTool *self);

void kerf_step_tool_preview (KerfStepTool *self);

/* Sets the settings in @set from @options, as if a person had chosen them, without a preview. */
void kerf_step_tool_choose (KerfStepTool *self, KerfParamSet set, const void *options);

/* Lets those in @set follow the targets again. */
void kerf_step_tool_forget (KerfStepTool *self, KerfParamSet set);

gboolean kerf_step_tool_is_chosen (KerfStepTool *self, const char *key);

/* Shows the header, with its button that closes the panel. A kind with a title has that already. */
void kerf_step_tool_set_heading (KerfStepTool *self, const char *text);

/* A caption under the results; NULL removes it. */
void kerf_step_tool_set_note (KerfStepTool *self, const char *text);
