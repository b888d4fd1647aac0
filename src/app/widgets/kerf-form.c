/* A row reports an edit only when it differs from its field, so showing the fields is never taken for one. */
#include "widgets/kerf-form.h"

#include "widgets/kerf-number-row.h"

typedef struct
{
  KerfForm *form;
  const KerfParam *param;
  GtkWidget *row; /* or NULL */
} Binding;

struct KerfForm
{
  gpointer panel;
  const KerfParam *params;
  void *values;
  KerfEditedFunc edited;
  guint n_bindings;
  Binding bindings[]; /* one for each parameter */
};

static GtkSwitch *
get_switch (GtkWidget *row)
{
  return GTK_SWITCH (adw_action_row_get_activatable_widget (ADW_ACTION_ROW (row)));
}

static void
changed_cb (Binding *binding)
{
  const KerfParam *param = binding->param;
  KerfForm *form = binding->form;
  double value = param->type == KERF_PARAM_FLAG ? gtk_switch_get_active (get_switch (binding->row))
                 : param->type == KERF_PARAM_CHOICE
                     ? (double) adw_combo_row_get_selected (ADW_COMBO_ROW (binding->row))
                     : kerf_number_row_get_value (KERF_NUMBER_ROW (binding->row));

  if (value == kerf_param_get (param, form->values) || value == GTK_INVALID_LIST_POSITION)
    return;
  kerf_param_set (param, form->values, value);
  form->edited (form->panel, param);
}

static void
bind_flag (Binding *binding)
{
  GtkWidget *toggle = g_object_new (GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (toggle), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ (binding->param->title), -1);
  adw_action_row_add_suffix (ADW_ACTION_ROW (binding->row), toggle);
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (binding->row), toggle);
  g_signal_connect_swapped (toggle, "notify::active", G_CALLBACK (changed_cb), binding);
}

static void
bind_choice (Binding *binding)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  for (guint i = 0; kerf_param_get_choice (binding->param, i) != NULL; i++)
    gtk_string_list_append (titles, _ (kerf_param_get_choice (binding->param, i)->title));
  adw_combo_row_set_model (ADW_COMBO_ROW (binding->row), G_LIST_MODEL (titles));
  g_signal_connect_swapped (binding->row, "notify::selected", G_CALLBACK (changed_cb), binding);
}

static void
bind_number (Binding *binding)
{
  const KerfParam *param = binding->param;
  int digits = param->type == KERF_PARAM_UINT ? 0 : param->digits > 0 ? param->digits : 2;
  gboolean is_positive = param->min == 0 && (param->flags & (KERF_PARAM_NOT_ZERO | KERF_PARAM_AUTO));

  g_object_set (binding->row, "quantity", param->quantity, "digits", digits, "step",
                param->step > 0 ? param->step : 1, NULL);
  if (param->min < param->max)
    kerf_number_row_set_range (KERF_NUMBER_ROW (binding->row), is_positive ? pow (10, -digits) : param->min,
                               MIN (param->max, G_MAXINT));
  g_signal_connect_swapped (binding->row, "edited", G_CALLBACK (changed_cb), binding);
}

static GtkWidget *
find_row (GtkWidget *widget, const char *key)
{
  GtkWidget *row = NULL;

  if (ADW_IS_ACTION_ROW (widget))
    return g_strcmp0 (gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget)), key) == 0 ? widget : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && row == NULL;
       child = gtk_widget_get_next_sibling (child))
    row = find_row (child, key);
  return row;
}

static GtkWidget *
add_row (gpointer rest, const KerfParam *param)
{
  GtkWidget *row = g_object_new (param->type == KERF_PARAM_FLAG     ? ADW_TYPE_ACTION_ROW
                                 : param->type == KERF_PARAM_CHOICE ? ADW_TYPE_COMBO_ROW
                                                                    : KERF_TYPE_NUMBER_ROW,
                                 NULL);

  if (ADW_IS_EXPANDER_ROW (rest))
    adw_expander_row_add_row (rest, row);
  else
    adw_preferences_group_add (rest, row);
  return row;
}

KerfForm *
kerf_form_new (gpointer panel, gpointer rest, const KerfParam *params, void *values, KerfEditedFunc edited)
{
  g_autofree char *name = NULL;
  guint count = 0;
  KerfForm *form;

  while (params[count].key != NULL)
    count++;
  form = g_malloc (sizeof *form + count * sizeof (Binding));
  *form =
      (KerfForm){ .panel = panel, .params = params, .values = values, .edited = edited, .n_bindings = count };

  /* A panel may have several forms, one for each table. */
  name = g_strdup_printf ("kerf-form-%p", (void *) params);
  g_assert (g_object_get_data (panel, name) == NULL);
  g_object_set_data_full (panel, name, form, g_free);

  for (guint i = 0; i < count; i++)
    {
      const KerfParam *param = &params[i];
      Binding *binding = &form->bindings[i];

      *binding = (Binding){ .form = form, .param = param };
      if (param->title == NULL || kerf_param_is_vector (param))
        continue;
      binding->row = find_row (panel, param->key);
      if (binding->row == NULL && rest != NULL && !(param->flags & KERF_PARAM_NO_ROW))
        binding->row = add_row (rest, param);
      if (binding->row == NULL)
        continue;
      g_object_set (binding->row, "title", _ (param->title), "tooltip-text", _ (param->help), NULL);
      (param->type == KERF_PARAM_FLAG     ? bind_flag
       : param->type == KERF_PARAM_CHOICE ? bind_choice
                                          : bind_number) (binding);
    }
  return form;
}

void
kerf_form_show (KerfForm *form, const void *fitted)
{
  for (const Binding *binding = form->bindings; binding < form->bindings + form->n_bindings; binding++)
    {
      const KerfParam *param = binding->param;
      double value = kerf_param_get (param, form->values);

      if (binding->row == NULL)
        continue;
      if (param->type == KERF_PARAM_FLAG)
        gtk_switch_set_active (get_switch (binding->row), value != 0);
      else if (param->type == KERF_PARAM_CHOICE)
        adw_combo_row_set_selected (ADW_COMBO_ROW (binding->row), value);
      else if (param->flags & KERF_PARAM_AUTO)
        kerf_number_row_show_fitted (KERF_NUMBER_ROW (binding->row), value,
                                     fitted != NULL ? kerf_param_get (param, fitted) : 0);
      else
        kerf_number_row_set_value (KERF_NUMBER_ROW (binding->row), value);
    }
}

gpointer
kerf_form_get_row (KerfForm *form, const char *key)
{
  return form->bindings[kerf_params_find (form->params, key) - form->params].row;
}

void
kerf_form_commit (KerfForm *form)
{
  for (guint i = 0; i < form->n_bindings; i++)
    if (KERF_IS_NUMBER_ROW (form->bindings[i].row))
      kerf_number_row_commit (KERF_NUMBER_ROW (form->bindings[i].row));
}
