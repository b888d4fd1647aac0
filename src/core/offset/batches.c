#include "offset/batches.h"

#include "base/compare.h"
#include "mesh/measure.h"
#include "mesh/shells.h"
#include "offset/grid.h"

#include <stdlib.h>

/* For each face of a finest cube that the surface covers. */
#define CELLS_PER_SQUARE 8

/* What a shell covers of one axis. */
typedef struct
{
  double from, to;
} Span;

typedef struct
{
  int axis;
  double at;
  guint32 n_fewer; /* the shells on its emptier side */
} Gap;

/* The grid is finest over the blends, and in a band along each edge that is bent enough to matter. Inside
 * a wall, cells are no larger than what the offset leaves of it. */
static double
estimate_cells (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job)
{
  double radius = fabs (distance),
         spacing = kerf_grid_spacing (radius, kerf_field_usable_tolerance (distance, tolerance));
  KerfVec3 size = kerf_box_size (kerf_box_grow (mesh->box, MAX (distance, 0)));
  KerfMeasures measures = kerf_mesh_measure (mesh);
  double bands = 0;

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfVec3 normal = kerf_mesh_normal (mesh, t);

      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        {
          if (mesh->twins[edge] > edge)
            continue;

          KerfVec3 along = kerf_vec3_sub (mesh->vertices[mesh->corners[kerf_edge_next (edge)]],
                                          mesh->vertices[mesh->corners[edge]]);
          KerfVec3 other = kerf_mesh_normal (mesh, mesh->twins[edge] / 3);
          double bend = kerf_vec3_distance (normal, other);
          gboolean opens = (kerf_vec3_dot (kerf_vec3_cross (normal, other), along) > 0) == (distance > 0);

          bands += kerf_vec3_length (along) * bend * (opens ? radius + 2 * spacing : 6 * spacing);
        }
    }

  double most =
      measures.area + (distance > 0 ? 2 * (size.x * size.y + size.y * size.z + size.z * size.x) : 0);

  if (distance > 0)
    bands += 4 * G_PI * radius * radius;
  else
    bands +=
        measures.area * pow (spacing / MAX (spacing, fabs (measures.volume / measures.area - radius)), 2);
  return MIN (bands, most) / (spacing * spacing) * CELLS_PER_SQUARE;
}

static int
compare_spans (const void *a, const void *b)
{
  double first = ((const Span *) a)->from, second = ((const Span *) b)->from;

  return KERF_COMPARE (first, second);
}

/* Of the gaps of at least @width, the one that divides @boxes most evenly. */
static Gap
find_gap (const KerfBox *boxes, guint32 count, double width, const KerfJob *job)
{
  g_autofree Span *spans = kerf_new (Span, count);
  Gap best = { 0 };

  for (int axis = 0; axis < 3 && !kerf_job_is_cancelled (job); axis++)
    {
      double reached = -INFINITY;

      for (guint32 i = 0; i < count; i++)
        spans[i] = (Span){ boxes[i].min.at[axis], boxes[i].max.at[axis] };
      qsort (spans, count, sizeof *spans, compare_spans);
      for (guint32 i = 0; i < count; i++)
        {
          if (spans[i].from - reached >= width && MIN (i, count - i) > best.n_fewer)
            best = (Gap){ axis, spans[i].from, MIN (i, count - i) };
          reached = MAX (reached, spans[i].to);
        }
    }
  return best;
}

/* The shells on either side of a gap of at least @width, or NULL. */
static GPtrArray *
halve (const KerfMesh *mesh, double width, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autofree KerfBox *boxes = kerf_new (KerfBox, n_shells);

  for (guint32 i = 0; i < n_shells; i++)
    boxes[i] = kerf_box_empty ();
  for (guint32 edge = 0; edge < 3 * mesh->n_triangles && !kerf_job_is_cancelled_at (job, edge); edge++)
    boxes[labels[edge / 3]] = kerf_box_include (boxes[labels[edge / 3]], mesh->vertices[mesh->corners[edge]]);

  Gap gap = find_gap (boxes, n_shells, width, job);

  if (gap.n_fewer == 0 || kerf_job_is_cancelled (job))
    return NULL;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = boxes[labels[t]].min.at[gap.axis] >= gap.at;
  return kerf_mesh_partition (mesh, labels, 2);
}

static void
clear_batch (gpointer batch)
{
  kerf_mesh_unref (((KerfBatch *) batch)->mesh);
}

static int
compare_batches (gconstpointer a, gconstpointer b)
{
  double first = ((const KerfBatch *) a)->n_cells, second = ((const KerfBatch *) b)->n_cells;

  return KERF_COMPARE (second, first);
}

GArray *
kerf_batches_plan (const KerfMesh *mesh, double distance, double tolerance, double enough_cells,
                   const KerfJob *job)
{
  GArray *batches = g_array_new (FALSE, FALSE, sizeof (KerfBatch));
  g_autoptr (GPtrArray) waiting = kerf_mesh_array_new ();
  double width = 2 * (MAX (distance, 0) + kerf_field_usable_tolerance (distance, tolerance));

  g_array_set_clear_func (batches, clear_batch);
  g_ptr_array_add (waiting, kerf_mesh_ref (mesh));
  while (waiting->len > 0)
    {
      g_autoptr (KerfMesh) next = g_ptr_array_steal_index (waiting, waiting->len - 1);
      double n_cells = estimate_cells (next, distance, tolerance, job);
      GPtrArray *halves =
          n_cells > enough_cells && !kerf_job_is_cancelled (job) ? halve (next, width, job) : NULL;

      if (halves)
        g_ptr_array_extend_and_steal (waiting, halves);
      else
        g_array_append_vals (batches, &(KerfBatch){ g_steal_pointer (&next), n_cells }, 1);
    }
  g_array_sort (batches, compare_batches);
  return batches;
}
