#include "sidebar/kerf-machine-picker.h"

#include "base/kerf-confirm.h"
#include "base/kerf-quantity.h"
#include "base/kerf-settings.h"
#include "session/kerf-machine-store.h"
#include "sidebar/kerf-machine-dialog.h"

struct _KerfMachinePicker
{
  GtkBox parent_instance;
  KerfSession *session;
  KerfMachineStore *store;
  GtkLabel *title, *size;
  GtkWidget *content;
  GMenu *choices;
  GSimpleActionGroup *actions;
  gboolean wants_last_choice;
};

G_DEFINE_FINAL_TYPE (KerfMachinePicker, kerf_machine_picker, GTK_TYPE_BOX)

static GSimpleAction *
get_action (KerfMachinePicker *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));
}

static void
show_machine (KerfMachinePicker *self)
{
  const KerfMachine *machine = kerf_session_get_machine (self->session);
  const GArray *machines = kerf_machine_store_get_machines (self->store);
  g_autofree char *size = kerf_quantity_format_size (machine->build_volume);
  gboolean is_own = kerf_machine_store_is_own (self->store, machine);
  int chosen = -1; /* a project may bring a machine that is not listed */

  for (guint i = 0; i < machines->len; i++)
    if (kerf_machine_equal (&g_array_index (machines, KerfMachine, i), machine))
      chosen = (int) i;
  gtk_label_set_text (self->title, kerf_machine_get_title (machine));
  gtk_label_set_text (self->size, size);
  g_simple_action_set_state (get_action (self, "choose"), g_variant_new_int32 (chosen));
  g_simple_action_set_enabled (get_action (self, "edit"), is_own);
  g_simple_action_set_enabled (get_action (self, "remove"), is_own);
}

static void
choose (KerfMachinePicker *self, const KerfMachine *machine)
{
  self->wants_last_choice = FALSE;
  g_settings_set_string (kerf_settings_get (), "machine", machine->name);
  kerf_session_set_machine (self->session, machine);
}

static void
store_changed_cb (KerfMachinePicker *self)
{
  const GArray *machines = kerf_machine_store_get_machines (self->store);
  g_autofree char *last_choice = g_settings_get_string (kerf_settings_get (), "machine");
  gboolean wants_last_choice = self->wants_last_choice;

  g_menu_remove_all (self->choices);
  for (guint i = 0; i < machines->len; i++)
    {
      const KerfMachine *machine = &g_array_index (machines, KerfMachine, i);
      g_autoptr (GString) label = g_string_new (kerf_machine_get_title (machine));
      g_autofree char *action = g_strdup_printf ("machine.choose(%u)", i);

      g_string_replace (label, "_", "__", 0);
      g_menu_append (self->choices, label->str, action);
      if (wants_last_choice && g_str_equal (machine->name, last_choice))
        kerf_session_set_machine (self->session, machine);
    }
  if (kerf_machine_store_is_loaded (self->store))
    self->wants_last_choice = FALSE;
  show_machine (self);
}

static void
session_changed_cb (KerfMachinePicker *self, KerfChange what)
{
  KerfMachine usual = kerf_machine_preset (0);

  if ((what & KERF_CHANGE_PROJECT) && !kerf_machine_equal (kerf_session_get_machine (self->session), &usual))
    self->wants_last_choice = FALSE;
  if (what & (KERF_CHANGE_MACHINE | KERF_CHANGE_UNITS))
    show_machine (self);
}

static void
choose_cb (GSimpleAction *action, GVariant *index, gpointer data)
{
  KerfMachinePicker *self = data;
  const GArray *machines = kerf_machine_store_get_machines (self->store);

  if ((guint) g_variant_get_int32 (index) < machines->len)
    choose (self, &g_array_index (machines, KerfMachine, g_variant_get_int32 (index)));
}

static void
open_dialog_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfMachinePicker *self = data;
  GtkWindow *dialog =
      kerf_machine_dialog_new (kerf_session_get_machine (self->session), action == get_action (self, "new"));

  kerf_connect (dialog, "stored", choose, self);
  gtk_window_set_transient_for (dialog, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))));
  gtk_window_present (dialog);
}

static void
removed_cb (gpointer data, const GError *error)
{
  KerfMachinePicker *self = data;
  KerfMachine usual = kerf_machine_preset (0);

  if (error != NULL)
    kerf_session_fail (self->session, _ ("Could Not Remove the Machine"), error);
  else
    choose (self, &usual);
}

static void
remove_confirmed_cb (KerfMachinePicker *self)
{
  kerf_machine_store_change (self->store, kerf_session_get_machine (self->session)->name, NULL, removed_cb,
                             self);
}

static void
remove_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfMachinePicker *self = data;
  /* Translators: %s is a machine's name. */
  g_autofree char *body =
      g_strdup_printf (_ ("The settings of “%s” will be gone, except in projects that were saved with it."),
                       kerf_session_get_machine (self->session)->name);

  kerf_confirm (GTK_WIDGET (self), _ ("Remove the Machine?"), body, _ ("_Remove"),
                G_CALLBACK (remove_confirmed_cb));
}

static void
kerf_machine_picker_class_init (KerfMachinePickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-machine-picker.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfMachinePicker, title);
  gtk_widget_class_bind_template_child (widget_class, KerfMachinePicker, size);
  gtk_widget_class_bind_template_child (widget_class, KerfMachinePicker, content);
  gtk_widget_class_bind_template_child (widget_class, KerfMachinePicker, choices);
}

static void
kerf_machine_picker_init (KerfMachinePicker *self)
{
  static const GActionEntry entries[] = {
    { "choose", NULL, "i", "0", choose_cb },
    { "new", open_dialog_cb },
    { "edit", open_dialog_cb },
    { "remove", remove_cb },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  /* A menu button centres its child in a box of its own. */
  gtk_widget_set_halign (gtk_widget_get_parent (self->content), GTK_ALIGN_FILL);
  self->actions = kerf_object_hold (self, g_simple_action_group_new ());
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "machine", G_ACTION_GROUP (self->actions));
  self->store = kerf_object_hold (self, kerf_machine_store_dup ());
  self->wants_last_choice = TRUE;
}

GtkWidget *
kerf_machine_picker_new (KerfSession *session)
{
  KerfMachinePicker *self = g_object_new (KERF_TYPE_MACHINE_PICKER, NULL);

  self->session = kerf_object_hold (self, g_object_ref (session));
  kerf_connect (session, "changed", session_changed_cb, self);
  kerf_connect (self->store, "changed", store_changed_cb, self);
  store_changed_cb (self);
  return GTK_WIDGET (self);
}
