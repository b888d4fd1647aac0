/* One mode of the Offset tool, which passes its own calls on to the page that is showing. A subclass has a
 * template with parent="KerfOffsetPage" that sets "child" to its settings, and "bar" to a widget for
 * under the 3D view.
 *
 * A page that makes a step supplies suit, make_step and load_step, and keeps the default refresh. That
 * previews whenever the targets change, except right after Apply. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_OFFSET_PAGE (kerf_offset_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (KerfOffsetPage, kerf_offset_page, KERF, OFFSET_PAGE, AdwBin)

/* Only fill_scene is required. */
struct _KerfOffsetPageClass
{
  AdwBinClass parent_class;

  /* As in KerfToolClass. Choosing the page counts as KERF_CHANGE_SHOWN, and leaving it as deactivating. */
  void (*refresh) (KerfOffsetPage *self, KerfChange what);
  void (*deactivate) (KerfOffsetPage *self);
  void (*previewed) (KerfOffsetPage *self, const KerfStage *stage);
  void (*fill_scene) (KerfOffsetPage *self, KerfScene *scene);
  gboolean (*pointer) (KerfOffsetPage *self, const KerfPointer *pointer);

  /* Called once, when the page gets its tool: the place to add actions to it. */
  void (*attach) (KerfOffsetPage *self);

  /* In place of Apply: a label with a mnemonic, marked with N_(), and its action. */
  const char *main_label, *main_action;

  const KerfStepKind *step_kind;

  /* The targets are now other shapes. After KERF_CHANGE_PROJECT, what a person set is forgotten; after
   * KERF_CHANGE_APPLIED, the settings stay as they were applied. */
  void (*suit) (KerfOffsetPage *self, const GPtrArray *targets, KerfChange what);
  KerfStep *(*make_step) (KerfOffsetPage *self, const GPtrArray *targets);
  void (*load_step) (KerfOffsetPage *self, const KerfStep *step);
};

/* For subclasses. */

KerfTool *kerf_offset_page_get_tool (KerfOffsetPage *self);

/* As of the last refresh; never NULL. */
const GPtrArray *kerf_offset_page_get_targets (KerfOffsetPage *self);

/* Previews the step that make_step gives. */
void kerf_offset_page_preview (KerfOffsetPage *self);

/* For the tool. The property "resting" is TRUE from Apply until the next preview. */

void kerf_offset_page_attach (KerfOffsetPage *self, KerfTool *tool);
GtkWidget *kerf_offset_page_get_bar (KerfOffsetPage *self);
void kerf_offset_page_load_step (KerfOffsetPage *self, const KerfStep *step);
