#include "sidebar/kerf-machine-dialog.h"

#include "base/kerf-length-list.h"
#include "session/kerf-machine-store.h"
#include "widgets/kerf-banner.h"
#include "widgets/kerf-number-row.h"

struct _KerfMachineDialog
{
  AdwWindow parent_instance;
  KerfMachineStore *store;
  KerfMachine machine;
  char *old_name; /* NULL for a new machine */
  char *shown_thicknesses;
  GtkEditable *name, *thicknesses;
  KerfNumberRow *width, *depth, *height, *layer_time, *nozzle_offset;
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

static double
read_number (KerfNumberRow *row)
{
  kerf_number_row_commit (row);
  return kerf_number_row_get_value (row);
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
  self->machine.build_volume =
      kerf_vec3 (read_number (self->width), read_number (self->depth), read_number (self->height));
  self->machine.layer_time = read_number (self->layer_time);
  self->machine.nozzle_offset = read_number (self->nozzle_offset);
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
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, width);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, depth);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, height);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, layer_time);
  gtk_widget_class_bind_template_child (widget_class, KerfMachineDialog, nozzle_offset);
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
  kerf_number_row_set_value (self->width, machine->build_volume.x);
  kerf_number_row_set_value (self->depth, machine->build_volume.y);
  kerf_number_row_set_value (self->height, machine->build_volume.z);
  kerf_number_row_set_value (self->layer_time, machine->layer_time);
  kerf_number_row_set_value (self->nozzle_offset, machine->nozzle_offset);
  return GTK_WINDOW (self);
}
