#include "kerf-test-shapes.h"

#include "mesh/builder.h"

KerfMesh *
kerf_shape_box (KerfVec3 min, KerfVec3 max)
{
  static const guint32 faces[6][4] = { { 0, 2, 3, 1 }, { 4, 5, 7, 6 }, { 0, 1, 5, 4 },
                                       { 2, 6, 7, 3 }, { 0, 4, 6, 2 }, { 1, 3, 7, 5 } };
  g_auto (KerfBuilder) builder = { 0 };

  for (int i = 0; i < 8; i++)
    kerf_builder_add_vertex (&builder,
                             kerf_vec3 (i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z));
  for (int i = 0; i < 6; i++)
    kerf_builder_add_quad (&builder, faces[i][0], faces[i][1], faces[i][2], faces[i][3]);
  return kerf_builder_build (&builder);
}

KerfMesh *
kerf_shape_cylinder (double radius, double height, guint sides)
{
  const KerfVec2 profile[] = { { 0, 0 }, { radius, 0 }, { radius, height }, { 0, height } };

  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), sides);
}

KerfMesh *
kerf_shape_sphere (double radius, guint sides)
{
  guint n_bands = MAX (sides / 2, 2);
  g_autofree KerfVec2 *profile = kerf_new (KerfVec2, n_bands + 1);

  for (guint i = 0; i <= n_bands; i++)
    profile[i] =
        kerf_vec2 (i == n_bands ? 0 : radius * sin (G_PI * i / n_bands), -radius * cos (G_PI * i / n_bands));
  return kerf_shape_revolve (profile, n_bands + 1, sides);
}

KerfMesh *
kerf_shape_torus (double ring_radius, double tube_radius, guint sides)
{
  guint n_points = MAX (sides / 2, 3);
  g_autofree KerfVec2 *profile = kerf_new (KerfVec2, n_points);

  for (guint i = 0; i < n_points; i++)
    profile[i] = kerf_vec2 (ring_radius + tube_radius * cos (2 * G_PI * i / n_points),
                            tube_radius * sin (2 * G_PI * i / n_points));
  return kerf_shape_revolve (profile, n_points, sides);
}

static gboolean
has_cell (const int counts[3], const int cell[3], int axis, int step, KerfCellFunc is_filled,
          const void *data)
{
  int beside[3] = { cell[0], cell[1], cell[2] };

  beside[axis] += step;
  return beside[axis] >= 0 && beside[axis] < counts[axis] && is_filled (beside, data);
}

KerfMesh *
kerf_shape_cells (const int counts[3], KerfVec3 size, KerfCellFunc is_filled, const void *data)
{
  const int strides[3] = { 1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1) };
  g_auto (KerfBuilder) builder = { 0 };

  /* A cell has the number of its least corner. */
  for (int near = 0; near < strides[2] * (counts[2] + 1); near++)
    {
      const int cell[3] = { near % strides[1], near % strides[2] / strides[1], near / strides[2] };
      gboolean filled =
          cell[0] < counts[0] && cell[1] < counts[1] && cell[2] < counts[2] && is_filled (cell, data);

      kerf_builder_add_vertex (&builder, kerf_vec3 (cell[0] * size.x, cell[1] * size.y, cell[2] * size.z));
      for (int axis = 0; axis < 3 && filled; axis++)
        {
          int u = strides[(axis + 1) % 3], v = strides[(axis + 2) % 3], far = near + strides[axis];

          if (!has_cell (counts, cell, axis, -1, is_filled, data))
            kerf_builder_add_quad (&builder, near, near + v, near + u + v, near + u);
          if (!has_cell (counts, cell, axis, 1, is_filled, data))
            kerf_builder_add_quad (&builder, far, far + u, far + u + v, far + v);
        }
    }
  return kerf_builder_build (&builder);
}

static gboolean
is_in_brush (const int cell[3], const void *data)
{
  return cell[2] == 0 ? cell[0] % 4 != 1 || cell[1] % 4 != 1 : cell[0] % 4 == 3 && cell[1] % 4 == 3;
}

KerfMesh *
kerf_shape_brush (guint per_side)
{
  int side = 4 * (int) per_side + 1;

  return kerf_shape_cells ((int[]){ side, side, 2 }, kerf_vec3 (1, 1, 10), is_in_brush, NULL);
}

static gboolean
is_in_column (const int cell[3], const void *data)
{
  return cell[2] % 4 != 3 && (cell[0] != 1 || cell[1] != 1 || cell[2] % 4 != 1);
}

KerfMesh *
kerf_shape_column (guint count)
{
  return kerf_shape_cells ((int[]){ 3, 3, 4 * (int) count }, kerf_vec3 (1, 1, 1), is_in_column, NULL);
}
