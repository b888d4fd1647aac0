/* The actions that edit a cut. Each is one row: what it does, what it needs, and what its state shows. */
#include "tools/cut/kerf-cut-view.h"

#include "cut/kerf-cut-edits.h"

static void
add_plane (KerfCutEditor *self)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_targets (self->session);
  const KerfCut *model = kerf_cut_plan_get_selected_cut (self->plan);
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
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
copy_joint_to_all (KerfCutEditor *self)
{
  KerfStepCut *step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);

  for (int i = 0; i < (int) step->cuts->len; i++)
    if (i != kerf_cut_plan_get_selected (self->plan) && !kerf_cut_plan_get_cut (self->plan, i)->locked)
      kerf_cut_adopt_joint (&g_array_index (step->cuts, KerfCut, i),
                            kerf_cut_plan_get_selected_cut (self->plan));
  kerf_cut_plan_take_step (self->plan, step);
}

static void
remove_plane (KerfCutEditor *self)
{
  kerf_cut_plan_remove (self->plan, kerf_cut_plan_get_selected (self->plan));
}

static void
undo (KerfCutEditor *self)
{
  kerf_cut_plan_undo (self->plan);
}

static void
redo (KerfCutEditor *self)
{
  kerf_cut_plan_redo (self->plan);
}

static void
toggle_lock (KerfCutEditor *self)
{
  KerfCut cut = *kerf_cut_plan_get_selected_cut (self->plan);

  cut.locked = !cut.locked;
  kerf_cut_editor_set_mode (self, KERF_CUT_MODE_PLANES);
  kerf_cut_plan_set_selected_cut (self->plan, &cut);
}

/* What may be true of the editor. */
typedef enum
{
  ALWAYS,
  BELOW_LIMIT,
  HAS_CUTS,
  HAS_SELECTION,
  HAS_OTHER_CUTS,
  CAN_UNDO,
  CAN_REDO,
  IS_MOVABLE,
  TAKES_DOWELS,
} Condition;

/* An action with a mode toggles that, and one with neither mode nor function the step's flag of its name. */
typedef struct
{
  const char *name;
  Condition needs;
  void (*run) (KerfCutEditor *self);
  KerfCutMode mode;
} Action;

static const Action ACTIONS[] = {
  { "add-plane", BELOW_LIMIT, .run = add_plane },
  { "remove-plane", HAS_SELECTION, .run = remove_plane },
  { "remove-all", HAS_CUTS, .run = kerf_cut_editor_remove_planes },
  { "undo", CAN_UNDO, .run = undo },
  { "redo", CAN_REDO, .run = redo },
  { "share-joint", HAS_OTHER_CUTS, .run = copy_joint_to_all },
  { "lock", HAS_SELECTION, .run = toggle_lock },
  { "lay-on-face", IS_MOVABLE, .mode = KERF_CUT_MODE_LAY_ON_FACE },
  { "place-dowels", TAKES_DOWELS, .mode = KERF_CUT_MODE_DOWELS },
  { "engrave", ALWAYS },
  { "pins", ALWAYS },
};

/* NULL for an action that is no toggle. */
static GVariant *
new_state (KerfCutEditor *self, const Action *row)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);

  if (row->run != NULL)
    return row->run == toggle_lock ? g_variant_new_boolean (cut != NULL && cut->locked) : NULL;
  return g_variant_new_boolean (row->mode != KERF_CUT_MODE_PLANES
                                    ? self->mode == row->mode
                                    : kerf_param_get (kerf_params_find (kerf_step_cut_params, row->name),
                                                      kerf_cut_plan_get_step (self->plan))
                                          != 0);
}

static void
run_cb (GAction *action, GVariant *state, KerfCutEditor *self)
{
  const Action *row = g_object_get_data (G_OBJECT (action), "row");
  g_autoptr (GVariant) old_state = g_action_get_state (action);
  gboolean on = state != NULL && g_variant_get_boolean (state);

  if (state != NULL && g_variant_equal (state, old_state))
    return;
  if (row->run != NULL)
    row->run (self);
  else if (row->mode != KERF_CUT_MODE_PLANES)
    kerf_cut_editor_set_mode (self, on ? row->mode : KERF_CUT_MODE_PLANES);
  else
    kerf_cut_plan_set_param (self->plan, kerf_params_find (kerf_step_cut_params, row->name), on);
}

void
kerf_cut_editor_add_actions (KerfCutEditor *self, GActionMap *actions)
{
  for (const Action *row = ACTIONS; row < ACTIONS + G_N_ELEMENTS (ACTIONS); row++)
    {
      GVariant *state = new_state (self, row);
      g_autoptr (GSimpleAction) action = state != NULL ? g_simple_action_new_stateful (row->name, NULL, state)
                                                       : g_simple_action_new (row->name, NULL);

      g_object_set_data (G_OBJECT (action), "row", (gpointer) row);
      g_signal_connect (action, state != NULL ? "change-state" : "activate", G_CALLBACK (run_cb), self);
      g_action_map_add_action (actions, G_ACTION (action));
    }
}

void
kerf_cut_editor_update_actions (KerfCutEditor *self, GActionMap *actions)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);
  guint n_cuts = kerf_cut_plan_count (self->plan);
  const gboolean holds[] = {
    [ALWAYS] = TRUE,
    [BELOW_LIMIT] = (n_cuts < KERF_MAX_CUTS),
    [HAS_CUTS] = (n_cuts > 0),
    [HAS_SELECTION] = cut != NULL,
    [HAS_OTHER_CUTS] = cut != NULL && n_cuts > 1,
    [CAN_UNDO] = kerf_cut_plan_can_undo (self->plan),
    [CAN_REDO] = kerf_cut_plan_can_redo (self->plan),
    [IS_MOVABLE] = cut != NULL && !cut->locked,
    [TAKES_DOWELS] = cut != NULL && kerf_joint_get_shape (&cut->joint)->takes_dowels,
  };

  for (const Action *row = ACTIONS; row < ACTIONS + G_N_ELEMENTS (ACTIONS); row++)
    {
      GSimpleAction *action = G_SIMPLE_ACTION (g_action_map_lookup_action (actions, row->name));
      GVariant *state = new_state (self, row);

      g_simple_action_set_enabled (action, holds[row->needs]);
      if (state != NULL)
        g_simple_action_set_state (action, state);
    }
}
