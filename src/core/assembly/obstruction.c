#include "assembly/obstruction-private.h"

#define GRID 48

/* Keeps in @depths the most of @sign times z over each grid point, where @frame makes these whole numbers. */
static void
draw_depths (const KerfMesh *mesh, const KerfTransform *frame, double sign, double *depths)
{
  g_autofree KerfVec3 *points = kerf_new (KerfVec3, mesh->n_vertices);

  for (int i = 0; i < GRID * GRID; i++)
    depths[i] = -INFINITY;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    points[v] = kerf_transform_point (frame, mesh->vertices[v]);

  for (const guint32 *corner = mesh->corners; corner < mesh->corners + 3 * mesh->n_triangles; corner += 3)
    {
      KerfVec3 a = points[corner[0]], b = points[corner[1]], c = points[corner[2]];
      KerfVec3 low = kerf_vec3_min (a, kerf_vec3_min (b, c)), high = kerf_vec3_max (a, kerf_vec3_max (b, c));
      double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

      if (sign * area < 1e-9 || low.x >= GRID || low.y >= GRID || high.x < 0 || high.y < 0)
        continue;
      for (int y = low.y < 0 ? 0 : (int) low.y + 1; y < GRID && y <= high.y; y++)
        for (int x = low.x < 0 ? 0 : (int) low.x + 1; x < GRID && x <= high.x; x++)
          {
            double to_b = ((x - a.x) * (c.y - a.y) - (y - a.y) * (c.x - a.x)) / area;
            double to_c = ((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)) / area;
            double depth = sign * (a.z + to_b * (b.z - a.z) + to_c * (c.z - a.z));

            if (to_b >= 0 && to_c >= 0 && to_b + to_c <= 1)
              depths[y * GRID + x] = MAX (depths[y * GRID + x], depth);
          }
    }
}

gboolean
kerf_mesh_runs_into (const KerfMesh *moving, KerfVec3 direction, const KerfMesh *fixed)
{
  KerfTransform frame =
      kerf_transform_into_plane ((KerfPlane){ .normal = direction }, kerf_vec3_perpendicular (direction));
  KerfBox a = kerf_transform_box (&frame, moving->box), b = kerf_transform_box (&frame, fixed->box);
  KerfBox shared = kerf_box_intersection (a, b);
  KerfVec3 size = kerf_box_size (shared);
  double rounding = 100 * kerf_box_epsilon (kerf_box_union (a, b));
  double backs[GRID * GRID], fronts[GRID * GRID];

  if (size.x <= rounding || size.y <= rounding || b.max.z <= a.min.z + rounding)
    return FALSE;

  /* Off the middle of the cells, where a face that the piece slides along is likely to lie. */
  frame.shift = kerf_vec3 (-shared.min.x - 0.4142 * size.x / GRID, -shared.min.y - 0.5772 * size.y / GRID, 0);
  frame = kerf_transform_then (frame, kerf_transform_scaling (kerf_vec3 (GRID / size.x, GRID / size.y, 1)));
  draw_depths (moving, &frame, -1, backs);
  draw_depths (fixed, &frame, 1, fronts);
  for (int i = 0; i < GRID * GRID; i++)
    if (fronts[i] + backs[i] > rounding)
      return TRUE;
  return FALSE;
}
