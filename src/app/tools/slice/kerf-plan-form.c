#include "tools/slice/kerf-plan-form.h"

#include "base/duration.h"
#include "base/kerf-length-list.h"
#include "base/kerf-worker.h"
#include "tools/slice/kerf-layer-source.h"
#include "tools/slice/kerf-plan-curve.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-form.h"
#include "widgets/kerf-number-row.h"

/* A limit must be above 0: the least that can be typed, and in mm³ the least that is taken from a plan. */
#define MIN_TYPED_LIMIT 1e-3
#define MIN_ERROR_LIMIT 1e-6

struct _KerfPlanForm
{
  GtkBox parent_instance;
  KerfPlanCurve *curve;
  GtkLabel *key;
  KerfFigureRow *layers_figure, *time_figure, *error_figure;
  AdwComboRow *limit_row;
  GtkEditable *time_row, *thicknesses_row;
  KerfNumberRow *limit_value_row;
  GtkWidget *settings_group;
  KerfForm *slice_form, *plan_form;

  KerfSliceSettings settings;
  gboolean is_limit_typed;
  KerfPlanner *planner; /* of the curve */
  KerfPlanPoint shown;  /* no layers when there is no plan */
  double automatic_limit;
};

static guint changed_signal, previewed_signal, refused_signal;

G_DEFINE_FINAL_TYPE (KerfPlanForm, kerf_plan_form, GTK_TYPE_BOX)

static void
show_text (GtkEditable *row, const char *text)
{
  /* Switching the button off and on withdraws its offer to apply. */
  adw_entry_row_set_show_apply_button (ADW_ENTRY_ROW (row), FALSE);
  if (!g_str_equal (text, gtk_editable_get_text (row)))
    gtk_editable_set_text (row, text);
  adw_entry_row_set_show_apply_button (ADW_ENTRY_ROW (row), TRUE);
  gtk_widget_remove_css_class (GTK_WIDGET (row), "error");
}

static double
get_limit_value (KerfPlanForm *self)
{
  return isnan (self->settings.limit.value) ? self->automatic_limit : self->settings.limit.value;
}

static void
show_limit (KerfPlanForm *self)
{
  KerfLimitKind kind = self->settings.limit.kind;
  const KerfParam *param = &kerf_limit_params[kind];
  double value = get_limit_value (self);
  g_autofree char *duration = isnan (value) ? g_strdup ("") : kerf_duration_describe (value);

  adw_combo_row_set_selected (self->limit_row, kind);
  gtk_widget_set_visible (GTK_WIDGET (self->time_row), self->settings.is_adaptive && kind == KERF_LIMIT_TIME);
  gtk_widget_set_visible (GTK_WIDGET (self->limit_value_row),
                          self->settings.is_adaptive && kind != KERF_LIMIT_TIME);
  if (kind == KERF_LIMIT_TIME)
    {
      show_text (self->time_row, duration);
      return;
    }
  g_object_set (self->limit_value_row, "quantity", param->quantity, "digits", param->digits, "step",
                param->step, NULL);
  kerf_number_row_set_range (self->limit_value_row, MAX (param->min, MIN_TYPED_LIMIT),
                             MIN (param->max, G_MAXINT));
  if (!isnan (value))
    kerf_number_row_set_value (self->limit_value_row, value);
}

void
kerf_plan_form_show_settings (KerfPlanForm *self)
{
  const KerfPlanOptions *options = &self->settings.options;
  GtkStringList *limits = GTK_STRING_LIST (adw_combo_row_get_model (self->limit_row));
  g_autofree char *thicknesses = kerf_length_list_format (options->thicknesses, options->n_thicknesses);
  gboolean offers_cusp = g_list_model_get_n_items (G_LIST_MODEL (limits)) > KERF_LIMIT_CUSP;

  if (kerf_method_uses_cusp (options->method) && !offers_cusp)
    gtk_string_list_append (limits, _ (kerf_limit_params[KERF_LIMIT_CUSP].title));
  show_limit (self);
  /* Only now that another is selected, since removing the selected one would choose a limit. */
  if (!kerf_method_uses_cusp (options->method) && offers_cusp)
    gtk_string_list_remove (limits, KERF_LIMIT_CUSP);
  show_text (self->thicknesses_row, thicknesses);
  gtk_widget_set_visible (kerf_form_get_row (self->plan_form, "merge_angle"),
                          self->settings.is_adaptive && options->method == KERF_METHOD_TAGUCHI);
  kerf_form_show (self->slice_form, NULL);
  kerf_form_show (self->plan_form, NULL);
}

/* Each thickness with its colour, and how many layers have it. */
static void
show_key (KerfPlanForm *self, const KerfPlan *plan)
{
  g_autoptr (GString) markup = g_string_new (NULL);
  guint count = 0;
  const double *thicknesses =
      self->planner != NULL ? kerf_planner_get_thicknesses (self->planner, &count) : NULL;

  for (guint k = 0; plan != NULL && k < count; k++)
    {
      KerfColour colour = kerf_thickness_scale_get_colour (
          (KerfThicknessScale){ .thinnest = thicknesses[0], .thickest = thicknesses[count - 1] },
          thicknesses[k]);
      g_autofree char *length = kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, thicknesses[k], 4);
      guint n_layers = 0;

      for (guint32 i = 0; i < plan->n_layers; i++)
        n_layers += fabs (plan->boundaries[i + 1] - plan->boundaries[i] - thicknesses[k]) < KERF_HALF_TICK;
      g_string_append_printf (markup, "%s<span foreground='#%06x'>■</span>\u00a0%u\u2060×\u2060%s",
                              k ? "  " : "", colour, n_layers, length);
    }
  gtk_label_set_markup (self->key, markup->str);
}

static void
show_plan (KerfPlanForm *self, const KerfPlan *plan)
{
  self->shown = plan != NULL ? (KerfPlanPoint){ .n_layers = plan->n_layers,
                                                .build_time = plan->build_time,
                                                .volume_error = plan->volume_error }
                             : (KerfPlanPoint){ 0 };
  kerf_figure_row_set_value (self->layers_figure, KERF_QUANTITY_COUNT, plan != NULL ? plan->n_layers : NAN);
  kerf_figure_row_set_value (self->time_figure, KERF_QUANTITY_DURATION,
                             plan != NULL && plan->build_time > 0 ? plan->build_time : NAN);
  kerf_figure_row_set_value (self->error_figure, KERF_QUANTITY_VOLUME,
                             plan != NULL ? plan->volume_error : NAN);
  kerf_plan_curve_show (self->curve, self->planner, self->shown);
  show_key (self, plan);
}

static void
commit (KerfPlanForm *self)
{
  kerf_plan_form_show_settings (self);
  g_signal_emit (self, changed_signal, 0);
}

/* The limit of @kind that gives the plan on show, or NAN. */
static void
limit_to_shown (KerfPlanForm *self, KerfLimitKind kind)
{
  const double values[] = { self->shown.build_time, self->shown.n_layers,
                            MAX (self->shown.volume_error, MIN_ERROR_LIMIT), NAN };

  self->settings.limit.kind = kind;
  self->settings.limit.value = self->shown.n_layers > 0 && values[kind] > 0 ? values[kind] : NAN;
  self->automatic_limit = NAN;
  self->is_limit_typed = FALSE;
}

static KerfLimitKind
get_usual_limit_kind (KerfPlanForm *self)
{
  return kerf_timing_is_known (&self->settings.options.timing) ? KERF_LIMIT_TIME : KERF_LIMIT_LAYERS;
}

static void
curve_chosen_cb (KerfPlanForm *self, guint point, gboolean is_final)
{
  g_autoptr (KerfPlan) plan = kerf_planner_dup_curve_plan (self->planner, point);

  show_plan (self, plan);
  limit_to_shown (self, self->settings.limit.kind == KERF_LIMIT_CUSP ? get_usual_limit_kind (self)
                                                                     : self->settings.limit.kind);
  show_limit (self);
  g_signal_emit (self, previewed_signal, 0, plan);
  if (is_final)
    commit (self);
}

static void
limit_chosen_cb (KerfPlanForm *self)
{
  if (adw_combo_row_get_selected (self->limit_row) == self->settings.limit.kind)
    return;
  limit_to_shown (self, adw_combo_row_get_selected (self->limit_row));
  commit (self);
}

static void
set_typed_limit (KerfPlanForm *self, double value)
{
  self->settings.limit.value = value;
  self->is_limit_typed = TRUE;
  commit (self);
}

static void
limit_edited_cb (KerfPlanForm *self, KerfNumberRow *row)
{
  set_typed_limit (self, kerf_number_row_get_value (row));
}

static void
refuse (KerfPlanForm *self, GtkEditable *row, const char *remedy)
{
  gtk_widget_add_css_class (GTK_WIDGET (row), "error");
  g_signal_emit (self, refused_signal, 0, remedy);
}

static void
time_applied_cb (KerfPlanForm *self)
{
  double seconds;

  if (kerf_quantity_parse_duration (gtk_editable_get_text (self->time_row), get_limit_value (self), &seconds))
    set_typed_limit (self, seconds);
  else
    refuse (self, self->time_row, _ ("Give a time such as 45 min or 4 h 30 min."));
}

static void
thicknesses_applied_cb (KerfPlanForm *self)
{
  double thicknesses[KERF_MAX_THICKNESSES];
  guint count = kerf_length_list_parse (gtk_editable_get_text (self->thicknesses_row), thicknesses,
                                        KERF_MAX_THICKNESSES);

  if (count == 0)
    {
      g_autofree char *remedy = g_strdup_printf (
          _ ("Give from 1 to %d layer thicknesses, separated by semicolons."), KERF_MAX_THICKNESSES);

      refuse (self, self->thicknesses_row, remedy);
      return;
    }
  memcpy (self->settings.options.thicknesses, thicknesses, count * sizeof (double));
  self->settings.options.n_thicknesses = count;
  if (!self->is_limit_typed)
    self->settings.limit.value = NAN;
  commit (self);
}

static void
mode_toggled_cb (KerfPlanForm *self, GtkToggleButton *adaptive_button)
{
  self->settings.is_adaptive = gtk_toggle_button_get_active (adaptive_button);
  commit (self);
}

static void
edited_cb (gpointer panel, const KerfParam *param)
{
  KerfPlanForm *self = panel;
  KerfLimit *limit = &self->settings.limit;

  if (limit->kind == KERF_LIMIT_CUSP && !kerf_method_uses_cusp (self->settings.options.method))
    limit_to_shown (self, get_usual_limit_kind (self));
  /* A time that came from a plan means nothing at another speed. */
  if (param->quantity == KERF_QUANTITY_SECONDS && limit->kind == KERF_LIMIT_TIME && !self->is_limit_typed)
    *limit = (KerfLimit){ .kind = get_usual_limit_kind (self), .value = NAN };
  commit (self);
}

KerfSliceSettings
kerf_plan_form_get_settings (KerfPlanForm *self)
{
  return self->settings;
}

void
kerf_plan_form_use_machine (KerfPlanForm *self, const KerfMachine *machine)
{
  KerfSliceSettings usual = kerf_slice_settings_for_machine (machine);
  KerfPlanOptions *options = &self->settings.options;

  self->settings.thickness = usual.thickness;
  memcpy (options->thicknesses, usual.options.thicknesses, sizeof options->thicknesses);
  options->n_thicknesses = usual.options.n_thicknesses;
  options->timing.per_layer = usual.options.timing.per_layer;
  if (!self->is_limit_typed)
    self->settings.limit = usual.limit;
  kerf_plan_form_show_settings (self);
}

void
kerf_plan_form_forget_part (KerfPlanForm *self)
{
  kerf_discard_pointer (&self->planner, kerf_planner_unref);
  if (!self->is_limit_typed)
    self->settings.limit.value = NAN;
  show_plan (self, NULL);
}

void
kerf_plan_form_show_result (KerfPlanForm *self, const KerfSlicing *slicing)
{
  if (slicing != NULL)
    {
      kerf_discard_pointer (&self->planner, kerf_planner_unref);
      self->planner = slicing->planner != NULL ? kerf_planner_ref (slicing->planner) : NULL;
      self->automatic_limit = slicing->settings.limit.value;
    }
  show_plan (self, slicing != NULL ? slicing->plan : NULL);
  /* A typed limit is on show already, and may be half typed again by now. */
  if (!self->is_limit_typed)
    show_limit (self);
}

static void
kerf_plan_form_dispose (GObject *object)
{
  g_clear_pointer (&KERF_PLAN_FORM (object)->planner, kerf_planner_unref);
  G_OBJECT_CLASS (kerf_plan_form_parent_class)->dispose (object);
}

static void
kerf_plan_form_class_init (KerfPlanFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_plan_form_dispose;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  refused_signal = g_signal_new ("refused", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_STRING);
  previewed_signal = g_signal_new ("previewed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_type_ensure (KERF_TYPE_FIGURE_ROW);
  g_type_ensure (KERF_TYPE_NUMBER_ROW);
  g_type_ensure (KERF_TYPE_PLAN_CURVE);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-plan-form.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, curve);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, key);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, layers_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, time_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, error_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, limit_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, time_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, thicknesses_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, limit_value_row);
  gtk_widget_class_bind_template_child (widget_class, KerfPlanForm, settings_group);
  gtk_widget_class_bind_template_callback (widget_class, curve_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, limit_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, limit_edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, time_applied_cb);
  gtk_widget_class_bind_template_callback (widget_class, thicknesses_applied_cb);
  gtk_widget_class_bind_template_callback (widget_class, mode_toggled_cb);
}

static void
kerf_plan_form_init (KerfPlanForm *self)
{
  KerfMachine machine = kerf_machine_preset (0);

  self->settings = kerf_slice_settings_for_machine (&machine);
  self->automatic_limit = NAN;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->slice_form =
      kerf_form_new (self, self->settings_group, kerf_slice_params, &self->settings, edited_cb);
  self->plan_form =
      kerf_form_new (self, self->settings_group, kerf_plan_params, &self->settings.options, edited_cb);
  kerf_plan_form_show_settings (self);
  show_plan (self, NULL);
}
