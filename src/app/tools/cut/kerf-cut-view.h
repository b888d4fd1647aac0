/* How a cut editor is shown and worked. Each of these is in a file of its own, and uses only the editor. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-editor.h"

void kerf_cut_editor_draw_pieces (KerfCutEditor *self, KerfTool *tool, KerfScene *scene);
void kerf_cut_editor_draw_planes (KerfCutEditor *self, const KerfCamera *camera, KerfScene *scene);

/* These return whether they took the event. */
gboolean kerf_cut_editor_pointer (KerfCutEditor *self, KerfViewport *viewport, const KerfPointer *pointer);
gboolean kerf_cut_editor_key (KerfCutEditor *self, guint key, GdkModifierType modifiers);

void kerf_cut_editor_add_actions (KerfCutEditor *self, GActionMap *actions);
void kerf_cut_editor_update_actions (KerfCutEditor *self, GActionMap *actions);
