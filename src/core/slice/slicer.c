#include "slice/slicer.h"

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
  guint64 most_points;
  double estimate; /* of the points, if the job was refused for it */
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

/* Half of the memory is left for the mesh, the paths and the work. */
static guint64
find_most_points (void)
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

/* One layer from each equal run, at a place that varies so as not to follow a lattice's period. */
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

  if (n_crossings * (1 + chords_in_half_turn) <= task->most_points)
    return TRUE;

  double estimate = estimate_points (task);

  if (estimate > ESTIMATE_MARGIN * task->most_points)
    task->estimate = estimate;
  return task->estimate == 0;
}

static gboolean
check_points (const Task *task, GError **error)
{
  g_autofree char *need = NULL;
  int most = (int) task->most_points;

  if (task->estimate > 0)
    need = g_strdup_printf (_ ("The contours would have about %'.0f million points."), task->estimate / 1e6);
  else if (task->n_points > task->most_points)
    need = g_strdup (_ ("The contours would have too many points."));
  else
    return TRUE;
  g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
               most == KERF_MAX_STACK_POINTS
                   ? _ ("The limit is %'d points. Use thicker layers.")
                   : _ ("With this much memory, the limit is %'d points. Use thicker layers."),
               most);
  g_prefix_error (error, "%s ", need);
  return FALSE;
}

static gboolean
keep_layer (size_t index, KerfSection section, void *data)
{
  Task *task = data;
  KerfLayer *layer = &task->stack->layers.items[index];
  g_autoptr (KerfRegion) region = compensate (task, section.region);
  guint32 n_rings;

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
  /* Without the spare room, so that the count of points tells the memory. */
  layer->points.capacity = layer->points.count;
  layer->points.items = kerf_renew (KerfVec2, g_steal_pointer (&region->points.items), layer->points.count);
  return atomic_fetch_add (&task->n_points, layer->points.count) + layer->points.count <= task->most_points;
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
  KerfVec3 reach = kerf_vec3_max (mesh->box.max, kerf_vec3_scale (mesh->box.min, -1));
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  Task task = { mesh, heights, find_most_points (), 0, stack, compensation, .job = &guarded };

  if (!kerf_compensation_check (compensation, error))
    return NULL;
  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      kerf_stack_add_layer (stack, plan->boundaries[i], plan->boundaries[i + 1]);
      heights[i] =
          mesh->box.min.z + (plan->boundaries[i] + plan->boundaries[i + 1]) / 2 + kerf_plan_get_lift (mesh);
    }
  task.grid = kerf_section_float_grid (MAX (reach.x, reach.y) + MAX (compensation, 0));
  kerf_mesh_sweep_sections (mesh, heights, plan->n_layers, task.grid, task.job, admit_job, keep_layer, &task);
  return kerf_job_check (task.job, error) && check_points (&task, error) ? g_steal_pointer (&stack) : NULL;
}
