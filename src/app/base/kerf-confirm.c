#include "base/kerf-confirm.h"

#include <glib/gi18n-lib.h>

static void
response_cb (GtkWidget *parent, const char *response, GObject *dialog)
{
  void (*func) (GtkWidget *, GObject *) = g_object_get_data (dialog, "kerf-confirm-func");

  func (parent, dialog);
}

GObject *
kerf_confirm (GtkWidget *parent, const char *heading, const char *body, const char *verb, GCallback func)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), heading, valid));

  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "confirm", verb, NULL);
  adw_message_dialog_set_response_appearance (dialog, "confirm", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "cancel");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_object_set_data (G_OBJECT (dialog), "kerf-confirm-func", func);
  g_signal_connect_object (dialog, "response::confirm", G_CALLBACK (response_cb), parent, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  return G_OBJECT (dialog);
}
