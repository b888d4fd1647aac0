#include "tools/offset/kerf-toolpath-page.h"

#include "base/kerf-file-chooser.h"
#include "document/kerf-body-group.h"
#include "layers/kerf-gcode.h"
#include "mesh/shapes.h"
#include "session/kerf-exporter.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-form.h"

#define CUTTER_COLOUR 0x9aa0a8
#define CUTTER_SIDES 32

/* A path, and what draws it. */
typedef struct
{
  KerfToolpath *path;
  KerfStrokes *strokes;
  KerfMesh *cutter;     /* with its tip at the origin */
  size_t *level_starts; /* the first segment of each level, and the end */
  KerfVec3 *level_ends; /* where the cutter is when each level is done */
} Plan;

typedef struct
{
  GPtrArray *bodies;
  KerfToolpathOptions options;
  KerfToolpath *path; /* for an export, if it is planned already */
  char *file;
  gboolean overwrite;
} Request;

struct _KerfToolpathPage
{
  KerfTool parent_instance;

  KerfForm *form;
  AdwPreferencesGroup *other_settings;
  KerfFigureRow *levels, *length, *time;
  GtkWidget *bar;
  GtkAdjustment *level;
  GtkLabel *level_label;

  KerfToolpathOptions options;
  gboolean has_own_tool,
      has_own_steps; /* a person chose them, so they no longer follow the part or the tool */
  Plan *plan;
  gboolean is_current; /* whether the plan is that of the options and the targets */
};

G_DEFINE_FINAL_TYPE (KerfToolpathPage, kerf_toolpath_page, KERF_TYPE_TOOL)

static void
plan_free (gpointer data)
{
  g_autofree Plan *plan = data;

  kerf_toolpath_unref (plan->path);
  kerf_strokes_unref (plan->strokes);
  kerf_mesh_unref (plan->cutter);
  g_free (plan->level_starts);
  g_free (plan->level_ends);
}

static void
request_free (gpointer data)
{
  g_autofree Request *request = data;

  g_ptr_array_unref (request->bodies);
  g_clear_pointer (&request->path, kerf_toolpath_unref);
  g_free (request->file);
}

static KerfToolpath *
plan_path (const Request *request, const KerfJob *job, GError **error)
{
  g_autoptr (KerfMesh) mesh = kerf_bodies_merge_meshes (request->bodies);

  return kerf_toolpath_new (mesh, &request->options, job, error);
}

static KerfMesh *
make_cutter (double radius, double length)
{
  KerfVec2 profile[CUTTER_SIDES / 4 + 3];

  for (int i = 0; i <= CUTTER_SIDES / 4; i++)
    profile[i] = kerf_vec2 (radius * sin (2 * G_PI * i / CUTTER_SIDES),
                            radius * (1 - cos (2 * G_PI * i / CUTTER_SIDES)));
  profile[CUTTER_SIDES / 4 + 1] = kerf_vec2 (radius, length);
  profile[CUTTER_SIDES / 4 + 2] = kerf_vec2 (0, length);
  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), CUTTER_SIDES);
}

static gpointer
run_planning (gpointer input, const KerfJob *job, GError **error)
{
  KerfToolpath *path = plan_path (input, job, error);

  if (path == NULL)
    return NULL;

  Plan *plan = g_new (Plan, 1);
  double diameter = path->options.tool_diameter;

  *plan = (Plan){ .path = path,
                  .strokes = kerf_strokes_new (),
                  .cutter = make_cutter (diameter / 2, 6 * diameter),
                  .level_starts = g_new0 (size_t, path->n_levels + 1),
                  .level_ends = g_new0 (KerfVec3, path->n_levels) };
  for (size_t i = 0; i < path->n_outlines; i++)
    {
      const KerfToolpathOutline *outline = &path->outlines[i];

      kerf_strokes_add_contour (plan->strokes, outline->points, outline->n_points, outline->z,
                                KERF_COLOUR_ACCENT);
      plan->level_starts[outline->level + 1] = plan->strokes->segments.count;
      plan->level_ends[outline->level] = kerf_vec3 (outline->points[0].x, outline->points[0].y, outline->z);
    }
  return plan;
}

/* From 0. */
static guint
get_level (KerfToolpathPage *self)
{
  g_assert (self->plan->path != NULL);
  return MIN ((guint) lround (gtk_adjustment_get_value (self->level)), self->plan->path->n_levels) - 1;
}

static void
show_level (KerfToolpathPage *self)
{
  if (self->plan == NULL)
    return;

  g_autofree char *height =
      kerf_quantity_format (KERF_QUANTITY_LENGTH, self->plan->level_ends[get_level (self)].z);
  /* Translators: a level's number, how many there are, and its height. */
  g_autofree char *text =
      g_strdup_printf (_ ("%u of %u, at %s"), get_level (self) + 1, self->plan->path->n_levels, height);

  gtk_label_set_text (self->level_label, text);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
take_plan (KerfToolpathPage *self, Plan *plan)
{
  const KerfToolpath *path = plan != NULL ? plan->path : NULL;

  kerf_discard_pointer (&self->plan, plan_free);
  self->plan = plan;
  self->is_current = plan != NULL;
  kerf_figure_row_set_value (self->levels, KERF_QUANTITY_COUNT, path != NULL ? path->n_levels : NAN);
  kerf_figure_row_set_value (self->length, KERF_QUANTITY_LENGTH, path != NULL ? path->length : NAN);
  kerf_figure_row_set_value (self->time, KERF_QUANTITY_DURATION, path != NULL ? path->time : NAN);
  gtk_widget_set_sensitive (self->bar, path != NULL);
  gtk_label_set_text (self->level_label, "");
  if (path != NULL)
    gtk_adjustment_configure (self->level, path->n_levels, 1, path->n_levels, 1, 10, 0);
  show_level (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
planning_done (gpointer owner, KerfOutcome *outcome)
{
  KerfToolpathPage *self = owner;

  kerf_tool_set_error (KERF_TOOL (self), outcome->error);
  take_plan (self, g_steal_pointer (&outcome->result));
}

static const KerfWork planning_work = {
  .title = N_ ("Planning the tool path…"),
  .run = run_planning,
  .done = planning_done,
  .free_input = request_free,
  .free_result = plan_free,
};

/* NULL when there is nothing to work on. */
static Request *
make_request (KerfToolpathPage *self)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_targets (kerf_tool_get_session (KERF_TOOL (self)));

  if (bodies->len == 0)
    return NULL;
  if (!self->has_own_tool && !self->has_own_steps)
    self->options.tool_diameter = kerf_toolpath_options_default (kerf_bodies_get_box (bodies)).tool_diameter;
  if (!self->has_own_steps)
    kerf_toolpath_options_update_defaults (&self->options);
  kerf_form_show (self->form, NULL);
  return g_memdup2 (&(Request){ .bodies = g_steal_pointer (&bodies), .options = self->options },
                    sizeof (Request));
}

static void
kerf_toolpath_page_deactivate (KerfTool *tool)
{
  kerf_worker_stop (kerf_tool_get_worker (tool), &planning_work, tool);
  take_plan (KERF_TOOLPATH_PAGE (tool), NULL);
}

static void
start_planning (KerfToolpathPage *self)
{
  Request *request = make_request (self);

  self->is_current = FALSE;
  kerf_tool_enable_action (KERF_TOOL (self), "export-gcode", request != NULL);
  if (request != NULL)
    kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &planning_work, self, request);
  else
    kerf_toolpath_page_deactivate (KERF_TOOL (self));
}

static void
edited_cb (gpointer page, const KerfParam *param)
{
  KerfToolpathPage *self = page;

  self->has_own_tool |= kerf_param_is (param, "tool_diameter");
  self->has_own_steps |= kerf_param_is (param, "step_down") || kerf_param_is (param, "tolerance");
  start_planning (self);
}

static void
kerf_toolpath_page_refresh (KerfTool *tool, KerfChange what)
{
  KerfToolpathPage *self = KERF_TOOLPATH_PAGE (tool);

  if (what & KERF_CHANGE_PROJECT)
    self->has_own_tool = self->has_own_steps = FALSE;
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION | KERF_CHANGE_VISIBILITY | KERF_CHANGE_SHOWN))
    {
      take_plan (self, NULL);
      start_planning (self);
    }
  show_level (self);
}

static void
kerf_toolpath_page_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfToolpathPage *self = KERF_TOOLPATH_PAGE (tool);
  const Plan *plan = self->plan;

  kerf_tool_add_bodies (KERF_TOOL (self), scene,
                        kerf_session_get_bodies (kerf_tool_get_session (KERF_TOOL (self))));
  if (plan == NULL)
    return;

  guint level = get_level (self);
  KerfLines *above = kerf_scene_add_lines (scene, plan->strokes, 1, KERF_DEPTH_TESTED);
  KerfLines *current = kerf_scene_add_lines (scene, plan->strokes, 3, KERF_DEPTH_GHOSTED);

  above->count = current->first = plan->level_starts[level];
  current->count = plan->level_starts[level + 1] - current->first;
  kerf_scene_add_mesh (scene, plan->cutter, CUTTER_COLOUR, 0)->transform =
      kerf_transform_translation (plan->level_ends[level]);
}

static gpointer
run_export (gpointer input, const KerfJob *job, GError **error)
{
  Request *request = input;
  g_autofree char *name = kerf_bodies_dup_name (request->bodies);
  KerfJob planning = kerf_job_stage (job, 0, 0.9),
          writing = kerf_job_stage (job, request->path != NULL ? 0 : 0.9, 1);

  if (!kerf_export_check_path (request->file, request->overwrite, error))
    return NULL;
  if (request->path == NULL)
    request->path = plan_path (request, &planning, error);
  if (request->path != NULL)
    kerf_gcode_write (request->file, request->path, name, &writing, error);
  return NULL;
}

static void
export_done (gpointer owner, KerfOutcome *outcome)
{
  kerf_exporter_tell (kerf_tool_get_session (owner), ((const Request *) outcome->input)->file,
                      outcome->error);
}

static const KerfWork export_work = {
  .title = N_ ("Writing G-code…"),
  .flags = KERF_WORK_IN_TURN,
  .run = run_export,
  .done = export_done,
  .free_input = request_free,
};

/* Plans the path first if need be. */
static void
kerf_toolpath_page_export_to (KerfTool *tool, const char *path, gboolean overwrite)
{
  KerfToolpathPage *self = KERF_TOOLPATH_PAGE (tool);
  Request *request = make_request (self);

  if (request == NULL)
    {
      kerf_session_notice (kerf_tool_get_session (KERF_TOOL (self)),
                           _ ("Show a part to export its tool path"));
      return;
    }
  request->file = g_strdup (path);
  request->overwrite = overwrite;
  request->path = self->is_current ? kerf_toolpath_ref (self->plan->path) : NULL;
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &export_work, self, request);
}

static void
chosen_cb (gpointer page, const char *path)
{
  kerf_toolpath_page_export_to (page, path, TRUE);
}

static void
export_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfToolpathPage *self = data;
  g_autoptr (GPtrArray) bodies = kerf_session_dup_targets (kerf_tool_get_session (KERF_TOOL (self)));

  if (bodies->len == 0)
    return;

  g_autofree char *stem = kerf_bodies_dup_name (bodies);
  g_autofree char *name = g_strconcat (stem, ".nc", NULL);

  kerf_choose_to_save (GTK_WIDGET (self), _ ("Export G-code"), name, KERF_USE_TOOLPATH, chosen_cb);
}

static void
kerf_toolpath_page_dispose (GObject *object)
{
  kerf_discard_pointer (&KERF_TOOLPATH_PAGE (object)->plan, plan_free);
  G_OBJECT_CLASS (kerf_toolpath_page_parent_class)->dispose (object);
}

static void
kerf_toolpath_page_class_init (KerfToolpathPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_toolpath_page_dispose;
  tool_class->name = "toolpath";
  tool_class->title = N_ ("Tool Path");
  tool_class->export_to = kerf_toolpath_page_export_to;
  tool_class->refresh = kerf_toolpath_page_refresh;
  tool_class->deactivate = kerf_toolpath_page_deactivate;
  tool_class->fill_scene = kerf_toolpath_page_fill_scene;
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-toolpath-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, length);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, level);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, level_label);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, levels);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, other_settings);
  gtk_widget_class_bind_template_child (widget_class, KerfToolpathPage, time);
  gtk_widget_class_bind_template_callback (widget_class, show_level);
}

static void
kerf_toolpath_page_init (KerfToolpathPage *self)
{
  static const GActionEntry actions[] = { { .name = "export-gcode", .activate = export_cb } };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->options = kerf_toolpath_options_default ((KerfBox){ 0 });
  self->form = kerf_form_new (self, self->other_settings, kerf_toolpath_params, &self->options, edited_cb);
  kerf_form_show (self->form, NULL);
  g_action_map_add_action_entries (kerf_tool_get_actions (KERF_TOOL (self)), actions, G_N_ELEMENTS (actions),
                                   self);
  kerf_tool_set_main_action (KERF_TOOL (self), N_ ("Export _G-code…"), "offset.export-gcode");
}
