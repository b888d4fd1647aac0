#include "base/kerf-file-chooser.h"
#include "document/kerf-body-group.h"
#include "tools/orient/kerf-orient-tool-private.h"
#include "tools/orient/kerf-pose-text.h"
#include "workflows/kerf-splitting.h"

/* In the order of the panel's lists. The goals are followed by "Custom". */
static const double STEPS[] = { KERF_MAP_DEFAULT_STEP, 5, 2, KERF_MAP_FINEST_STEP };
static const char *const MAP_EXTENSIONS[] = { "csv", "png", NULL };

G_DEFINE_FINAL_TYPE (KerfOrientTool, kerf_orient_tool, KERF_TYPE_TOOL)

static KerfSession *
get_session (KerfOrientTool *self)
{
  return kerf_tool_get_session (KERF_TOOL (self));
}

static gboolean
has_two_nozzles (KerfOrientTool *self)
{
  return self->settings.survey.nozzle_offset > 0;
}

gboolean
kerf_orient_tool_is_for_all (KerfOrientTool *self)
{
  return gtk_toggle_button_get_active (self->all_button);
}

/* Tells of the hovered @pose or, with NULL, of the chosen one. */
static void
show_readout (KerfOrientTool *self, const KerfPose *pose)
{
  KerfMeasure measure = gtk_drop_down_get_selected (self->measure_choice);

  if (pose == NULL && !self->choices.has_chosen)
    {
      gtk_label_set_text (self->readout, "");
      return;
    }

  const KerfPose *shown = pose != NULL ? pose : &self->choices.chosen;
  g_autofree char *angles = kerf_pose_text_angles (shown, &self->settings.map);
  g_autofree char *value = kerf_pose_text_measure (shown, measure, &self->choices.scoring, 0);
  /* Translators: a pose's angles, then the name of a measure and its value there. */
  g_autofree char *text = g_strdup_printf (shown->fits ? _ ("%s · %s: %s") : _ ("%s · %s: %s (does not fit)"),
                                           angles, kerf_measure_get_title (measure), value);

  gtk_label_set_text (self->readout, text);
}

/* A packed piece that no longer fitted would drop out of its build, and a part that stays needs no step. */
static gboolean
is_worth_a_step (KerfOrientTool *self, const KerfPose *pose)
{
  gboolean stays = kerf_poses_are_same (pose, &self->choices.present);

  if (kerf_part_is_packed (self->part))
    return pose->fits && !stays;
  return !stays || kerf_bodies_get_box (self->part).min.z != 0;
}

static gboolean
none_fits (KerfOrientTool *self)
{
  return self->choices.n_ranked > 0 && !self->choices.ranked[0].fits;
}

/* NULL unless the preview fills more builds than the parts do now. */
static char *
describe_more_builds (KerfOrientTool *self)
{
  const KerfStage *preview = kerf_tool_get_preview (KERF_TOOL (self));
  guint now = kerf_bodies_count_builds (kerf_session_get_bodies (get_session (self)));
  guint then = preview != NULL ? kerf_bodies_count_builds (preview->bodies) : 0;

  if (now == 0 || then <= now)
    return NULL;
  return g_strdup_printf (ngettext ("Turned like this, the parts take %u build instead of %u.",
                                    "Turned like this, the parts take %u builds instead of %u.", then),
                          then, now);
}

static void
show_problem (KerfOrientTool *self)
{
  const KerfChoices *choices = &self->choices;
  KerfTool *tool = KERF_TOOL (self);
  g_autofree char *more_builds = describe_more_builds (self);

  gtk_widget_set_visible (self->split_button, none_fits (self));
  if (none_fits (self))
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING,
                           gtk_switch_get_active (self->spin_only)
                               ? _ ("With this side down, no spin fits the machine.")
                               : _ ("No pose fits the machine. Split the part into pieces that do."));
  else if (choices->has_chosen && !choices->chosen.fits)
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, _ ("This pose does not fit the machine."));
  else if (choices->has_chosen && kerf_poses_are_same (&choices->chosen, &choices->present))
    kerf_tool_set_problem (tool, KERF_SEVERITY_HINT,
                           is_worth_a_step (self, &choices->chosen)
                               ? _ ("The part is turned like this already. Apply only puts it on the bed.")
                               : _ ("The part lies like this already."));
  else if (choices->has_chosen && !kerf_pose_stands (&choices->chosen))
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING,
                           _ ("The part falls over like this. It needs support or a brim."));
  else
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, more_builds);
}

static void
show_choices (KerfOrientTool *self)
{
  kerf_pose_list_show (self->pose_list, &self->choices);
  kerf_heatmap_set_chosen (self->heatmap, self->choices.has_chosen ? &self->choices.chosen : NULL);
  show_readout (self, NULL);
  show_problem (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
choose (KerfOrientTool *self, const KerfPose *pose)
{
  gboolean is_new = !self->choices.has_chosen || !kerf_poses_are_same (pose, &self->choices.chosen);
  g_autoptr (KerfStep) step =
      is_worth_a_step (self, pose)
          ? kerf_orient_one (kerf_session_get_base (get_session (self)), self->part, pose, &self->settings)
          : NULL;

  self->choices.chosen = *pose;
  self->choices.has_chosen = TRUE;
  if (is_new)
    kerf_orient_tool_start_region (self);
  kerf_tool_preview_step (KERF_TOOL (self), step);
}

static void
picked_cb (KerfOrientTool *self, const KerfPose *pose)
{
  if (self->is_hand_picked && kerf_poses_are_same (pose, &self->choices.chosen))
    return;
  self->is_hand_picked = TRUE;
  choose (self, pose);
  show_choices (self);
}

static void
show_map (KerfOrientTool *self)
{
  KerfMapPlot plot = { self->map, gtk_drop_down_get_selected (self->measure_choice), self->choices.scoring,
                       self->choices.ranked, self->choices.n_ranked };

  kerf_heatmap_set_plot (self->heatmap, self->map != NULL ? &plot : NULL,
                         self->map != NULL && kerf_orient_tool_is_searching (self));
  show_readout (self, NULL);
}

void
kerf_orient_tool_rank (KerfOrientTool *self)
{
  KerfChoices *choices = &self->choices;

  choices->map = self->settings.map;
  if (self->survey != NULL)
    choices->scoring = kerf_scoring_make (self->survey, &self->settings.weights);
  choices->n_ranked = self->poses != NULL
                          ? kerf_poses_rank (self->poses, &choices->scoring, choices->ranked, KERF_N_CHOICES)
                          : 0;
  if (choices->n_ranked > 0 && !self->is_hand_picked)
    choose (self, &choices->ranked[0]);
  else if (choices->has_chosen && !kerf_orient_tool_is_searching (self))
    choose (self, (KerfPose[]){ choices->chosen });
  show_map (self);
  show_choices (self);
}

static void
read_map_options (KerfOrientTool *self)
{
  gboolean spins = gtk_switch_get_active (self->spin_only);

  self->settings.map.layout = spins ? KERF_MAP_SPINS : gtk_drop_down_get_selected (self->layout_choice);
  self->settings.map.step = STEPS[gtk_drop_down_get_selected (self->step_choice)];
  gtk_widget_set_sensitive (GTK_WIDGET (self->layout_choice), !spins);
}

static void
show_builds (KerfOrientTool *self)
{
  guint n_builds;
  const GPtrArray *bodies = kerf_orient_tool_get_packed (self, &n_builds);

  kerf_figure_row_set_value (self->n_parts, KERF_QUANTITY_COUNT,
                             n_builds > 0 ? (double) kerf_bodies_count_packed (bodies) : NAN);
  kerf_figure_row_set_value (self->n_builds, KERF_QUANTITY_COUNT, n_builds > 0 ? n_builds : NAN);
  kerf_orient_tool_frame (self);
}

/* NULL when nothing shows. */
static GPtrArray *
dup_selected_part (KerfOrientTool *self)
{
  g_autoptr (GPtrArray) targets = kerf_session_dup_targets (get_session (self));

  return targets->len > 0 ? kerf_bodies_complete_part (kerf_session_get_bodies (get_session (self)), targets)
                          : NULL;
}

/* Starts afresh on the selection or, if @searches_all, on every piece. */
static void
restart (KerfOrientTool *self, gboolean searches_all)
{
  gboolean for_all = kerf_orient_tool_is_for_all (self);

  kerf_orient_tool_forget (self);
  g_clear_pointer (&self->part, g_ptr_array_unref);
  self->part = for_all ? NULL : dup_selected_part (self);
  self->settings.map.up = kerf_vec3_axis (2);
  gtk_widget_set_visible (self->bar, self->part != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->pose_list), !for_all);
  gtk_widget_set_visible (self->builds_group, for_all);
  gtk_widget_set_visible (self->region_row, !for_all && has_two_nozzles (self));
  kerf_tool_enable_action (KERF_TOOL (self), "export-map", self->part != NULL);
  kerf_tool_preview_step (KERF_TOOL (self), NULL);
  kerf_orient_tool_rank (self);

  if (self->part != NULL)
    kerf_orient_tool_start_survey (self);
  else if (for_all && searches_all)
    kerf_orient_tool_start_all (self);
}

static void
scope_changed_cb (KerfOrientTool *self)
{
  if (!self->is_updating)
    restart (self, TRUE);
}

static void
map_changed_cb (KerfOrientTool *self)
{
  read_map_options (self);
  if (!self->is_updating && self->part != NULL)
    kerf_orient_tool_start_search (self);
}

/* The face that stays down is the one that is shown so. */
static void
spin_only_changed_cb (KerfOrientTool *self)
{
  self->settings.map.up =
      self->choices.has_chosen ? kerf_pose_up (&self->choices.chosen) : kerf_vec3_axis (2);
  self->is_hand_picked = FALSE;
  map_changed_cb (self);
  if (kerf_orient_tool_is_for_all (self))
    kerf_orient_tool_start_all (self);
}

static void
show_nozzle_hint (KerfOrientTool *self)
{
  gboolean is_in_vain =
      !has_two_nozzles (self) && adw_combo_row_get_selected (self->goal_row) == KERF_GOAL_INTERFERENCE;

  kerf_banner_show (
      self->nozzle_hint, KERF_SEVERITY_HINT,
      is_in_vain ? _ ("This machine has a single nozzle, so interference is left out of the score.") : NULL);
}

static void
show_weights (KerfOrientTool *self)
{
  guint goal = 0;

  for (; goal < KERF_N_GOALS; goal++)
    {
      KerfWeights preset = kerf_weights_for_goal (goal);
      gboolean matches = TRUE;

      for (int i = 0; i < KERF_N_WEIGHTS; i++)
        matches &= preset.of[i] == self->settings.weights.of[i];
      if (matches)
        break;
    }

  self->is_updating = TRUE;
  adw_combo_row_set_selected (self->goal_row, goal);
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    gtk_adjustment_set_value (self->weights[i], self->settings.weights.of[i]);
  self->is_updating = FALSE;
  show_nozzle_hint (self);
}

static void
weigh_again (KerfOrientTool *self)
{
  show_weights (self);
  self->is_hand_picked = FALSE;
  if (kerf_orient_tool_is_for_all (self))
    kerf_orient_tool_start_all (self);
  else if (self->part != NULL && self->poses == NULL && !kerf_orient_tool_is_searching (self))
    kerf_orient_tool_start_search (self);
  else
    kerf_orient_tool_rank (self);
}

static void
goal_changed_cb (KerfOrientTool *self)
{
  guint goal = adw_combo_row_get_selected (self->goal_row);

  if (self->is_updating)
    return;
  if (goal >= KERF_N_GOALS)
    {
      adw_expander_row_set_expanded (self->weights_row, TRUE);
      return;
    }
  self->settings.weights = kerf_weights_for_goal (goal);
  weigh_again (self);
}

static void
weight_changed_cb (KerfOrientTool *self)
{
  if (self->is_updating)
    return;
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    self->settings.weights.of[i] = gtk_adjustment_get_value (self->weights[i]);
  weigh_again (self);
}

/* With a single nozzle the paper's map is only stripes, since nothing depends on the spin. */
static void
follow_machine (KerfOrientTool *self)
{
  gboolean had_two_nozzles = has_two_nozzles (self);

  self->settings.survey = kerf_orient_settings_default (kerf_session_get_machine (get_session (self))).survey;
  gtk_widget_set_sensitive (self->interference_row, has_two_nozzles (self));
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->interference_row),
                               has_two_nozzles (self) ? "" : _ ("Needs two nozzles"));
  show_nozzle_hint (self);
  if (has_two_nozzles (self) != had_two_nozzles)
    gtk_drop_down_set_selected (self->layout_choice,
                                has_two_nozzles (self) ? KERF_MAP_TURNS : KERF_MAP_SIDES);
}

/* Pieces that lie apart in builds cannot turn as one, so choosing several of them means all. */
static void
follow_selection (KerfOrientTool *self, KerfChange what)
{
  g_autoptr (GPtrArray) parts = kerf_bodies_group_parts (kerf_session_get_bodies (get_session (self)));
  g_autoptr (GPtrArray) part = dup_selected_part (self);
  gboolean is_scattered = part != NULL && kerf_bodies_count_packed (part) > 0 && !kerf_part_is_packed (part);

  gtk_widget_set_visible (self->scope_box, parts->len > 1);
  gtk_widget_set_sensitive (GTK_WIDGET (self->selection_button), !is_scattered);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->selection_button),
                               is_scattered ? _ ("Select one part to see its poses")
                                            : _ ("Turn the selected parts as one"));
  if (is_scattered || parts->len < 2
      || ((what & (KERF_CHANGE_SELECTION | KERF_CHANGE_PROJECT)) && !(what & KERF_CHANGE_APPLIED)))
    gtk_toggle_button_set_active (is_scattered ? self->all_button : self->selection_button, TRUE);
}

static gboolean
is_about_same_part (KerfOrientTool *self)
{
  g_autoptr (GPtrArray) part = kerf_orient_tool_is_for_all (self) ? NULL : dup_selected_part (self);

  if (part == NULL || self->part == NULL)
    return part == self->part;
  return kerf_bodies_are_same (part, self->part);
}

static void
kerf_orient_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);
  gboolean was_for_all = kerf_orient_tool_is_for_all (self);

  self->is_updating = TRUE;
  follow_machine (self);
  follow_selection (self, what);
  self->is_updating = FALSE;

  if ((what & (KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE | KERF_CHANGE_SHOWN)) || !is_about_same_part (self)
      || was_for_all != kerf_orient_tool_is_for_all (self))
    restart (self, !(what & KERF_CHANGE_APPLIED));
  else if (what & KERF_CHANGE_UNITS)
    kerf_orient_tool_rank (self);
}

static void
kerf_orient_tool_deactivate (KerfTool *tool)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);

  kerf_orient_tool_forget (self);
  g_clear_pointer (&self->part, g_ptr_array_unref);
  show_map (self);
  kerf_orient_tool_frame (self);
}

static void
kerf_orient_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);

  show_builds (self);
  if (stage != NULL)
    show_problem (self);
}

static gboolean
kerf_orient_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return step->kind == &kerf_step_orient_kind;
}

/* The step holds only its outcome, so its part is searched again. A step that packs shows as it is. */
static void
kerf_orient_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);

  kerf_session_select (get_session (self), (const KerfBodyId *) step->targets->data, step->targets->len);
  if (!((const KerfStepOrient *) step)->pack)
    return;
  self->is_updating = TRUE;
  gtk_toggle_button_set_active (self->all_button, TRUE);
  self->is_updating = FALSE;
  restart (self, FALSE);
  kerf_tool_preview_step (tool, step);
}

static gboolean
kerf_orient_tool_key (KerfTool *tool, guint keyval, GdkModifierType modifiers)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);
  int columns = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
  int rows = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);

  if (self->map == NULL || (columns == 0 && rows == 0)
      || (modifiers & gtk_accelerator_get_default_mod_mask ()) != 0
      || !(gtk_widget_is_focus (GTK_WIDGET (self->heatmap))
           || gtk_widget_is_focus (GTK_WIDGET (kerf_tool_get_viewport (tool)))))
    return FALSE;
  kerf_heatmap_step (self->heatmap, columns, rows);
  return TRUE;
}

static void
path_chosen_cb (gpointer tool, const char *path)
{
  kerf_orient_tool_export_map (tool, path, TRUE);
}

static void
export_map_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfOrientTool *self = data;
  const KerfFileKind kinds[] = { { _ ("Picture of the map"), "png" },
                                 { _ ("Table of every measure"), "csv" },
                                 { 0 } };
  g_autofree char *stem = kerf_bodies_dup_name (self->part);
  /* Translators: a file name, in which %s is the part's. */
  g_autofree char *name = g_strdup_printf (_ ("%s poses.png"), stem);

  kerf_choose_to_save (GTK_WIDGET (self), _ ("Export Map"), name, kinds, path_chosen_cb);
}

static void
add_weight_row (KerfOrientTool *self, KerfMeasure measure)
{
  const char *title = measure == KERF_MEASURE_STABILITY ? _ ("Stability") : kerf_measure_get_title (measure);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, NULL);
  GtkWidget *scale = gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, 0, KERF_MAX_WEIGHT, 1);

  g_object_set (scale, "width-request", 150, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (scale), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  self->weights[measure] = gtk_range_get_adjustment (GTK_RANGE (scale));
  g_signal_connect_swapped (scale, "value-changed", G_CALLBACK (weight_changed_cb), self);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), scale);
  adw_expander_row_add_row (self->weights_row, row);
  if (measure == KERF_MEASURE_INTERFERENCE)
    self->interference_row = row;
}

static void
kerf_orient_tool_constructed (GObject *object)
{
  static const GActionEntry actions[] = { { "export-map", export_map_cb } };
  KerfOrientTool *self = KERF_ORIENT_TOOL (object);
  g_autoptr (GtkStringList) measures = gtk_string_list_new (NULL);

  G_OBJECT_CLASS (kerf_orient_tool_parent_class)->constructed (object);
  g_action_map_add_action_entries (kerf_tool_get_actions (KERF_TOOL (self)), actions, G_N_ELEMENTS (actions),
                                   self);
  kerf_tool_enable_action (KERF_TOOL (self), "export-map", FALSE);

  self->settings = kerf_orient_settings_default (kerf_session_get_machine (get_session (self)));
  for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
    add_weight_row (self, measure);
  show_weights (self);

  for (int measure = 0; measure < KERF_N_MEASURES; measure++)
    gtk_string_list_append (measures, kerf_measure_get_title (measure));
  gtk_drop_down_set_model (self->measure_choice, G_LIST_MODEL (measures));
  gtk_drop_down_set_selected (self->measure_choice, KERF_MEASURE_SCORE);
  gtk_drop_down_set_selected (self->layout_choice, has_two_nozzles (self) ? KERF_MAP_TURNS : KERF_MAP_SIDES);
  read_map_options (self);
}

static void
kerf_orient_tool_finalize (GObject *object)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (object);

  kerf_orient_tool_forget (self);
  g_clear_pointer (&self->part, g_ptr_array_unref);
  g_clear_pointer (&self->nozzle, kerf_mesh_unref);
  G_OBJECT_CLASS (kerf_orient_tool_parent_class)->finalize (object);
}

static void
kerf_orient_tool_class_init (KerfOrientToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->constructed = kerf_orient_tool_constructed;
  object_class->finalize = kerf_orient_tool_finalize;
  tool_class->name = "orient";
  tool_class->title = N_ ("Orient");
  tool_class->preview_title = N_ ("Turning…");
  tool_class->refresh = kerf_orient_tool_refresh;
  tool_class->deactivate = kerf_orient_tool_deactivate;
  tool_class->previewed = kerf_orient_tool_previewed;
  tool_class->takes_step = kerf_orient_tool_takes_step;
  tool_class->load_step = kerf_orient_tool_load_step;
  tool_class->fill_scene = kerf_orient_tool_fill_scene;
  tool_class->key = kerf_orient_tool_key;
  tool_class->export_extensions = MAP_EXTENSIONS;
  tool_class->export_to = kerf_orient_tool_export_map;

  g_type_ensure (KERF_TYPE_HEATMAP);
  g_type_ensure (KERF_TYPE_POSE_LIST);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-orient-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, all_button);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, builds_group);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, goal_row);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, heatmap);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, layout_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, measure_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, n_builds);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, n_parts);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, nozzle_hint);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, pose_list);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, readout);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, region_row);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, scope_box);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, selection_button);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, shows_region);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, spin_only);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, split_button);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, step_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, weights_row);
  gtk_widget_class_bind_template_callback (widget_class, goal_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, kerf_tool_queue_scene);
  gtk_widget_class_bind_template_callback (widget_class, map_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, picked_cb);
  gtk_widget_class_bind_template_callback (widget_class, scope_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, show_map);
  gtk_widget_class_bind_template_callback (widget_class, show_readout);
  gtk_widget_class_bind_template_callback (widget_class, spin_only_changed_cb);
}

static void
kerf_orient_tool_init (KerfOrientTool *self)
{
  self->is_updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->is_updating = FALSE;
}
