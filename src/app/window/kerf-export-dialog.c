#include "window/kerf-export-dialog.h"

#include "base/kerf-file-chooser.h"
#include "base/kerf-quantity.h"
#include "base/kerf-settings.h"
#include "document/kerf-body-group.h"
#include "session/kerf-exporter.h"
#include "widgets/kerf-banner.h"

/* In the order of the template's list. */
enum
{
  AS_MODELLED,
  AS_PLACED,
  EACH_BUILD,
  EACH_BUILD_SLICED
};

struct _KerfExportDialog
{
  AdwWindow parent_instance;
  KerfSession *session;
  char *name;
  AdwComboRow *format, *arrangement;
  GtkSwitch *only_selected, *separate;
  GtkWidget *only_selected_row, *separate_row;
  KerfBanner *summary;
  GtkWidget *preview_warning;
};

G_DEFINE_FINAL_TYPE (KerfExportDialog, kerf_export_dialog, ADW_TYPE_WINDOW)

static gboolean
has_some_selected (KerfExportDialog *self)
{
  guint n_selected = kerf_session_count_selected (self->session);

  return n_selected > 0 && n_selected < kerf_session_get_bodies (self->session)->len;
}

static GPtrArray *
dup_bodies (KerfExportDialog *self)
{
  return has_some_selected (self) && gtk_switch_get_active (self->only_selected)
             ? kerf_session_dup_selected (self->session)
             : g_ptr_array_ref (kerf_session_get_bodies (self->session));
}

/* Those that hold any of @bodies. */
static guint
count_builds (const GPtrArray *bodies)
{
  g_autoptr (GHashTable) builds = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < bodies->len; i++)
    g_hash_table_add (builds, GUINT_TO_POINTER (((const KerfBody *) bodies->pdata[i])->build));
  g_hash_table_remove (builds, GUINT_TO_POINTER (0));
  return g_hash_table_size (builds);
}

static KerfFormat
get_format (KerfExportDialog *self)
{
  return kerf_formats_get_choice (KERF_USE_WRITE_MESH, adw_combo_row_get_selected (self->format));
}

/* Only STL has no objects, and so needs a file for each part. */
static gboolean
is_stl (KerfFormat format)
{
  return format == KERF_FORMAT_STL || format == KERF_FORMAT_STL_TEXT;
}

static KerfExportPlan
make_plan (KerfExportDialog *self, const GPtrArray *bodies)
{
  guint arrangement =
      count_builds (bodies) > 0 ? adw_combo_row_get_selected (self->arrangement) : AS_MODELLED;
  KerfExportPlan plan = { .format = get_format (self), .may_ask = TRUE };

  plan.options.ascii = kerf_formats[plan.format].name == NULL;
  plan.options.placed = arrangement != AS_MODELLED;
  if (arrangement == EACH_BUILD)
    plan.layout = KERF_LAYOUT_BUILDS;
  else if (arrangement == EACH_BUILD_SLICED)
    plan.layout = KERF_LAYOUT_BUILD_LAYERS;
  else if (is_stl (plan.format) && bodies->len > 1 && gtk_switch_get_active (self->separate))
    plan.layout = KERF_LAYOUT_PIECES;
  /* The file dialog asks about a single file. */
  plan.options.overwrite = plan.layout == KERF_LAYOUT_ONE_FILE;
  return plan;
}

static gboolean
is_by_build (const KerfExportPlan *plan)
{
  return plan->layout == KERF_LAYOUT_BUILDS || plan->layout == KERF_LAYOUT_BUILD_LAYERS;
}

static char *
describe_files (KerfExportDialog *self, const KerfExportPlan *plan, const GPtrArray *bodies)
{
  guint n_files = is_by_build (plan) ? count_builds (bodies) : bodies->len;
  g_autofree char *thickness = kerf_quantity_format (
      KERF_QUANTITY_LENGTH, kerf_machine_get_usual_thickness (kerf_session_get_machine (self->session)));

  if (plan->layout == KERF_LAYOUT_ONE_FILE)
    return g_strdup_printf (ngettext ("One file with %u part, in millimetres.",
                                      "One file with %u parts, in millimetres.", bodies->len),
                            bodies->len);
  if (plan->layout == KERF_LAYOUT_BUILD_LAYERS)
    /* Translators: %s is a length with its unit. */
    return g_strdup_printf (ngettext ("%u numbered file in a folder of your choice, in layers of %s.",
                                      "%u numbered files in a folder of your choice, in layers of %s.",
                                      n_files),
                            n_files, thickness);
  return g_strdup_printf (ngettext ("%u numbered file in a folder of your choice, in millimetres.",
                                    "%u numbered files in a folder of your choice, in millimetres.", n_files),
                          n_files);
}

/* NULL when the plan has none. */
static char *
describe_drawback (const KerfExportPlan *plan, const GPtrArray *bodies)
{
  guint n_unpacked = bodies->len - kerf_bodies_count_packed (bodies);

  if (is_by_build (plan) && n_unpacked > 0)
    return g_strdup_printf (ngettext ("%u part is in no build, and is left out.",
                                      "%u parts are in no build, and are left out.", n_unpacked),
                            n_unpacked);
  if (plan->options.placed && plan->layout == KERF_LAYOUT_ONE_FILE && count_builds (bodies) > 1)
    return g_strdup (_ ("In one file, the parts of different builds overlap. Choose a file for each build."));
  return NULL;
}

static void
refresh (KerfExportDialog *self)
{
  if (self->session == NULL)
    return;

  g_autoptr (GPtrArray) bodies = dup_bodies (self);
  KerfExportPlan plan = make_plan (self, bodies);
  g_autofree char *files = describe_files (self, &plan, bodies);
  g_autofree char *drawback = describe_drawback (&plan, bodies);
  g_autofree char *text = g_strjoin ("\n", files, drawback, NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->format), plan.layout != KERF_LAYOUT_BUILD_LAYERS);
  gtk_widget_set_visible (GTK_WIDGET (self->arrangement), count_builds (bodies) > 0);
  gtk_widget_set_visible (self->only_selected_row, has_some_selected (self));
  gtk_widget_set_visible (self->separate_row,
                          is_stl (plan.format) && bodies->len > 1 && !is_by_build (&plan));
  kerf_banner_show (self->summary, drawback != NULL ? KERF_SEVERITY_WARNING : KERF_SEVERITY_HINT, text);
}

/* The poses of packed parts exist only in their builds, so exporting them as modelled would lose those. */
static void
suggest_arrangement (KerfExportDialog *self)
{
  const GPtrArray *bodies = kerf_session_get_bodies (self->session);
  gboolean would_overlap =
      make_plan (self, bodies).layout == KERF_LAYOUT_ONE_FILE && count_builds (bodies) > 1;

  if (kerf_bodies_count_packed (bodies) == bodies->len)
    adw_combo_row_set_selected (self->arrangement, would_overlap ? EACH_BUILD : AS_PLACED);
}

static void
chosen_cb (gpointer data, const char *path)
{
  KerfExportDialog *self = data;
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (self));
  g_autoptr (GPtrArray) bodies = dup_bodies (self);
  KerfExportPlan plan = make_plan (self, bodies);

  g_settings_set_string (kerf_settings_get (), "export-format", kerf_format_get_key (plan.format));
  kerf_exporter_start (GTK_WIDGET (parent), self->session, bodies, path, &plan);
  gtk_window_destroy (GTK_WINDOW (self));
  /* With two dialogs closing at once, some window managers leave no window with the keyboard. */
  gtk_window_present (parent);
}

static void
export_cb (KerfExportDialog *self)
{
  g_autoptr (GPtrArray) bodies = dup_bodies (self);
  const char *stem = bodies->len == 1 ? ((const KerfBody *) bodies->pdata[0])->name : self->name;

  if (make_plan (self, bodies).layout == KERF_LAYOUT_ONE_FILE)
    kerf_choose_to_save_as (GTK_WIDGET (self), _ ("Export"), stem, get_format (self), chosen_cb);
  else
    kerf_choose_folder (GTK_WIDGET (self), _ ("Export to a Folder"), chosen_cb);
}

static void
layers_cb (KerfExportDialog *self)
{
  gtk_widget_activate_action (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self))), "win.tool", "s",
                              "slice");
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
kerf_export_dialog_dispose (GObject *object)
{
  KerfExportDialog *self = KERF_EXPORT_DIALOG (object);

  g_clear_object (&self->session);
  g_clear_pointer (&self->name, g_free);
  G_OBJECT_CLASS (kerf_export_dialog_parent_class)->dispose (object);
}

static void
kerf_export_dialog_class_init (KerfExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_export_dialog_dispose;
  g_type_ensure (KERF_TYPE_BANNER);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-export-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, arrangement);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, only_selected);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, separate);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, only_selected_row);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, separate_row);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, KerfExportDialog, preview_warning);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, export_cb);
  gtk_widget_class_bind_template_callback (widget_class, layers_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
kerf_export_dialog_init (KerfExportDialog *self)
{
  g_autofree char *last = g_settings_get_string (kerf_settings_get (), "export-format");

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_window_set_focus (GTK_WINDOW (self), gtk_window_get_default_widget (GTK_WINDOW (self)));
  kerf_offer_formats (self->format, KERF_USE_WRITE_MESH);
  for (guint i = 0; kerf_formats_get_choice (KERF_USE_WRITE_MESH, i); i++)
    if (g_str_equal (kerf_format_get_key (kerf_formats_get_choice (KERF_USE_WRITE_MESH, i)), last))
      adw_combo_row_set_selected (self->format, i);
}

GtkWindow *
kerf_export_dialog_new (GtkWindow *parent, KerfSession *session, const char *name, gboolean has_preview)
{
  KerfExportDialog *self = g_object_new (KERF_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);

  self->session = g_object_ref (session);
  self->name = g_strdup (name);
  gtk_widget_set_visible (self->preview_warning, has_preview);
  suggest_arrangement (self);
  refresh (self);
  /* A step may still be on its way. */
  g_signal_connect_object (session, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  return GTK_WINDOW (self);
}
