/* The Split tool's actions, and which of them the plan allows. */
#include "tools/split/kerf-split-tool-private.h"

#include "cut/kerf-cut-proposal.h"

static void
add_plane_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfSplitTool *self = data;
  g_autoptr (GPtrArray) bodies = kerf_session_dup_targets (get_session (self));
  const KerfCut *model = kerf_cut_plan_get_selected_cut (self->plan);
  const KerfStepCutReport *report = kerf_split_tool_get_report (self);
  KerfCut cut;

  if (bodies->len == 0)
    return;
  cut = kerf_cut_propose_next (bodies, kerf_cut_plan_get_step (self->plan)->cuts,
                               report != NULL ? report->result : NULL);
  if (model != NULL)
    kerf_cut_adopt_joint (&cut, model);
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
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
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
      kerf_cut_adopt_joint (&g_array_index (step->cuts, KerfCut, i),
                            kerf_cut_plan_get_selected_cut (self->plan));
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
  update_toggle (self, "place-dowels", cut != NULL && kerf_joint_get_shape (&cut->joint)->takes_dowels,
                 self->mode == KERF_SPLIT_DOWELS);
  update_toggle (self, "engrave", TRUE, step->engrave);
  update_toggle (self, "pins", TRUE, step->pins);
  kerf_piece_group_set_has_pins (self->piece_group, sockets);
}
