/* Each run of layers with the same simplified region gets one wall, and a tread at either end: its region
 * less that of its neighbour there. */
#include "slice/staircase.h"

#include "base/parallel.h"
#include "mesh/builder.h"
#include "planar/triangulate.h"
#include "region/loops-private.h"

#define LAYER_GRAIN 16

/* Two for its wall, and about one in the tread at either end. */
#define TRIANGLES_PER_POINT 4

/* Fractions of the stack's width by which contours may move. */
#define FINEST_TOLERANCE 1e-6
#define COARSEST_TOLERANCE 2e-3

/* The fraction by which a layer grows before it covers another, so that an upright wall does not lie on both.
 */
#define COVER_GROWTH 2e-7

typedef struct
{
  const KerfStack *stack;
  const KerfJob *job;
  double width, tolerance;
  KerfRegion **regions; /* of each layer, with an empty one before and after */
  KerfMesh **pieces;    /* of each range of layers */
} Task;

static KerfRegion *
simplify_layer (const KerfLayer *layer, double tolerance)
{
  KerfRegion *rings = kerf_region_new ();

  for (size_t i = 0; i < layer->paths.count; i++)
    if (kerf_path_is_closed (&layer->paths.items[i]))
      kerf_loops_add_closed (rings, kerf_layer_get_points (layer, &layer->paths.items[i]),
                             layer->paths.items[i].n_points, tolerance);
  return rings;
}

/* Estimated from a sample of the layers. */
static double
choose_tolerance (const KerfStack *stack, double width, guint32 wanted_triangles, const KerfJob *job)
{
  size_t stride = stack->layers.count / 32 + 1;
  double fraction = FINEST_TOLERANCE;

  while (fraction < COARSEST_TOLERANCE)
    {
      size_t n_points = 0;

      for (size_t i = stride / 2; i < stack->layers.count && !kerf_job_is_cancelled (job); i += stride)
        {
          g_autoptr (KerfRegion) rings = simplify_layer (&stack->layers.items[i], fraction * width);

          n_points += rings->points.count;
        }
      if (n_points * stride * TRIANGLES_PER_POINT <= wanted_triangles)
        break;
      fraction *= 3;
    }
  return fraction * width;
}

static void
prepare_regions (size_t begin, size_t end, void *data)
{
  Task *task = data;

  for (size_t i = begin; i < end && !kerf_job_is_cancelled (task->job); i++)
    {
      g_autoptr (KerfRegion) rings = simplify_layer (&task->stack->layers.items[i], task->tolerance);

      task->regions[i + 1] = kerf_region_resolve (rings, task->job);
    }
}

static gboolean
is_same_region (const KerfRegion *a, const KerfRegion *b)
{
  if (a->points.count != b->points.count || a->ends.count != b->ends.count)
    return FALSE;
  for (size_t i = 0; i < a->points.count; i++)
    if (a->points.items[i].x != b->points.items[i].x || a->points.items[i].y != b->points.items[i].y)
      return FALSE;
  return TRUE;
}

static guint32
add_points (KerfBuilder *builder, const KerfRegion *region, double z)
{
  guint32 first = builder->vertices.count;

  for (size_t i = 0; i < region->points.count; i++)
    kerf_builder_add_vertex (builder, kerf_vec3 (region->points.items[i].x, region->points.items[i].y, z));
  return first;
}

static KerfSegment *
list_edges (const KerfRegion *region)
{
  KerfSegment *edges = kerf_new (KerfSegment, region->points.count);

  for (guint32 ring = 0, start = 0; ring < region->ends.count; start = region->ends.items[ring++])
    for (guint32 i = start; i < region->ends.items[ring]; i++)
      edges[i] = (KerfSegment){ i, i + 1 < region->ends.items[ring] ? i + 1 : start };
  return edges;
}

static void
add_walls (KerfBuilder *builder, const KerfRegion *region, double bottom, double top)
{
  guint32 lower = add_points (builder, region, bottom), upper = add_points (builder, region, top);
  g_autofree KerfSegment *edges = list_edges (region);

  for (size_t i = 0; i < region->points.count; i++)
    kerf_builder_add_quad (builder, lower + edges[i].from, lower + edges[i].to, upper + edges[i].to,
                           upper + edges[i].from);
}

/* What @cover leaves bare of @region. */
static void
add_tread (const Task *task, KerfBuilder *builder, const KerfRegion *region, const KerfRegion *cover,
           double z, gboolean faces_up)
{
  g_autoptr (KerfRegion) rings = kerf_rings_widen (cover, COVER_GROWTH * task->width, 0);
  g_autoptr (KerfRegion) covered = kerf_region_resolve_positive (rings, task->job);
  g_autoptr (KerfRegion) tread = kerf_region_difference (region, covered, task->job);
  g_autofree KerfSegment *edges = list_edges (tread);
  KerfOutline outline = { .points = tread->points.items,
                          .n_points = tread->points.count,
                          .edges = edges,
                          .n_edges = tread->points.count };
  g_auto (KerfIndices) corners = { 0 };
  guint32 first = add_points (builder, tread, z);

  if (!kerf_region_is_empty (tread))
    kerf_triangulate (&outline, task->job, &corners);
  for (size_t i = 0; i < corners.count; i += 3)
    kerf_builder_add_triangle (builder, first + corners.items[i], first + corners.items[i + 2 - faces_up],
                               first + corners.items[i + 1 + faces_up]);
}

static void
build_layers (size_t begin, size_t end, void *data)
{
  Task *task = data;
  const KerfLayer *layers = task->stack->layers.items;
  KerfRegion *const *regions = task->regions + 1;
  g_auto (KerfBuilder) builder = { 0 };

  /* A run of equal layers has one wall, built with its first. */
  for (gint64 i = begin; i < (gint64) end && !kerf_job_is_cancelled (task->job); i++)
    {
      size_t last = i;

      if (is_same_region (regions[i], regions[i - 1]) || kerf_region_is_empty (regions[i]))
        continue;
      while (is_same_region (regions[i], regions[last + 1]))
        last++;
      add_walls (&builder, regions[i], layers[i].bottom, layers[last].top);
      add_tread (task, &builder, regions[i], regions[i - 1], layers[i].bottom, FALSE);
      add_tread (task, &builder, regions[i], regions[last + 1], layers[last].top, TRUE);
    }
  task->pieces[begin / LAYER_GRAIN] = kerf_builder_build (&builder);
}

KerfMesh *
kerf_staircase_new (const KerfStack *stack, guint32 wanted_triangles, const KerfJob *job, GError **error)
{
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  size_t n_layers = stack->layers.count, n_pieces = kerf_parallel_count_ranges (n_layers, LAYER_GRAIN);
  KerfJob preparing = kerf_job_stage (&guarded, 0, 0.1), building = kerf_job_stage (&guarded, 0.1, 1);
  g_autofree KerfRegion **regions = kerf_new0 (KerfRegion *, n_layers + 2);
  g_autofree KerfMesh **pieces = kerf_new0 (KerfMesh *, n_pieces);
  double width = kerf_rect_is_empty (stack->bounds) ? 1 : kerf_rect_diagonal (stack->bounds);
  Task task = { .stack = stack,
                .job = &guarded,
                .width = width,
                .tolerance = choose_tolerance (stack, width, wanted_triangles, job),
                .regions = regions,
                .pieces = pieces };
  KerfMesh *mesh = NULL;

  regions[0] = kerf_region_new ();
  regions[n_layers + 1] = kerf_region_new ();
  kerf_parallel_for (n_layers, LAYER_GRAIN, &preparing, prepare_regions, &task);
  kerf_parallel_for (n_layers, LAYER_GRAIN, &building, build_layers, &task);
  if (kerf_job_check (&guarded, error))
    mesh = kerf_mesh_merge ((const KerfMesh *const *) pieces, n_pieces);

  for (size_t i = 0; i < n_layers + 2; i++)
    kerf_region_free (regions[i]);
  for (size_t i = 0; i < n_pieces; i++)
    g_clear_pointer (&pieces[i], kerf_mesh_unref);
  return mesh;
}
