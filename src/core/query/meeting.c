#include "query/meeting.h"

#include "query/geometry-private.h"

typedef struct
{
  const KerfMesh *guest;
  const KerfBvh *host;
  double depth;
  const KerfJob *job;
} Intrusion;

static gboolean
is_deep_inside (const Intrusion *intrusion, KerfVec3 point)
{
  KerfHit hit;

  return kerf_bvh_winding (intrusion->host, point) > 0
         && !kerf_bvh_nearest (intrusion->host, point, intrusion->depth, &hit);
}

/* Probes a triangle's middle, and each edge where it has just passed the host's surface. The probes lie a
 * little behind the triangle, to find an overlap whose faces are flush too. */
static gboolean
stays_outside (guint32 triangle, void *data)
{
  const Intrusion *intrusion = data;
  KerfVec3 inward = kerf_vec3_scale (kerf_mesh_normal (intrusion->guest, triangle), -2 * intrusion->depth);

  if (is_deep_inside (intrusion,
                      kerf_vec3_add (kerf_mesh_triangle_centre (intrusion->guest, triangle), inward)))
    return FALSE;
  for (guint32 k = 0; k < 3; k++)
    {
      KerfVec3 from = kerf_vec3_add (kerf_mesh_corner (intrusion->guest, triangle, k), inward);
      KerfVec3 way = kerf_vec3_sub (kerf_mesh_corner (intrusion->guest, triangle, (k + 1) % 3),
                                    kerf_mesh_corner (intrusion->guest, triangle, k));
      KerfVec3 direction = kerf_vec3_normalize (way);
      KerfHit hit;

      if (kerf_bvh_raycast (intrusion->host, from, direction, kerf_vec3_length (way) - 8 * intrusion->depth,
                            &hit)
          && is_deep_inside (intrusion, kerf_vec3_step (hit.point, direction, 8 * intrusion->depth)))
        return FALSE;
    }
  return !kerf_job_is_cancelled (intrusion->job);
}

/* Here the depth is the widest gap that counts as touching. */
static gboolean
stays_away (guint32 triangle, void *data)
{
  const Intrusion *intrusion = data;
  KerfVec3 centre = kerf_mesh_triangle_centre (intrusion->guest, triangle);
  KerfHit hit;

  for (guint32 k = 0; k < 3; k++)
    {
      KerfVec3 from = kerf_mesh_corner (intrusion->guest, triangle, k);
      KerfVec3 way = kerf_mesh_edge_vector (intrusion->guest, 3 * triangle + k);

      if (kerf_bvh_nearest (intrusion->host, from, intrusion->depth, &hit)
          || kerf_bvh_raycast (intrusion->host, from, kerf_vec3_normalize (way), kerf_vec3_length (way),
                               &hit))
        return FALSE;
    }
  return !kerf_bvh_nearest (intrusion->host, centre, intrusion->depth, &hit)
         && kerf_bvh_winding (intrusion->host, centre) <= 0 && !kerf_job_is_cancelled (intrusion->job);
}

/* Whether a triangle of @guest within @reach of the box of @host fails @passes. */
static gboolean
probe (const KerfMesh *guest, const KerfMesh *host, double depth, double reach, KerfTriangleFunc passes,
       const KerfJob *job)
{
  Intrusion intrusion = { .guest = guest, .host = kerf_mesh_get_bvh (host, job), .depth = depth, .job = job };
  const KerfBvh *tree = kerf_mesh_get_bvh (guest, job);

  return tree != NULL && intrusion.host != NULL
         && !kerf_bvh_query_box (tree, kerf_box_grow (host->box, reach), passes, &intrusion);
}

gboolean
kerf_solid_intrudes (const KerfMesh *guest, const KerfMesh *host, double depth, const KerfJob *job)
{
  return probe (guest, host, depth, 0, stays_outside, job);
}

gboolean
kerf_solids_touch (const KerfMesh *a, const KerfMesh *b, double gap, const KerfJob *job)
{
  return probe (a, b, gap, gap, stays_away, job) || probe (b, a, gap, gap, stays_away, job);
}
