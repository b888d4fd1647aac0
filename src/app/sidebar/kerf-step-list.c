#include "sidebar/kerf-step-list.h"

struct _KerfStepList
{
  AdwBin parent_instance;
  KerfSession *session;
  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE (KerfStepList, kerf_step_list, ADW_TYPE_BIN)

static GtkListBoxRow *
add_row (KerfStepList *self, guint index)
{
  g_autofree char *number = g_strdup_printf ("%u", index + 1);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 2, NULL);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", number, "width-chars", 2, "xalign", 1.0,
                                   "css-classes", (const char *[]){ "dim-label", "numeric", NULL }, NULL);
  GtkWidget *remove = g_object_new (GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame", FALSE,
                                    "valign", GTK_ALIGN_CENTER, "tooltip-text", _ ("Remove This Step"), NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (remove), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Remove This Step"), -1);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (remove), "u", index);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (remove), "win.remove-step");
  adw_action_row_add_prefix (ADW_ACTION_ROW (row), label);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), remove);
  gtk_list_box_append (self->list, row);
  return GTK_LIST_BOX_ROW (row);
}

static const char *
describe_state (const KerfDocument *document, guint index, int editing)
{
  if ((int) index == editing)
    return _ ("Being edited");
  if (index < kerf_document_get_n_stages (document))
    return "";
  return index == kerf_document_get_n_stages (document) ? _ ("No longer works") : _ ("Not computed");
}

static void
update_row (GtkListBoxRow *row, const KerfDocument *document, guint index, int editing)
{
  const KerfStep *step = kerf_document_get_step (document, index);
  g_autofree char *title = step->kind->describe (step);
  gboolean is_editable = index < kerf_document_count_editable (document);
  gboolean has_failed = index == kerf_document_get_n_stages (document);
  const char *tooltip = has_failed    ? kerf_document_get_obstacle (document)->message
                        : is_editable ? _ ("Edit This Step")
                                      : NULL;
  GtkWidget *widget = GTK_WIDGET (row);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (row), describe_state (document, index, editing));
  gtk_list_box_row_set_activatable (row, is_editable);
  gtk_widget_set_opacity (widget, !is_editable || (editing >= 0 && (int) index > editing) ? 0.5 : 1);
  (has_failed ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, "error");

  /* Setting a tooltip asks the display where the pointer is. */
  if (g_strcmp0 (tooltip, gtk_widget_get_tooltip_text (widget)) != 0)
    gtk_widget_set_tooltip_text (widget, tooltip);
  if ((int) index == editing)
    gtk_widget_set_state_flags (widget, GTK_STATE_FLAG_SELECTED, FALSE);
  else
    gtk_widget_unset_state_flags (widget, GTK_STATE_FLAG_SELECTED);
}

static void
session_changed_cb (KerfStepList *self, KerfChange what)
{
  const KerfDocument *document = kerf_session_get_document (self->session);
  guint n_steps = kerf_document_get_n_steps (document);
  GtkListBoxRow *row;

  if (!(what & KERF_CHANGE_BODIES))
    return;
  while ((row = gtk_list_box_get_row_at_index (self->list, (int) n_steps)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  for (guint i = 0; i < n_steps; i++)
    {
      row = gtk_list_box_get_row_at_index (self->list, (int) i);
      update_row (row != NULL ? row : add_row (self, i), document, i,
                  kerf_session_get_editing (self->session));
    }
}

static void
row_activated_cb (KerfStepList *self, GtkListBoxRow *row)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.edit-step", "u", gtk_list_box_row_get_index (row));
}

static void
kerf_step_list_finalize (GObject *object)
{
  g_object_unref (KERF_STEP_LIST (object)->session);
  G_OBJECT_CLASS (kerf_step_list_parent_class)->finalize (object);
}

static void
kerf_step_list_class_init (KerfStepListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_step_list_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-step-list.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfStepList, list);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
}

static void
kerf_step_list_init (KerfStepList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
kerf_step_list_new (KerfSession *session)
{
  KerfStepList *self = g_object_new (KERF_TYPE_STEP_LIST, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (session_changed_cb), self, G_CONNECT_SWAPPED);
  session_changed_cb (self, KERF_CHANGE_BODIES);
  return GTK_WIDGET (self);
}
