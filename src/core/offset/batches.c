#include "offset/batches-private.h"

#include "base/compare.h"
#include "offset/field/field-private.h"
#include "offset/gridded-private.h"
#include "query/shells.h"

#include <stdlib.h>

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

static int
compare_spans (const void *a, const void *b)
{
  double first = ((const Span *) a)->from, second = ((const Span *) b)->from;

  return KERF_COMPARE (first, second);
}

/* Of the gaps of at least @width, the one that divides @shells most evenly. */
static Gap
find_gap (const KerfShell *shells, guint32 count, double width, const KerfJob *job)
{
  g_autofree Span *spans = kerf_new (Span, count);
  Gap best = { 0 };

  for (int axis = 0; axis < 3 && !kerf_job_is_cancelled (job); axis++)
    {
      double reached = -INFINITY;

      for (guint32 i = 0; i < count; i++)
        spans[i] = (Span){ shells[i].box.min.at[axis], shells[i].box.max.at[axis] };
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
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  Gap gap = find_gap (shells, n_shells, width, job);

  if (gap.n_fewer == 0 || kerf_job_is_cancelled (job))
    return NULL;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = shells[labels[t]].box.min.at[gap.axis] >= gap.at;
  return kerf_mesh_partition (mesh, labels, 2);
}

static void
clear_batch (gpointer batch)
{
  kerf_mesh_unref (((KerfShellBatch *) batch)->mesh);
}

static int
compare_batches (gconstpointer a, gconstpointer b)
{
  double first = ((const KerfShellBatch *) a)->n_cells, second = ((const KerfShellBatch *) b)->n_cells;

  return KERF_COMPARE (second, first);
}

GArray *
kerf_batches_plan (const KerfMesh *mesh, double distance, double tolerance, double enough_cells,
                   const KerfJob *job)
{
  GArray *batches = g_array_new (FALSE, FALSE, sizeof (KerfShellBatch));
  g_autoptr (GPtrArray) waiting = kerf_mesh_array_new ();
  double width = 2 * (MAX (distance, 0) + kerf_field_usable_tolerance (distance, tolerance));

  g_array_set_clear_func (batches, clear_batch);
  g_ptr_array_add (waiting, kerf_mesh_ref (mesh));
  while (waiting->len > 0)
    {
      g_autoptr (KerfMesh) next = g_ptr_array_steal_index (waiting, waiting->len - 1);
      double n_cells = kerf_gridded_estimate_cells (next, distance, tolerance, job);
      GPtrArray *halves =
          n_cells > enough_cells && !kerf_job_is_cancelled (job) ? halve (next, width, job) : NULL;

      if (halves)
        g_ptr_array_extend_and_steal (waiting, halves);
      else
        g_array_append_vals (batches, &(KerfShellBatch){ g_steal_pointer (&next), n_cells }, 1);
    }
  g_array_sort (batches, compare_batches);
  return batches;
}
