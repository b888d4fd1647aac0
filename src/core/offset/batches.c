/* The grid takes far more memory than the part or its offset, so shells whose offsets cannot meet are taken a
 * few at a time. */
#include "offset/solid-private.h"

#include "base/compare.h"
#include "offset/field/field-private.h"
#include "query/shells.h"

#include <stdlib.h>

typedef struct
{
  int axis;
  double at;
  guint32 n_fewer; /* the shells on its emptier side */
} Gap;

/* Of the gaps of at least @width, the one that divides @shells most evenly. */
static Gap
find_gap (const KerfShell *shells, guint32 count, double width, const KerfJob *job)
{
  g_autofree double *starts = kerf_new (double, count);
  g_autofree double *ends = kerf_new (double, count);
  Gap best = { 0 };

  for (int axis = 0; axis < 3 && !kerf_job_is_cancelled (job); axis++)
    {
      for (guint32 i = 0; i < count; i++)
        {
          starts[i] = shells[i].box.min.at[axis];
          ends[i] = shells[i].box.max.at[axis];
        }
      qsort (starts, count, sizeof (double), kerf_compare_doubles);
      qsort (ends, count, sizeof (double), kerf_compare_doubles);

      /* There is a gap where i shells have ended before the next one starts. */
      for (guint32 i = 1; i < count; i++)
        if (starts[i] - ends[i - 1] >= width && MIN (i, count - i) > best.n_fewer)
          best = (Gap){ .axis = axis, .at = starts[i], .n_fewer = MIN (i, count - i) };
    }
  return best;
}

static void
clear_batch (gpointer batch)
{
  g_clear_pointer (&((KerfShellBatch *) batch)->mesh, kerf_mesh_unref);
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
      guint32 n_shells = 0;
      g_autofree guint32 *labels = n_cells > enough_cells && !kerf_job_is_cancelled (job)
                                       ? kerf_mesh_label_shells (next, job, &n_shells)
                                       : NULL;
      g_autofree KerfShell *shells = labels ? kerf_mesh_measure_shells (next, labels, n_shells, job) : NULL;
      Gap gap = shells ? find_gap (shells, n_shells, width, job) : (Gap){ 0 };

      if (gap.n_fewer == 0 || kerf_job_is_cancelled (job))
        {
          g_array_append_vals (batches,
                               &(KerfShellBatch){ .mesh = g_steal_pointer (&next), .n_cells = n_cells }, 1);
          continue;
        }
      for (guint32 t = 0; t < next->n_triangles; t++)
        labels[t] = shells[labels[t]].box.min.at[gap.axis] >= gap.at;
      g_ptr_array_extend_and_steal (waiting, kerf_mesh_partition (next, labels, 2));
    }
  g_array_sort (batches, compare_batches);
  return batches;
}
