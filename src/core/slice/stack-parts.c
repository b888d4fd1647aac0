/* Bodies are sliced together, so that overlaps are united. This tells afterwards whose each contour is. */
#include "base/parallel.h"
#include "query/bvh.h"
#include "region/region-tree.h"
#include "slice/stack.h"

typedef struct
{
  KerfStack *stack;
  const KerfBvh *bvh;
  const gint32 *parts; /* for each triangle */
  double base;         /* the height in the mesh of the stack's 0 */
} Task;

/* Rings may touch at their corners, so the middle of a side stands for one. */
static KerfVec2
get_probe (const KerfLayer *layer, const KerfPath *path)
{
  const KerfVec2 *points = kerf_layer_get_points (layer, path);

  g_assert (path->n_points >= 2);
  return (KerfVec2){ (points[0].x + points[1].x) / 2, (points[0].y + points[1].y) / 2 };
}

/* A hole belongs to the smallest outline around it. */
static void
number_holes (KerfLayer *layer)
{
  g_auto (KerfIndices) paths = { 0 };
  g_auto (KerfIndices) around = { 0 };
  g_autoptr (KerfRegion) rings = kerf_layer_dup_rings (layer, &paths);
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (rings);
  g_autofree double *areas = kerf_new (double, paths.count);

  for (size_t ring = 0; ring < paths.count; ring++)
    {
      const KerfPath *path = &layer->paths.items[paths.items[ring]];

      areas[ring] = kerf_ring_area (kerf_layer_get_points (layer, path), path->n_points);
    }
  for (size_t ring = 0; ring < paths.count; ring++)
    {
      KerfPath *hole = &layer->paths.items[paths.items[ring]];
      double least = INFINITY;

      if (hole->kind != KERF_PATH_HOLE)
        continue;
      around.count = 0;
      kerf_region_tree_list_around (tree, get_probe (layer, hole), &around);
      for (size_t i = 0; i < around.count; i++)
        if (areas[around.items[i]] > 0 && areas[around.items[i]] < least)
          {
            least = areas[around.items[i]];
            hole->part = layer->paths.items[paths.items[around.items[i]]].part;
          }
    }
}

static void
number_layers (size_t begin, size_t end, void *data)
{
  const Task *task = data;

  for (KerfLayer *layer = task->stack->layers.items + begin; layer < task->stack->layers.items + end; layer++)
    {
      double z = task->base + (layer->bottom + layer->top) / 2;
      gboolean has_holes = FALSE;

      for (size_t i = 0; i < layer->paths.count; i++)
        {
          KerfPath *path = &layer->paths.items[i];
          KerfVec2 probe = get_probe (layer, path);
          KerfHit hit;

          if (path->kind == KERF_PATH_HOLE)
            has_holes = TRUE;
          else if (kerf_bvh_nearest (task->bvh, kerf_vec3 (probe.x, probe.y, z), INFINITY, &hit))
            path->part = task->parts[hit.triangle];
        }
      if (has_holes)
        number_holes (layer);
    }
}

void
kerf_stack_number_parts (KerfStack *stack, const KerfMesh *merged, const KerfMesh *const *meshes,
                         guint n_meshes, const KerfJob *job)
{
  /* Slicing gives every contour the number 1. */
  if (n_meshes == 1)
    return;

  g_autoptr (KerfBvh) bvh = kerf_bvh_new (merged, job);
  g_autofree gint32 *parts = kerf_new (gint32, merged->n_triangles);
  guint32 count = 0;

  if (bvh == NULL)
    return;
  for (guint i = 0; i < n_meshes; i++)
    {
      g_assert (meshes[i]->n_triangles <= merged->n_triangles - count);
      for (guint32 k = 0; k < meshes[i]->n_triangles; k++)
        parts[count++] = (gint32) i + 1;
    }
  g_assert (count == merged->n_triangles);
  kerf_parallel_for (stack->layers.count, 8, job, number_layers,
                     &(Task){ stack, bvh, parts, merged->box.min.z + kerf_plan_get_lift (merged) });
}
