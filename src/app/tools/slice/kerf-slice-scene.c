/* The Slice tool's 3D view: the part or its staircase, banded by thickness and cut at the current layer. */
#include "tools/slice/kerf-slice-scene.h"
#include "machine/kerf-bed.h"
#include "slice/staircase.h"

#define STAIRCASE_TRIANGLES 600000
#define MAX_OPEN_SEGMENTS 400000
#define MAX_CONTOUR_POINTS 100000

/* The edges of more would blacken the staircase. */
#define MOST_OUTLINED_STEPS 80

#define UNBUILT_OPACITY 0.1
#define OTHER_BODY_OPACITY 0.2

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
          add_path (solid->open_lines, layer, &layer->paths.items[k], kerf_layer_get_middle (layer),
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

gpointer
kerf_layer_solid_new (gpointer input, const KerfJob *job, GError **error)
{
  const KerfStack *stack = input;
  KerfMesh *staircase = kerf_staircase_new (stack, STAIRCASE_TRIANGLES, job, error);
  KerfLayerSolid *solid;

  if (staircase == NULL)
    return NULL;
  solid = g_new (KerfLayerSolid, 1);
  *solid = (KerfLayerSolid){ .stack = kerf_stack_ref (stack),
                             .staircase = staircase,
                             .open_lines = kerf_strokes_new (),
                             .line_ends = kerf_new (size_t, stack->layers.count) };
  gather_open_lines (solid);
  return solid;
}

/* Shows @mesh up to the height @z, and faintly above it. @body is NULL for the staircase, which starts at 0.
 */
static void
add_clipped (KerfScene *scene, const KerfLayerSource *source, const KerfMesh *mesh, const KerfBody *body,
             double z)
{
  const KerfStack *stack = source->stack;
  KerfItem *built = kerf_scene_add_mesh (scene, mesh, body != NULL ? body->colour : source->colour,
                                         body != NULL && source->build == 0 ? body->id : 0);
  KerfItem *unbuilt;

  built->transform = kerf_transform_translation (kerf_vec3 (0, 0, body != NULL ? 0 : source->base));
  built->edges = body != NULL || stack->layers.count <= MOST_OUTLINED_STEPS;
  if (source->bands != NULL)
    kerf_item_set_paint (
        built, (KerfPaint){ KERF_PAINT_BANDS, source->bands, source->base + stack->layers.items[0].bottom });
  if (source->layer + 1 == stack->layers.count)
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
add_other_bodies (KerfTool *tool, const KerfLayerSource *source, KerfScene *scene)
{
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));

  /* Both lists are in the document's order. */
  for (guint i = 0, sliced = 0; i < bodies->len; i++)
    {
      gboolean is_sliced = sliced < source->bodies->len && bodies->pdata[i] == source->bodies->pdata[sliced];
      KerfItem *item = is_sliced ? NULL : kerf_tool_add_body (tool, scene, bodies->pdata[i]);

      sliced += is_sliced;
      if (item != NULL)
        item->opacity = OTHER_BODY_OPACITY;
    }
}

void
kerf_slice_fill_scene (KerfTool *tool, const KerfLayerSource *source, const KerfLayerSolid *solid,
                       KerfScene *scene)
{
  const KerfStack *stack = source->stack;
  KerfVec3 build_volume = kerf_session_get_machine (kerf_tool_get_session (tool))->build_volume;

  if (stack == NULL)
    {
      kerf_tool_add_bodies (tool, scene, kerf_session_get_bodies (kerf_tool_get_session (tool)));
      return;
    }
  if (source->file != NULL)
    scene->build_volume = kerf_bed_under (kerf_stack_get_box (stack), build_volume);
  else if (source->build)
    scene->build_volume = (KerfBox){ .max = build_volume };
  else
    add_other_bodies (tool, source, scene);

  const GPtrArray *bodies = source->file == NULL && solid == NULL ? source->slicing->bodies : NULL;
  const KerfLayer *layer = &stack->layers.items[source->layer];
  double z = source->base + kerf_layer_get_middle (layer);

  if (solid != NULL && solid->staircase->n_triangles > 0)
    add_clipped (scene, source, solid->staircase, NULL, z);
  for (guint i = 0; bodies != NULL && i < bodies->len; i++)
    add_clipped (scene, source, ((const KerfBody *) bodies->pdata[i])->mesh, bodies->pdata[i],
                 z + kerf_plan_get_cut_bias (source->slicing->mesh));
  if (solid != NULL && source->layer > 0)
    kerf_scene_add_lines (scene, solid->open_lines, 1, KERF_DEPTH_TESTED)->count =
        solid->line_ends[source->layer - 1];
  /* Nothing is cut away at the last layer, so its contours would be buried. */
  add_contours (scene, layer,
                solid != NULL && source->layer + 1 == stack->layers.count ? source->base + layer->top : z);
}
