#include "tools/split/kerf-fit-group.h"

#include "arrange/kerf-step-pack.h"
#include "document/kerf-body-group.h"
#include "widgets/kerf-build-list.h"
#include "widgets/kerf-form.h"
#include "widgets/kerf-number-row.h"
#include "workflows/kerf-splitting.h"

#define MAX_STEPS_LISTED 100

struct _KerfFitGroup
{
  GtkBox parent_instance;

  GtkButton *split_button;
  GtkSwitch *dowels;
  GtkWidget *pack_button, *result_box, *assembly_button;
  GtkLabel *summary, *assembly_steps;
  KerfBanner *lock;
  GtkDropDown *bar;
  GtkStringList *views;

  KerfTool *tool;
  KerfCutEditor *editor;
  KerfForm *packing_form, *flag_form;
  KerfSplitOptions options; /* as the settings' rows have them */
  KerfStepCut shown;        /* the form's copy of the plan; only its flags count */
  guint shown_build;        /* 0 for the assembled part */
  KerfCamera assembled_camera;
};

G_DEFINE_FINAL_TYPE (KerfFitGroup, kerf_fit_group, GTK_TYPE_BOX)

static const KerfWork search_work;

static gboolean
is_searching (KerfFitGroup *self)
{
  return kerf_worker_is_pending (kerf_tool_get_worker (self->tool), &search_work, self);
}

static KerfVec3
get_build_volume (KerfFitGroup *self)
{
  return kerf_session_get_machine (self->editor->session)->build_volume;
}

static KerfSplitOptions
read_options (KerfFitGroup *self)
{
  KerfSplitOptions options = self->options;

  options.packing.build_volume = get_build_volume (self);
  options.joint = kerf_joint_default (options.joint.kind);
  if (gtk_switch_get_active (self->dowels) && kerf_joint_get_shape (&options.joint)->takes_dowels)
    options.dowels.mode = KERF_DOWELS_SPREAD;
  return options;
}

static void
show_assembly (KerfFitGroup *self, const KerfAssembly *assembly)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *lock = kerf_assembly_describe_lock (assembly);

  for (guint i = 0; i < MIN (assembly->n_steps, MAX_STEPS_LISTED); i++)
    {
      g_autofree char *step = kerf_assembly_describe_step (assembly, i);

      g_string_append_printf (text, "%s%u. %s", i ? "\n" : "", i + 1, step);
    }
  if (assembly->n_steps > MAX_STEPS_LISTED)
    g_string_append_printf (text, "\n%s", _ ("The guide lists the other steps."));
  gtk_label_set_label (self->assembly_steps, text->str);
  kerf_banner_show (self->lock, KERF_SEVERITY_WARNING, lock);
}

static void
show_summary (KerfFitGroup *self, const GPtrArray *bodies, guint n_builds)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint n_packed = kerf_bodies_count_packed (bodies);

  g_string_printf (text, ngettext ("%u piece", "%u pieces", n_packed), n_packed);
  g_string_append_printf (g_string_append (text, " · "), ngettext ("%u build", "%u builds", n_builds),
                          n_builds);
  if (n_packed < bodies->len)
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("%u left out", "%u left out", bodies->len - n_packed),
                            bodies->len - n_packed);
  gtk_label_set_label (self->summary, text->str);
  gtk_widget_set_visible (GTK_WIDGET (self->summary), n_builds > 0);
}

static void
show_build (KerfFitGroup *self, guint build)
{
  KerfViewport *viewport = kerf_tool_get_viewport (self->tool);

  if (build > 0 && self->shown_build == 0)
    {
      self->assembled_camera = *kerf_viewport_get_camera (viewport);
      kerf_viewport_fit_box (viewport, (KerfBox){ .max = get_build_volume (self) });
    }
  else if (build == 0 && self->shown_build > 0)
    kerf_viewport_set_camera (viewport, &self->assembled_camera);
  self->shown_build = build;
  gtk_drop_down_set_selected (self->bar, build);
  kerf_tool_queue_scene (self->tool);
}

static void
list_builds (KerfFitGroup *self, guint n_builds)
{
  if (self->shown_build > n_builds)
    show_build (self, 0);
  kerf_build_list_fill (self->views, n_builds);
  gtk_widget_set_visible (GTK_WIDGET (self->bar), n_builds > 0);
}

/* Nothing is exported from a preview that is about to be replaced. */
static void
update_actions (KerfFitGroup *self)
{
  gboolean current = !kerf_tool_is_previewing (self->tool) && !is_searching (self);

  kerf_tool_enable_action (self->tool, "split-to-fit",
                           kerf_session_get_bodies (self->editor->session)->len > 0);
  kerf_tool_enable_action (
      self->tool, "export-builds",
      current && kerf_bodies_count_builds (kerf_cut_editor_get_shown_bodies (self->editor)) > 0);
  kerf_tool_enable_action (self->tool, "save-guide",
                           current && kerf_cut_editor_get_shown_cut (self->editor) != NULL);
}

static void
update (KerfFitGroup *self)
{
  const KerfStepCut *step = kerf_cut_plan_get_step (self->editor->plan);
  const KerfStage *cut = kerf_cut_editor_get_shown_cut (self->editor);
  const KerfAssembly *assembly = cut != NULL ? ((const KerfStepCutReport *) cut->report)->assembly : NULL;
  const GPtrArray *bodies = kerf_cut_editor_get_shown_bodies (self->editor);
  guint n_builds = kerf_bodies_count_builds (bodies);
  gboolean any_locked = FALSE, has_steps = assembly != NULL && assembly->n_steps > 0;

  for (guint i = 0; i < step->cuts->len; i++)
    any_locked |= g_array_index (step->cuts, KerfCut, i).locked;

  gtk_button_set_label (self->split_button,
                        any_locked ? _ ("_Split Around Locked Planes") : _ ("_Split to Fit"));
  /* Until there is something to apply or to export, this is the way on. */
  if (step->cuts->len == 0 && n_builds == 0)
    gtk_widget_add_css_class (GTK_WIDGET (self->split_button), "suggested-action");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self->split_button), "suggested-action");
  gtk_widget_set_visible (kerf_form_get_row (self->flag_form, "pack"), step->cuts->len > 0);
  gtk_widget_set_visible (self->pack_button, step->cuts->len > 0 ? !step->pack : n_builds == 0);
  self->shown = *step;
  if (step->pack)
    self->options.packing = step->packing;
  kerf_form_show (self->flag_form, NULL);
  kerf_form_show (self->packing_form, NULL);
  gtk_widget_set_visible (self->result_box, step->cuts->len > 0 || n_builds > 0 || has_steps);
  gtk_widget_set_sensitive (self->assembly_button, has_steps);
  show_summary (self, bodies, n_builds);
  if (has_steps)
    show_assembly (self, assembly);
  list_builds (self, n_builds);
  update_actions (self);
}

typedef struct
{
  GPtrArray *bodies;
  KerfStepCut *draft;
  KerfSplitOptions options;
} Search;

static void
search_free (gpointer data)
{
  g_autofree Search *search = data;

  g_ptr_array_unref (search->bodies);
  kerf_step_unref (search->draft);
}

typedef struct
{
  KerfStepCut *step;
  gboolean must_separate; /* it has no cuts, but a body fits only solid by solid */
} Found;

static void
found_free (gpointer data)
{
  g_autofree Found *found = data;

  kerf_step_unref (found->step);
}

static gpointer
run_search (gpointer input, const KerfJob *job, GError **error)
{
  const Search *search = input;
  KerfJob silent = kerf_job_stage (job, 1, 1);
  Found found = { .step = kerf_split_bodies (search->bodies, search->draft, &search->options, job, error) };

  if (found.step == NULL)
    return NULL;
  found.must_separate =
      found.step->cuts->len == 0 && !kerf_split_fits_whole (search->bodies, found.step, &silent);
  if (kerf_job_check (job, error))
    return g_memdup2 (&found, sizeof found);
  kerf_step_unref (found.step);
  return NULL;
}

/* Packs the targets of a plan that has no planes. */
static void
lay_out_uncut (KerfFitGroup *self, const KerfStepCut *empty)
{
  KerfStepPack *step = kerf_step_new (&kerf_step_pack_kind);

  step->options = read_options (self).packing;
  g_array_append_vals (step->step.targets, empty->step.targets->data, empty->step.targets->len);
  if (kerf_session_get_editing (self->editor->session) < 0)
    kerf_session_append_step (self->editor->session, &step->step);
  kerf_step_unref (step);
}

static void
search_done (gpointer owner, KerfOutcome *outcome)
{
  KerfFitGroup *self = owner;
  const Found *found = outcome->result;
  const KerfStepCut *draft = kerf_cut_plan_get_step (self->editor->plan);

  if (found != NULL)
    {
      kerf_cut_plan_take_step (self->editor->plan, kerf_step_ref (&found->step->step));
      if (found->step->cuts->len > 0)
        return;
      if (!found->must_separate)
        lay_out_uncut (self, found->step);
      else if (kerf_session_get_editing (self->editor->session) < 0)
        kerf_session_append_step (self->editor->session, &found->step->step);
      kerf_session_notice (self->editor->session, _ ("Everything fits the machine without a cut"));
      return;
    }

  /* Takes back the promise, so that a waiting Apply does not apply the earlier planes. */
  kerf_tool_preview_step (self->tool, NULL);
  if (draft->cuts->len == 0)
    kerf_tool_set_error (self->tool, outcome->error);
  else
    {
      kerf_tool_preview_step (self->tool, &draft->step);
      kerf_session_fail (self->editor->session, _ ("Could Not Split to Fit"), outcome->error);
    }
}

static const KerfWork search_work = { .title = N_ ("Searching for cuts…"),
                                      .run = run_search,
                                      .done = search_done,
                                      .free_input = search_free,
                                      .free_result = found_free };

static void
stop_search (KerfFitGroup *self)
{
  kerf_worker_stop (kerf_tool_get_worker (self->tool), &search_work, self);
}

static void
split_to_fit_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfFitGroup *self = data;
  Search *search = g_new (Search, 1);

  *search =
      (Search){ g_ptr_array_ref (kerf_session_get_bodies (self->editor->session)),
                kerf_step_ref (&kerf_cut_plan_get_step (self->editor->plan)->step), read_options (self) };
  kerf_tool_set_error (self->tool, NULL);
  kerf_tool_promise_step (self->tool);
  kerf_worker_start (kerf_tool_get_worker (self->tool), &search_work, self, search);
  update_actions (self);
}

/* The planes stay, and their pieces are laid out again. */
static void
packing_changed_cb (gpointer panel, const KerfParam *param)
{
  KerfFitGroup *self = panel;
  KerfStepCut *step;

  if (kerf_cut_plan_count (self->editor->plan) == 0)
    return;
  step = kerf_step_copy (&kerf_cut_plan_get_step (self->editor->plan)->step);
  step->pack = self->shown.pack;
  step->packing = read_options (self).packing;
  kerf_cut_plan_take_step (self->editor->plan, step);
}

static void
pack_cb (KerfFitGroup *self)
{
  if (kerf_cut_plan_count (self->editor->plan) > 0)
    {
      self->shown.pack = TRUE;
      packing_changed_cb (self, NULL);
    }
  else
    lay_out_uncut (self, kerf_cut_plan_get_step (self->editor->plan));
}

static void
joint_changed_cb (gpointer panel, const KerfParam *param)
{
  KerfFitGroup *self = panel;

  gtk_widget_set_sensitive (GTK_WIDGET (self->dowels),
                            kerf_joint_get_shape (&self->options.joint)->takes_dowels);
}

static void
view_chosen_cb (KerfFitGroup *self)
{
  if (self->tool != NULL && gtk_drop_down_get_selected (self->bar) != self->shown_build)
    show_build (self, gtk_drop_down_get_selected (self->bar));
}

static void
plan_changed_cb (KerfFitGroup *self, KerfPlanChange what)
{
  /* What the person has just changed outranks a search that began before. */
  if (what & KERF_PLAN_STEP)
    stop_search (self);
  if (!kerf_cut_plan_is_held (self->editor->plan))
    update (self);
}

void
kerf_fit_group_refresh (KerfFitGroup *self, KerfChange what)
{
  const KerfStepCut *step = kerf_cut_plan_get_step (self->editor->plan);

  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_PROJECT | KERF_CHANGE_EDITING))
    stop_search (self);
  if (what & KERF_CHANGE_PROJECT)
    {
      self->shown_build = 0;
      gtk_drop_down_set_selected (self->bar, 0);
    }

  if (what & KERF_CHANGE_MACHINE && is_searching (self))
    split_to_fit_cb (NULL, NULL, self);
  else if (what & KERF_CHANGE_MACHINE && step->pack
           && !kerf_vec3_equal (step->packing.build_volume, get_build_volume (self)))
    packing_changed_cb (self, NULL);
  update (self);
}

void
kerf_fit_group_deactivate (KerfFitGroup *self)
{
  stop_search (self);
  show_build (self, 0);
}

gboolean
kerf_fit_group_fill_scene (KerfFitGroup *self, KerfScene *scene)
{
  const GPtrArray *bodies = kerf_cut_editor_get_shown_bodies (self->editor);

  if (self->shown_build == 0)
    return FALSE;
  scene->build_volume = (KerfBox){ .max = get_build_volume (self) };
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfItem *item = body->build == self->shown_build ? kerf_tool_add_body (self->tool, scene, body) : NULL;

      if (item != NULL)
        {
          item->transform = body->placement;
          item->selected = FALSE;
          kerf_scene_add_label (scene, kerf_transform_point (&body->placement, body->measures.centroid),
                                body->name);
        }
    }
  return TRUE;
}

GtkWidget *
kerf_fit_group_get_bar (KerfFitGroup *self)
{
  return GTK_WIDGET (self->bar);
}

static void
kerf_fit_group_class_init (KerfFitGroupClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (KERF_TYPE_BANNER);
  g_type_ensure (KERF_TYPE_NUMBER_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-fit-group.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, split_button);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, dowels);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, pack_button);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, result_box);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, assembly_button);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, summary);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, assembly_steps);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, lock);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfFitGroup, views);
  gtk_widget_class_bind_template_callback (widget_class, pack_cb);
  gtk_widget_class_bind_template_callback (widget_class, gtk_menu_button_popdown);
  gtk_widget_class_bind_template_callback (widget_class, view_chosen_cb);
}

static void
kerf_fit_group_init (KerfFitGroup *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->options = kerf_split_options_default (kerf_machine_preset (0).build_volume);
  self->packing_form =
      kerf_form_new (self, NULL, kerf_pack_params, &self->options.packing, packing_changed_cb);
  self->flag_form = kerf_form_new (self, NULL, kerf_step_cut_params, &self->shown, packing_changed_cb);
  kerf_form_show (kerf_form_new (self, NULL, kerf_joint_params, &self->options.joint, joint_changed_cb),
                  NULL);
}

GtkWidget *
kerf_fit_group_new (KerfTool *tool, KerfCutEditor *editor)
{
  static const GActionEntry actions[] = { { "split-to-fit", split_to_fit_cb } };
  KerfFitGroup *self = g_object_new (KERF_TYPE_FIT_GROUP, NULL);

  self->tool = tool;
  self->editor = editor;
  g_action_map_add_action_entries (kerf_tool_get_actions (tool), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (tool, "state-changed", G_CALLBACK (update_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (editor->plan, "changed", G_CALLBACK (plan_changed_cb), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
