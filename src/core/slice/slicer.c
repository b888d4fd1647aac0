/* Cuts each layer at its middle, grows it by the compensation, and stores it on a grid that float32 holds
 * exactly. Layer i writes only slot i, so the result does not depend on the threads. A job whose points would
 * not fit in memory is refused early, from a sample of its layers. */
#include "slice/slicer.h"

#include "base/parallel.h"
#include "query/bvh.h"
#include "slice/section-private.h"

#include <sys/resource.h>
#include <unistd.h>

/* How far the chords of a compensated corner may stray from its arc, in mm. */
#define ARC_TOLERANCE 0.001

/* An estimate cuts one layer in so many, within these counts. */
#define SAMPLE_STRIDE 64
#define FEWEST_SAMPLES 4
#define MOST_SAMPLES 128

/* How far an estimate must pass the limit. Nearer than that, the real count decides. */
#define ESTIMATE_MARGIN 1.05

typedef struct
{
  const KerfMesh *mesh;
  const double *heights;
  guint64 max_points;
  double estimate; /* of the points, if the job was refused for it */
  KerfStack *stack;
  double compensation, grid;
  const KerfJob *job;
  _Atomic guint64 n_points;
} Task;

/* Half of the memory is left for the mesh, the paths and the work. */
static guint64
find_max_points (void)
{
  static const int caps[] = { RLIMIT_AS, RLIMIT_DATA };
  long n_pages = sysconf (_SC_PHYS_PAGES);
  guint64 bytes = n_pages > 0 ? (guint64) n_pages * sysconf (_SC_PAGESIZE) : G_MAXUINT64;
  struct rlimit cap;

  for (size_t i = 0; i < G_N_ELEMENTS (caps); i++)
    if (getrlimit (caps[i], &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
      bytes = MIN (bytes, cap.rlim_cur);
  return MIN (bytes / 2 / sizeof (KerfVec2), KERF_MAX_STACK_POINTS);
}

/* Takes @region. */
static KerfRegion *
compensate (const Task *task, KerfRegion *region)
{
  if (task->compensation == 0)
    return region;

  g_autoptr (KerfRegion) grown = kerf_region_buffer (region, task->compensation, ARC_TOLERANCE, task->job);

  kerf_region_free (region);
  return kerf_region_resolve_on_grid (grown, task->grid, task->job, NULL);
}

static gboolean
count_sample (size_t index, KerfSection section, void *data)
{
  Task *task = data;
  g_autoptr (KerfRegion) region = compensate (task, section.region);

  task->n_points += region->points.count;
  return TRUE;
}

/* One layer from each interval, offset by the golden ratio so as not to follow a lattice's period. */
static double
estimate_points (const Task *task)
{
  size_t n_layers = task->stack->layers.count, n_samples = MIN (n_layers / SAMPLE_STRIDE, MOST_SAMPLES);
  KerfJob quiet = kerf_job_stage (task->job, 0, 0);
  Task sample = { .compensation = task->compensation, .grid = task->grid, .job = &quiet };
  double heights[MOST_SAMPLES];

  if (n_samples < FEWEST_SAMPLES)
    return 0;
  for (size_t i = 0; i < n_samples; i++)
    heights[i] = task->heights[(size_t) ((i + fmod (0.5 + i * 0.618034, 1)) * n_layers / n_samples)];
  kerf_mesh_sweep_sections (task->mesh, heights, n_samples, task->grid, &quiet, NULL, count_sample, &sample);
  return (double) sample.n_points * n_layers / n_samples;
}

/* Crossings only show which jobs need no estimate: the points along a flat wall are dropped. */
static gboolean
admit_job (guint64 n_crossings, void *data)
{
  Task *task = data;
  double chords_in_half_turn = 2 * sqrt (fabs (task->compensation) / ARC_TOLERANCE);

  if (n_crossings * (1 + chords_in_half_turn) <= task->max_points)
    return TRUE;

  double estimate = estimate_points (task);

  if (estimate > ESTIMATE_MARGIN * task->max_points)
    task->estimate = estimate;
  return task->estimate == 0;
}

static gboolean
check_points (const Task *task, GError **error)
{
  g_autofree char *need = NULL;
  int limit = (int) task->max_points;

  if (task->estimate > 0)
    need = g_strdup_printf (_ ("The contours would have about %'.0f million points."), task->estimate / 1e6);
  else if (task->n_points > task->max_points)
    need = g_strdup (_ ("The contours would have too many points."));
  else
    return TRUE;
  g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
               limit == KERF_MAX_STACK_POINTS
                   ? _ ("The limit is %'d points. Use thicker layers.")
                   : _ ("With this much memory, the limit is %'d points. Use thicker layers."),
               limit);
  g_prefix_error (error, "%s ", need);
  return FALSE;
}

static gboolean
keep_layer (size_t index, KerfSection section, void *data)
{
  Task *task = data;
  KerfLayer *layer = &task->stack->layers.items[index];
  g_autoptr (KerfRegion) region = compensate (task, section.region);
  guint32 n_rings = kerf_region_count_rings (region);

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
  /* Without spare capacity, so that the count of points tells the memory. */
  layer->points.capacity = layer->points.count;
  layer->points.items = kerf_renew (KerfVec2, g_steal_pointer (&region->points.items), layer->points.count);
  return atomic_fetch_add (&task->n_points, layer->points.count) + layer->points.count <= task->max_points;
}

/* How many layers have their middles below @z. */
static guint32
count_below (const KerfStack *stack, double z)
{
  guint32 index = kerf_stack_find_layer (stack, z);

  return index + (kerf_layer_get_middle (&stack->layers.items[index]) < z);
}

void
kerf_stack_mark_patches (KerfStack *stack, const KerfMesh *mesh, double base)
{
  g_autofree gint64 *changes = NULL;
  gint64 n_crossed = 0;

  if (mesh->tags == NULL)
    return;
  changes = kerf_new0 (gint64, stack->layers.count + 1);
  for (guint32 triangle = 0; triangle < mesh->n_triangles; triangle++)
    {
      if (!(mesh->tags[triangle] & KERF_TAG_FILLED_HOLE))
        continue;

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
  KerfVec3 extent = kerf_vec3_max (mesh->box.max, kerf_vec3_scale (mesh->box.min, -1));
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  Task task = { .mesh = mesh,
                .heights = heights,
                .max_points = find_max_points (),
                .stack = stack,
                .compensation = compensation,
                .job = &guarded };

  g_assert (fabs (compensation) <= KERF_MAX_COMPENSATION);
  kerf_validate (kerf_plan_is_valid (plan));
  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      kerf_stack_add_layer (stack, plan->boundaries[i], plan->boundaries[i + 1]);
      heights[i] = mesh->box.min.z + (plan->boundaries[i] + plan->boundaries[i + 1]) / 2
                   + kerf_plan_get_cut_bias (mesh);
    }
  task.grid = kerf_section_float_grid (MAX (extent.x, extent.y) + MAX (compensation, 0));
  kerf_mesh_sweep_sections (mesh, heights, plan->n_layers, task.grid, task.job, admit_job, keep_layer, &task);
  return kerf_job_check (task.job, error) && check_points (&task, error) ? g_steal_pointer (&stack) : NULL;
}

typedef struct
{
  KerfStack *stack;
  const KerfBvh *bvh;
  const gint32 *parts; /* for each triangle */
  double base;         /* the height in the mesh of the stack's 0 */
} Numbering;

static void
number_holes (KerfLayer *layer)
{
  g_auto (KerfIndices) paths = { 0 };
  g_autoptr (KerfRegion) rings = kerf_layer_dup_rings (layer, &paths);
  g_autofree guint32 *outlines = kerf_region_find_outlines (rings);

  for (size_t ring = 0; ring < paths.count; ring++)
    if (outlines[ring] != KERF_NONE)
      layer->paths.items[paths.items[ring]].part = layer->paths.items[paths.items[outlines[ring]]].part;
}

static void
number_layers (size_t begin, size_t end, void *data)
{
  const Numbering *task = data;

  for (KerfLayer *layer = task->stack->layers.items + begin; layer < task->stack->layers.items + end; layer++)
    {
      double z = task->base + kerf_layer_get_middle (layer);
      gboolean has_holes = FALSE;

      for (size_t i = 0; i < layer->paths.count; i++)
        {
          KerfPath *path = &layer->paths.items[i];
          const KerfVec2 *points = layer->points.items + path->first;
          /* Rings may touch at their corners, so the middle of a side stands for one. */
          KerfVec2 probe = kerf_vec2_lerp (points[0], points[1], 0.5);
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

  g_autofree gint32 *parts = kerf_new (gint32, merged->n_triangles);
  Numbering task = { .stack = stack,
                     .bvh = kerf_mesh_get_bvh (merged, job),
                     .parts = parts,
                     .base = merged->box.min.z + kerf_plan_get_cut_bias (merged) };
  guint32 count = 0;

  for (guint i = 0; i < n_meshes; i++)
    for (guint32 k = 0; k < meshes[i]->n_triangles; k++)
      parts[count++] = (gint32) i + 1;
  g_assert (count == merged->n_triangles);
  if (task.bvh != NULL)
    kerf_parallel_for (stack->layers.count, 8, job, number_layers, &task);
}
