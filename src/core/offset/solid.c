/* Each batch of shells takes the first of these routes that succeeds:
 *
 *   1. mitring (mitre/), which is quick but counts only if its result can be proved;
 *   2. slabs (slabs.c) that keep the mitred offset where it is proved, and use grids elsewhere;
 *   3. slabs that all use grids, if one grid might pass the memory limit;
 *   4. one grid (gridded.c). */
#include "offset/solid-private.h"

#include "base/number.h"
#include "mesh/builder.h"
#include "offset/field/proof-private.h"
#include "offset/grid/grid-private.h"
#include "offset/mitre/mitred-private.h"

/* The least tolerance, in the part's rounding. This also keeps the grid's coordinates within 20 bits, since
 * its cubes are larger than the tolerance. */
#define LEAST_ROUNDINGS 4

/* With fewer cells than this for each triangle, the grid is about as quick as mitring, and its result is
 * lighter. */
#define CELLS_WORTH_MITRING 10

/* From here on it pays to look where mitring fails, and to keep the grid to those slabs. */
#define MANY_CELLS 4e6

/* One grid is quicker than slabs, but may have this many times the cells expected. */
#define ESTIMATE_MARGIN 2

/* Some 200 MB. */
#define SLAB_CELLS 1.5e6

static KerfMesh *
offset_batch (const KerfShellBatch *batch, double distance, double tolerance, const KerfJob *job,
              GError **error)
{
  gboolean tries_mitring = batch->n_cells > CELLS_WORTH_MITRING * (double) batch->mesh->n_triangles;
  KerfJob rest = kerf_job_stage (job, tries_mitring ? 0.2 : 0, 1);
  KerfMesh *offset = NULL;

  if (tries_mitring)
    {
      KerfField field = kerf_field_make (batch->mesh, distance, tolerance, job);
      KerfJob proposing = kerf_job_stage (job, 0, 0.06), proving = kerf_job_stage (job, 0.06, 0.2);
      g_autoptr (KerfMesh) mitred = kerf_mitred_propose (&field, NULL, &proposing);

      if (mitred && kerf_offset_prove (&field, mitred, NULL, &proving))
        return g_steal_pointer (&mitred);
    }
  if (tries_mitring && !kerf_job_is_cancelled (job) && batch->n_cells > MANY_CELLS)
    offset = kerf_slabs_offset (batch->mesh, distance, tolerance, SLAB_CELLS, TRUE, &rest);
  if (!offset && !kerf_job_is_cancelled (job)
      && !kerf_gridded_check_cells (ESTIMATE_MARGIN * batch->n_cells, NULL))
    offset = kerf_slabs_offset (batch->mesh, distance, tolerance, SLAB_CELLS, FALSE, &rest);
  if (offset || !kerf_job_check (job, error) || !kerf_gridded_check_cells (batch->n_cells, error))
    return offset;
  return kerf_gridded_offset (batch->mesh, distance, tolerance, &rest, error);
}

KerfMesh *
kerf_solid_offset (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job,
                   GError **error)
{
  double least = LEAST_ROUNDINGS * kerf_box_epsilon (kerf_box_grow (mesh->box, MAX (distance, 0)));

  /* No ball that large fits inside, whatever the tolerance. */
  if (2 * -distance > kerf_box_diagonal (mesh->box))
    return kerf_builder_build (&(KerfBuilder){ 0 });
  if (kerf_field_usable_tolerance (distance, tolerance) < least)
    {
      /* Translators: both are lengths in millimetres. */
      g_set_error (
          error, KERF_ERROR, KERF_ERROR_LIMIT,
          _ ("Mesh files cannot store so fine an offset of this part. Use a tolerance of at least %s mm and a distance of at least %s mm."),
          kerf_format_significant (1.05 * least, 2).text, kerf_format_significant (4.2 * least, 2).text);
      return NULL;
    }

  g_autoptr (GArray) batches = kerf_batches_plan (mesh, distance, tolerance, KERF_BATCH_CELLS, job);
  g_autoptr (GPtrArray) offsets = kerf_mesh_array_new ();

  for (guint i = 0; i < batches->len; i++)
    {
      KerfShellBatch *batch = &g_array_index (batches, KerfShellBatch, i);
      KerfJob stage = kerf_job_stage (job, (double) i / batches->len, (i + 1.0) / batches->len);
      KerfMesh *offset =
          kerf_job_check (job, error) ? offset_batch (batch, distance, tolerance, &stage, error) : NULL;

      if (!offset || batches->len == 1)
        return offset;
      g_ptr_array_add (offsets, offset);
      g_clear_pointer (&batch->mesh, kerf_mesh_unref); /* and its trees */
    }
  return kerf_mesh_merge ((const KerfMesh *const *) offsets->pdata, offsets->len);
}

double
kerf_solid_offset_deepest (const KerfMesh *mesh, double tolerance, const KerfJob *job)
{
  double depth = kerf_inscribed_radius (mesh, INFINITY, job);
  double deepest = depth
                   - (KERF_GRID_FINEST_FRACTION + KERF_PRESIMPLIFY_FRACTION)
                         * kerf_field_usable_tolerance (depth, tolerance);
  double unit = deepest > 0 ? pow (10, floor (log10 (deepest)) - 2) : 1;

  return floor (deepest / unit) * unit;
}
