/* An inward shell is a cavity if material surrounds it, and otherwise inside out. What lies within a solid
 * that is inside out turns with it. Shells are classified from the largest down, each at its six extremes, so
 * that one which merely pokes into another is not taken for a cavity. */
#include "base/compare.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "query/enclosures-private.h"
#include "repair/repair-private.h"

#include <string.h>

#define N_PROBES 6
#define VOLUME_GRAIN 32768

/* In multiples of kerf_box_epsilon(): a shell thinner than this encloses nothing. */
#define MIN_THICKNESS 0.1

typedef struct
{
  const KerfMesh *mesh;
  const guint32 *labels;
  const KerfShell *shells;
  guint32 n_shells;
  double epsilon;
  guint8 *states; /* for each shell */
} Classifier;

typedef struct
{
  const KerfMesh *mesh;
  double *sums; /* for each range */
} VolumeTask;

static void
sum_prisms (size_t begin, size_t end, void *data)
{
  const VolumeTask *task = data;
  const KerfVec3 *vertices = task->mesh->vertices;
  double level = vertices[0].z, sum = 0;

  for (const guint32 *at = task->mesh->corners + 3 * begin; begin < end; begin++, at += 3)
    {
      const KerfVec3 *a = &vertices[at[0]], *b = &vertices[at[1]], *c = &vertices[at[2]];

      sum +=
          ((b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y)) * (a->z + b->z + c->z - 3 * level);
    }
  task->sums[(end - 1) / VOLUME_GRAIN] = sum;
}

/* The sign of the volume alone, from the prisms under the triangles: the one check that a sound part pays. */
static gboolean
has_positive_volume (const KerfMesh *mesh)
{
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, VOLUME_GRAIN);
  g_autofree double *sums = kerf_new (double, n_ranges);
  double total = 0;

  kerf_parallel_for (mesh->n_triangles, VOLUME_GRAIN, NULL, sum_prisms, &(VolumeTask){ mesh, sums });
  for (size_t i = 0; i < n_ranges; i++)
    total += sums[i];
  return total > 0;
}

/* Just within each shell, so that a face shared with another decides nothing. */
static KerfProbe *
make_probes (const Classifier *self, const KerfJob *job)
{
  const KerfMesh *mesh = self->mesh;
  KerfProbe *probes = kerf_new0 (KerfProbe, N_PROBES * (size_t) self->n_shells);
  g_autofree KerfBox *extremes = kerf_new (KerfBox, self->n_shells);

  for (guint32 s = 0; s < self->n_shells; s++)
    extremes[s] = kerf_box_empty ();
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      guint32 s = self->labels[t];
      KerfVec3 centre = kerf_mesh_triangle_centre (mesh, t);
      double depth = self->shells[s].volume < 0 ? self->epsilon : -self->epsilon;

      for (int i = 0; i < N_PROBES; i++)
        if (i < 3 ? centre.at[i] < extremes[s].min.at[i] : centre.at[i - 3] > extremes[s].max.at[i - 3])
          probes[N_PROBES * s + i] =
              (KerfProbe){ kerf_vec3_step (centre, kerf_mesh_normal (mesh, t), depth), s };
      extremes[s] = kerf_box_include (extremes[s], centre);
    }
  return probes;
}

/* The larger shells have their states already. */
static gboolean
is_inside_out (const Classifier *self, const KerfEnclosures *enclosures, guint32 shell)
{
  gboolean host_was_turned = TRUE;

  for (guint32 probe = N_PROBES * shell; probe < N_PROBES * (shell + 1); probe++)
    {
      int winding_before = 0, winding_after = 0;

      for (guint32 i = enclosures->starts[probe]; i < enclosures->starts[probe + 1]; i++)
        {
          KerfEnclosure around = enclosures->items[i];

          winding_before += around.winding;
          winding_after +=
              self->states[around.shell] == KERF_SHELL_INSIDE_OUT ? -around.winding : around.winding;
        }
      if (winding_after <= 0)
        return self->shells[shell].volume < 0;
      host_was_turned &= winding_before < 0;
    }
  return host_was_turned;
}

static int
compare_volumes (const void *first, const void *second, void *data)
{
  const KerfShell *shells = data;

  return KERF_COMPARE (fabs (shells[*(const guint32 *) second].volume),
                       fabs (shells[*(const guint32 *) first].volume));
}

static void
classify_nested (const Classifier *self, const KerfJob *job)
{
  g_autofree KerfProbe *probes = make_probes (self, job);
  g_auto (KerfEnclosures) enclosures = kerf_mesh_find_enclosures (
      self->mesh, self->labels, self->shells, self->n_shells, probes, N_PROBES * self->n_shells, job);
  g_autofree guint32 *order = kerf_sets_new (self->n_shells);

  g_qsort_with_data (order, (int) self->n_shells, sizeof *order, compare_volumes, (gpointer) self->shells);
  for (const guint32 *s = order; s < order + self->n_shells; s++)
    if (!self->shells[*s].open && self->states[*s] == KERF_SHELL_SOUND
        && is_inside_out (self, &enclosures, *s))
      self->states[*s] = KERF_SHELL_INSIDE_OUT;
}

/* Returns how many shells are not sound. */
static guint32
classify (const Classifier *self, KerfRepairReport *report, const KerfJob *job)
{
  guint32 n_empty = 0, n_inward = 0, n_inside_out = 0;

  for (guint32 s = 0; s < self->n_shells; s++)
    {
      const KerfShell *shell = &self->shells[s];

      if (!shell->open && fabs (shell->volume) <= MIN_THICKNESS * self->epsilon * shell->area / 2)
        {
          self->states[s] = KERF_SHELL_EMPTY;
          n_empty++;
        }
      else
        n_inward += !shell->open && shell->volume < 0;
    }
  if (n_empty == self->n_shells)
    return 0;

  /* With no outward shell, none can be a cavity. */
  if (n_inward == self->n_shells)
    memset (self->states, KERF_SHELL_INSIDE_OUT, self->n_shells);
  else if (n_inward > 0)
    classify_nested (self, job);
  for (guint32 s = 0; s < self->n_shells; s++)
    n_inside_out += self->states[s] == KERF_SHELL_INSIDE_OUT;
  report->counts[KERF_FLAW_INSIDE_OUT] += n_inside_out;
  return n_empty + n_inside_out;
}

/* Every so many triangles are marked, so that the marks spread over all the shells. */
static guint8 *
pass_to_triangles (const Classifier *self, KerfRepairReport *report)
{
  const KerfMesh *mesh = self->mesh;
  guint8 *states = kerf_new (guint8, mesh->n_triangles);
  guint32 stride = 1 + mesh->n_triangles / KERF_MAX_REPAIR_MARKS;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      states[t] = self->states[self->labels[t]];
      if (states[t] == KERF_SHELL_INSIDE_OUT && t % stride == 0)
        kerf_repair_report_mark (report, KERF_FLAW_INSIDE_OUT, kerf_mesh_corner (mesh, t, 0),
                                 kerf_mesh_corner (mesh, t, 1));
    }
  return states;
}

guint8 *
kerf_repair_classify_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);

  if (n_shells == 0 || kerf_job_is_cancelled (job) || (n_shells == 1 && has_positive_volume (mesh)))
    return NULL;

  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  g_autofree guint8 *states = kerf_new0 (guint8, n_shells);
  KerfBox box = kerf_box_empty ();

  for (guint32 s = 0; s < n_shells; s++)
    box = kerf_box_union (box, shells[s].box);

  Classifier self = { .mesh = mesh,
                      .labels = labels,
                      .shells = shells,
                      .n_shells = n_shells,
                      .epsilon = kerf_box_epsilon (box),
                      .states = states };

  if (classify (&self, report, job) == 0 || kerf_job_is_cancelled (job))
    return NULL;
  return pass_to_triangles (&self, report);
}
