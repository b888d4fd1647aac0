/* Exports the pins for the plan's dowels, whether or not the step is to add them as parts. */
#include "tools/split/kerf-split-tool-private.h"

#include "base/kerf-file-chooser.h"
#include "document/kerf-export.h"

#include <glib/gi18n-lib.h>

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
    kerf_session_fail (get_session (owner), _ ("Could Not Export the Pins"), outcome->error);
  else
    kerf_session_notice (get_session (owner),
                         ngettext ("Exported %u pin", "Exported %u pins", request->n_pins), request->n_pins);
}

static void
pin_path_cb (gpointer data, const char *path)
{
  static const KerfWork work = { N_ ("Exporting pins…"), KERF_WORK_IN_TURN, export_pins,
                                 pins_exported,          pin_export_free,   NULL };
  KerfSplitTool *self = data;
  PinExport *request = g_new0 (PinExport, 1);

  request->base = kerf_document_ref (kerf_session_get_base (get_session (self)));
  request->step = kerf_step_copy (&kerf_cut_plan_get_step (self->plan)->step);
  request->step->pins = TRUE;
  request->path = g_strdup (path);
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &work, self, request);
}

static void
export_pins_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  const KerfFileKind kinds[] = { { _ ("STL Mesh"), "stl" }, { _ ("3MF Model"), "3mf" }, { NULL } };

  /* Translators: a file name; keep the extension. */
  kerf_choose_to_save (data, _ ("Export Pins"), _ ("pins.stl"), kinds, pin_path_cb);
}

static void
export_pins_to_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  pin_path_cb (data, g_variant_get_string (parameter, NULL));
}

void
kerf_split_tool_add_pin_actions (KerfSplitTool *self)
{
  static const GActionEntry entries[] = {
    { "export-pins", export_pins_cb },
    { "export-pins-to", export_pins_to_cb, "s" },
  };

  g_action_map_add_action_entries (kerf_tool_get_actions (KERF_TOOL (self)), entries, G_N_ELEMENTS (entries),
                                   self);
}
