/* The panel of one of the window's tools. It scrolls its content, and keeps a problem banner and the Apply
 * button below it. A subclass has a template with parent="KerfTool" that sets these widget properties:
 *
 *   "content"  the settings and results: a vertical GtkBox of AdwPreferencesGroups, spaced by 18. It gets
 *              about 290 pixels of width.
 *   "bar"      optional, shown under the 3D view, for sliders
 *   "view"     optional, shown beside the 3D view, for a 2D view
 *
 * The window shows the last two while the tool is active; hide them while they have nothing to show.
 *
 * A tool hands its step to kerf_tool_preview_step() whenever a setting changes. The base class computes it on
 * the worker, shows any error, and applies it, also in place of an earlier step that is being edited.
 * KerfStepTool does the rest for a step whose settings are a table. */
#pragma once

#include "io/kerf-format.h"
#include "session/kerf-session.h"
#include "viewport/kerf-viewport.h"
#include "widgets/kerf-banner.h"

#define KERF_TYPE_TOOL (kerf_tool_get_type ())
G_DECLARE_DERIVABLE_TYPE (KerfTool, kerf_tool, KERF, TOOL, AdwBin)

/* Every function may be NULL. */
struct _KerfToolClass
{
  AdwBinClass parent_class;

  const char *name;          /* for win.tool, the icon kerf-NAME-symbolic and the prefix of its actions */
  const char *title;         /* marked with N_() */
  const char *preview_title; /* likewise, for the status bar: "Cutting…" */

  /* Brings the panel up to date and starts its preview. It is called only while the tool is active; what
   * changed meanwhile arrives together with KERF_CHANGE_SHOWN. There may be no bodies. With
   * KERF_CHANGE_BODIES or KERF_CHANGE_SHOWN, the earlier preview has been dropped. */
  void (*refresh) (KerfTool *self, KerfChange what);

  /* Another tool was chosen. The preview has been stopped; stop any other work that served it. */
  void (*deactivate) (KerfTool *self);

  /* The preview arrived, as the stage of the step, or it failed, was cancelled or was cleared (NULL). */
  void (*previewed) (KerfTool *self, const KerfStage *stage);

  /* Takes up the settings of an earlier step that is to be edited, or of a project's draft, and previews
   * it. The tool is active and refreshed by then. When the editing ends, refresh has KERF_CHANGE_EDITING. */
  gboolean (*takes_step) (KerfTool *self, const KerfStep *step);
  void (*load_step) (KerfTool *self, const KerfStep *step);

  /* Adds what the 3D view shows, and may move the build volume. By default: the bodies of the preview, or
   * else of the session. */
  void (*fill_scene) (KerfTool *self, KerfScene *scene);

  /* Return TRUE to keep the event from the camera and from selecting. Keys come from the 3D view, the bar
   * and the view, before those see them. */
  gboolean (*pointer) (KerfTool *self, const KerfPointer *pointer);
  gboolean (*key) (KerfTool *self, guint keyval, GdkModifierType modifiers);

  /* Files of the tool's own, such as layers, by their uses in the table of formats. The
   * window makes the tool active before it calls either function. Neither opens a dialog. */
  KerfFormatUses opens, exports;
  void (*open_file) (KerfTool *self, const char *path);
  void (*export_to) (KerfTool *self, const char *path, gboolean overwrite);
};

/* For subclasses. The session and the viewport are there from "constructed" on. */

KerfSession *kerf_tool_get_session (KerfTool *self);
KerfWorker *kerf_tool_get_worker (KerfTool *self);
KerfViewport *kerf_tool_get_viewport (KerfTool *self);
gboolean kerf_tool_is_active (KerfTool *self);

/* Add the tool's actions here; the whole window knows them as "NAME.action". win.add-plane and
 * win.split-to-fit activate those of the same name in the tool "split". */
GActionMap *kerf_tool_get_actions (KerfTool *self);
void kerf_tool_enable_action (KerfTool *self, const char *name, gboolean enabled);

/* For a tool whose "child" shows other tools as its pages: @page is active whenever @self is, and previews,
 * applies and fills the scene in its place. */
void kerf_tool_set_page (KerfTool *self, KerfTool *page);

/* Keeps a reference to @step, which must not change afterwards. The earlier preview stays until the new one
 * arrives. NULL clears the preview and the problem. */
void kerf_tool_preview_step (KerfTool *self, const KerfStep *step);

/* For a tool that must search before it knows its step: Apply is on, and if chosen, it waits for the next
 * kerf_tool_preview_step(). If the search fails or is cancelled, call that with NULL. */
void kerf_tool_promise_step (KerfTool *self);

/* The latest preview, or NULL. It may be of an older step while kerf_tool_is_previewing(). */
const KerfStage *kerf_tool_get_preview (KerfTool *self);
gboolean kerf_tool_is_previewing (KerfTool *self);

/* Shows @text above the Apply button; NULL removes it. */
void kerf_tool_set_problem (KerfTool *self, KerfSeverity severity, const char *text);

/* Shows @error there, unless it is NULL or a cancellation, which clear the banner. */
void kerf_tool_set_error (KerfTool *self, const GError *error);

/* Puts another button in place of Apply, for a tool that makes no step. @label has a mnemonic and is marked
 * with N_(); NULL brings Apply back. */
void kerf_tool_set_main_action (KerfTool *self, const char *label, const char *action_name);

/* After open_file: the file could not be opened, or has been closed, and no other is on show. */
void kerf_tool_announce_no_file (KerfTool *self);

/* Has fill_scene called before the next frame. Previews and changes of the session do that anyway. */
void kerf_tool_queue_scene (KerfTool *self);

/* Adds @body with its colour, id and selection. Returns NULL if it is hidden. */
KerfItem *kerf_tool_add_body (KerfTool *self, KerfScene *scene, const KerfBody *body);
void kerf_tool_add_bodies (KerfTool *self, KerfScene *scene, const GPtrArray *bodies);

/* For the window. Signals: "scene-changed", "no-file", and "state-changed" when kerf_tool_can_apply() may
 * differ. */

KerfTool *kerf_tool_new (GType type, KerfSession *session, KerfViewport *viewport);
void kerf_tool_set_active (KerfTool *self, gboolean active);
GtkWidget *kerf_tool_get_bar (KerfTool *self);
GtkWidget *kerf_tool_get_view (KerfTool *self);
void kerf_tool_fill_scene (KerfTool *tool, KerfScene *scene);
gboolean kerf_tool_can_apply (KerfTool *self);
void kerf_tool_apply (KerfTool *tool);
