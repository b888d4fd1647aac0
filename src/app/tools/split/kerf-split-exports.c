#include "tools/split/kerf-split-exports.h"

#include "base/kerf-file-chooser.h"
#include "session/kerf-exporter.h"
#include "workflows/kerf-splitting.h"

/* A file dialog hands back only its parent, the tool. */
static KerfCutEditor *
get_editor (gpointer tool)
{
  return g_object_get_data (tool, "cut-editor");
}

static void
folder_chosen_cb (gpointer data, const char *path)
{
  const char *format = g_object_get_data (data, "build-format");
  KerfExportPlan plan = { KERF_LAYOUT_BUILDS, KERF_FORMAT_STL, .may_ask = TRUE };

  if (g_str_equal (format, "3mf"))
    plan.format = KERF_FORMAT_3MF;
  else if (g_str_equal (format, "slc"))
    plan.layout = KERF_LAYOUT_BUILD_LAYERS;
  kerf_exporter_start (data, kerf_tool_get_session (data),
                       kerf_cut_editor_get_shown_bodies (get_editor (data)), path, &plan);
}

static void
export_builds_cb (GSimpleAction *action, GVariant *format, gpointer data)
{
  g_object_set_data_full (data, "build-format", g_variant_dup_string (format, NULL), g_free);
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
  kerf_exporter_tell (kerf_tool_get_session (owner), ((const Guide *) outcome->input)->path, outcome->error);
}

static const char *
get_guide_title (KerfCutEditor *self)
{
  return kerf_document_get_cut_name (kerf_session_get_base (self->session),
                                     kerf_cut_editor_get_shown_cut (self));
}

static void
guide_chosen_cb (gpointer data, const char *path)
{
  static const KerfWork work = { .title = N_ ("Drawing the guide…"),
                                 .flags = KERF_WORK_IN_TURN,
                                 .run = run_guide,
                                 .done = guide_done,
                                 .free_input = guide_free };
  KerfCutEditor *self = get_editor (data);
  Guide *guide;

  if (kerf_cut_editor_get_shown_cut (self) == NULL)
    return;
  guide = g_new (Guide, 1);
  *guide =
      (Guide){ kerf_stage_ref (kerf_cut_editor_get_shown_cut (self)),
               g_ptr_array_ref (kerf_cut_editor_get_shown_bodies (self)), g_strdup (get_guide_title (self)),
               g_strdup (path), kerf_session_get_machine (self->session)->build_volume };
  kerf_worker_start (kerf_tool_get_worker (data), &work, data, guide);
}

static void
save_guide_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfCutEditor *self = get_editor (data);
  g_autofree char *name = g_strconcat (get_guide_title (self), ".pdf", NULL);

  kerf_choose_to_save (data, _ ("Export Assembly Guide"), name, KERF_USE_GUIDE, guide_chosen_cb);
}

typedef struct
{
  KerfDocument *base;
  KerfStepCut *step;
  char *path;
  guint n_pins;
} PinExport;

static void
pin_export_free (gpointer data)
{
  g_autofree PinExport *request = data;

  kerf_document_unref (request->base);
  kerf_step_unref (request->step);
  g_free (request->path);
}

static gpointer
export_pins (gpointer input, const KerfJob *job, GError **error)
{
  PinExport *request = input;
  g_autoptr (KerfDocument) document = kerf_document_append (request->base, &request->step->step, job, error);
  g_autoptr (GPtrArray) pins = kerf_bodies_new ();
  const KerfStepCutReport *report;

  if (document == NULL)
    return NULL;

  report = kerf_document_get_last_stage (document)->report;
  for (guint i = 0; i < report->pins->len; i++)
    g_ptr_array_add (pins, kerf_body_ref (kerf_bodies_find (kerf_document_get_bodies (document),
                                                            g_array_index (report->pins, KerfBodyId, i))));
  request->n_pins = pins->len;
  kerf_export_file (pins, request->path, &(KerfExportOptions){ .overwrite = TRUE }, job, error);
  return NULL;
}

static void
pins_exported (gpointer owner, KerfOutcome *outcome)
{
  const PinExport *request = outcome->input;

  if (outcome->error != NULL)
    kerf_session_fail (kerf_tool_get_session (owner), _ ("Could Not Export the Pins"), outcome->error);
  else
    kerf_session_notice (kerf_tool_get_session (owner),
                         ngettext ("Exported %u pin", "Exported %u pins", request->n_pins), request->n_pins);
}

static void
pin_path_cb (gpointer data, const char *path)
{
  static const KerfWork work = { .title = N_ ("Exporting pins…"),
                                 .flags = KERF_WORK_IN_TURN,
                                 .run = export_pins,
                                 .done = pins_exported,
                                 .free_input = pin_export_free };
  KerfCutEditor *self = get_editor (data);
  PinExport *request = g_new0 (PinExport, 1);

  request->base = kerf_document_ref (kerf_session_get_base (self->session));
  request->step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);
  request->step->pins = TRUE;
  request->path = g_strdup (path);
  kerf_worker_start (kerf_tool_get_worker (data), &work, data, request);
}

static void
export_pins_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  /* Translators: a file name; keep the extension. */
  kerf_choose_to_save (data, _ ("Export Pins"), _ ("pins.stl"), KERF_USE_PINS, pin_path_cb);
}

static void
export_pins_to_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  pin_path_cb (data, g_variant_get_string (parameter, NULL));
}

void
kerf_split_add_exports (KerfTool *tool, KerfCutEditor *editor)
{
  static const GActionEntry actions[] = {
    { "export-builds", export_builds_cb, "s" },
    { "save-guide", save_guide_cb },
    { "export-pins", export_pins_cb },
    { "export-pins-to", export_pins_to_cb, "s" },
  };

  g_object_set_data (G_OBJECT (tool), "cut-editor", editor);
  g_action_map_add_action_entries (kerf_tool_get_actions (tool), actions, G_N_ELEMENTS (actions), tool);
}
