#include "slice/slicer.h"

#include "slice/section.h"

/* How far the chords of a compensated corner may stray from its arc, in mm. */
#define ARC_TOLERANCE 0.001

typedef struct
{
  KerfStack *stack;
  double compensation, grid;
  const KerfJob *job;
  _Atomic guint64 n_points;
} Task;

gboolean
kerf_compensation_check (double compensation, GError **error)
{
  if (!(fabs (compensation) <= KERF_MAX_COMPENSATION))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The compensation must be from %g to %g mm."),
                      -KERF_MAX_COMPENSATION, KERF_MAX_COMPENSATION);
  return TRUE;
}

static gboolean
keep_layer (size_t index, KerfSection section, void *data)
{
  Task *task = data;
  KerfLayer *layer = &task->stack->layers.items[index];
  g_autoptr (KerfRegion) region = section.region;
  guint32 n_rings;

  if (task->compensation != 0)
    {
      g_autoptr (KerfRegion) grown =
          kerf_region_buffer (region, task->compensation, ARC_TOLERANCE, task->job);

      kerf_region_free (region);
      region = kerf_region_resolve_on_grid (grown, task->grid, task->job, NULL);
    }

  n_rings = kerf_region_count_rings (region);
  layer->marks = (section.longest_bridge > 0) << KERF_MARK_BRIDGED | section.is_united << KERF_MARK_UNITED;
  layer->paths.items = kerf_new (KerfPath, n_rings);
  layer->paths.capacity = n_rings;
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      layer->points.count += n_points;
      kerf_layer_end_path (layer, kerf_ring_area (points, n_points) > 0 ? KERF_PATH_OUTLINE : KERF_PATH_HOLE,
                           1);
    }
  layer->points.capacity = region->points.capacity;
  layer->points.items = g_steal_pointer (&region->points.items);
  return atomic_fetch_add (&task->n_points, layer->points.count) + layer->points.count
         <= KERF_MAX_STACK_POINTS;
}

/* How many layers have their middles below @z. */
static guint32
count_below (const KerfStack *stack, double z)
{
  guint32 index = kerf_stack_find_layer (stack, z);

  return index + (stack->layers.items[index].bottom + stack->layers.items[index].top < 2 * z);
}

void
kerf_stack_mark_patches (KerfStack *stack, const KerfMesh *mesh, double base)
{
  g_autofree gint64 *changes = NULL;
  gint64 n_crossed = 0;

  if (mesh->n_patches == 0)
    return;
  changes = kerf_new0 (gint64, stack->layers.count + 1);
  for (guint32 triangle = mesh->n_triangles - mesh->n_patches; triangle < mesh->n_triangles; triangle++)
    {
      double a = kerf_mesh_corner (mesh, triangle, 0).z, b = kerf_mesh_corner (mesh, triangle, 1).z,
             c = kerf_mesh_corner (mesh, triangle, 2).z;

      changes[count_below (stack, MIN (a, MIN (b, c)) - base)]++;
      changes[count_below (stack, MAX (a, MAX (b, c)) - base)]--;
    }
  for (size_t i = 0; i < stack->layers.count; i++)
    {
      n_crossed += changes[i];
      stack->layers.items[i].marks |= (n_crossed > 0) << KERF_MARK_BRIDGED;
    }
}

KerfStack *
kerf_slice_mesh (const KerfMesh *mesh, const KerfPlan *plan, double compensation, const KerfJob *job,
                 GError **error)
{
  g_autoptr (KerfStack) stack = kerf_stack_new ();
  g_autofree double *heights = kerf_new (double, plan->n_layers);
  KerfVec3 reach = kerf_vec3_max (mesh->box.max, kerf_vec3_scale (mesh->box.min, -1));
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  Task task = { stack, compensation, .job = &guarded };

  if (!kerf_compensation_check (compensation, error))
    return NULL;
  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      kerf_stack_add_layer (stack, plan->boundaries[i], plan->boundaries[i + 1]);
      heights[i] =
          mesh->box.min.z + (plan->boundaries[i] + plan->boundaries[i + 1]) / 2 + kerf_plan_get_lift (mesh);
    }
  task.grid = kerf_section_float_grid (MAX (reach.x, reach.y) + MAX (compensation, 0));
  kerf_mesh_sweep_sections (mesh, heights, plan->n_layers, task.grid, task.job, keep_layer, &task);
  if (task.n_points > KERF_MAX_STACK_POINTS)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
                   _ ("The contours would pass the limit of %'d points. Use thicker layers."),
                   KERF_MAX_STACK_POINTS);
      return NULL;
    }
  return kerf_job_check (task.job, error) ? g_steal_pointer (&stack) : NULL;
}
