#include "base/kerf-file-chooser.h"
#include "document/kerf-body-group.h"
#include "tools/orient/kerf-orient-tool-private.h"
#include "tools/orient/kerf-pose-text.h"
#include "widgets/kerf-form.h"
#include "workflows/kerf-splitting.h"

/* In the order of the panel's list. */
static const double STEPS[] = { KERF_MAP_DEFAULT_STEP, 5, 2, 1 };

// clang-format off
static const KerfParam scene_params[] = {
  KERF_FLAG (KerfOrientScene, shows_region, N_("Show interference"), N_("See through the part to where the idle nozzle passes over the other’s material")),
  { 0 },
};
// clang-format on

G_DEFINE_FINAL_TYPE (KerfOrientTool, kerf_orient_tool, KERF_TYPE_TOOL)

static gboolean
has_two_nozzles (KerfOrientTool *self)
{
  return self->search.settings.survey.nozzle_offset > 0;
}

/* Tells of the hovered @pose or, with NULL, of the chosen one. */
static void
show_readout (KerfOrientTool *self, const KerfPose *pose)
{
  KerfMeasure measure = self->search.options.measure;

  if (pose == NULL && !self->search.ranking.has_chosen)
    {
      gtk_label_set_text (self->readout, "");
      return;
    }

  const KerfPose *shown = pose != NULL ? pose : &self->search.ranking.chosen;
  g_autofree char *angles = kerf_pose_text_angles (shown, &self->search.settings.map);
  g_autofree char *value = kerf_pose_text_measure (shown, measure, &self->search.ranking.scoring, 0);
  /* Translators: a pose's angles, then the name of a measure and its value there. */
  g_autofree char *text = g_strdup_printf (shown->fits ? _ ("%s · %s: %s") : _ ("%s · %s: %s (does not fit)"),
                                           angles, kerf_measure_get_title (measure), value);

  gtk_label_set_text (self->readout, text);
}

/* NULL unless the preview fills more builds than the parts do now. */
static char *
describe_more_builds (KerfOrientTool *self)
{
  const KerfStage *preview = kerf_tool_get_preview (KERF_TOOL (self));
  guint now = kerf_bodies_count_builds (kerf_session_get_bodies (self->search.session));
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
  const KerfPoseRanking *ranking = &self->search.ranking;
  KerfTool *tool = KERF_TOOL (self);
  gboolean none_fits = ranking->n_ranked > 0 && !ranking->ranked[0].fits;
  g_autofree char *more_builds = describe_more_builds (self);

  gtk_widget_set_visible (self->split_button, none_fits);
  if (none_fits)
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING,
                           self->search.options.spin_only
                               ? _ ("With this side down, no spin fits the machine.")
                               : _ ("No pose fits the machine. Split the part into pieces that do."));
  else if (ranking->has_chosen && !ranking->chosen.fits)
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, _ ("This pose does not fit the machine."));
  else if (ranking->has_chosen && kerf_poses_are_same (&ranking->chosen, &ranking->present))
    kerf_tool_set_problem (tool, KERF_SEVERITY_HINT,
                           kerf_pose_search_needs_step (&self->search)
                               ? _ ("The part is turned like this already. Apply only puts it on the bed.")
                               : _ ("The part lies like this already."));
  else if (ranking->has_chosen && !kerf_pose_stands (&ranking->chosen))
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING,
                           _ ("The part falls over like this. It needs support or a brim."));
  else
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, more_builds);
}

static void
show_ranking (KerfOrientTool *self)
{
  kerf_pose_list_show (self->pose_list, &self->search.ranking);
  gtk_widget_queue_draw (GTK_WIDGET (self->heatmap));
  show_readout (self, NULL);
  show_problem (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
picked_cb (KerfOrientTool *self, const KerfPose *pose)
{
  if (self->search.is_hand_picked && kerf_poses_are_same (pose, &self->search.ranking.chosen))
    return;
  self->search.is_hand_picked = TRUE;
  kerf_pose_search_choose (&self->search, *pose);
  show_ranking (self);
}

static void
measure_changed_cb (KerfOrientTool *self)
{
  self->search.options.measure = gtk_drop_down_get_selected (self->measure_choice);
  kerf_heatmap_show (self->heatmap, &self->search);
  show_readout (self, NULL);
}

/* No step will come of the work, so Apply must stop waiting for one. */
static void
show_failure (KerfOrientTool *self, const GError *error)
{
  kerf_tool_preview_step (KERF_TOOL (self), NULL);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_HINT,
                           _ ("The search was cancelled. Change a setting to start it again."));
  else
    kerf_tool_set_error (KERF_TOOL (self), error);
  gtk_widget_set_visible (self->split_button, g_error_matches (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE));
}

static void
search_changed_cb (gpointer tool, KerfSearchEvent event, gconstpointer detail)
{
  KerfOrientTool *self = tool;

  if (event == KERF_SEARCH_STARTED)
    kerf_tool_promise_step (tool);
  else if (event == KERF_SEARCH_MEASURED)
    kerf_orient_scene_frame_nozzles (&self->scene);
  else if (event == KERF_SEARCH_STEP)
    kerf_tool_preview_step (tool, detail);
  else if (event == KERF_SEARCH_REGION)
    kerf_tool_queue_scene (tool);
  else if (event == KERF_SEARCH_FAILED)
    show_failure (self, detail);
  else
    {
      kerf_heatmap_show (self->heatmap, &self->search);
      show_ranking (self);
    }
}

/* NULL when nothing shows. */
static GPtrArray *
dup_selected_part (KerfOrientTool *self)
{
  g_autoptr (GPtrArray) targets = kerf_session_dup_targets (self->search.session);

  return targets->len > 0
             ? kerf_bodies_complete_groups (kerf_session_get_bodies (self->search.session), targets)
             : NULL;
}

/* Starts afresh on the selection or, if @searches_all, on every piece. */
static void
restart (KerfOrientTool *self, gboolean searches_all)
{
  gboolean for_all = self->search.for_all;

  kerf_pose_search_reset (&self->search, for_all ? NULL : dup_selected_part (self));
  self->search.settings.map.up = kerf_vec3_axis (2);
  gtk_widget_set_visible (self->bar, self->search.part != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->pose_list), !for_all);
  gtk_widget_set_visible (self->builds_group, for_all);
  gtk_widget_set_visible (self->shows_region, !for_all && has_two_nozzles (self));
  kerf_tool_enable_action (KERF_TOOL (self), "export-map", self->search.part != NULL);
  kerf_tool_preview_step (KERF_TOOL (self), NULL);
  kerf_pose_search_rank (&self->search);
  if (self->search.part != NULL || (for_all && searches_all))
    kerf_pose_search_start (&self->search);
}

/* Here and below, a widget that agrees with the search was set to show it, and is no change. */
static void
scope_changed_cb (KerfOrientTool *self)
{
  if (gtk_toggle_button_get_active (self->all_button) == self->search.for_all)
    return;
  self->search.for_all = !self->search.for_all;
  restart (self, TRUE);
}

static void
set_scope (KerfOrientTool *self, gboolean for_all)
{
  self->search.for_all = for_all;
  gtk_toggle_button_set_active (for_all ? self->all_button : self->selection_button, TRUE);
}

static void
map_changed_cb (KerfOrientTool *self)
{
  KerfPoseMapOptions *map = &self->search.settings.map, before = *map;

  map->layout =
      self->search.options.spin_only ? KERF_MAP_SPINS : gtk_drop_down_get_selected (self->layout_choice);
  map->step = STEPS[gtk_drop_down_get_selected (self->step_choice)];
  if (self->search.part != NULL && !kerf_params_equal (kerf_pose_map_params, map, &before))
    kerf_pose_search_start (&self->search);
}

static void
options_edited_cb (gpointer tool, const KerfParam *param)
{
  KerfOrientTool *self = tool;

  if (!kerf_param_is (param, "spin_only"))
    {
      kerf_tool_queue_scene (tool);
      return;
    }

  /* The face that stays down is the one that is shown so. */
  self->search.settings.map.up =
      self->search.ranking.has_chosen ? kerf_pose_up (&self->search.ranking.chosen) : kerf_vec3_axis (2);
  self->search.is_hand_picked = FALSE;
  gtk_widget_set_sensitive (GTK_WIDGET (self->layout_choice), !self->search.options.spin_only);
  map_changed_cb (self);
  if (self->search.for_all)
    kerf_pose_search_start (&self->search);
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

/* Weights that are those of no goal show as "Custom", which follows the goals. */
static void
set_weights (KerfOrientTool *self, KerfWeights weights)
{
  guint goal = 0;

  while (goal < KERF_N_GOALS && !kerf_params_equal (kerf_weight_params, &kerf_goals[goal].weights, &weights))
    goal++;
  self->search.settings.weights = weights;
  adw_combo_row_set_selected (self->goal_row, goal);
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    gtk_adjustment_set_value (self->weights[i], weights.of[i]);
  show_nozzle_hint (self);

  self->search.is_hand_picked = FALSE;
  if (self->search.for_all
      || (self->search.part != NULL && self->search.poses == NULL
          && !kerf_pose_search_is_running (&self->search)))
    kerf_pose_search_start (&self->search);
  else
    kerf_pose_search_rank (&self->search);
}

static void
goal_changed_cb (KerfOrientTool *self)
{
  guint goal = adw_combo_row_get_selected (self->goal_row);

  if (goal >= KERF_N_GOALS)
    adw_expander_row_set_expanded (self->weights_row, TRUE);
  else if (!kerf_params_equal (kerf_weight_params, &kerf_goals[goal].weights, &self->search.settings.weights))
    set_weights (self, kerf_goals[goal].weights);
}

static void
weight_changed_cb (KerfOrientTool *self, GtkAdjustment *adjustment)
{
  KerfWeights weights = self->search.settings.weights;

  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    if (self->weights[i] == adjustment)
      weights.of[i] = gtk_adjustment_get_value (adjustment);
  if (!kerf_params_equal (kerf_weight_params, &weights, &self->search.settings.weights))
    set_weights (self, weights);
}

/* With a single nozzle the map of turns is only stripes, since nothing depends on the spin. */
static KerfPoseMapLayout
choose_layout (KerfOrientTool *self)
{
  return has_two_nozzles (self) ? KERF_MAP_TURNS : KERF_MAP_SIDES;
}

static void
follow_machine (KerfOrientTool *self)
{
  gboolean had_two_nozzles = has_two_nozzles (self);

  self->search.settings.survey =
      kerf_orient_settings_default (kerf_session_get_machine (self->search.session)).survey;
  gtk_widget_set_sensitive (self->interference_row, has_two_nozzles (self));
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->interference_row),
                               has_two_nozzles (self) ? "" : _ ("Needs two nozzles"));
  show_nozzle_hint (self);
  if (has_two_nozzles (self) == had_two_nozzles)
    return;
  self->search.settings.map.layout = self->search.options.spin_only ? KERF_MAP_SPINS : choose_layout (self);
  gtk_drop_down_set_selected (self->layout_choice, choose_layout (self));
}

/* Pieces that lie apart in builds cannot turn as one, so choosing several of them means all. */
static void
follow_selection (KerfOrientTool *self, KerfChange what)
{
  g_autoptr (GPtrArray) parts = kerf_bodies_list_groups (kerf_session_get_bodies (self->search.session));
  g_autoptr (GPtrArray) part = dup_selected_part (self);
  gboolean is_scattered = part != NULL && kerf_bodies_count_packed (part) > 0 && !kerf_part_is_packed (part);

  gtk_widget_set_visible (self->scope_box, parts->len > 1);
  gtk_widget_set_sensitive (GTK_WIDGET (self->selection_button), !is_scattered);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->selection_button),
                               is_scattered ? _ ("Select one part to see its poses")
                                            : _ ("Turn the selected parts as one"));
  if (is_scattered || parts->len < 2
      || ((what & (KERF_CHANGE_SELECTION | KERF_CHANGE_PROJECT)) && !(what & KERF_CHANGE_APPLIED)))
    set_scope (self, is_scattered);
}

static gboolean
is_about_same_part (KerfOrientTool *self)
{
  g_autoptr (GPtrArray) part = self->search.for_all ? NULL : dup_selected_part (self);

  if (part == NULL || self->search.part == NULL)
    return part == self->search.part;
  return kerf_bodies_are_same (part, self->search.part);
}

static void
kerf_orient_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);
  gboolean was_for_all = self->search.for_all;

  follow_machine (self);
  follow_selection (self, what);

  if ((what & (KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE | KERF_CHANGE_SHOWN)) || !is_about_same_part (self)
      || was_for_all != self->search.for_all)
    restart (self, !(what & KERF_CHANGE_APPLIED));
  else if (what & KERF_CHANGE_UNITS)
    kerf_pose_search_rank (&self->search);
}

static void
kerf_orient_tool_deactivate (KerfTool *tool)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);

  kerf_pose_search_reset (&self->search, NULL);
  kerf_tool_enable_action (tool, "export-map", FALSE);
  kerf_heatmap_show (self->heatmap, NULL);
  kerf_orient_scene_frame (&self->scene);
}

static void
kerf_orient_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);
  guint n_builds;
  const GPtrArray *bodies = kerf_orient_scene_get_packed (&self->scene, &n_builds);

  kerf_figure_row_set_value (self->n_parts, KERF_QUANTITY_COUNT,
                             n_builds > 0 ? (double) kerf_bodies_count_packed (bodies) : NAN);
  kerf_figure_row_set_value (self->n_builds, KERF_QUANTITY_COUNT, n_builds > 0 ? n_builds : NAN);
  kerf_orient_scene_frame (&self->scene);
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

  kerf_session_select (self->search.session, (const KerfBodyId *) step->targets->data, step->targets->len);
  if (!((const KerfStepOrient *) step)->pack)
    return;
  set_scope (self, TRUE);
  restart (self, FALSE);
  kerf_tool_preview_step (tool, step);
}

static gboolean
kerf_orient_tool_key (KerfTool *tool, guint keyval, GdkModifierType modifiers)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);
  int columns = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
  int rows = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);

  if (self->search.map == NULL || (columns == 0 && rows == 0)
      || (modifiers & gtk_accelerator_get_default_mod_mask ()) != 0
      || !(gtk_widget_is_focus (GTK_WIDGET (self->heatmap))
           || gtk_widget_is_focus (GTK_WIDGET (kerf_tool_get_viewport (tool)))))
    return FALSE;
  kerf_heatmap_step (self->heatmap, columns, rows);
  return TRUE;
}

static void
kerf_orient_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  kerf_orient_scene_fill (&KERF_ORIENT_TOOL (tool)->scene, scene);
}

static void
kerf_orient_tool_export_map (KerfTool *tool, const char *path, gboolean overwrite)
{
  kerf_pose_search_export (&KERF_ORIENT_TOOL (tool)->search, path, overwrite);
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
  g_autofree char *stem = kerf_bodies_dup_name (self->search.part);
  /* Translators: a file name, in which %s is the part's. */
  g_autofree char *name = g_strdup_printf (_ ("%s poses.png"), stem);

  kerf_choose_to_save (GTK_WIDGET (self), _ ("Export Map"), name, KERF_USE_MAP, path_chosen_cb);
}

static void
add_weight_row (KerfOrientTool *self, KerfMeasure measure)
{
  const KerfParam *param = &kerf_weight_params[measure];
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", _ (param->title), NULL);
  GtkWidget *scale = gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, param->min, param->max, 1);

  g_object_set (scale, "width-request", 150, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (scale), GTK_ACCESSIBLE_PROPERTY_LABEL, _ (param->title),
                                  -1);
  self->weights[measure] = gtk_range_get_adjustment (GTK_RANGE (scale));
  gtk_adjustment_set_value (self->weights[measure], self->search.settings.weights.of[measure]);
  g_signal_connect_object (self->weights[measure], "value-changed", G_CALLBACK (weight_changed_cb), self,
                           G_CONNECT_SWAPPED);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), scale);
  adw_expander_row_add_row (self->weights_row, row);
  if (measure == KERF_MEASURE_INTERFERENCE)
    self->interference_row = row;
}

/* Gives a drop-down or a combo row the choices of a parameter, and @extra unless that is NULL. */
static void
list_choices (gpointer widget, const KerfParam *param, const char *extra, guint selected)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  for (guint i = 0; kerf_param_get_choice (param, i) != NULL; i++)
    gtk_string_list_append (titles, _ (kerf_param_get_choice (param, i)->title));
  if (extra != NULL)
    gtk_string_list_append (titles, extra);
  g_object_set (widget, "model", titles, "selected", selected, NULL);
}

static void
kerf_orient_tool_constructed (GObject *object)
{
  static const GActionEntry actions[] = { { "export-map", export_map_cb } };
  KerfOrientTool *self = KERF_ORIENT_TOOL (object);
  KerfSession *session = kerf_tool_get_session (KERF_TOOL (self));

  G_OBJECT_CLASS (kerf_orient_tool_parent_class)->constructed (object);
  g_action_map_add_action_entries (kerf_tool_get_actions (KERF_TOOL (self)), actions, G_N_ELEMENTS (actions),
                                   self);
  kerf_tool_enable_action (KERF_TOOL (self), "export-map", FALSE);

  self->search =
      (KerfPoseSearch){ .session = session,
                        .owner = self,
                        .notify = search_changed_cb,
                        .settings = kerf_orient_settings_default (kerf_session_get_machine (session)) };
  self->scene = (KerfOrientScene){ .tool = KERF_TOOL (self), .search = &self->search, .shows_region = TRUE };
  kerf_form_new (self, NULL, kerf_orient_params, &self->search.options, options_edited_cb);
  kerf_form_show (kerf_form_new (self, NULL, scene_params, &self->scene, options_edited_cb), NULL);
  for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
    add_weight_row (self, measure);
  list_choices (self->goal_row, kerf_params_find (kerf_orient_params, "goal"), _ ("Custom"),
                KERF_GOAL_BALANCED);
  list_choices (self->measure_choice, kerf_params_find (kerf_orient_params, "measure"), NULL,
                KERF_MEASURE_SCORE);
  list_choices (self->layout_choice, kerf_params_find (kerf_pose_map_params, "layout"), NULL,
                choose_layout (self));
}

static void
kerf_orient_tool_finalize (GObject *object)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (object);

  kerf_pose_search_reset (&self->search, NULL);
  g_clear_pointer (&self->scene.nozzle, kerf_mesh_unref);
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
  tool_class->exports = KERF_USE_MAP;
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
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, scope_box);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, selection_button);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, shows_region);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, split_button);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, step_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfOrientTool, weights_row);
  gtk_widget_class_bind_template_callback (widget_class, goal_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, map_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, picked_cb);
  gtk_widget_class_bind_template_callback (widget_class, scope_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, measure_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, show_readout);
}

static void
kerf_orient_tool_init (KerfOrientTool *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
