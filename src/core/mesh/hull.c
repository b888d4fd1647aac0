#include "mesh/hull-private.h"

#include "base/error.h"
#include "mesh/builder.h"

#include <libqhull_r/qhull_ra.h>

static void
add_facets (qhT *qh, KerfBuilder *builder)
{
  for (facetT *facet = qh->facet_list; facet != NULL && facet->next != NULL; facet = facet->next)
    {
      guint32 corners[3];

      for (int k = 0; k < 3; k++)
        corners[k] = qh_pointid (qh, SETelemt_ (facet->vertices, k, vertexT)->point);
      kerf_builder_add_triangle (builder, corners[facet->toporient ? 1 : 0],
                                 corners[facet->toporient ? 0 : 1], corners[2]);
    }
}

/* Joggling keeps every facet a triangle: merging the many coplanar ones of a CAD part is quadratic.
 * It moves only Qhull's own copy of the points, by some 1e-11 of their size, and the same way each time. */
static KerfMesh *
run_qhull (const KerfVec3 *points, size_t n_points)
{
  g_auto (KerfBuilder) builder = { 0 };
  g_autofree qhT *qh = g_new (qhT, 1);
  char command[] = "qhull QJ Pp";
  g_autofree char *messages = NULL;
  size_t messages_size;
  FILE *stream = open_memstream (&messages, &messages_size);
  int leaked_blocks, leaked_bytes;

  if (stream == NULL)
    return NULL;
  builder.vertices.items = kerf_copy (KerfVec3, points, n_points);
  builder.vertices.count = builder.vertices.capacity = n_points;

  qh_zero (qh, stream);
  if (qh_new_qhull (qh, 3, (int) n_points, builder.vertices.items->at, False, command, NULL, stream) == 0)
    add_facets (qh, &builder);
  qh_freeqhull (qh, !qh_ALL);
  qh_memfreeshort (qh, &leaked_blocks, &leaked_bytes);
  fclose (stream);
  return builder.corners.count > 0 ? kerf_builder_build (&builder) : NULL;
}

/* The longest vector from @origin to a point, not counting two unit or zero directions. */
static KerfVec3
farthest (const KerfVec3 *points, size_t n_points, KerfVec3 origin, KerfVec3 ignored_a, KerfVec3 ignored_b)
{
  KerfVec3 best = kerf_vec3 (0, 0, 0);

  for (size_t i = 0; i < n_points; i++)
    {
      KerfVec3 away = kerf_vec3_sub (points[i], origin);

      away = kerf_vec3_step (away, ignored_a, -kerf_vec3_dot (away, ignored_a));
      away = kerf_vec3_step (away, ignored_b, -kerf_vec3_dot (away, ignored_b));
      if (kerf_vec3_dot (away, away) > kerf_vec3_dot (best, best))
        best = away;
    }
  return best;
}

static gboolean
spans_volume (const KerfVec3 *points, size_t n_points)
{
  KerfVec3 none = kerf_vec3 (0, 0, 0);
  KerfVec3 length = farthest (points, n_points, points[0], none, none);
  KerfVec3 width = farthest (points, n_points, points[0], kerf_vec3_normalize (length), none);
  KerfVec3 depth =
      farthest (points, n_points, points[0], kerf_vec3_normalize (length), kerf_vec3_normalize (width));

  return kerf_vec3_length (depth) > KERF_DOUBLE_TOLERANCE * kerf_vec3_length (length);
}

KerfMesh *
kerf_convex_hull (const KerfVec3 *points, size_t n_points, const KerfJob *job)
{
  if (n_points < 4 || !spans_volume (points, n_points))
    return NULL;

  KerfMesh *hull = run_qhull (points, n_points);

  if (hull == NULL)
    kerf_job_fail (
        job,
        _ ("The Qhull library failed to find the part’s convex hull. Turn the part a little, or free some memory, and try again."));
  return hull;
}
