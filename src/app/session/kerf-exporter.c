#include "session/kerf-exporter.h"

#include "base/kerf-confirm.h"
#include "workflows/kerf-splitting.h"

typedef struct
{
  KerfSession *session; /* outlives the parent */
  GPtrArray *bodies;
  char *path;
  KerfExportPlan plan;
  KerfSliceSettings slicing;
  guint n_files;
} Export;

static void
export_free (gpointer data)
{
  g_autofree Export *export = data;

  g_ptr_array_unref (export->bodies);
  g_free (export->path);
}

static GStrv
write_builds (const Export *export, const KerfJob *job, GError **error)
{
  g_autoptr (KerfFolder) folder = kerf_folder_new (export->path, export->plan.options.overwrite, error);
  g_auto (GStrv) names = NULL;

  if (folder == NULL)
    return NULL;
  if (export->plan.layout == KERF_LAYOUT_BUILD_LAYERS)
    names = kerf_export_add_build_layers (folder, export->bodies, &export->slicing, job, error);
  else
    names = kerf_export_add_builds (folder, export->bodies, export->plan.format, &export->plan.options, job,
                                    error);
  return names != NULL && kerf_folder_commit (folder, error) ? g_steal_pointer (&names) : NULL;
}

static gpointer
run_export (gpointer input, const KerfJob *job, GError **error)
{
  Export *export = input;
  g_auto (GStrv) names = NULL;

  if (export->plan.layout == KERF_LAYOUT_ONE_FILE)
    kerf_export_file (export->bodies, export->path, &export->plan.options, job, error);
  else if (export->plan.layout == KERF_LAYOUT_PIECES)
    names = kerf_export_folder (export->bodies, export->path, &export->plan.options, job, error);
  else
    names = write_builds (export, job, error);
  export->n_files = names != NULL ? g_strv_length (names) : 1;
  return NULL;
}

static void
confirmed_cb (GtkWidget *parent, GObject *dialog)
{
  Export *export = g_object_get_data (dialog, "export");

  kerf_exporter_start (parent, export->session, export->bodies, export->path, &export->plan);
}

/* Grants in @export what the question asks for. */
static GObject *
ask_about (GtkWidget *parent, Export *export, const GError *error)
{
  KerfExportOptions *options = &export->plan.options;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_EXISTS) && !options->overwrite)
    {
      options->overwrite = TRUE;
      return kerf_confirm (parent, _ ("Replace the Earlier Files?"), error->message, _ ("_Replace"),
                           G_CALLBACK (confirmed_cb));
    }
  if (g_error_matches (error, KERF_ERROR, KERF_ERROR_NOT_SOLID) && !options->allow_open)
    {
      options->allow_open = TRUE;
      return kerf_confirm (parent, _ ("Export a Part That Is Not Closed?"), error->message,
                           _ ("_Export Anyway"), G_CALLBACK (confirmed_cb));
    }
  return NULL;
}

void
kerf_exporter_tell (KerfSession *session, const char *path, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (error != NULL)
    kerf_session_fail (session, _ ("Could Not Export"), error);
  else
    /* Translators: %s is a file's name. */
    kerf_session_notice (session, _ ("Exported “%s”"), name);
}

static void
export_done (gpointer parent, KerfOutcome *outcome)
{
  Export *export = outcome->input;
  g_autofree char *name = g_filename_display_basename (export->path);
  gboolean is_open = gtk_widget_get_visible (GTK_WIDGET (gtk_widget_get_root (parent)));
  GObject *question = export->plan.may_ask && is_open ? ask_about (parent, export, outcome->error) : NULL;

  if (question != NULL)
    g_object_set_data_full (question, "export", g_steal_pointer (&outcome->input), export_free);
  else if (outcome->error != NULL || export->plan.layout == KERF_LAYOUT_ONE_FILE)
    kerf_exporter_tell (export->session, export->path, outcome->error);
  else
    /* Translators: %s is a folder's name. */
    kerf_session_notice (export->session,
                         ngettext ("Exported %u file to “%s”", "Exported %u files to “%s”", export->n_files),
                         export->n_files, name);
}

void
kerf_exporter_start (GtkWidget *parent, KerfSession *session, GPtrArray *bodies, const char *path,
                     const KerfExportPlan *plan)
{
  static const KerfWork work = { N_ ("Exporting…"), KERF_WORK_IN_TURN, run_export, export_done, export_free };
  Export *export = g_new (Export, 1);

  *export = (Export){ session, g_ptr_array_ref (bodies), g_strdup (path), *plan,
                      kerf_slice_settings_for_machine (kerf_session_get_machine (session)) };
  kerf_worker_start (kerf_session_get_worker (session), &work, parent, export);
}
