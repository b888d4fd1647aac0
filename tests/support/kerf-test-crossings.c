#include "kerf-test-crossings.h"

#include "query/bvh.h"

__extension__ typedef __int128 Wide;

typedef struct
{
  gint64 at[3];
} Point;

typedef struct
{
  const KerfMesh *mesh;
  guint32 triangle;
  size_t count;
} Search;

static void
get_corners (const KerfMesh *mesh, guint32 triangle, Point *corners)
{
  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++)
      corners[k].at[axis] = llround (ldexp ((float) kerf_mesh_corner (mesh, triangle, k).at[axis], 30));
}

static int
handedness (Point a, Point b, Point c, Point d)
{
  Wide sum = 0;

  for (int x = 0; x < 3; x++)
    {
      int y = (x + 1) % 3, z = (x + 2) % 3;

      sum += (d.at[x] - a.at[x])
             * ((Wide) (b.at[y] - a.at[y]) * (c.at[z] - a.at[z])
                - (Wide) (b.at[z] - a.at[z]) * (c.at[y] - a.at[y]));
    }
  return (sum > 0) - (sum < 0);
}

static gboolean
has_edge_through (const Point *edges, const Point *face)
{
  for (int i = 0; i < 3; i++)
    {
      Point from = edges[i], to = edges[(i + 1) % 3];

      if (handedness (face[0], face[1], face[2], from) * handedness (face[0], face[1], face[2], to) < 0
          && abs (handedness (from, to, face[0], face[1]) + handedness (from, to, face[1], face[2])
                  + handedness (from, to, face[2], face[0]))
                 >= 2)
        return TRUE;
    }
  return FALSE;
}

static gboolean
count_pair (guint32 other, void *data)
{
  Search *search = data;
  Point a[3], b[3];

  if (other <= search->triangle)
    return TRUE;
  get_corners (search->mesh, search->triangle, a);
  get_corners (search->mesh, other, b);
  search->count += has_edge_through (a, b) || has_edge_through (b, a);
  return TRUE;
}

size_t
kerf_test_count_crossings (const KerfMesh *mesh)
{
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (mesh, NULL);
  Search search = { mesh };

  for (; search.triangle < mesh->n_triangles; search.triangle++)
    kerf_bvh_query_box (
        bvh, kerf_box_grow (kerf_mesh_triangle_box (mesh, search.triangle), kerf_box_epsilon (mesh->box)),
        count_pair, &search);
  return search.count;
}
