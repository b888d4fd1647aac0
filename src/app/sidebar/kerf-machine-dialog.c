#include "sidebar/kerf-machine-dialog.h"

#include "base/kerf-length-list.h"
#include "session/kerf-machine-store.h"
#include "widgets/kerf-banner.h"
#include "widgets/kerf-form.h"
#include "widgets/kerf-number-row.h"

struct _KerfMachineDialog
{
  AdwWindow parent_instance;
  KerfMachineStore *store;
  KerfMachine machine;
  char *old_name; /* NULL for a new machine */
  char *shown_thicknesses;
  GtkEditable *name, *thicknesses;
  GtkWidget *settings;
  KerfForm *form, *side_form;
  KerfBanner *problem;
  GtkWidget *save_button;
};

static guint stored_signal;

G_DEFINE_FINAL_TYPE (KerfMachineDialog, kerf_machine_dialog, ADW_TYPE_WINDOW)

static gboolean
read_thicknesses (KerfMachineDialog *self, GError **error)
{
  const char *text = gtk_editable_get_text (self->thicknesses);
  double values[KERF_MACHINE_MAX_THICKNESSES];
  guint count = kerf_length_list_parse (text, values, G_N_ELEMENTS (values));

  /* Inches on screen are rounded. */
  if (g_strcmp0 (text, self->shown_thicknesses) == 0)
    return TRUE;
  if (count == 0)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("Give from 1 to %d layer thicknesses, separated by semicolons."),
                      KERF_MACHINE_MAX_THICKNESSES);
  g_clear_pointer (&self->shown_thicknesses, g_free);
  return kerf_machine_set_thicknesses (&self->machine, values, count, error);
}

/* The fields are checked together, on saving. */
static void
edited_cb (gpointer self, const KerfParam *param)
{
}

static void
stored_cb (gpointer data, const GError *error)
{
  KerfMachineDialog *self = data;

  if (error != NULL)
    {
      kerf_banner_show (self->problem, KERF_SEVERITY_ERROR, error->message);
      gtk_widget_set_sensitive (self->save_button, TRUE);
      return;
    }
  g_signal_emit (self, stored_signal, 0, &self->machine);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
save_cb (KerfMachineDialog *self)
{
  g_autoptr (GError) error = NULL;

  if (!gtk_widget_get_sensitive (self->save_button))
    return;
  kerf_machine_set_name (&self->machine, gtk_editable_get_text (self->name));
  kerf_form_commit (self->side_form);
  kerf_form_commit (self->form);
  if (!read_thicknesses (self, &error) || !kerf_machine_check (&self->machine, &error))
    {
      stored_cb (self, error);
      return;
    }
  gtk_widget_set_sensitive (self->save_button, FALSE);
  kerf_machine_store_change (self->store, self->old_name, &self->machine, stored_cb, self);
}

static void
kerf_machine_dialog_finalize (GObject *object)
{
  KerfMachineDialog *self = KERF_MACHINE_DIALOG (object);

  g_object_unref (self->store);
  g_free (self->old_name);
  g_free (self->shown_thicknesses);
  G_OBJECT_CLASS (kerf_machine_dialog_parent_class)->finalize (object);
}

static void
kerf_machine_dialog_class_init (KerfMachineDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_machine_dialog_finalize;
  stored_signal = g_signal_new ("stored", KERF_TYPE_MACHINE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_type_ensure (KERF_TYPE_BANNER);
  g_type_ensure (KERF_TYPE_NUMBER_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-machine-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, name);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, thicknesses);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, settings);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, save_button);
  gtk_widget_class_bind_template_callback (widget_class, save_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
kerf_machine_dialog_init (KerfMachineDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
  self->store = kerf_machine_store_dup ();
  self->side_form = kerf_form_new (self, NULL, kerf_machine_side_params, &self->machine, edited_cb);
  self->form = kerf_form_new (self, self->settings, kerf_machine_params, &self->machine, edited_cb);
}

GtkWindow *
kerf_machine_dialog_new (const KerfMachine *machine, gboolean is_new)
{
  KerfMachineDialog *self =
      g_object_new (KERF_TYPE_MACHINE_DIALOG, "title", is_new ? _ ("New Machine") : _ ("Edit Machine"), NULL);

  self->machine = *machine;
  self->old_name = is_new ? NULL : g_strdup (machine->name);
  self->shown_thicknesses = kerf_length_list_format (machine->thicknesses, machine->n_thicknesses);
  gtk_editable_set_text (self->name, is_new ? "" : machine->name);
  gtk_editable_set_text (self->thicknesses, self->shown_thicknesses);
  kerf_form_show (self->side_form, NULL);
  kerf_form_show (self->form, NULL);
  return GTK_WINDOW (self);
}
