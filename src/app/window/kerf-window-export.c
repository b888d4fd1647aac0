#include "base/kerf-file-chooser.h"
#include "io/kerf-output.h"
#include "session/kerf-exporter.h"
#include "window/kerf-export-dialog.h"
#include "window/kerf-window-private.h"

/* Saved pictures have twice the pixels of the view, for print. */
#define IMAGE_SCALE 2

static void
export_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;
  g_autofree char *name = kerf_window_dup_name (self);

  gtk_window_present (
      kerf_export_dialog_new (GTK_WINDOW (self), self->session, name, kerf_tool_can_apply (self->tool)));
}

static void
export_to (gpointer data, gpointer path)
{
  KerfWindow *self = data;
  KerfTool *tool = kerf_window_find_tool_for_path (self, path, TRUE);
  gboolean is_file = kerf_format_for_path (path, KERF_USE_WRITE_MESH, FALSE) != KERF_FORMAT_NONE;

  if (tool != NULL)
    {
      kerf_window_show_tool (self, tool);
      KERF_TOOL_GET_CLASS (tool)->export_to (tool, path, FALSE);
      return;
    }
  kerf_exporter_start (GTK_WIDGET (self), self->session,
                       kerf_document_get_bodies (kerf_session_get_document (self->session)), path,
                       &(KerfExportPlan){ .layout = is_file ? KERF_LAYOUT_ONE_FILE : KERF_LAYOUT_PIECES });
}

static void
export_to_cb (GSimpleAction *action, GVariant *path, gpointer data)
{
  kerf_session_when_settled (KERF_WINDOW (data)->session, export_to, data, g_variant_dup_string (path, NULL),
                             g_free);
}

typedef struct
{
  GdkTexture *texture;
  char *path;
} Picture;

static void
picture_free (gpointer data)
{
  g_autofree Picture *picture = data;

  g_object_unref (picture->texture);
  g_free (picture->path);
}

static gpointer
run_picture (gpointer input, const KerfJob *job, GError **error)
{
  Picture *picture = input;
  g_autoptr (GBytes) png = gdk_texture_save_to_png_bytes (picture->texture);

  if (kerf_job_check (job, error))
    kerf_output_save (picture->path, g_bytes_get_data (png, NULL), g_bytes_get_size (png), error);
  return NULL;
}

static void
picture_done (gpointer owner, KerfOutcome *outcome)
{
  kerf_exporter_tell (KERF_WINDOW (owner)->session, ((const Picture *) outcome->input)->path, outcome->error);
}

static void
picture_chosen_cb (gpointer data, const char *path)
{
  static const KerfWork work = { N_ ("Exporting…"), KERF_WORK_IN_TURN, run_picture, picture_done,
                                 picture_free };
  KerfWindow *self = data;
  g_autoptr (GError) error = NULL;
  GdkTexture *texture =
      kerf_viewport_render_image (kerf_workbench_get_viewport (self->workbench), IMAGE_SCALE, &error);

  if (texture == NULL)
    kerf_exporter_tell (self->session, path, error);
  else
    kerf_worker_start (
        kerf_session_get_worker (self->session), &work, self,
        g_memdup2 (&(Picture){ .texture = texture, .path = g_strdup (path) }, sizeof (Picture)));
}

static void
save_image_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  g_autofree char *name = kerf_window_dup_name (data);

  kerf_choose_to_save_as (data, _ ("Export the View as a Picture"), name,
                          kerf_formats_get_choice (KERF_USE_PICTURE, 0), picture_chosen_cb);
}

void
kerf_window_init_export (KerfWindow *self)
{
  static const GActionEntry entries[] = {
    { "export", export_cb },
    { "export-to", export_to_cb, "s" },
    { "save-image", save_image_cb },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}
