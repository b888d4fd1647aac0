#include "window/kerf-window-private.h"

/* Unlike other messages, this one stays for as long as its cause does. */
static void
store_changed_cb (KerfWindow *self)
{
  const GError *error = kerf_machine_store_get_error (self->machine_store);

  kerf_banner_show (self->machines_problem, KERF_SEVERITY_ERROR, error != NULL ? error->message : NULL);
}

static void
reload_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  kerf_machine_store_reload (KERF_WINDOW (data)->machine_store);
}

void
kerf_window_init_machines (KerfWindow *self)
{
  static const GActionEntry entries[] = { { "reload-machines", reload_cb } };

  self->machine_store = kerf_machine_store_dup ();
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  kerf_banner_set_heading (self->machines_problem, _ ("Could Not Read Your Machines"));
  g_signal_connect_object (self->machine_store, "changed", G_CALLBACK (store_changed_cb), self,
                           G_CONNECT_SWAPPED);
  store_changed_cb (self);
}
