#include "mesh/measure.h"

#include "base/parallel.h"

#define GRAIN 32768

typedef struct
{
  const KerfMesh *mesh;
  KerfVec3 apex;      /* of the tetrahedra; near the mesh, so that little cancels */
  KerfMeasures *sums; /* for each range, with the first moment in place of the centroid */
} Measuring;

static void
measure_range (size_t begin, size_t end, void *data)
{
  const Measuring *task = data;
  KerfMeasures sum = { 0 };

  for (size_t t = begin; t < end; t++)
    {
      KerfVec3 a = kerf_vec3_sub (kerf_mesh_corner (task->mesh, t, 0), task->apex);
      KerfVec3 b = kerf_vec3_sub (kerf_mesh_corner (task->mesh, t, 1), task->apex);
      KerfVec3 c = kerf_vec3_sub (kerf_mesh_corner (task->mesh, t, 2), task->apex);
      KerfVec3 area = kerf_triangle_area_vector (a, b, c);
      double volume = kerf_vec3_dot (a, area); /* three times over */

      sum.volume += volume;
      sum.area += kerf_vec3_length (area);
      sum.centroid = kerf_vec3_step (sum.centroid, kerf_vec3_add (a, kerf_vec3_add (b, c)), volume);
    }
  task->sums[begin / GRAIN] =
      (KerfMeasures){ sum.volume / 3, sum.area, kerf_vec3_scale (sum.centroid, 1.0 / 12) };
}

KerfMeasures
kerf_mesh_measure (const KerfMesh *mesh)
{
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, GRAIN);
  g_autofree KerfMeasures *sums = kerf_new (KerfMeasures, n_ranges);
  Measuring task = { mesh, kerf_box_centre (mesh->box), sums };
  KerfMeasures total = { 0 };

  if (mesh->n_triangles == 0)
    return total;

  kerf_parallel_for (mesh->n_triangles, GRAIN, NULL, measure_range, &task);
  for (size_t i = 0; i < n_ranges; i++)
    {
      total.volume += sums[i].volume;
      total.area += sums[i].area;
      total.centroid = kerf_vec3_add (total.centroid, sums[i].centroid);
    }
  total.centroid = kerf_vec3_step (task.apex, total.centroid, total.volume != 0 ? 1 / total.volume : 0);
  return total;
}

KerfBox
kerf_mesh_box_after (const KerfMesh *mesh, KerfTransform transform)
{
  KerfBox box = kerf_box_empty ();

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    box = kerf_box_include (box, kerf_transform_point (&transform, mesh->vertices[v]));
  return box;
}
