#include "hollow/drains-private.h"

#include "base/compare.h"
#include "query/bvh.h"

#include <stdlib.h>

#define MAX_FLOOR_TRIANGLES 128
#define N_RAYS 12

typedef struct
{
  KerfVec3 point;
  double score;
  guint32 order;
} Candidate;

typedef KERF_ARRAY (Candidate) Candidates;

static int
compare_candidates (const void *a, const void *b)
{
  const Candidate *first = a, *second = b;

  return first->score != second->score ? KERF_COMPARE (second->score, first->score)
                                       : KERF_COMPARE (first->order, second->order);
}

/* The middles of the largest floor triangles, and the middle of the floor, which need not lie on it. */
static KerfVec3
collect_floor (const KerfMesh *cavity, double slack, Candidates *candidates)
{
  KerfVec3 sum = kerf_vec3 (0, 0, 0), lowest = cavity->vertices[0];
  double area = 0;

  for (guint32 v = 1; v < cavity->n_vertices; v++)
    lowest = cavity->vertices[v].z < lowest.z ? cavity->vertices[v] : lowest;
  for (guint32 t = 0; t < cavity->n_triangles; t++)
    {
      double projected_area = kerf_mesh_area_vector (cavity, t).z;
      KerfVec3 centre = kerf_mesh_triangle_centre (cavity, t);

      if (projected_area <= 0 || kerf_mesh_triangle_box (cavity, t).max.z > lowest.z + slack)
        continue;
      kerf_array_push (candidates, (Candidate){ centre, projected_area, t });
      sum = kerf_vec3_step (sum, centre, projected_area);
      area += projected_area;
    }
  if (candidates->count > MAX_FLOOR_TRIANGLES)
    {
      qsort (candidates->items, candidates->count, sizeof (Candidate), compare_candidates);
      candidates->count = MAX_FLOOR_TRIANGLES;
    }
  kerf_array_push (candidates, (Candidate){ lowest, 0, KERF_NONE });
  return area > 0 ? kerf_vec3_scale (sum, 1 / area) : lowest;
}

/* The floor of a trough is a line, with no triangle in it. */
static void
collect_troughs (const KerfMesh *cavity, double slack, Candidates *candidates)
{
  for (guint32 edge = 0;
       edge < 3 * cavity->n_triangles && candidates->count < 2 * (size_t) MAX_FLOOR_TRIANGLES; edge++)
    {
      KerfVec3 from = cavity->vertices[cavity->corners[edge]],
               to = cavity->vertices[cavity->corners[kerf_edge_next (edge)]];

      if (edge < cavity->twins[edge] && MAX (from.z, to.z) <= cavity->box.min.z + slack)
        kerf_array_push (candidates, (Candidate){ kerf_vec3_lerp (from, to, 0.5), 0, edge });
    }
}

/* The mean and the least of the free distances around @point, up to @max_distance, as one figure. */
static double
measure_clearance (const KerfBvh *bvh, KerfVec3 point, double max_distance)
{
  double least = max_distance, sum = 0;

  for (int i = 0; i < N_RAYS; i++)
    {
      KerfHit hit = { .distance = max_distance };

      kerf_bvh_raycast (bvh, point, kerf_vec3 (cos (2 * G_PI * i / N_RAYS), sin (2 * G_PI * i / N_RAYS), 0),
                        max_distance, &hit);
      least = MIN (least, hit.distance);
      sum += hit.distance;
    }
  return least + sum / N_RAYS;
}

guint
kerf_outlets_find (const KerfMesh *cavity, double diameter, double slack, KerfVec3 *outlets, guint most,
                   const KerfJob *job)
{
  KerfJob quiet = kerf_job_stage (job, 0, 0);
  const KerfBvh *bvh = kerf_mesh_get_bvh (cavity, &quiet);

  if (!bvh)
    return 0;

  Candidates candidates = { 0 };
  KerfVec3 middle = collect_floor (cavity, slack, &candidates);
  KerfHit floor;
  guint count = 0;

  collect_troughs (cavity, slack, &candidates);
  if (kerf_bvh_raycast (bvh, kerf_vec3 (middle.x, middle.y, cavity->box.min.z - slack), kerf_vec3_axis (2),
                        2 * slack, &floor))
    kerf_array_push (&candidates, (Candidate){ floor.point, 0, 0 });
  for (size_t i = 0; i < candidates.count; i++)
    {
      Candidate *candidate = &candidates.items[i];
      KerfVec3 above = kerf_vec3 (candidate->point.x, candidate->point.y, cavity->box.min.z + 1.5 * slack);

      candidate->order = i;
      candidate->score =
          measure_clearance (bvh, above, diameter) / diameter
          - 0.01 * kerf_vec3_distance (candidate->point, middle) / kerf_box_diagonal (cavity->box);
    }
  qsort (candidates.items, candidates.count, sizeof (Candidate), compare_candidates);

  /* A second try is only worth making somewhere else. */
  for (size_t i = 0; i < candidates.count && count < most; i++)
    {
      gboolean is_apart = TRUE;

      for (guint k = 0; k < count; k++)
        is_apart &= kerf_vec3_distance (outlets[k], candidates.items[i].point) > diameter;
      if (is_apart)
        outlets[count++] = candidates.items[i].point;
    }
  g_free (candidates.items);
  return count;
}
