/* The Slice tool's 3D view: the part or its staircase, banded by thickness and cut at the current layer. */
#include "machine/kerf-bed.h"
#include "slice/staircase.h"
#include "tools/slice/kerf-slice-tool-private.h"

#define STAIRCASE_TRIANGLES 600000
#define MAX_OPEN_SEGMENTS 400000
#define MAX_CONTOUR_POINTS 100000

/* The edges of more would blacken the staircase. */
#define MOST_OUTLINED_STEPS 80

#define UNBUILT_OPACITY 0.1
#define BYSTANDER_OPACITY 0.2

static double
get_base (KerfSliceTool *self)
{
  return self->file != NULL ? 0 : self->slicing->mesh->box.min.z;
}

static void
add_to_runs (GArray *runs, double bottom, double top)
{
  KerfThicknessRun *last = runs->len ? &g_array_index (runs, KerfThicknessRun, runs->len - 1) : NULL;

  if (last != NULL
      && !kerf_banding_varies (
          (KerfBanding){ MIN (last->thickness, top - bottom), MAX (last->thickness, top - bottom) }))
    last->top = top;
  else
    g_array_append_val (runs, ((KerfThicknessRun){ top, top - bottom }));
}

static KerfBanding
widen (KerfBanding banding, double thickness)
{
  return (KerfBanding){ MIN (banding.thinnest, thickness), MAX (banding.thickest, thickness) };
}

void
kerf_slice_tool_show_thicknesses (KerfSliceTool *self, const KerfPlan *plan)
{
  const KerfStack *stack = kerf_slice_tool_get_stack (self);
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (KerfThicknessRun));
  KerfBanding banding = { INFINITY, 0 };
  KerfBand *bands;

  g_clear_pointer (&self->bands, g_bytes_unref);
  kerf_tool_queue_scene (KERF_TOOL (self));
  if (stack == NULL)
    return;
  for (size_t i = 0; i < (plan != NULL ? plan->n_layers : stack->layers.count); i++)
    if (plan != NULL)
      add_to_runs (runs, plan->boundaries[i], plan->boundaries[i + 1]);
    else
      add_to_runs (runs, stack->layers.items[i].bottom, stack->layers.items[i].top);

  /* A thickness keeps its colour whichever of the others a plan uses. */
  for (guint i = 0; i < runs->len; i++)
    banding = widen (banding, g_array_index (runs, KerfThicknessRun, i).thickness);
  if (self->file == NULL && self->slicing->planner != NULL)
    {
      guint count;
      const double *allowed = kerf_planner_get_thicknesses (self->slicing->planner, &count);

      banding = (KerfBanding){ allowed[0], allowed[count - 1] };
    }
  kerf_layer_bar_set_runs (self->bar, runs, banding);
  if (!kerf_banding_varies (banding))
    return;

  bands = g_new0 (KerfBand, runs->len);
  for (guint i = 0; i < runs->len; i++)
    {
      KerfThicknessRun run = g_array_index (runs, KerfThicknessRun, i);

      bands[i] = (KerfBand){ get_base (self) + run.top, kerf_banding_get_colour (banding, run.thickness) };
    }
  self->bands = g_bytes_new_take (bands, runs->len * sizeof *bands);
}

static void
add_path (KerfStrokes *strokes, const KerfLayer *layer, const KerfPath *path, double z, KerfColour colour,
          guint32 stride)
{
  const KerfVec2 *points = kerf_layer_get_points (layer, path);
  gboolean is_hatches = path->kind == KERF_PATH_HATCHES;
  guint32 end = path->n_points + kerf_path_is_closed (path);

  for (guint32 i = 0; i + 1 < end; i += is_hatches ? 2 * stride : stride)
    {
      KerfVec2 from = points[i], to = points[MIN (i + (is_hatches ? 1 : stride), end - 1) % path->n_points];

      kerf_strokes_add_line (strokes, kerf_vec3 (from.x, from.y, z), kerf_vec3 (to.x, to.y, z), colour);
    }
}

/* Open lines, such as supports, enclose nothing, so they are drawn in every layer, or every few. */
static void
gather_open_lines (KerfLayerSolid *solid)
{
  const KerfStack *stack = solid->stack;
  size_t n_points = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    for (size_t k = 0; k < stack->layers.items[i].paths.count; k++)
      if (stack->layers.items[i].paths.items[k].kind == KERF_PATH_OPEN)
        n_points += stack->layers.items[i].paths.items[k].n_points;

  for (size_t i = 0; i < stack->layers.count; i++)
    {
      const KerfLayer *layer = &stack->layers.items[i];

      for (size_t k = 0; i % (n_points / MAX_OPEN_SEGMENTS + 1) == 0 && k < layer->paths.count; k++)
        if (layer->paths.items[k].kind == KERF_PATH_OPEN)
          add_path (solid->open_lines, layer, &layer->paths.items[k], (layer->bottom + layer->top) / 2,
                    kerf_colour_mix (0x9c5a10, 0xf0b35a, (double) i / stack->layers.count), 1);
      solid->line_ends[i] = solid->open_lines->segments.count;
    }
}

void
kerf_layer_solid_free (KerfLayerSolid *solid)
{
  kerf_stack_unref (solid->stack);
  kerf_mesh_unref (solid->staircase);
  kerf_strokes_unref (solid->open_lines);
  g_free (solid->line_ends);
  g_free (solid);
}

static gpointer
run_solid (gpointer input, const KerfJob *job, GError **error)
{
  KerfStack *stack = input;
  KerfMesh *staircase = kerf_staircase_new (stack, STAIRCASE_TRIANGLES, job, error);
  KerfLayerSolid *solid;

  if (staircase == NULL)
    return NULL;
  solid = g_new (KerfLayerSolid, 1);
  *solid = (KerfLayerSolid){ kerf_stack_ref (stack), staircase, kerf_strokes_new (),
                             kerf_new (size_t, stack->layers.count) };
  gather_open_lines (solid);
  return solid;
}

static void
solid_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSliceTool *self = owner;

  self->solid_wanted = NULL;
  self->solid = g_steal_pointer (&outcome->result);
  if (self->solid == NULL)
    gtk_switch_set_active (self->staircase_switch, FALSE);
  if (g_error_matches (outcome->error, KERF_ERROR, KERF_ERROR_LIBRARY))
    kerf_tool_set_error (owner, outcome->error);
  kerf_tool_queue_scene (owner);
}

static const KerfWork solid_work = {
  N_ ("Building the staircase…"),         0, run_solid, solid_done, (GDestroyNotify) kerf_stack_unref,
  (GDestroyNotify) kerf_layer_solid_free,
};

void
kerf_slice_tool_stop_solid (KerfSliceTool *self)
{
  kerf_worker_stop (kerf_tool_get_worker (KERF_TOOL (self)), &solid_work, self);
  self->solid_wanted = NULL;
}

void
kerf_slice_tool_update_solid (KerfSliceTool *self)
{
  const KerfStack *stack = self->file != NULL || gtk_switch_get_active (self->staircase_switch)
                               ? kerf_slice_tool_get_stack (self)
                               : NULL;

  if (stack == (self->solid != NULL ? self->solid->stack : self->solid_wanted))
    return;
  kerf_discard_pointer (&self->solid, kerf_layer_solid_free);
  kerf_slice_tool_stop_solid (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
  self->solid_wanted = stack;
  if (stack != NULL)
    kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &solid_work, self, kerf_stack_ref (stack));
}

/* Shows @mesh, raised by @lift, up to the height @z, and faintly above it. */
static void
add_clipped (KerfSliceTool *self, KerfScene *scene, const KerfMesh *mesh, const KerfBody *body, double lift,
             double z)
{
  const KerfStack *stack = kerf_slice_tool_get_stack (self);
  gboolean is_staircase = self->solid != NULL && mesh == self->solid->staircase;
  KerfItem *built = kerf_scene_add_mesh (scene, mesh, body != NULL ? body->colour : kerf_palette_colour (0),
                                         is_staircase || self->build || body == NULL ? 0 : body->id);
  KerfItem *unbuilt;

  built->transform = kerf_transform_translation (kerf_vec3 (0, 0, lift));
  built->edges = !is_staircase || stack->layers.count <= MOST_OUTLINED_STEPS;
  if (self->bands != NULL)
    kerf_item_set_paint (
        built, (KerfPaint){ KERF_PAINT_BANDS, self->bands, get_base (self) + stack->layers.items[0].bottom });
  if (kerf_layer_bar_get_layer (self->bar) + 1 == stack->layers.count)
    return;
  built->clip = KERF_CLIP_FILLED;
  built->clip_plane = (KerfPlane){ kerf_vec3 (0, 0, z), kerf_vec3 (0, 0, 1) };

  unbuilt = kerf_scene_add_mesh (scene, mesh, built->colour, 0);
  unbuilt->transform = built->transform;
  unbuilt->opacity = UNBUILT_OPACITY;
  unbuilt->edges = FALSE;
  unbuilt->clip = KERF_CLIP_OPEN;
  unbuilt->clip_plane = (KerfPlane){ kerf_vec3 (0, 0, z), kerf_vec3 (0, 0, -1) };
}

static void
add_contours (KerfScene *scene, const KerfLayer *layer, double z)
{
  g_autoptr (KerfStrokes) contours = kerf_strokes_new ();
  g_autoptr (KerfStrokes) hatches = kerf_strokes_new ();

  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      KerfColour colour = path->is_island                ? KERF_COLOUR_ERROR
                          : path->kind == KERF_PATH_HOLE ? KERF_COLOUR_ACCENT
                                                         : KERF_COLOUR_INK;

      add_path (path->kind == KERF_PATH_HATCHES ? hatches : contours, layer, path, z, colour,
                layer->points.count / MAX_CONTOUR_POINTS + 1);
    }
  kerf_scene_add_lines (scene, hatches, 1, KERF_DEPTH_TESTED)->opacity = 0.6;
  kerf_scene_add_lines (scene, contours, 1.5, KERF_DEPTH_GHOSTED);
}

static void
add_bystanders (KerfSliceTool *self, KerfScene *scene)
{
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (KERF_TOOL (self)));

  /* Both lists are in the document's order. */
  for (guint i = 0, sliced = 0; i < bodies->len; i++)
    {
      gboolean is_sliced = sliced < self->bodies->len && bodies->pdata[i] == self->bodies->pdata[sliced];
      KerfItem *item = is_sliced ? NULL : kerf_tool_add_body (KERF_TOOL (self), scene, bodies->pdata[i]);

      sliced += is_sliced;
      if (item != NULL)
        item->opacity = BYSTANDER_OPACITY;
    }
}

void
kerf_slice_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  const KerfStack *stack = kerf_slice_tool_get_stack (self);
  const GPtrArray *bodies = stack != NULL && self->file == NULL ? self->slicing->bodies : NULL;
  KerfVec3 room = kerf_session_get_machine (kerf_tool_get_session (tool))->build_volume;
  guint32 index = kerf_layer_bar_get_layer (self->bar);
  double z;

  if (stack == NULL)
    {
      kerf_tool_add_bodies (tool, scene, kerf_session_get_bodies (kerf_tool_get_session (tool)));
      return;
    }
  if (self->file != NULL)
    scene->build_volume = kerf_bed_under (kerf_stack_get_box (stack), room);
  else if (self->build)
    scene->build_volume = (KerfBox){ .max = room };
  else
    add_bystanders (self, scene);

  z = get_base (self) + (stack->layers.items[index].bottom + stack->layers.items[index].top) / 2;
  if (self->solid != NULL && self->solid->staircase->n_triangles > 0)
    add_clipped (self, scene, self->solid->staircase, bodies != NULL ? bodies->pdata[0] : NULL,
                 get_base (self), z);
  for (guint i = 0; bodies != NULL && self->solid == NULL && i < bodies->len; i++)
    add_clipped (self, scene, ((const KerfBody *) bodies->pdata[i])->mesh, bodies->pdata[i], 0,
                 z + kerf_plan_get_lift (self->slicing->mesh));
  if (self->solid != NULL && index > 0)
    kerf_scene_add_lines (scene, self->solid->open_lines, 1, KERF_DEPTH_TESTED)->count =
        self->solid->line_ends[index - 1];
  /* Nothing is cut away at the last layer, so its contours would be buried. */
  add_contours (scene, &stack->layers.items[index],
                self->solid != NULL && index + 1 == stack->layers.count
                    ? get_base (self) + stack->layers.items[index].top
                    : z);
}
