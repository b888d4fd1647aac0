#include "tools/cut/kerf-piece-group.h"

#include "base/kerf-quantity.h"
#include "pack/fit.h"
#include "widgets/kerf-form.h"

/* Beyond this, the list has only pieces that are too big, and as many of those. */
#define MAX_ROWS 24

struct _KerfPieceGroup
{
  AdwBin parent_instance;

  GtkLabel *summary;
  GtkListBox *list;
  GtkWidget *flag_rows;

  KerfTool *tool;
  KerfCutEditor *editor;
  KerfForm *form;
  KerfStepCut shown; /* the form's copy of the plan; only its flags count */
};

G_DEFINE_FINAL_TYPE (KerfPieceGroup, kerf_piece_group, ADW_TYPE_BIN)

typedef struct
{
  KerfCutResult *result;
  KerfVec3 build_volume;
} FitRequest;

static void
request_free (gpointer data)
{
  g_autofree FitRequest *request = data;

  kerf_cut_result_unref (request->result);
}

static gpointer
find_fits (gpointer input, const KerfJob *job, GError **error)
{
  FitRequest *request = input;
  g_autoptr (GArray) fits = g_array_new (FALSE, FALSE, sizeof (KerfFit));
  g_autoptr (GPtrArray) groups = kerf_cut_result_merge_groups (request->result);
  g_autofree KerfFit *by_group = kerf_new (KerfFit, groups->len);

  for (guint g = 0; g < groups->len; g++)
    {
      by_group[g] = kerf_mesh_fit (groups->pdata[g], request->build_volume, job, NULL, error);
      if (*error != NULL || !kerf_job_check (job, error))
        return NULL;
    }
  for (guint i = 0; i < request->result->n_pieces; i++)
    g_array_append_val (fits, by_group[request->result->pieces[i].group]);
  return g_steal_pointer (&fits);
}

/* Rows are reused, so that the panel neither jumps nor stalls with each preview. */
static void
show_row (KerfPieceGroup *self, int position, guint index, const KerfPiece *piece, KerfFit fit)
{
  static const char *const verdicts[] = { [KERF_FIT_NONE] = N_ ("Too big"),
                                          [KERF_FIT_TURNED] = N_ ("Fits turned"),
                                          [KERF_FIT_AS_IT_LIES] = N_ ("Fits") };
  GtkWidget *row = GTK_WIDGET (gtk_list_box_get_row_at_index (self->list, position));
  g_autofree char *title = g_strdup_printf (_ ("Piece %u"), index + 1);
  g_autofree char *size = kerf_quantity_format_size (kerf_box_size (piece->mesh->box));
  GtkWidget *verdict;

  if (row == NULL)
    {
      row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "subtitle-lines", 1, NULL);
      verdict = gtk_label_new (NULL);
      g_object_set_data (G_OBJECT (row), "verdict", verdict);
      adw_action_row_add_suffix (ADW_ACTION_ROW (row), verdict);
      gtk_list_box_append (self->list, row);
    }
  g_object_set (row, "title", title, "subtitle", size, NULL);
  verdict = g_object_get_data (G_OBJECT (row), "verdict");
  gtk_label_set_label (GTK_LABEL (verdict), _ (verdicts[fit]));
  gtk_widget_set_css_classes (
      verdict, (const char *[]){ "caption-heading", fit == KERF_FIT_NONE ? "warning" : "success", NULL });
}

static void
keep_rows (KerfPieceGroup *self, int n_rows)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->list, n_rows)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  gtk_widget_set_visible (GTK_WIDGET (self->list), n_rows > 0);
}

static void
fits_found (gpointer owner, KerfOutcome *outcome)
{
  KerfPieceGroup *self = owner;
  const KerfCutResult *result = ((const FitRequest *) outcome->input)->result;
  g_autofree char *summary = NULL;
  guint n_fitting = 0;
  int n_rows = 0;

  if (g_error_matches (outcome->error, KERF_ERROR, KERF_ERROR_LIBRARY))
    kerf_tool_set_error (self->tool, outcome->error);
  if (outcome->result == NULL)
    return;

  self->editor->fits = g_steal_pointer (&outcome->result);
  for (guint i = 0; i < result->n_pieces; i++)
    {
      KerfFit fit = g_array_index (self->editor->fits, KerfFit, i);

      n_fitting += fit != KERF_FIT_NONE;
      if (n_rows < MAX_ROWS && (result->n_pieces <= MAX_ROWS || fit == KERF_FIT_NONE))
        show_row (self, n_rows++, i, &result->pieces[i], fit);
    }
  keep_rows (self, n_rows);

  /* Translators: how many of all the pieces fit the machine. */
  summary =
      g_strdup_printf (ngettext ("%u of %u fits", "%u of %u fit", n_fitting), n_fitting, result->n_pieces);
  gtk_label_set_label (self->summary, summary);
  kerf_tool_queue_scene (self->tool);
}

static const KerfWork fit_work = {
  .flags = KERF_WORK_QUIET,
  .run = find_fits,
  .done = fits_found,
  .free_input = request_free,
  .free_result = (GDestroyNotify) g_array_unref,
};

void
kerf_piece_group_find_fits (KerfPieceGroup *self)
{
  const KerfStage *stage = self->editor->preview;
  FitRequest *request;

  g_clear_pointer (&self->editor->fits, g_array_unref);
  if (stage == NULL)
    {
      kerf_worker_stop (kerf_tool_get_worker (self->tool), &fit_work, self);
      gtk_label_set_label (self->summary, "");
      keep_rows (self, 0);
      return;
    }

  request = g_new (FitRequest, 1);
  request->result = kerf_cut_result_ref (((const KerfStepCutReport *) stage->report)->result);
  request->build_volume = kerf_session_get_machine (kerf_tool_get_session (self->tool))->build_volume;
  kerf_worker_start (kerf_tool_get_worker (self->tool), &fit_work, self, request);
}

static void
edited_cb (gpointer panel, const KerfParam *param)
{
  KerfPieceGroup *self = panel;

  kerf_cut_plan_set_param (self->editor->plan, param, kerf_param_get (param, &self->shown));
}

void
kerf_piece_group_attach (KerfPieceGroup *self, KerfTool *tool, KerfCutEditor *editor)
{
  self->tool = tool;
  self->editor = editor;
  self->form = kerf_form_new (self, self->flag_rows, kerf_step_cut_params, &self->shown, edited_cb);
}

void
kerf_piece_group_show_flags (KerfPieceGroup *self, gboolean has_sockets)
{
  self->shown = *kerf_cut_plan_get_step (self->editor->plan);
  kerf_form_show (self->form, NULL);
  gtk_widget_set_visible (kerf_form_get_row (self->form, "pins"), has_sockets);
}

static void
kerf_piece_group_class_init (KerfPieceGroupClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-piece-group.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfPieceGroup, list);
  gtk_widget_class_bind_template_child (widget_class, KerfPieceGroup, flag_rows);
  gtk_widget_class_bind_template_child (widget_class, KerfPieceGroup, summary);
}

static void
kerf_piece_group_init (KerfPieceGroup *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
