#include "tool/kerf-step-tool.h"

#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-form.h"

#define ALL_PARAMS G_MAXUINT64

typedef struct
{
  GtkWidget *header, *applied_banner;
  GtkLabel *heading, *note;
  AdwBin *settings_bin;
  AdwPreferencesGroup *results;
  GPtrArray *result_rows; /* a KerfFigureRow for each of the kind's results */
  KerfForm *form;

  KerfStep *settings;  /* holds the options; each preview gets a copy */
  KerfParamSet chosen; /* by a person, so they no longer follow the targets */
  GPtrArray *targets;
} KerfStepToolPrivate;

enum
{
  PROP_SETTINGS = 1
};

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (KerfStepTool, kerf_step_tool, KERF_TYPE_TOOL)

#define PRIVATE(self) ((KerfStepToolPrivate *) kerf_step_tool_get_instance_private (KERF_STEP_TOOL (self)))
#define KIND(self) (KERF_STEP_TOOL_GET_CLASS (self)->kind)

const void *
kerf_step_tool_get_options (KerfStepTool *self)
{
  return kerf_step_get_options (PRIVATE (self)->settings);
}

const GPtrArray *
kerf_step_tool_get_targets (KerfStepTool *self)
{
  return PRIVATE (self)->targets;
}

void
kerf_step_tool_set_note (KerfStepTool *self, const char *text)
{
  g_object_set (PRIVATE (self)->note, "label", text, "visible", text != NULL, NULL);
}

void
kerf_step_tool_set_heading (KerfStepTool *self, const char *text)
{
  gtk_label_set_text (PRIVATE (self)->heading, text);
  gtk_widget_set_visible (PRIVATE (self)->header, TRUE);
}

void
kerf_step_tool_preview (KerfStepTool *self)
{
  KerfStepToolPrivate *priv = PRIVATE (self);
  g_autoptr (KerfStep) step =
      priv->targets->len > 0 || KIND (self)->max_files == 0 ? kerf_step_copy (priv->settings) : NULL;

  if (step != NULL && KIND (self)->max_files > 0)
    kerf_step_set_targets (step, priv->targets);
  if (step != NULL && KERF_STEP_TOOL_GET_CLASS (self)->prepare != NULL)
    KERF_STEP_TOOL_GET_CLASS (self)->prepare (self, step);
  gtk_widget_set_visible (priv->applied_banner, FALSE);
  gtk_widget_set_sensitive (GTK_WIDGET (priv->results), FALSE);
  kerf_tool_preview_step (KERF_TOOL (self), step);
}

static void
update_settings (KerfStepTool *self, KerfParamSet kept)
{
  KerfStepToolPrivate *priv = PRIVATE (self);
  g_autoptr (KerfStep) fitted =
      kerf_step_update_defaults (priv->settings, priv->chosen | kept, priv->targets);

  kerf_form_show (priv->form, kerf_step_get_options (fitted));
  for (const KerfParam *param = KIND (self)->params; param->key != NULL; param++)
    if (kerf_form_get_row (priv->form, param->key) != NULL)
      gtk_widget_set_visible (kerf_form_get_row (priv->form, param->key),
                              kerf_step_uses (priv->settings, param));
}

void
kerf_step_tool_choose (KerfStepTool *self, KerfParamSet set, const void *options)
{
  PRIVATE (self)->chosen |= set;
  kerf_params_copy (KIND (self)->params, set, options, kerf_step_get_options (PRIVATE (self)->settings));
  update_settings (self, 0);
}

void
kerf_step_tool_forget (KerfStepTool *self, KerfParamSet set)
{
  PRIVATE (self)->chosen &= ~set;
  update_settings (self, 0);
}

gboolean
kerf_step_tool_is_chosen (KerfStepTool *self, const char *key)
{
  return (PRIVATE (self)->chosen & kerf_params_select (KIND (self)->params, key)) != 0;
}

static void
edited_cb (gpointer self, const KerfParam *param)
{
  KerfStepToolClass *klass = KERF_STEP_TOOL_GET_CLASS (self);

  PRIVATE (self)->chosen |= kerf_params_select (klass->kind->params, param->key);
  update_settings (self, klass->edited != NULL ? klass->edited (self, param) : 0);
  kerf_step_tool_preview (self);
}

/* Takes @targets. Returns whether they are other bodies or other shapes than before. */
static gboolean
take_targets (KerfStepTool *self, GPtrArray *targets)
{
  KerfStepToolPrivate *priv = PRIVATE (self);
  gboolean differ = targets->len != priv->targets->len;

  for (guint i = 0; i < targets->len && !differ; i++)
    {
      const KerfBody *now = targets->pdata[i], *before = priv->targets->pdata[i];

      differ = now->id != before->id || now->mesh != before->mesh;
    }
  kerf_discard_pointer (&priv->targets, g_ptr_array_unref);
  priv->targets = targets;
  return differ;
}

static void
reset (KerfStepTool *self, const KerfStep *loaded)
{
  if (KERF_STEP_TOOL_GET_CLASS (self)->reset != NULL)
    KERF_STEP_TOOL_GET_CLASS (self)->reset (self, loaded);
  update_settings (self, 0);
}

static void
kerf_step_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfStepTool *self = KERF_STEP_TOOL (tool);
  KerfStepToolPrivate *priv = PRIVATE (self);
  KerfSession *session = kerf_tool_get_session (tool);
  gboolean has_lost_preview = (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN)) != 0;

  /* An earlier step keeps its own targets, whatever is selected meanwhile. */
  if (kerf_session_get_editing (session) >= 0 && !has_lost_preview)
    return;

  gboolean differ = take_targets (self, kerf_session_dup_targets (session));

  /* The main settings stay as they were applied, although the result has other defaults. */
  for (const KerfParam *param = KIND (self)->params; param->key != NULL; param++)
    if ((what & KERF_CHANGE_APPLIED) && (param->flags & KERF_PARAM_REQUIRED))
      priv->chosen |= kerf_params_select (KIND (self)->params, param->key);
  if (what & KERF_CHANGE_PROJECT)
    priv->chosen = 0;
  if (differ || (what & KERF_CHANGE_PROJECT))
    reset (self, NULL);
  if (!differ && !has_lost_preview)
    return;
  kerf_tool_preview_step (tool, NULL);
  if (what & KERF_CHANGE_APPLIED)
    gtk_widget_set_visible (priv->applied_banner, TRUE);
  else
    kerf_step_tool_preview (self);
}

static gboolean
kerf_step_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return step->kind == KIND (tool);
}

static void
kerf_step_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  KerfStepTool *self = KERF_STEP_TOOL (tool);

  take_targets (self, kerf_session_dup_step_targets (kerf_tool_get_session (tool), step));
  PRIVATE (self)->chosen = ALL_PARAMS;
  kerf_params_copy (step->kind->params, ALL_PARAMS, kerf_step_get_options (step),
                    kerf_step_get_options (PRIVATE (self)->settings));
  reset (self, step);
  kerf_step_tool_preview (self);
}

static void
kerf_step_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfStepToolPrivate *priv = PRIVATE (tool);
  const KerfStepKind *kind = KIND (tool);
  g_autofree char *warning = stage != NULL && kind->dup_warning != NULL ? kind->dup_warning (stage) : NULL;

  for (guint i = 0; i < priv->result_rows->len; i++)
    {
      const KerfParam *result = &kind->results[i];
      double value = stage != NULL ? kerf_param_get (result, stage->report) : NAN;
      gboolean is_hidden = result->title == NULL || ((result->flags & KERF_PARAM_OPTIONAL) && isnan (value))
                           || ((result->flags & KERF_PARAM_NOT_ZERO) && !(fabs (value) > 0));

      kerf_figure_row_set_value (priv->result_rows->pdata[i], result->quantity, value);
      gtk_widget_set_visible (priv->result_rows->pdata[i], !is_hidden);
    }
  gtk_widget_set_sensitive (GTK_WIDGET (priv->results), TRUE);
  if (warning != NULL)
    kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, warning);
}

static void
kerf_step_tool_constructed (GObject *object)
{
  KerfStepToolPrivate *priv = PRIVATE (object);
  const KerfStepKind *kind = KIND (object);
  GtkWidget *group = adw_bin_get_child (priv->settings_bin);

  G_OBJECT_CLASS (kerf_step_tool_parent_class)->constructed (object);
  if (!ADW_IS_PREFERENCES_GROUP (group))
    group = gtk_widget_get_first_child (group);
  while (!ADW_IS_PREFERENCES_GROUP (group))
    group = gtk_widget_get_next_sibling (group);
  if (kind->title != NULL)
    kerf_step_tool_set_heading (KERF_STEP_TOOL (object), _ (kind->title));
  gtk_widget_set_visible (GTK_WIDGET (priv->settings_bin), kind->params->key != NULL);
  priv->settings = kerf_step_new (kind);
  priv->form = kerf_form_new (object, group, kind->params, kerf_step_get_options (priv->settings), edited_cb);
  for (const KerfParam *result = kind->results; result != NULL && result->key != NULL; result++)
    {
      GtkWidget *row = g_object_new (KERF_TYPE_FIGURE_ROW, "title",
                                     result->title != NULL ? _ (result->title) : result->key, "tooltip-text",
                                     result->help != NULL ? _ (result->help) : NULL, "visible", FALSE, NULL);

      adw_preferences_group_add (priv->results, row);
      g_ptr_array_add (priv->result_rows, row);
    }
  update_settings (KERF_STEP_TOOL (object), 0);
}

static void
kerf_step_tool_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  adw_bin_set_child (PRIVATE (object)->settings_bin, g_value_get_object (value));
}

static void
kerf_step_tool_finalize (GObject *object)
{
  g_ptr_array_unref (PRIVATE (object)->result_rows);
  g_ptr_array_unref (PRIVATE (object)->targets);
  kerf_step_unref (PRIVATE (object)->settings);
  G_OBJECT_CLASS (kerf_step_tool_parent_class)->finalize (object);
}

static void
kerf_step_tool_class_init (KerfStepToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->constructed = kerf_step_tool_constructed;
  object_class->set_property = kerf_step_tool_set_property;
  object_class->finalize = kerf_step_tool_finalize;
  tool_class->refresh = kerf_step_tool_refresh;
  tool_class->previewed = kerf_step_tool_previewed;
  tool_class->takes_step = kerf_step_tool_takes_step;
  tool_class->load_step = kerf_step_tool_load_step;
  g_object_class_install_property (object_class, PROP_SETTINGS,
                                   g_param_spec_object ("settings", NULL, NULL, GTK_TYPE_WIDGET,
                                                        G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-step-tool.ui");
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, applied_banner);
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, header);
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, heading);
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, note);
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, results);
  gtk_widget_class_bind_template_child_private (widget_class, KerfStepTool, settings_bin);
  gtk_widget_class_bind_template_callback (widget_class, kerf_step_tool_preview);
}

static void
kerf_step_tool_init (KerfStepTool *self)
{
  PRIVATE (self)->targets = kerf_bodies_new ();
  PRIVATE (self)->result_rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
generic_class_init (gpointer klass, gpointer data)
{
  const KerfStepKind *kind = data;

  KERF_STEP_TOOL_CLASS (klass)->kind = kind;
  KERF_TOOL_CLASS (klass)->name = kind->name;
  KERF_TOOL_CLASS (klass)->title = kind->title;
  KERF_TOOL_CLASS (klass)->preview_title = kind->preview_title;
}

GType
kerf_step_tool_get_type_for (const KerfStepKind *kind)
{
  g_autofree char *name = g_strconcat ("KerfStepTool-", kind->name, NULL);
  const GTypeInfo info = { .class_size = sizeof (KerfStepToolClass),
                           .class_init = generic_class_init,
                           .class_data = kind,
                           .instance_size = sizeof (KerfStepTool) };
  GType type = g_type_from_name (name);

  g_assert (kind->params != NULL && kind->title != NULL && kind->preview_title != NULL);
  return type != G_TYPE_INVALID ? type : g_type_register_static (KERF_TYPE_STEP_TOOL, name, &info, 0);
}
