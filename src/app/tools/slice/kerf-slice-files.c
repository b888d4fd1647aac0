/* The Slice tool's opening and exporting of layer files. */
#include "base/kerf-file-chooser.h"
#include "base/kerf-recent.h"
#include "document/kerf-body-group.h"
#include "io/kerf-path.h"
#include "session/kerf-exporter.h"
#include "tools/slice/kerf-slice-tool-private.h"
#include "workflows/kerf-slicing.h"

/* Of the stack if there is one, and otherwise of the request. */
typedef struct
{
  KerfStack *stack;
  KerfSliceRequest request;
  char *path;
  KerfExportOptions options;
  char *remark;
} Export;

KerfFormat
kerf_slice_tool_get_format (KerfSliceTool *self)
{
  return kerf_formats_get_choice (KERF_USE_SLICE, adw_combo_row_get_selected (self->format_row));
}

void
kerf_slice_tool_show_file (KerfSliceTool *self)
{
  const KerfStack *stack = self->source.file != NULL ? self->source.file->stack : NULL;
  g_autofree char *name = NULL;
  g_autoptr (GString) notes = g_string_new (NULL);

  gtk_widget_set_visible (self->file_group, stack != NULL);
  if (stack == NULL)
    return;
  name = g_filename_display_basename (self->source.file_path);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->file_row), name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->file_row), name);
  kerf_figure_row_set_text (self->file_format_figure, kerf_format_get_title (self->source.file->format));
  kerf_figure_row_take_text (self->file_size_figure,
                             kerf_quantity_format_size (kerf_box_size (kerf_stack_get_box (stack))));
  kerf_figure_row_set_value (self->file_layers_figure, KERF_QUANTITY_COUNT, stack->layers.count);
  kerf_figure_row_set_value (self->file_contours_figure, KERF_QUANTITY_COUNT, stack->n_contours);
  kerf_figure_row_set_value (self->file_hatches_figure, KERF_QUANTITY_COUNT, stack->n_hatches);
  for (guint i = 0; i < self->source.file->notes->len; i++)
    g_string_append_printf (notes, "%s%s", i ? " " : "", (const char *) self->source.file->notes->pdata[i]);
  kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_WARNING, notes->len ? notes->str : NULL);
}

static gpointer
run_open (gpointer path, const KerfJob *job, GError **error)
{
  return kerf_layer_file_read (path, job, error);
}

static void
open_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSliceTool *self = owner;

  kerf_recent_note_opening (outcome->input, outcome->error);
  if (outcome->error != NULL)
    {
      kerf_session_fail (kerf_tool_get_session (owner), _ ("Could Not Open the File"), outcome->error);
      if (self->source.file == NULL)
        kerf_tool_announce_no_file (owner);
      return;
    }
  kerf_layer_source_take_file (&self->source, g_steal_pointer (&outcome->result),
                               g_steal_pointer (&outcome->input));
  if (kerf_tool_is_active (owner))
    kerf_viewport_fit_box (kerf_tool_get_viewport (owner), kerf_stack_get_box (self->source.file->stack));
}

static const KerfWork open_work = { N_ ("Opening…"), 0,      run_open,
                                    open_done,       g_free, (GDestroyNotify) kerf_layer_file_free };

void
kerf_slice_tool_open_file (KerfTool *tool, const char *path)
{
  kerf_tool_set_problem (tool, KERF_SEVERITY_HINT, NULL);
  kerf_worker_start (kerf_tool_get_worker (tool), &open_work, tool, g_strdup (path));
}

static void
export_free (gpointer data)
{
  Export *export = data;

  g_clear_pointer (&export->stack, kerf_stack_unref);
  kerf_slice_request_clear (&export->request);
  g_free (export->path);
  g_free (export->remark);
  g_free (export);
}

static void
convert_stack (Export *export, const KerfJob *job, GError **error)
{
  KerfFormat format = kerf_layer_format_for_path (export->path, export->options.ascii);

  if (!format)
    g_set_error (
        error, KERF_ERROR, KERF_ERROR_SETTING,
        _ ("A 3MF file needs the part itself, which a layer file does not hold. Choose another format."));
  else if (kerf_export_check_path (export->path, export->options.overwrite, error)
           && kerf_layer_file_write (export->stack, export->path, format, job, error))
    export->remark = kerf_layer_file_describe_changes (export->stack, export->path, format);
}

/* NULL when there is nothing to say. */
static char *
remark_on (const KerfSlicing *slicing, const char *path)
{
  g_autofree char *run_cost = kerf_slicing_describe_run_cost (slicing);

  if (kerf_mesh_format_for_path (path) != KERF_FORMAT_3MF)
    return g_steal_pointer (&run_cost);

  g_auto (GStrv) sentences = kerf_slicing_advise_on_3mf (slicing);
  g_autofree char *advice = g_strjoinv (" ", sentences);

  return g_strjoin (" ", advice, run_cost, NULL);
}

static gpointer
run_export (gpointer input, const KerfJob *job, GError **error)
{
  Export *export = input;
  g_autoptr (GPtrArray) bodies = NULL;
  g_autoptr (KerfSlicing) slicing = NULL;

  if (export->stack != NULL)
    {
      convert_stack (export, job, error);
      return NULL;
    }
  bodies = kerf_slice_request_dup_bodies (&export->request);
  slicing = kerf_slicing_export (bodies, &export->request.settings, export->request.earlier, export->path,
                                 &export->options, job, error);
  export->remark = slicing != NULL ? remark_on (slicing, export->path) : NULL;
  return NULL;
}

static void
export_done (gpointer owner, KerfOutcome *outcome)
{
  Export *export = outcome->input;

  kerf_exporter_tell (kerf_tool_get_session (owner), export->path, outcome->error);
  if (export->remark != NULL)
    kerf_tool_set_problem (owner, KERF_SEVERITY_HINT, export->remark);
}

void
kerf_slice_tool_export_to (KerfTool *tool, const char *path, gboolean overwrite)
{
  static const KerfWork work = { N_ ("Exporting…"), KERF_WORK_IN_TURN, run_export, export_done, export_free };
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  Export *export = g_new0 (Export, 1);
  KerfFormat format = kerf_slice_tool_get_format (self);

  if (self->source.file != NULL)
    export->stack = kerf_stack_ref (self->source.file->stack);
  else
    export->request =
        kerf_layer_source_make_request (&self->source, kerf_plan_form_get_settings (self->form));
  export->path = g_strdup (path);
  export->options.overwrite = overwrite;
  export->options.ascii =
      format != kerf_layer_format_for_path (path, FALSE) && format == kerf_layer_format_for_path (path, TRUE);
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &work, self, export);
}

/* The chooser has asked about an existing file. */
static void
export_chosen_cb (gpointer self, const char *path)
{
  kerf_slice_tool_export_to (self, path, TRUE);
}

static char *
suggest_stem (KerfSliceTool *self)
{
  if (self->source.file != NULL)
    return kerf_path_dup_stem (self->source.file_path);
  return self->source.build > 0 ? g_strdup_printf ("build-%u", self->source.build)
                                : kerf_bodies_dup_name (self->source.bodies);
}

void
kerf_slice_tool_choose_export (KerfSliceTool *self)
{
  g_autofree char *stem = suggest_stem (self);

  kerf_choose_to_save_as (GTK_WIDGET (self), _ ("Export Layers"), stem, kerf_slice_tool_get_format (self),
                          export_chosen_cb);
}
