#include "offset/field/deviation.h"

#include "base/parallel.h"
#include "offset/field/field-private.h"

#define GRAIN 512

typedef struct
{
  KerfField field;
  const KerfMesh *offset;
  const guint32 *first_edges; /* for each vertex, the one half-edge that samples it */
  KerfDeviation *ranges;
  float *values;
} Measuring;

static double
deviation_at (const KerfField *field, KerfVec3 point, guint32 *hint)
{
  KerfHit hit = kerf_oriented_tree_nearest (field->tree, point, *hint);

  *hint = hit.triangle;
  return hit.distance - field->radius;
}

static inline KerfVec3
edge_middle (const KerfMesh *mesh, guint32 edge)
{
  return kerf_vec3_lerp (mesh->vertices[mesh->corners[edge]],
                         mesh->vertices[mesh->corners[kerf_edge_next (edge)]], 0.5);
}

static void
measure_triangles (size_t begin, size_t end, void *data)
{
  const Measuring *measuring = data;
  const KerfMesh *offset = measuring->offset;
  KerfDeviation range = { 0, 0 };
  guint32 hint = 0;

  for (guint32 t = begin; t < end; t++)
    {
      KerfVec3 samples[7] = { kerf_mesh_triangle_centre (offset, t) };
      int count = 1;

      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        {
          if (measuring->first_edges[offset->corners[edge]] == edge)
            samples[count++] = offset->vertices[offset->corners[edge]];
          if (edge < offset->twins[edge])
            samples[count++] = edge_middle (offset, edge);
        }
      for (int i = 0; i < count; i++)
        {
          double found = deviation_at (&measuring->field, samples[i], &hint);

          range = kerf_deviation_union (range, (KerfDeviation){ found, found });
        }
    }
  measuring->ranges[begin / GRAIN] = range;
}

KerfDeviation
kerf_deviation_measure (const KerfMesh *part, const KerfMesh *offset, double distance, const KerfJob *job)
{
  size_t n_ranges = kerf_parallel_count_ranges (offset->n_triangles, GRAIN);
  g_autofree KerfDeviation *ranges = kerf_new0 (KerfDeviation, n_ranges);
  g_autofree guint32 *first_edges = kerf_new (guint32, offset->n_vertices);
  Measuring measuring = { .field = kerf_field_make (part, distance, 0, job),
                          .offset = offset,
                          .first_edges = first_edges,
                          .ranges = ranges };
  KerfDeviation whole = { 0, 0 };

  for (guint32 edge = 3 * offset->n_triangles; edge-- > 0;)
    first_edges[offset->corners[edge]] = edge;
  kerf_parallel_for (offset->n_triangles, GRAIN, job, measure_triangles, &measuring);
  for (size_t i = 0; i < n_ranges; i++)
    whole = kerf_deviation_union (whole, ranges[i]);
  return whole;
}

/* A light mesh strays most between its vertices, where colours at the vertices alone would not show it. */
static KerfMesh *
quarter_triangles (const KerfMesh *mesh)
{
  guint32 n_edges = 3 * mesh->n_triangles, n_vertices = mesh->n_vertices;
  KerfVec3 *vertices = kerf_new (KerfVec3, (size_t) n_vertices + (n_edges + mesh->n_open_edges) / 2);
  guint32 *corners = kerf_new (guint32, 4 * (size_t) n_edges);
  g_autofree guint32 *middles = kerf_new (guint32, n_edges);

  for (guint32 v = 0; v < n_vertices; v++)
    vertices[v] = mesh->vertices[v];
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      if (edge < mesh->twins[edge])
        vertices[n_vertices++] = edge_middle (mesh, edge);
      middles[edge] = edge < mesh->twins[edge] ? n_vertices - 1 : middles[mesh->twins[edge]];
    }
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      guint32 *corner = &corners[3 * (size_t) edge];

      corner[0] = mesh->corners[edge];
      corner[1] = corners[3 * (size_t) n_edges + edge] = middles[edge];
      corner[2] = middles[kerf_edge_previous (edge)];
    }
  return kerf_mesh_new_take (vertices, n_vertices, corners, 4 * mesh->n_triangles, NULL);
}

static void
measure_vertices (size_t begin, size_t end, void *data)
{
  const Measuring *measuring = data;
  guint32 hint = 0;

  for (size_t v = begin; v < end; v++)
    measuring->values[v] = (float) deviation_at (&measuring->field, measuring->offset->vertices[v], &hint);
}

KerfDeviationMap *
kerf_deviation_map_new (const KerfMesh *part, const KerfMesh *offset, double distance, const KerfJob *job)
{
  g_autoptr (KerfDeviationMap) map = g_new0 (KerfDeviationMap, 1);

  map->mesh =
      offset->n_triangles <= KERF_MAX_TRIANGLES / 64 ? quarter_triangles (offset) : kerf_mesh_ref (offset);

  Measuring measuring = { .field = kerf_field_make (part, distance, 0, job),
                          .offset = map->mesh,
                          .values = kerf_new (float, map->mesh->n_vertices) };

  map->values = g_bytes_new_take (measuring.values, map->mesh->n_vertices * sizeof (float));
  kerf_parallel_for (map->mesh->n_vertices, GRAIN, job, measure_vertices, &measuring);
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&map);
}

void
kerf_deviation_map_free (KerfDeviationMap *map)
{
  kerf_mesh_unref (map->mesh);
  g_bytes_unref (map->values);
  g_free (map);
}
