/* An inward shell is a cavity if material surrounds it, and otherwise inside out. What lies within a solid
 * that is inside out turns with it. Shells are judged from the largest down, each at its six extremes, so
 * that one which merely pokes into another is not taken for a cavity. */
#include "base/parallel.h"
#include "mesh/bvh.h"
#include "mesh/repair-private.h"
#include "mesh/shells.h"

#include <stdlib.h>

#define N_PROBES 6
#define GRID 256
#define VOLUME_GRAIN 32768

/* In roundings: a shell thinner than this encloses nothing. */
#define LEAST_THICKNESS 0.1

typedef struct
{
  KerfVec3 origin;
  double volume, area;
  gboolean open;
  KerfShellVerdict verdict;
} Shell;

typedef struct
{
  KerfVec3 points[N_PROBES];
  KerfBox box;
} Probes;

typedef struct
{
  const Shell *shells;
  const guint32 *shell_of; /* for each triangle in the hierarchy */
  double least_volume;
  int winding_before, winding_after; /* the larger shells were turned */
} Winding;

typedef struct
{
  const KerfMesh *mesh;
  double *sums; /* for each range */
} Weighing;

static void
weigh_range (size_t begin, size_t end, void *data)
{
  const Weighing *weighing = data;
  const KerfVec3 *vertices = weighing->mesh->vertices;
  double level = vertices[0].z, sum = 0;

  for (const guint32 *at = weighing->mesh->corners + 3 * begin; begin < end; begin++, at += 3)
    {
      const KerfVec3 *a = &vertices[at[0]], *b = &vertices[at[1]], *c = &vertices[at[2]];

      sum +=
          ((b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y)) * (a->z + b->z + c->z - 3 * level);
    }
  weighing->sums[(end - 1) / VOLUME_GRAIN] = sum;
}

/* The sign of the volume alone, from the prisms under the triangles: the one check that a sound part pays. */
static gboolean
has_positive_volume (const KerfMesh *mesh)
{
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, VOLUME_GRAIN);
  g_autofree double *sums = kerf_new (double, n_ranges);
  double total = 0;

  kerf_parallel_for (mesh->n_triangles, VOLUME_GRAIN, NULL, weigh_range, &(Weighing){ mesh, sums });
  for (size_t i = 0; i < n_ranges; i++)
    total += sums[i];
  return total > 0;
}

static Shell *
measure_shells (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells)
{
  Shell *shells = kerf_new0 (Shell, n_shells);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      Shell *shell = &shells[labels[t]];
      KerfVec3 corner = kerf_mesh_corner (mesh, t, 0), area = kerf_mesh_area_vector (mesh, t);

      if (shell->area == 0)
        shell->origin = corner;
      shell->area += kerf_vec3_length (area);
      shell->volume += kerf_vec3_dot (kerf_vec3_sub (corner, shell->origin), area) / 3;
    }
  for (guint32 edge = 0; mesh->n_open_edges > 0 && edge < 3 * mesh->n_triangles; edge++)
    shells[labels[edge / 3]].open |= mesh->twins[edge] == KERF_NONE;
  return shells;
}

/* Just within each shell, so that a face shared with another decides nothing. */
static Probes *
place_probes (const KerfMesh *mesh, const guint32 *labels, const Shell *shells, guint32 n_shells)
{
  Probes *probes = kerf_new0 (Probes, n_shells);
  double depth = kerf_box_rounding (mesh->box);

  for (guint32 s = 0; s < n_shells; s++)
    probes[s].box = kerf_box_empty ();
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      Probes *own = &probes[labels[t]];
      KerfVec3 centre = kerf_mesh_triangle_centre (mesh, t);

      for (int i = 0; i < N_PROBES; i++)
        if (i < 3 ? centre.at[i] < own->box.min.at[i] : centre.at[i - 3] > own->box.max.at[i - 3])
          own->points[i] = kerf_vec3_step (centre, kerf_mesh_normal (mesh, t),
                                           shells[labels[t]].volume < 0 ? depth : -depth);
      own->box = kerf_box_include (own->box, centre);
    }
  return probes;
}

static int
find_cell (KerfBox box, double value, int axis)
{
  double cell = (value - box.min.at[axis]) / (box.max.at[axis] - box.min.at[axis]) * GRID;

  return cell > 0 ? (int) MIN (cell, GRID - 1) : 0;
}

/* A hierarchy of only the triangles over or under a probe, which a summed-area table tells at once. For a
 * hollow part that is a few hundred, where the whole would cost more than loading did. */
static KerfBvh *
gather_near_probes (const KerfMesh *mesh, const guint32 *labels, const Probes *probes, guint32 n_shells,
                    const KerfJob *job, KerfIndices *shell_of)
{
  g_autofree guint32 (*sums)[GRID + 1] = kerf_allocate_filled (GRID + 1, sizeof *sums, 0);
  g_autofree guint32 *chosen = kerf_new (guint32, mesh->n_triangles);

  for (size_t i = 0; i < N_PROBES * (size_t) n_shells; i++)
    {
      KerfVec3 point = probes[i / N_PROBES].points[i % N_PROBES];

      sums[find_cell (mesh->box, point.x, 0) + 1][find_cell (mesh->box, point.y, 1) + 1] = 1;
    }
  for (int x = 1; x <= GRID; x++)
    for (int y = 1; y <= GRID; y++)
      sums[x][y] += sums[x - 1][y] + sums[x][y - 1] - sums[x - 1][y - 1];
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      KerfBox box = kerf_mesh_triangle_box (mesh, t);
      int x0 = find_cell (mesh->box, box.min.x, 0), x1 = find_cell (mesh->box, box.max.x, 0) + 1;
      int y0 = find_cell (mesh->box, box.min.y, 1), y1 = find_cell (mesh->box, box.max.y, 1) + 1;

      chosen[t] = sums[x1][y1] + sums[x0][y0] > sums[x0][y1] + sums[x1][y0] ? 0 : KERF_NONE;
      if (chosen[t] == 0)
        kerf_array_push (shell_of, labels[t]);
    }
  if (kerf_job_is_cancelled (job))
    return NULL;

  g_autoptr (GPtrArray) near = kerf_mesh_partition (mesh, chosen, 1);

  return kerf_bvh_new (near->pdata[0], job);
}

static void
wind (guint32 triangle, int facing, void *data)
{
  Winding *winding = data;
  const Shell *shell = &winding->shells[winding->shell_of[triangle]];

  if (shell->open || fabs (shell->volume) <= winding->least_volume)
    return;
  winding->winding_before += facing;
  winding->winding_after += shell->verdict == KERF_SHELL_INSIDE_OUT ? -facing : facing;
}

static gboolean
is_inside_out (const KerfBvh *bvh, Winding winding, const Shell *shell, const Probes *probes)
{
  gboolean host_was_turned = TRUE;

  /* Clear of rounding, so that the other side of a double shell is not taken for a larger one. */
  winding.least_volume = fabs (shell->volume) * (1 + 1e-9);
  for (int i = 0; i < N_PROBES; i++)
    {
      winding.winding_before = winding.winding_after = 0;
      kerf_bvh_query_above (bvh, probes->points[i], wind, &winding);
      if (winding.winding_after <= 0)
        return shell->volume < 0;
      host_was_turned &= winding.winding_before < 0;
    }
  return host_was_turned;
}

static int
compare_volumes (const void *first, const void *second)
{
  const Shell *a = *(Shell *const *) first, *b = *(Shell *const *) second;

  return (fabs (a->volume) < fabs (b->volume)) - (fabs (a->volume) > fabs (b->volume));
}

static void
judge_nested (const KerfMesh *mesh, const guint32 *labels, Shell *shells, guint32 n_shells,
              const KerfJob *job)
{
  g_autofree Probes *probes = place_probes (mesh, labels, shells, n_shells);
  g_auto (KerfIndices) shell_of = { 0 };
  g_autoptr (KerfBvh) bvh = gather_near_probes (mesh, labels, probes, n_shells, job, &shell_of);
  g_autofree Shell **order = kerf_new (Shell *, n_shells);
  gboolean any_turned = FALSE;

  for (guint32 s = 0; s < n_shells; s++)
    order[s] = &shells[s];
  qsort (order, n_shells, sizeof *order, compare_volumes);
  for (guint32 i = 0; i < n_shells && !kerf_job_is_cancelled (job); i++)
    {
      Shell *shell = order[i];

      if (!shell->open && shell->verdict == KERF_SHELL_SOUND && (shell->volume < 0 || any_turned)
          && is_inside_out (bvh, (Winding){ shells, shell_of.items }, shell, &probes[shell - shells]))
        {
          shell->verdict = KERF_SHELL_INSIDE_OUT;
          any_turned = TRUE;
        }
    }
}

static guint8 *
judge_labelled (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells, KerfRepairReport *report,
                const KerfJob *job)
{
  guint32 n_empty = 0, n_inward = 0, n_faulty = 0;
  g_autofree Shell *shells = measure_shells (mesh, labels, n_shells);

  for (Shell *shell = shells; shell < shells + n_shells; shell++)
    if (!shell->open
        && fabs (shell->volume) <= LEAST_THICKNESS * kerf_box_rounding (mesh->box) * shell->area / 2)
      {
        shell->verdict = KERF_SHELL_EMPTY;
        n_empty++;
      }
    else
      n_inward += !shell->open && shell->volume < 0;
  if (n_empty == n_shells)
    return NULL;

  /* With no outward shell, none can be a cavity. */
  if (n_inward == n_shells)
    for (guint32 s = 0; s < n_shells; s++)
      shells[s].verdict = KERF_SHELL_INSIDE_OUT;
  else if (n_inward > 0 && !kerf_job_is_cancelled (job))
    judge_nested (mesh, labels, shells, n_shells, job);
  for (guint32 s = 0; s < n_shells; s++)
    {
      n_faulty += shells[s].verdict != KERF_SHELL_SOUND;
      report->counts[KERF_FLAW_INSIDE_OUT] += shells[s].verdict == KERF_SHELL_INSIDE_OUT;
    }
  if (n_faulty == 0 || kerf_job_is_cancelled (job))
    return NULL;

  /* Every so many triangles are marked, so that the marks spread over all the shells. */
  guint8 *verdicts = kerf_new (guint8, mesh->n_triangles);
  guint32 stride = 1 + mesh->n_triangles / KERF_MAX_REPAIR_MARKS;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      verdicts[t] = shells[labels[t]].verdict;
      if (verdicts[t] == KERF_SHELL_INSIDE_OUT && t % stride == 0)
        kerf_repair_report_mark (report, KERF_FLAW_INSIDE_OUT, kerf_mesh_corner (mesh, t, 0),
                                 kerf_mesh_corner (mesh, t, 1));
    }
  return verdicts;
}

guint8 *
kerf_repair_judge_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, &n_shells);
  KerfMesh boxed = *mesh;

  if (n_shells == 0 || (n_shells == 1 && has_positive_volume (mesh)))
    return NULL;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    boxed.box = kerf_box_include (boxed.box, mesh->vertices[v]);
  return judge_labelled (&boxed, labels, n_shells, report, job);
}
