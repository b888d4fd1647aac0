#include "tools/offset/kerf-distance-page.h"

#include "offset/kerf-step-offset.h"
#include "tools/offset/kerf-section-bar.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

/* What is drawn for the methods that follow normals. */
typedef struct
{
  KerfStage *stage;
  KerfStrokes *normals;
  GHashTable *tints; /* from an offset's mesh to its GBytes of colours */
} Marks;

struct _KerfDistancePage
{
  KerfOffsetPage parent_instance;
  KerfNumberRow *distance_row, *tolerance_row;
  AdwComboRow *method_row;
  GtkWidget *normals_row, *results, *blend_note;
  GtkSwitch *normals_switch;
  KerfFigureRow *triangles_row, *gaps_row, *deviation_row, *volume_row;
  KerfSkinBar *skin_bar;

  KerfOffsetOptions options;
  gboolean has_own_distance;
  gboolean is_updating; /* the rows are being set from the options */
  Marks *marks;
};

G_DEFINE_FINAL_TYPE (KerfDistancePage, kerf_distance_page, KERF_TYPE_OFFSET_PAGE)

static KerfTool *
get_tool (KerfDistancePage *self)
{
  return kerf_offset_page_get_tool (KERF_OFFSET_PAGE (self));
}

static void
marks_free (gpointer data)
{
  g_autofree Marks *marks = data;

  kerf_stage_unref (marks->stage);
  kerf_strokes_unref (marks->normals);
  g_hash_table_unref (marks->tints);
}

static gpointer
make_marks (gpointer input, const KerfJob *job, GError **error)
{
  const KerfStage *stage = input;
  const GPtrArray *offsets = ((const KerfOffsetReport *) stage->report)->offsets;
  Marks *marks = g_new (Marks, 1);

  *marks = (Marks){ kerf_stage_ref (stage), kerf_strokes_new (),
                    g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_bytes_unref) };
  for (guint i = 0; i < offsets->len; i++)
    {
      const KerfNormalsOffset *offset = ((const KerfOffset *) offsets->pdata[i])->normals;

      kerf_strokes_add_normals (marks->normals, offset,
                                ((const KerfStepOffset *) stage->step)->options.distance);
      g_hash_table_insert (marks->tints, offset->mesh, kerf_tint_blends (offset));
    }
  return marks;
}

static void
marks_done (gpointer owner, KerfOutcome *outcome)
{
  KerfDistancePage *self = owner;

  self->marks = g_steal_pointer (&outcome->result);
  kerf_tool_queue_scene (get_tool (self));
}

static const KerfWork marks_work = {
  .flags = KERF_WORK_QUIET,
  .run = make_marks,
  .done = marks_done,
  .free_input = (GDestroyNotify) kerf_stage_unref,
  .free_result = marks_free,
};

static void
show_options (KerfDistancePage *self)
{
  const GPtrArray *targets = kerf_offset_page_get_targets (KERF_OFFSET_PAGE (self));
  const KerfOffsetOptions *options = &self->options;

  self->is_updating = TRUE;
  kerf_number_row_set_value (self->distance_row, options->distance);
  if (options->tolerance > 0)
    kerf_number_row_set_value (self->tolerance_row, options->tolerance);
  else if (targets->len > 0 && options->distance != 0)
    kerf_number_row_set_value (self->tolerance_row, kerf_offset_default_tolerance (
                                                        kerf_bodies_get_box (targets), options->distance));
  adw_combo_row_set_selected (self->method_row, options->method);
  gtk_widget_set_visible (self->normals_row, options->method != KERF_OFFSET_SOLID);
  self->is_updating = FALSE;
}

static void
edited_cb (KerfDistancePage *self, GtkWidget *row)
{
  if (row == GTK_WIDGET (self->tolerance_row))
    self->options.tolerance = kerf_number_row_get_value (self->tolerance_row);
  self->has_own_distance |= row == GTK_WIDGET (self->distance_row);
  self->options.distance = kerf_number_row_get_value (self->distance_row);
  self->options.method = adw_combo_row_get_selected (self->method_row);
  show_options (self);
  kerf_offset_page_preview (KERF_OFFSET_PAGE (self));
}

static void
method_chosen_cb (KerfDistancePage *self)
{
  if (!self->is_updating && get_tool (self) != NULL)
    edited_cb (self, NULL);
}

static void
normals_switched_cb (KerfDistancePage *self)
{
  if (get_tool (self) != NULL)
    kerf_tool_queue_scene (get_tool (self));
}

static void
kerf_distance_page_suit (KerfOffsetPage *page, const GPtrArray *targets, KerfChange what)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);

  self->has_own_distance |= (what & KERF_CHANGE_APPLIED) != 0;
  if (what & KERF_CHANGE_PROJECT)
    {
      self->options = (KerfOffsetOptions){ 0 };
      self->has_own_distance = FALSE;
    }
  if (!self->has_own_distance && targets->len > 0)
    self->options.distance = kerf_offset_options_default (kerf_bodies_get_box (targets)).distance;
  show_options (self);
}

static KerfStep *
kerf_distance_page_make_step (KerfOffsetPage *page, const GPtrArray *targets)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);
  KerfStepOffset *step = kerf_step_offset_new (targets);

  step->options = self->options;
  if (self->options.method == KERF_OFFSET_SOLID && self->options.distance != 0)
    kerf_skin_bar_draft (self->skin_bar, targets, self->options.distance);
  gtk_widget_set_sensitive (self->results, FALSE);
  return &step->step;
}

static void
kerf_distance_page_load_step (KerfOffsetPage *page, const KerfStep *step)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);

  self->options = ((const KerfStepOffset *) step)->options;
  self->has_own_distance = TRUE;
  show_options (self);
}

static void
show_report (KerfDistancePage *self, const KerfOffsetReport *report)
{
  gboolean has_blends = report != NULL && report->n_gaps > 0;

  gtk_widget_set_sensitive (self->results, TRUE);
  gtk_widget_set_visible (GTK_WIDGET (self->gaps_row), self->options.method != KERF_OFFSET_SOLID);
  gtk_widget_set_visible (self->blend_note, has_blends);
  kerf_figure_row_set_value (self->triangles_row, KERF_QUANTITY_COUNT,
                             report != NULL ? (double) report->n_triangles : NAN);
  kerf_figure_row_set_value (self->gaps_row, KERF_QUANTITY_COUNT,
                             report != NULL ? (double) report->n_gaps : NAN);
  kerf_figure_row_set_value (self->deviation_row, KERF_QUANTITY_LENGTH,
                             report != NULL ? kerf_deviation_size (report->deviation) : NAN);
  kerf_figure_row_set_value (self->volume_row, KERF_QUANTITY_VOLUME, report != NULL ? report->volume : NAN);
  if (report != NULL && kerf_offset_report_strays (report))
    kerf_tool_set_problem (
        get_tool (self), KERF_SEVERITY_WARNING,
        _ ("The surface overlaps itself or strays beyond the tolerance. The solid method does neither."));
}

static KerfSkins *
skins_of (const KerfStage *stage)
{
  const KerfOffsetReport *report = stage->report;
  KerfSkins *skins =
      kerf_skins_new (((const KerfStepOffset *) stage->step)->options.distance, report->tolerance);

  for (guint i = 0; i < report->offsets->len; i++)
    {
      const KerfOffset *offset = report->offsets->pdata[i];

      kerf_skins_add (skins, g_array_index (report->ids, KerfBodyId, i), offset->source,
                      offset->normals != NULL ? offset->normals->mesh : offset->mesh);
    }
  return skins;
}

static void
kerf_distance_page_deactivate (KerfOffsetPage *page)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);

  kerf_worker_stop (kerf_tool_get_worker (get_tool (self)), NULL, self);
  kerf_discard_pointer (&self->marks, marks_free);
  kerf_skin_bar_take_skins (self->skin_bar, NULL);
}

static void
kerf_distance_page_previewed (KerfOffsetPage *page, const KerfStage *stage)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);

  kerf_distance_page_deactivate (page);
  show_report (self, stage != NULL ? stage->report : NULL);
  if (stage == NULL)
    return;
  kerf_skin_bar_take_skins (self->skin_bar, skins_of (stage));
  if (((const KerfStepOffset *) stage->step)->options.method != KERF_OFFSET_SOLID)
    kerf_worker_start (kerf_tool_get_worker (get_tool (self)), &marks_work, self, kerf_stage_ref (stage));
}

static void
kerf_distance_page_fill_scene (KerfOffsetPage *page, KerfScene *scene)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (page);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (get_tool (self)));
  KerfBox box = kerf_bodies_get_box (kerf_offset_page_get_targets (page));
  gboolean is_marked = self->marks != NULL && !kerf_skin_bar_is_draft (self->skin_bar)
                       && !kerf_skin_bar_shows_deviation (self->skin_bar);

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfItem *part = kerf_tool_add_body (get_tool (self), scene, bodies->pdata[i]);
      KerfItem *skin =
          part != NULL ? kerf_skin_bar_add_skin (self->skin_bar, scene, bodies->pdata[i], part, box) : NULL;
      GBytes *tints = skin != NULL && is_marked ? g_hash_table_lookup (self->marks->tints, skin->mesh) : NULL;

      if (tints != NULL)
        kerf_item_set_paint (skin, (KerfPaint){ KERF_PAINT_TRIANGLE_COLOURS, tints });
    }
  if (is_marked && gtk_switch_get_active (self->normals_switch))
    kerf_scene_add_lines (scene, self->marks->normals, 1, KERF_DEPTH_TESTED)->opacity = 0.7;
}

static void
kerf_distance_page_attach (KerfOffsetPage *page)
{
  kerf_skin_bar_attach (KERF_DISTANCE_PAGE (page)->skin_bar, kerf_offset_page_get_tool (page), FALSE);
}

static void
kerf_distance_page_class_init (KerfDistancePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfOffsetPageClass *page_class = KERF_OFFSET_PAGE_CLASS (klass);

  page_class->step_kind = &kerf_step_offset_kind;
  page_class->attach = kerf_distance_page_attach;
  page_class->deactivate = kerf_distance_page_deactivate;
  page_class->fill_scene = kerf_distance_page_fill_scene;
  page_class->load_step = kerf_distance_page_load_step;
  page_class->make_step = kerf_distance_page_make_step;
  page_class->previewed = kerf_distance_page_previewed;
  page_class->suit = kerf_distance_page_suit;

  g_type_ensure (KERF_TYPE_SKIN_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-distance-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, blend_note);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, deviation_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, distance_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, gaps_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, method_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, normals_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, normals_switch);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, results);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, skin_bar);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, tolerance_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, triangles_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, volume_row);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, method_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, normals_switched_cb);
}

static void
kerf_distance_page_init (KerfDistancePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
