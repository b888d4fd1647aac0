/* Checks on offsets. */
#pragma once

#include "kerf-test-crossings.h"
#include "kerf-test.h"
#include "query/bvh.h"
#include "query/shells.h"

static inline guint32
kerf_test_count_shells (const KerfMesh *mesh)
{
  guint32 count;

  g_free (kerf_mesh_label_shells (mesh, NULL, &count));
  return count;
}

static inline gint64
kerf_test_count_handles (const KerfMesh *mesh)
{
  return kerf_test_count_shells (mesh) - ((gint64) mesh->n_vertices - mesh->n_triangles / 2) / 2;
}

static inline KerfVec3
kerf_test_random_point_on (GRand *random, const KerfMesh *mesh)
{
  guint32 t = g_rand_int_range (random, 0, mesh->n_triangles);
  KerfVec3 base =
      kerf_vec3_lerp (kerf_mesh_corner (mesh, t, 0), kerf_mesh_corner (mesh, t, 1), g_rand_double (random));

  return kerf_vec3_lerp (kerf_mesh_corner (mesh, t, 2), base, sqrt (g_rand_double (random)));
}

static inline double
kerf_test_signed_distance (const KerfBvh *bvh, KerfVec3 point)
{
  KerfHit hit;

  g_assert_true (kerf_bvh_nearest (bvh, point, INFINITY, &hit));
  return kerf_bvh_winding (bvh, point) != 0 ? -hit.distance : hit.distance;
}

/* All that the solid method promises, checked without any of its own code. */
static inline void
kerf_assert_offset (const KerfMesh *offset, const KerfMesh *part, double distance, double tolerance)
{
  g_autoptr (KerfBvh) part_bvh = kerf_bvh_new (part, NULL);
  g_autoptr (KerfBvh) offset_bvh = kerf_bvh_new (offset, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  kerf_assert_solid (offset);
  g_assert_cmpuint (kerf_test_count_crossings (offset), ==, 0);
  g_assert_cmpuint (offset->n_triangles, <=, 12 * part->n_triangles + 20000);
  for (int i = 0; i < 3000; i++)
    {
      KerfVec3 probe =
          kerf_vec3_step (kerf_test_random_point_on (random, part), kerf_test_random_direction (random),
                          g_rand_double_range (random, 1, 1.5) * fabs (distance));
      double beyond = kerf_test_signed_distance (part_bvh, probe) - distance;

      kerf_assert_near (kerf_test_signed_distance (part_bvh, kerf_test_random_point_on (random, offset)),
                        distance, tolerance);
      if (fabs (beyond) > tolerance)
        g_assert_cmpint (kerf_bvh_winding (offset_bvh, probe), ==, beyond < 0);
    }
}

typedef struct
{
  GCancellable *cancellable;
  _Atomic double progress;
  double mark;
  GThread *thread;
} KerfTestCanceller;

static inline gpointer
kerf_test_canceller_run (gpointer data)
{
  KerfTestCanceller *canceller = data;

  while (canceller->progress < canceller->mark)
    g_usleep (100);
  g_cancellable_cancel (canceller->cancellable);
  return NULL;
}

/* A job that is cancelled soon after its progress reaches @mark, and from the start if that is 0. */
static inline KerfJob
kerf_test_canceller_start (KerfTestCanceller *canceller, double mark)
{
  *canceller = (KerfTestCanceller){ g_cancellable_new (), 0, mark };
  if (mark == 0)
    g_cancellable_cancel (canceller->cancellable);
  canceller->thread = g_thread_new (NULL, kerf_test_canceller_run, canceller);
  return kerf_job_make (canceller->cancellable, &canceller->progress);
}

static inline void
kerf_test_canceller_finish (KerfTestCanceller *canceller)
{
  canceller->progress = 1;
  g_thread_join (canceller->thread);
  g_object_unref (canceller->cancellable);
}
