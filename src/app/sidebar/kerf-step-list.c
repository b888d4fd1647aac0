#include "sidebar/kerf-step-list.h"

#include "import/kerf-step-import.h"

static GtkListBoxRow *
add_row (GtkListBox *list, guint index)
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
  gtk_list_box_append (list, row);
  return GTK_LIST_BOX_ROW (row);
}

static const char *
describe_import (KerfSession *session, const KerfStepImport *import)
{
  if (import->failures->len > 0)
    return _ ("Could not be mended");
  return import->as_is && !kerf_session_is_provisional (session) ? _ ("Not mended") : "";
}

static const char *
describe_state (KerfSession *session, guint index)
{
  const KerfDocument *document = kerf_session_get_document (session);
  const KerfStep *step = kerf_document_get_step (document, index);

  if ((int) index == kerf_session_get_editing (session))
    return _ ("Being edited");
  if (index < kerf_document_get_n_stages (document))
    return step->kind == &kerf_step_import_kind ? describe_import (session, (const KerfStepImport *) step)
                                                : "";
  return index == kerf_document_get_n_stages (document) ? _ ("No longer works") : _ ("Not computed");
}

static void
update_row (GtkListBoxRow *row, KerfSession *session, guint index)
{
  const KerfDocument *document = kerf_session_get_document (session);
  int editing = kerf_session_get_editing (session);
  const KerfStep *step = kerf_document_get_step (document, index);
  g_autofree char *title = step->kind->describe (step);
  gboolean is_editable = index < kerf_document_count_editable (document);
  gboolean has_failed = index == kerf_document_get_n_stages (document);
  const char *tooltip = has_failed    ? kerf_document_get_failure (document)->message
                        : is_editable ? _ ("Edit This Step")
                                      : NULL;
  GtkWidget *widget = GTK_WIDGET (row);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (row), describe_state (session, index));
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
refresh (GtkListBox *list, KerfChange what, KerfSession *session)
{
  const KerfDocument *document = kerf_session_get_document (session);
  guint n_steps = kerf_document_get_n_steps (document);
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, (int) n_steps)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
  for (guint i = 0; i < n_steps; i++)
    {
      row = gtk_list_box_get_row_at_index (list, (int) i);
      update_row (row != NULL ? row : add_row (list, i), session, i);
    }
}

static void
row_activated_cb (GtkListBox *list, GtkListBoxRow *row)
{
  gtk_widget_activate_action (GTK_WIDGET (list), "win.edit-step", "u", gtk_list_box_row_get_index (row));
}

void
kerf_step_list_bind (GtkListBox *list, KerfSession *session)
{
  g_signal_connect (list, "row-activated", G_CALLBACK (row_activated_cb), NULL);
  kerf_session_watch (session, KERF_CHANGE_BODIES | KERF_CHANGE_PENDING, G_CALLBACK (refresh), list);
  refresh (list, KERF_CHANGE_BODIES, session);
}
