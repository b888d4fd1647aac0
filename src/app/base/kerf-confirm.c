#include "base/kerf-confirm.h"

#include <glib/gi18n-lib.h>

static void
add_answer (AdwMessageDialog *dialog, const char *id, const char *label, AdwResponseAppearance appearance)
{
  if (id == NULL)
    return;
  adw_message_dialog_add_response (dialog, id, label);
  adw_message_dialog_set_response_appearance (dialog, id, appearance);
}

AdwMessageDialog *
kerf_question_new (GtkWidget *parent, const char *heading, const char *body, const char *destructive_id,
                   const char *destructive_label, const char *suggested_id, const char *suggested_label)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), heading, valid));

  add_answer (dialog, "cancel", _ ("_Cancel"), ADW_RESPONSE_DEFAULT);
  add_answer (dialog, destructive_id, destructive_label, ADW_RESPONSE_DESTRUCTIVE);
  add_answer (dialog, suggested_id, suggested_label, ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, suggested_id != NULL ? suggested_id : "cancel");
  adw_message_dialog_set_close_response (dialog, "cancel");
  return dialog;
}

static void
response_cb (GtkWidget *parent, const char *response, GObject *dialog)
{
  void (*func) (GtkWidget *, GObject *) = g_object_get_data (dialog, "kerf-confirm-func");

  func (parent, dialog);
}

GObject *
kerf_confirm (GtkWidget *parent, const char *heading, const char *body, const char *verb, GCallback func)
{
  AdwMessageDialog *dialog = kerf_question_new (parent, heading, body, "confirm", verb, NULL, NULL);

  g_object_set_data (G_OBJECT (dialog), "kerf-confirm-func", func);
  g_signal_connect_object (dialog, "response::confirm", G_CALLBACK (response_cb), parent, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  return G_OBJECT (dialog);
}
