#include "solid/estimate-private.h"

#include "base/hash.h"
#include "solid/overlay-private.h"
#include "solid/pairs-private.h"
#include "solid/solid.h"

/* Where fewer pairs of boxes overlap, the search itself is quick. */
#define N_BOX_SAMPLES 1000
#define MIN_OVERLAPS 20

#define N_TRIANGLE_SAMPLES 16

static guint32
pick (const KerfMesh *mesh, guint64 sample)
{
  return kerf_hash_number (sample) % mesh->n_triangles;
}

/* The pairs and the triples that @triangle is in, whichever count more towards the limit. */
static double
count_crossings (const KerfMesh *mesh, guint32 triangle, double step, const KerfJob *job)
{
  KERF_ARRAY (KerfVec3) ends = { 0 };
  KerfVec3 a[3], b[3], line[2];
  double count;

  kerf_mesh_get_float_corners (mesh, triangle, a);
  if (kerf_triangle_is_degenerate (a))
    return 0;
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfPair pair = { .first = triangle, .second = t };

      kerf_mesh_get_float_corners (mesh, t, b);
      if (!kerf_triangle_is_degenerate (b))
        pair.intersection =
            kerf_triangles_intersect (a, b, &mesh->corners[3 * triangle], &mesh->corners[3 * t]);
      if (pair.intersection.kind != KERF_INTERSECTION_CROSS)
        continue;
      kerf_pair_estimate_ends (&pair, mesh, line);
      for (int i = 0; i < 2; i++)
        kerf_array_push (&ends, kerf_vec3_scale (line[i], 1 / step));
    }
  count = MAX (ends.count / 4.0, kerf_overlay_estimate_crossings (
                                     ends.items, ends.count, kerf_mesh_area_vector (mesh, triangle), job));
  g_free (ends.items);
  return count;
}

/* A few triangles may hold most crossings, so the verdict is that of the majority and not of the mean. */
gboolean
kerf_crossings_far_exceed_limit (const KerfMesh *mesh, double step, const KerfJob *job)
{
  int n_overlaps = 0, n_over = 0;

  for (guint64 i = 0; i < N_BOX_SAMPLES; i++)
    n_overlaps += kerf_box_overlaps (kerf_mesh_triangle_box (mesh, pick (mesh, 2 * i)),
                                     kerf_mesh_triangle_box (mesh, pick (mesh, 2 * i + 1)));
  for (guint64 i = 0; i < N_TRIANGLE_SAMPLES && n_overlaps >= MIN_OVERLAPS; i++)
    n_over +=
        count_crossings (mesh, pick (mesh, i), step, job) * mesh->n_triangles > 4.0 * KERF_MAX_CROSSINGS;
  return 2 * n_over > N_TRIANGLE_SAMPLES;
}
