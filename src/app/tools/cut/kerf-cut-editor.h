/* The state of cutting by hand, without widgets: the plan, its latest preview, and what the pointer is doing.
 * The Split tool owns one, and hands it to the panel's groups, the actions, the drawing and the pointer. */
#pragma once

#include "session/kerf-session.h"
#include "tools/cut/kerf-cut-plan.h"
#include "tools/cut/kerf-plane-handles.h"

/* What the pointer is for. */
typedef enum
{
  KERF_CUT_MODE_PLANES,
  KERF_CUT_MODE_LAY_ON_FACE,
  KERF_CUT_MODE_DOWELS,
} KerfCutMode;

/* What is under the pointer, or being dragged. */
typedef struct
{
  KerfHandle handle;
  int plane, dowel; /* -1 for none */
  gboolean near;    /* over the selected plane, hidden or not */
  gboolean on_face; /* one to lay the plane on, or to take a new dowel */
  KerfPlane face;
} KerfCutHover;

#define KERF_NO_HOVER ((KerfCutHover){ .plane = -1, .dowel = -1 })

typedef struct
{
  KerfSession *session;
  KerfCutPlan *plan;
  gboolean cuts_all;  /* and not only the selected bodies */
  KerfBox target_box; /* around the bodies that are cut */
  KerfStage *preview; /* or NULL; it may be of an older plan */
  GArray *fits;       /* a KerfFit for each of its pieces; NULL until known */
  double explode;     /* the slider, from 0 to 1 */

  KerfCutMode mode;
  KerfCutHover hover;
  KerfHandleDrag drag; /* for a dowel too, with no handle */
  int drag_plane;

  gpointer owner;
  void (*mode_changed) (gpointer owner), (*hover_changed) (gpointer owner);
} KerfCutEditor;

/* The bodies that the planes go through. */
GPtrArray *kerf_cut_editor_dup_targets (KerfCutEditor *self);

/* Follows the selection, and returns whether that changed the plan. Unless @always, a click that merely
 * clears the selection leaves it alone. */
gboolean kerf_cut_editor_retarget (KerfCutEditor *self, gboolean always);

void kerf_cut_editor_remove_planes (KerfCutEditor *self);

/* Of the preview, if that has as many cuts as the plan, and its part about the selected cut; or NULL. */
const KerfStepCutReport *kerf_cut_editor_get_report (KerfCutEditor *self);
const KerfCutReport *kerf_cut_editor_get_selected_report (KerfCutEditor *self);

/* Of the preview, or else of the document: its bodies, and its last cut or NULL. */
GPtrArray *kerf_cut_editor_get_shown_bodies (KerfCutEditor *self);
const KerfStage *kerf_cut_editor_get_shown_cut (KerfCutEditor *self);

/* Around what cut @index goes through. */
KerfBox kerf_cut_editor_get_bounds (KerfCutEditor *self, guint index);
KerfPlaneSheet kerf_cut_editor_get_sheet (KerfCutEditor *self, guint index);

/* Those of the selected cut, also when they are not computed yet. Returns how many. */
guint kerf_cut_editor_list_dowels (KerfCutEditor *self, KerfDowel dowels[KERF_MAX_DOWELS]);

/* FALSE until it is known. */
gboolean kerf_cut_editor_is_too_big (KerfCutEditor *self, guint piece);

/* Whether the parts are drawn whole and coloured by side, because the exact pieces are not there yet. */
gboolean kerf_cut_editor_is_sketching (KerfCutEditor *self);

/* How far the view is exploded, from 0 to 1. */
double kerf_cut_editor_get_explosion (KerfCutEditor *self);

void kerf_cut_editor_set_mode (KerfCutEditor *self, KerfCutMode mode);
void kerf_cut_editor_set_hover (KerfCutEditor *self, KerfCutHover hover);
void kerf_cut_editor_end_gesture (KerfCutEditor *self);
