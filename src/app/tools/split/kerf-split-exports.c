/* Writes the builds and the guide of what the Split tool shows, whether or not that has been applied. */
#include "base/kerf-file-chooser.h"
#include "session/kerf-exporter.h"
#include "tools/split/kerf-fit-group-private.h"

static void
folder_chosen_cb (gpointer data, const char *path)
{
  KerfFitGroup *self = data;
  KerfExportPlan plan = { KERF_LAYOUT_BUILDS, KERF_MESH_FORMAT_STL, .may_ask = TRUE };

  if (g_str_equal (self->build_format, "3mf"))
    plan.format = KERF_MESH_FORMAT_3MF;
  else if (g_str_equal (self->build_format, "slc"))
    plan.layout = KERF_LAYOUT_BUILD_LAYERS;
  kerf_exporter_start (GTK_WIDGET (self), get_session (self), get_shown_bodies (self), path, &plan);
}

static void
export_builds_cb (GSimpleAction *action, GVariant *format, gpointer data)
{
  KERF_FIT_GROUP (data)->build_format = g_intern_string (g_variant_get_string (format, NULL));
  kerf_choose_folder (data, _ ("Export Builds to a Folder"), folder_chosen_cb);
}

typedef struct
{
  KerfStage *cut;
  GPtrArray *bodies;
  char *title, *path;
  KerfVec3 build_volume;
} Guide;

static void
guide_free (gpointer data)
{
  g_autofree Guide *guide = data;

  kerf_stage_unref (guide->cut);
  g_ptr_array_unref (guide->bodies);
  g_free (guide->title);
  g_free (guide->path);
}

static gpointer
run_guide (gpointer input, const KerfJob *job, GError **error)
{
  const Guide *guide = input;

  kerf_export_guide (guide->cut, guide->bodies, guide->title, guide->build_volume, guide->path, job, error);
  return NULL;
}

static void
guide_done (gpointer owner, KerfOutcome *outcome)
{
  kerf_exporter_tell (get_session (owner), ((const Guide *) outcome->input)->path, outcome->error);
}

static const char *
get_guide_title (KerfFitGroup *self)
{
  return kerf_document_get_cut_name (kerf_session_get_base (get_session (self)), get_shown_cut (self));
}

static void
guide_chosen_cb (gpointer data, const char *path)
{
  static const KerfWork work = { N_ ("Drawing the guide…"), KERF_WORK_IN_TURN, run_guide, guide_done,
                                 guide_free };
  KerfFitGroup *self = data;
  Guide *guide;

  if (get_shown_cut (self) == NULL)
    return;
  guide = g_new (Guide, 1);
  *guide = (Guide){ kerf_stage_ref (get_shown_cut (self)), g_ptr_array_ref (get_shown_bodies (self)),
                    g_strdup (get_guide_title (self)), g_strdup (path), get_build_volume (self) };
  kerf_worker_start (kerf_tool_get_worker (self->tool), &work, self, guide);
}

static void
save_guide_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfFitGroup *self = data;
  const KerfFileKind kinds[] = { { "PDF", "pdf" }, { NULL } };
  g_autofree char *name = g_strconcat (get_guide_title (self), ".pdf", NULL);

  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->assembly_button));
  kerf_choose_to_save (data, _ ("Export Assembly Guide"), name, kinds, guide_chosen_cb);
}

void
kerf_fit_group_add_exports (KerfFitGroup *self)
{
  static const GActionEntry actions[] = { { "export-builds", export_builds_cb, "s" },
                                          { "save-guide", save_guide_cb } };

  g_action_map_add_action_entries (kerf_tool_get_actions (self->tool), actions, G_N_ELEMENTS (actions), self);
}
