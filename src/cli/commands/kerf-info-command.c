/* "info" and "convert", which gives the same report. */
#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "commands/kerf-layer-calls.h"
#include "import/kerf-step-import.h"
#include "query/shells.h"

static void
report_flaws (KerfCall *call, const guint *counts)
{
  kerf_report_begin_array (call, "repairs");
  for (KerfFlaw flaw = 0; kerf_flaw_is_mended (flaw); flaw++)
    if (counts[flaw] > 0)
      {
        g_autofree char *sentence = kerf_flaw_describe (flaw, counts[flaw]);

        kerf_report_text (call, NULL, sentence);
      }
  kerf_report_end_array (call);

  kerf_report_begin_object (call, "flaws");
  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    if (counts[flaw] > 0)
      kerf_report_int (call, kerf_flaw_get_key (flaw), counts[flaw]);
  kerf_report_end_object (call);
}

typedef struct
{
  gint64 triangles, shells;
  double volume, area;
  KerfBox box;
  gboolean closed;
  guint flaws[KERF_N_FLAWS];
} Figures;

static void
add_body (Figures *figures, const KerfBody *body, guint32 n_shells)
{
  figures->triangles += body->mesh->n_triangles;
  figures->shells += n_shells;
  figures->volume += body->measures.volume;
  figures->area += body->measures.area;
  figures->box = kerf_box_union (figures->box, body->mesh->box);
  figures->closed &= kerf_mesh_is_closed (body->mesh);
  for (KerfFlaw flaw = 0; body->repairs != NULL && flaw < KERF_N_FLAWS; flaw++)
    figures->flaws[flaw] += body->repairs->counts[flaw];
}

static void
report_figures (KerfCall *call, const Figures *figures)
{
  kerf_report_int (call, "triangles", figures->triangles);
  kerf_report_number (call, "volume", figures->volume);
  kerf_report_number (call, "area", figures->area);
  kerf_report_numbers (call, "min", figures->box.min.at, 3);
  kerf_report_numbers (call, "max", figures->box.max.at, 3);
  kerf_report_int (call, "shells", figures->shells);
  kerf_report_flag (call, "closed", figures->closed);
  report_flaws (call, figures->flaws);
}

static void
say_figures (KerfCall *call, const char *title, const Figures *figures)
{
  KerfVec3 size = kerf_box_size (figures->box);

  kerf_call_say (call, "%s", title);
  kerf_call_say (call, _ ("  Size:      %s mm"), kerf_call_size (call, size, 6));
  if (figures->closed)
    kerf_call_say (call, _ ("  Volume:    %s mm³"), kerf_format_significant (figures->volume, 8).text);
  else
    kerf_call_say (call, _ ("  Volume:    none, since the surface is open"));
  kerf_call_say (call, _ ("  Area:      %s mm²"), kerf_format_significant (figures->area, 8).text);
  kerf_call_say (call, _ ("  Triangles: %lld"), (long long) figures->triangles);
  kerf_call_say (call, _ ("  Shells:    %lld"), (long long) figures->shells);
}

static void
report_body (KerfCall *call, const KerfBody *body, const Figures *figures)
{
  g_autofree char *colour = g_strdup_printf ("#%06x", body->colour);

  kerf_report_begin_object (call, NULL);
  kerf_report_text (call, "name", body->name);
  if (body->has_own_colour)
    kerf_report_text (call, "colour", colour);
  if (body->material != NULL)
    kerf_report_text (call, "material", body->material);
  kerf_report_int (call, "extruder", body->nozzle + 1);
  report_figures (call, figures);
  kerf_report_end_object (call);

  say_figures (call, body->name, figures);
  if (body->material != NULL)
    kerf_call_say (call, _ ("  Material:  %s"), body->material);
  if (body->nozzle > 0)
    kerf_call_say (call, _ ("  Nozzle:    %u"), body->nozzle + 1);
}

void
kerf_call_report_document (KerfCall *call, const KerfDocument *document, const guint32 *shell_counts)
{
  const GPtrArray *bodies = kerf_document_get_bodies (document);
  const Figures nothing = { .box = kerf_box_empty (), .closed = TRUE };
  Figures total = nothing;

  kerf_report_begin_array (call, "bodies");
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      Figures figures = nothing;
      guint32 n_shells = shell_counts != NULL ? shell_counts[i] : 0;

      if (shell_counts == NULL)
        g_free (kerf_mesh_label_shells (body->mesh, NULL, &n_shells));
      add_body (&figures, body, n_shells);
      add_body (&total, body, n_shells);
      report_body (call, body, &figures);
    }
  kerf_report_end_array (call);

  report_figures (call, &total);
  if (bodies->len > 1)
    say_figures (call, _ ("All parts"), &total);

  kerf_report_begin_array (call, "notes");
  for (guint i = 0; i < kerf_document_get_n_steps (document); i++)
    {
      const KerfStep *step = kerf_document_get_step (document, i);
      g_auto (GStrv) notes = step->kind == &kerf_step_import_kind
                                 ? kerf_step_import_dup_notes ((const KerfStepImport *) step)
                                 : NULL;

      for (char **note = notes; note != NULL && *note != NULL; note++)
        kerf_report_text (call, NULL, *note);
    }
  kerf_report_end_array (call);
}

static gboolean
info (KerfCall *call, GError **error)
{
  if (kerf_path_is_layer_file (call->files[0]))
    return kerf_call_layer_info (call, error);

  g_autoptr (KerfDocument) document = kerf_call_load (call, &call->job, error);

  if (document != NULL)
    kerf_call_report_document (call, document, NULL);
  return document != NULL;
}

static gboolean
convert (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.5), writing = kerf_job_stage (&call->job, 0.5, 1);

  if (kerf_path_is_layer_file (call->files[0]) || kerf_layer_format_for_path (call->files[1], FALSE))
    return kerf_call_layer_convert (call, error);
  if (!kerf_call_check_mesh_file (call, call->files[1], error))
    return FALSE;

  g_autoptr (KerfDocument) document = kerf_call_load_file (call, call->files[0], &loading, error);

  if (document == NULL
      || !kerf_call_write_file (call, kerf_document_get_bodies (document), call->files[1], &writing, error))
    return FALSE;
  kerf_call_report_document (call, document, NULL);
  return TRUE;
}

static const KerfOption CONVERT_OPTIONS[] = {
  KERF_ASCII_OPTION,
  KERF_OVERWRITE_OPTION,
  { 0 },
};

const KerfCommand kerf_info_command = {
  .name = "info",
  .usage = "FILE",
  .summary = N_ ("Measure a mesh or a layer file, and tell what needed repair"),
  .min_files = 1,
  .max_files = 1,
  .run = info,
};

const KerfCommand kerf_convert_command = {
  .name = "convert",
  .usage = "IN OUT",
  .summary = N_ ("Write a mesh, repaired, or a layer file in another format"),
  .min_files = 2,
  .max_files = 2,
  .options = { CONVERT_OPTIONS },
  .run = convert,
};
