/* The Split tool's actions, and which of them the plan allows. */
#include "kerf-split-tool-private.h"

#include "cut/joint-edit.h"
#include "kerf-export.h"
#include "kerf-file-chooser.h"

#include <glib/gi18n-lib.h>

static KerfSession *
get_session (KerfSplitTool *self)
{
  return kerf_tool_get_session (KERF_TOOL (self));
}

static gboolean
has_plane (KerfCutPlan *plan, KerfPlane plane, double tolerance)
{
  for (guint i = 0; i < kerf_cut_plan_count (plan); i++)
    {
      KerfPlane other = kerf_cut_plan_get_cut (plan, i)->plane;

      if (fabs (kerf_vec3_dot (kerf_vec3_normalize (other.normal), plane.normal)) > 0.9999
          && fabs (kerf_plane_distance (plane, other.point)) < tolerance)
        return TRUE;
    }
  return FALSE;
}

/* Halves the longest piece of the preview, if there is one. */
static void
propose_for_pieces (KerfSplitTool *self, KerfCut *cut)
{
  const KerfStepCutReport *report = kerf_split_tool_get_report (self);
  double longest = 0;

  for (guint i = 0; report != NULL && i < report->result->n_pieces; i++)
    {
      KerfBox box = report->result->pieces[i].mesh->box;
      int axis = kerf_vec3_longest_axis (kerf_box_size (box));

      if (kerf_box_size (box).at[axis] > longest)
        {
          longest = kerf_box_size (box).at[axis];
          cut->plane = (KerfPlane){ kerf_box_centre (box), kerf_vec3_axis (axis) };
        }
    }
}

/* A joint's kind, clearance and dowels suit any plane; its sizes and places do not. */
static void
adopt_joint (KerfCut *cut, const KerfCut *model)
{
  cut->joint = kerf_joint_default (model->joint.kind);
  cut->joint.clearance = model->joint.clearance;
  cut->joint.max_reach = model->joint.max_reach;
  cut->dowels = model->dowels;
  if (model->dowels.mode == KERF_DOWELS_PLACED)
    {
      cut->dowels.mode = KERF_DOWELS_SPREAD;
      cut->dowels.count = 0;
    }
}

static void
add_plane_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfSplitTool *self = data;
  g_autoptr (GPtrArray) bodies = kerf_session_dup_targets (get_session (self));
  const KerfCut *model = kerf_cut_plan_get_selected_cut (self->plan);
  double tolerance = 1e-3 * kerf_box_diagonal (kerf_bodies_get_box (bodies));
  KerfCut cut;

  if (bodies->len == 0)
    return;

  /* A second plane on top of the first would cut nothing. */
  cut = kerf_step_cut_propose (bodies);
  if (has_plane (self->plan, cut.plane, tolerance))
    propose_for_pieces (self, &cut);
  for (int tries = 0; tries < 2 && has_plane (self->plan, cut.plane, tolerance); tries++)
    cut.plane.normal = kerf_vec3_axis ((kerf_vec3_longest_axis (cut.plane.normal) + 1) % 3);

  if (model != NULL)
    adopt_joint (&cut, model);
  kerf_cut_plan_add (self->plan, &cut);
}

static void
remove_plane_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfSplitTool *self = data;

  kerf_cut_plan_remove (self->plan, kerf_cut_plan_get_selected (self->plan));
}

static void
remove_all_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  kerf_split_tool_remove_planes (data);
}

static void
undo_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  kerf_cut_plan_undo (KERF_SPLIT_TOOL (data)->plan);
}

static void
redo_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  kerf_cut_plan_redo (KERF_SPLIT_TOOL (data)->plan);
}

static void
lock_cb (GSimpleAction *action, GVariant *state, gpointer data)
{
  KerfSplitTool *self = data;
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);

  cut.locked = g_variant_get_boolean (state);
  kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
  kerf_cut_plan_set_cut (self->plan, kerf_cut_plan_get_selected (self->plan), &cut);
}

static void
lay_on_face_cb (GSimpleAction *action, GVariant *state, gpointer data)
{
  kerf_split_tool_set_mode (data, g_variant_get_boolean (state) ? KERF_SPLIT_FACE : KERF_SPLIT_PLANES);
}

static void
place_dowels_cb (GSimpleAction *action, GVariant *state, gpointer data)
{
  kerf_split_tool_set_mode (data, g_variant_get_boolean (state) ? KERF_SPLIT_DOWELS : KERF_SPLIT_PLANES);
}

static void
share_joint_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfSplitTool *self = data;
  KerfStepCut *step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);

  for (int i = 0; i < (int) step->cuts->len; i++)
    if (i != kerf_cut_plan_get_selected (self->plan) && !kerf_cut_plan_get_cut (self->plan, i)->locked)
      adopt_joint (&g_array_index (step->cuts, KerfCut, i), kerf_cut_plan_get_selected_cut (self->plan));
  kerf_cut_plan_take_step (self->plan, step);
}

static void
engrave_cb (GSimpleAction *action, GVariant *state, gpointer data)
{
  KerfSplitTool *self = data;
  KerfStepCut *step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);

  step->engrave = g_variant_get_boolean (state);
  kerf_cut_plan_take_step (self->plan, step);
}

static void
pins_cb (GSimpleAction *action, GVariant *state, gpointer data)
{
  KerfSplitTool *self = data;
  KerfStepCut *step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);

  step->pins = g_variant_get_boolean (state);
  kerf_cut_plan_take_step (self->plan, step);
}

typedef struct
{
  KerfDocument *base;
  KerfStepCut *step;
  char *path;
  guint n_pins;
} PinExport;

static void
pin_export_free (gpointer data)
{
  g_autofree PinExport *request = data;

  kerf_document_unref (request->base);
  kerf_step_unref (request->step);
  g_free (request->path);
}

static gpointer
export_pins (gpointer input, const KerfJob *job, GError **error)
{
  PinExport *request = input;
  g_autoptr (KerfDocument) document = kerf_document_append (request->base, &request->step->step, job, error);
  g_autoptr (GPtrArray) pins = kerf_bodies_new ();
  const KerfStepCutReport *report;

  if (document == NULL)
    return NULL;

  report = kerf_document_get_last_stage (document)->report;
  for (guint i = 0; i < report->pins->len; i++)
    g_ptr_array_add (pins, kerf_body_ref (kerf_bodies_find (kerf_document_get_bodies (document),
                                                            g_array_index (report->pins, KerfBodyId, i))));
  request->n_pins = pins->len;
  kerf_export_file (pins, request->path, &(KerfExportOptions){ .overwrite = TRUE }, job, error);
  return NULL;
}

static void
pins_exported (gpointer owner, KerfOutcome *outcome)
{
  const PinExport *request = outcome->input;

  if (outcome->error != NULL)
    kerf_session_fail (get_session (owner), _ ("Could Not Export the Pins"), outcome->error);
  else
    kerf_session_notice (get_session (owner),
                         ngettext ("Exported %u pin", "Exported %u pins", request->n_pins), request->n_pins);
}

static void
pin_path_cb (gpointer data, const char *path)
{
  static const KerfWork work = { N_ ("Exporting pins…"), KERF_WORK_IN_TURN, export_pins,
                                 pins_exported,          pin_export_free,   NULL };
  KerfSplitTool *self = data;
  PinExport *request = g_new0 (PinExport, 1);

  request->base = kerf_document_ref (kerf_session_get_base (get_session (self)));
  request->step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);
  request->step->pins = TRUE;
  request->path = g_strdup (path);
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &work, self, request);
}

static void
export_pins_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  const KerfFileKind kinds[] = { { _ ("STL Mesh"), "stl" }, { _ ("3MF Model"), "3mf" }, { NULL } };

  /* Translators: a file name; keep the extension. */
  kerf_choose_to_save (data, _ ("Export Pins"), _ ("pins.stl"), kinds, pin_path_cb);
}

static void
export_pins_to_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  pin_path_cb (data, g_variant_get_string (parameter, NULL));
}

void
kerf_split_tool_add_actions (KerfSplitTool *self)
{
  static const GActionEntry entries[] = {
    { "add-plane", add_plane_cb },
    { "remove-plane", remove_plane_cb },
    { "remove-all", remove_all_cb },
    { "undo", undo_cb },
    { "redo", redo_cb },
    { "lock", NULL, NULL, "false", lock_cb },
    { "lay-on-face", NULL, NULL, "false", lay_on_face_cb },
    { "place-dowels", NULL, NULL, "false", place_dowels_cb },
    { "share-joint", share_joint_cb },
    { "engrave", NULL, NULL, "false", engrave_cb },
    { "pins", NULL, NULL, "false", pins_cb },
    { "export-pins", export_pins_cb },
    { "export-pins-to", export_pins_to_cb, "s" },
  };

  g_action_map_add_action_entries (kerf_tool_get_actions (KERF_TOOL (self)), entries, G_N_ELEMENTS (entries),
                                   self);
}

static void
update_toggle (KerfSplitTool *self, const char *name, gboolean enabled, gboolean state)
{
  GAction *action = g_action_map_lookup_action (kerf_tool_get_actions (KERF_TOOL (self)), name);

  g_simple_action_set_enabled (G_SIMPLE_ACTION (action), enabled);
  g_simple_action_set_state (G_SIMPLE_ACTION (action), g_variant_new_boolean (state));
}

static gboolean
has_sockets (const KerfStepCutReport *report)
{
  for (guint i = 0; report != NULL && i < report->result->n_contacts; i++)
    if (report->result->contacts[i].n_dowels > 0)
      return TRUE;
  return FALSE;
}

void
kerf_split_tool_update_actions (KerfSplitTool *self)
{
  KerfTool *tool = KERF_TOOL (self);
  const KerfStepCut *step = kerf_cut_plan_get_step (self->plan);
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  gboolean sockets = has_sockets (kerf_split_tool_get_report (self));

  kerf_tool_enable_action (tool, "add-plane", step->cuts->len < KERF_MAX_CUTS);
  kerf_tool_enable_action (tool, "remove-plane", cut != NULL);
  kerf_tool_enable_action (tool, "remove-all", step->cuts->len > 0);
  kerf_tool_enable_action (tool, "undo", kerf_cut_plan_can_undo (self->plan));
  kerf_tool_enable_action (tool, "redo", kerf_cut_plan_can_redo (self->plan));
  kerf_tool_enable_action (tool, "share-joint", cut != NULL && step->cuts->len > 1);
  kerf_tool_enable_action (tool, "export-pins", sockets);
  kerf_tool_enable_action (tool, "export-pins-to", sockets);
  update_toggle (self, "lock", cut != NULL, cut != NULL && cut->locked);
  update_toggle (self, "lay-on-face", cut != NULL && !cut->locked, self->mode == KERF_SPLIT_FACE);
  update_toggle (self, "place-dowels", cut != NULL && kerf_joint_takes_dowels (&cut->joint),
                 self->mode == KERF_SPLIT_DOWELS);
  update_toggle (self, "engrave", TRUE, step->engrave);
  update_toggle (self, "pins", TRUE, step->pins);
  kerf_piece_group_set_has_pins (self->piece_group, sockets);
}
