#include "hollow/outlets-private.h"

#include "base/compare.h"
#include "query/bvh.h"

#include <stdlib.h>

#define MAX_FLOOR_TRIANGLES 128
#define N_RAYS 12

typedef struct
{
  KerfVec3 point;
  double merit;
  guint32 order;
} Spot;

typedef KERF_ARRAY (Spot) Spots;

static int
compare_spots (const void *a, const void *b)
{
  const Spot *first = a, *second = b;

  if (first->merit != second->merit)
    return first->merit > second->merit ? -1 : 1;
  return KERF_COMPARE (first->order, second->order);
}

/* The middles of the largest floor triangles, and the middle of the floor, which need not lie on it. */
static KerfVec3
collect_floor (const KerfMesh *cavity, double slack, Spots *spots)
{
  KerfVec3 sum = kerf_vec3 (0, 0, 0), lowest = cavity->vertices[0];
  double area = 0;

  for (guint32 v = 1; v < cavity->n_vertices; v++)
    lowest = cavity->vertices[v].z < lowest.z ? cavity->vertices[v] : lowest;
  for (guint32 t = 0; t < cavity->n_triangles; t++)
    {
      double shadow = kerf_mesh_area_vector (cavity, t).z;
      KerfVec3 centre = kerf_mesh_triangle_centre (cavity, t);

      if (shadow <= 0 || kerf_mesh_triangle_box (cavity, t).max.z > lowest.z + slack)
        continue;
      kerf_array_push (spots, (Spot){ centre, shadow, t });
      sum = kerf_vec3_step (sum, centre, shadow);
      area += shadow;
    }
  if (spots->count > MAX_FLOOR_TRIANGLES)
    {
      qsort (spots->items, spots->count, sizeof (Spot), compare_spots);
      spots->count = MAX_FLOOR_TRIANGLES;
    }
  kerf_array_push (spots, (Spot){ lowest, 0, KERF_NONE });
  return area > 0 ? kerf_vec3_scale (sum, 1 / area) : lowest;
}

/* The floor of a trough is a line, with no triangle in it. */
static void
collect_troughs (const KerfMesh *cavity, double slack, Spots *spots)
{
  for (guint32 edge = 0; edge < 3 * cavity->n_triangles && spots->count < 2 * (size_t) MAX_FLOOR_TRIANGLES;
       edge++)
    {
      KerfVec3 from = cavity->vertices[cavity->corners[edge]],
               to = cavity->vertices[cavity->corners[kerf_edge_next (edge)]];

      if (edge < cavity->twins[edge] && MAX (from.z, to.z) <= cavity->box.min.z + slack)
        kerf_array_push (spots, (Spot){ kerf_vec3_lerp (from, to, 0.5), 0, edge });
    }
}

/* The mean and the least of the free distances around @point, up to @reach, as one figure. */
static double
room_around (const KerfBvh *bvh, KerfVec3 point, double reach)
{
  double least = reach, sum = 0;

  for (int i = 0; i < N_RAYS; i++)
    {
      KerfHit hit = { .distance = reach };

      kerf_bvh_raycast (bvh, point, kerf_vec3 (cos (2 * G_PI * i / N_RAYS), sin (2 * G_PI * i / N_RAYS), 0),
                        reach, &hit);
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
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (cavity, &quiet);

  if (!bvh)
    return 0;

  Spots spots = { 0 };
  KerfVec3 middle = collect_floor (cavity, slack, &spots);
  KerfHit floor;
  guint count = 0;

  collect_troughs (cavity, slack, &spots);
  if (kerf_bvh_raycast (bvh, kerf_vec3 (middle.x, middle.y, cavity->box.min.z - slack), kerf_vec3_axis (2),
                        2 * slack, &floor))
    kerf_array_push (&spots, (Spot){ floor.point, 0, 0 });
  for (size_t i = 0; i < spots.count; i++)
    {
      Spot *spot = &spots.items[i];
      KerfVec3 above = kerf_vec3 (spot->point.x, spot->point.y, cavity->box.min.z + 1.5 * slack);

      spot->order = i;
      spot->merit = room_around (bvh, above, diameter) / diameter
                    - 0.01 * kerf_vec3_distance (spot->point, middle) / kerf_box_diagonal (cavity->box);
    }
  qsort (spots.items, spots.count, sizeof (Spot), compare_spots);

  /* A second try is only worth making somewhere else. */
  for (size_t i = 0; i < spots.count && count < most; i++)
    {
      gboolean is_apart = TRUE;

      for (guint k = 0; k < count; k++)
        is_apart &= kerf_vec3_distance (outlets[k], spots.items[i].point) > diameter;
      if (is_apart)
        outlets[count++] = spots.items[i].point;
    }
  g_free (spots.items);
  return count;
}
