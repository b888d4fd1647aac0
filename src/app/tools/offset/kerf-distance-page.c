#include "tools/offset/kerf-distance-page.h"

#include "offset/kerf-step-offset.h"
#include "tools/offset/kerf-section-bar.h"

#define BLEND_COLOUR 0xff8a1f
#define MAX_NORMALS 100000

/* What is drawn for the methods that follow normals. */
typedef struct
{
  KerfStage *stage;
  KerfStrokes *normals;
  GHashTable *tints; /* from an offset's mesh to its GBytes of colours */
} Marks;

struct _KerfDistancePage
{
  KerfStepTool parent_instance;
  GtkWidget *normals_row;
  GtkSwitch *normals_switch;
  KerfSectionBar *section_bar;
  Marks *marks;
};

G_DEFINE_FINAL_TYPE (KerfDistancePage, kerf_distance_page, KERF_TYPE_STEP_TOOL)

/* A line from each vertex along each of its normals, thinned out when there are very many. */
static void
add_normals (KerfStrokes *strokes, const KerfNormalsOffset *offset, double distance)
{
  for (guint32 i = 0; i < offset->n_normals; i += 1 + offset->n_normals / MAX_NORMALS)
    {
      KerfVertexNormal normal = offset->normals[i];

      kerf_strokes_add_line (strokes, normal.origin,
                             kerf_vec3_step (normal.origin, normal.direction, distance), KERF_COLOUR_INK);
    }
}

/* A KerfColour for each triangle. */
static GBytes *
tint_blends (const KerfNormalsOffset *offset)
{
  guint32 count = offset->mesh->n_triangles;
  KerfColour *colours = kerf_new (KerfColour, count);

  for (guint32 t = 0; t < count; t++)
    colours[t] = t < offset->first_blend ? KERF_OFFSET_COLOUR : BLEND_COLOUR;
  return g_bytes_new_take (colours, count * sizeof (KerfColour));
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

  *marks = (Marks){ .stage = kerf_stage_ref (stage),
                    .normals = kerf_strokes_new (),
                    .tints = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_bytes_unref) };
  for (guint i = 0; i < offsets->len; i++)
    {
      const KerfNormalsOffset *offset = ((const KerfOffset *) offsets->pdata[i])->normals;

      add_normals (marks->normals, offset, ((const KerfStepOffset *) stage->step)->options.distance);
      g_hash_table_insert (marks->tints, offset->mesh, tint_blends (offset));
    }
  return marks;
}

static void
marks_done (gpointer owner, KerfOutcome *outcome)
{
  KerfDistancePage *self = owner;

  self->marks = g_steal_pointer (&outcome->result);
  kerf_tool_queue_scene (owner);
}

static const KerfWork marks_work = {
  .flags = KERF_WORK_QUIET,
  .run = make_marks,
  .done = marks_done,
  .free_input = (GDestroyNotify) kerf_stage_unref,
  .free_result = marks_free,
};

static void
kerf_distance_page_prepare (KerfStepTool *tool, KerfStep *step)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (tool);
  const KerfOffsetOptions *options = kerf_step_get_options (step);

  gtk_widget_set_visible (self->normals_row, options->method != KERF_OFFSET_SOLID);
  if (options->method == KERF_OFFSET_SOLID && options->distance != 0)
    kerf_section_bar_draft (self->section_bar, kerf_step_tool_get_targets (tool), options->distance);
}

static void
kerf_distance_page_deactivate (KerfTool *tool)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (tool);

  kerf_worker_stop (kerf_tool_get_worker (tool), &marks_work, self);
  kerf_discard_pointer (&self->marks, marks_free);
  kerf_section_bar_show_stage (self->section_bar, NULL);
}

static void
kerf_distance_page_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (tool);

  kerf_distance_page_deactivate (tool);
  KERF_TOOL_CLASS (kerf_distance_page_parent_class)->previewed (tool, stage);
  kerf_step_tool_set_note (KERF_STEP_TOOL (self),
                           stage != NULL && ((const KerfOffsetReport *) stage->report)->n_gaps > 0
                               ? _ ("Blends are tinted orange.")
                               : NULL);
  kerf_section_bar_show_stage (self->section_bar, stage);
  if (stage != NULL && ((const KerfStepOffset *) stage->step)->options.method != KERF_OFFSET_SOLID)
    kerf_worker_start (kerf_tool_get_worker (tool), &marks_work, self, kerf_stage_ref (stage));
}

static void
kerf_distance_page_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfDistancePage *self = KERF_DISTANCE_PAGE (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));
  KerfBox box = kerf_bodies_get_box (kerf_step_tool_get_targets (KERF_STEP_TOOL (tool)));
  gboolean is_marked = self->marks != NULL && !kerf_section_bar_is_draft (self->section_bar)
                       && !kerf_section_bar_shows_deviation (self->section_bar);

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfItem *part = kerf_tool_add_body (tool, scene, bodies->pdata[i]);
      KerfItem *surface =
          part != NULL ? kerf_section_bar_add_surface (self->section_bar, scene, bodies->pdata[i], part, box)
                       : NULL;
      GBytes *tints =
          surface != NULL && is_marked ? g_hash_table_lookup (self->marks->tints, surface->mesh) : NULL;

      if (tints != NULL)
        kerf_item_set_paint (surface, (KerfPaint){ KERF_PAINT_TRIANGLE_COLOURS, tints });
    }
  if (is_marked && gtk_switch_get_active (self->normals_switch))
    kerf_scene_add_lines (scene, self->marks->normals, 1, KERF_DEPTH_TESTED)->opacity = 0.7;
}

static void
kerf_distance_page_constructed (GObject *object)
{
  G_OBJECT_CLASS (kerf_distance_page_parent_class)->constructed (object);
  kerf_section_bar_attach (KERF_DISTANCE_PAGE (object)->section_bar, KERF_TOOL (object), FALSE);
}

static void
kerf_distance_page_class_init (KerfDistancePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);
  KerfStepToolClass *step_class = KERF_STEP_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = kerf_distance_page_constructed;
  tool_class->name = kerf_step_offset_kind.name;
  tool_class->title = N_ ("Offset");
  tool_class->preview_title = N_ ("Offsetting…");
  tool_class->deactivate = kerf_distance_page_deactivate;
  tool_class->fill_scene = kerf_distance_page_fill_scene;
  tool_class->previewed = kerf_distance_page_previewed;
  step_class->prepare = kerf_distance_page_prepare;
  step_class->kind = &kerf_step_offset_kind;

  g_type_ensure (KERF_TYPE_SECTION_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-distance-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, normals_row);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, normals_switch);
  gtk_widget_class_bind_template_child (widget_class, KerfDistancePage, section_bar);
  gtk_widget_class_bind_template_callback (widget_class, kerf_tool_queue_scene);
}

static void
kerf_distance_page_init (KerfDistancePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
