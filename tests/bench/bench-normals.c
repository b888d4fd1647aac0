/* Table 1 of Kim and Yang, "Offset of STL Model Generated from Solid Model", on a part like theirs: 4,200
 * triangles, curved faces that meet at sharp edges, and a tolerance of 0.1 mm. The part is convex, so the
 * measured error is the method's own and not that of an overlap. */
#include "kerf-test.h"
#include "offset/normals/normals.h"
#include "query/bvh.h"

#include <time.h>

#define DISTANCE 10.0
#define TOLERANCE 0.1
#define REPEATS 9

/* A flat base, a barrel and a dome. */
static KerfMesh *
make_part (guint sides)
{
  KerfVec2 profile[37] = { { 0, 0 } };

  for (int i = 0; i < 20; i++)
    profile[1 + i] = kerf_vec2 (80 * cos (kerf_radians (2 * i - 19)) - 40,
                                80 * (sin (kerf_radians (2 * i - 19)) + sin (kerf_radians (19))));

  double dome = profile[20].x / sin (kerf_radians (32));

  for (int i = 1; i <= 16; i++)
    profile[20 + i] =
        kerf_vec2 (dome * sin (kerf_radians (32 - 2 * i)),
                   profile[20].y + dome * (cos (kerf_radians (32 - 2 * i)) - cos (kerf_radians (32))));
  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), sides);
}

/* Samples 15 points of each triangle. */
static double
measure_error (const KerfBvh *part, const KerfMesh *offset)
{
  double worst = 0;

  for (guint32 t = 0; t < offset->n_triangles; t++)
    for (int i = 0; i <= 4; i++)
      for (int k = 0; k <= i; k++)
        {
          KerfVec3 far = kerf_vec3_lerp (kerf_mesh_corner (offset, t, 1), kerf_mesh_corner (offset, t, 2),
                                         i > 0 ? (double) k / i : 0);
          KerfHit hit;

          kerf_bvh_nearest (part, kerf_vec3_lerp (kerf_mesh_corner (offset, t, 0), far, i / 4.0), INFINITY,
                            &hit);
          worst = fmax (worst, fabs (hit.distance - DISTANCE));
        }
  return worst;
}

/* The least processor time of several runs, in milliseconds. */
static double
measure_time (const KerfMesh *part, KerfNormalsMethod method)
{
  double least = INFINITY;

  for (int i = 0; i < REPEATS; i++)
    {
      clock_t start = clock ();
      g_autoptr (KerfNormalsOffset) offset =
          kerf_normals_offset (part, method, DISTANCE, TOLERANCE, NULL, NULL);

      least = fmin (least, 1000.0 * (double) (clock () - start) / CLOCKS_PER_SEC);
    }
  return least;
}

int
main (void)
{
  static const struct
  {
    const char *name;
    KerfNormalsMethod method;
  } methods[] = { { "face", KERF_NORMALS_FACE },
                  { "vertex", KERF_NORMALS_VERTEX },
                  { "multi-normal", KERF_NORMALS_MULTIPLE } };
  g_autoptr (KerfMesh) part = make_part (60);
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (part, NULL);

  g_print ("%u triangles offset by %g mm at a tolerance of %g mm\n\n", part->n_triangles, DISTANCE,
           TOLERANCE);
  g_print ("| Method | Triangles | Gaps | Error, mm | Time, ms |\n|---|---|---|---|---|\n");
  for (size_t i = 0; i < G_N_ELEMENTS (methods); i++)
    {
      g_autoptr (KerfNormalsOffset) offset =
          kerf_normals_offset (part, methods[i].method, DISTANCE, TOLERANCE, NULL, NULL);

      g_print ("| `%s` | %u | %u | %.3f | %.1f |\n", methods[i].name, offset->mesh->n_triangles,
               offset->n_gaps, measure_error (bvh, offset->mesh), measure_time (part, methods[i].method));
    }

  g_print ("\n| Triangles of the part | `multi-normal`, ms |\n|---|---|\n");
  for (guint sides = 60; sides <= 6000; sides *= 10)
    {
      g_autoptr (KerfMesh) finer = make_part (sides);

      g_print ("| %u | %.1f |\n", finer->n_triangles, measure_time (finer, KERF_NORMALS_MULTIPLE));
    }
  return 0;
}
