/* There are two routes. The mitred one (mitred.h) is quick, but counts only if its result can be proved. The
 * grid (gridded.h) takes whatever is left, a few shells at a time. A large part may take either route in each
 * of several slabs (slabs.h). */
#include "offset/solid-private.h"

#include "base/number.h"
#include "mesh/builder.h"
#include "offset/batches-private.h"
#include "offset/field/depth-private.h"
#include "offset/field/proof-private.h"
#include "offset/grid/grid-private.h"
#include "offset/gridded-private.h"
#include "offset/mitre/mitred-private.h"
#include "offset/slabs-private.h"

/* The least tolerance, in the part's rounding. */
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

/* This also keeps the grid's places within 20 bits, since its cubes are larger than the tolerance. */
static gboolean
check_fineness (const KerfMesh *mesh, double distance, double tolerance, GError **error)
{
  double least = LEAST_ROUNDINGS * kerf_box_epsilon (kerf_box_grow (mesh->box, MAX (distance, 0)));

  if (kerf_field_usable_tolerance (distance, tolerance) < least)
    /* Translators: both are lengths in millimetres. */
    return kerf_fail (
        error, KERF_ERROR_LIMIT,
        _ ("Mesh files cannot store so fine an offset of this part. Use a tolerance of at least %s mm and a distance of at least %s mm."),
        kerf_format_significant (1.05 * least, 2).text, kerf_format_significant (4.2 * least, 2).text);
  return TRUE;
}

static gboolean
is_worth_mitring (const KerfShellBatch *batch)
{
  return batch->n_cells > CELLS_WORTH_MITRING * (double) batch->mesh->n_triangles;
}

/* Returns NULL unless the result is proved. */
static KerfMesh *
mitre (const KerfOrientedTree *tree, double distance, double tolerance, const KerfJob *job)
{
  KerfField field = kerf_field_make (tree, distance, tolerance);
  KerfJob proposing = kerf_job_stage (job, 0, 0.3), proving = kerf_job_stage (job, 0.3, 1);
  g_autoptr (KerfMesh) offset = kerf_mitred_propose (&field, NULL, &proposing);

  return offset && kerf_offset_prove (&field, offset, &proving) ? g_steal_pointer (&offset) : NULL;
}

static KerfMesh *
offset_indexed (const KerfShellBatch *batch, const KerfOrientedTree *tree, double distance, double tolerance,
                const KerfJob *job, GError **error)
{
  double mitring_share = is_worth_mitring (batch) ? 0.2 : 0;
  KerfJob mitring = kerf_job_stage (job, 0, mitring_share), rest = kerf_job_stage (job, mitring_share, 1);
  KerfMesh *offset = is_worth_mitring (batch) ? mitre (tree, distance, tolerance, &mitring) : NULL;

  if (!offset && !kerf_job_is_cancelled (job) && batch->n_cells > MANY_CELLS && is_worth_mitring (batch))
    offset = kerf_slabs_mitre (tree, distance, tolerance, SLAB_CELLS, &rest);
  if (!offset && !kerf_job_is_cancelled (job)
      && !kerf_gridded_check_cells (ESTIMATE_MARGIN * batch->n_cells, NULL))
    offset = kerf_slabs_grid (tree, distance, tolerance, SLAB_CELLS, &rest);
  if (offset || !kerf_job_check (job, error) || !kerf_gridded_check_cells (batch->n_cells, error))
    return offset;
  return kerf_gridded_offset (tree, distance, tolerance, &rest, error);
}

static KerfMesh *
offset_batch (const KerfShellBatch *batch, double distance, double tolerance, const KerfJob *job,
              GError **error)
{
  KerfJob indexing = kerf_job_stage (job, 0, 0.05), rest = kerf_job_stage (job, 0.05, 1);
  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (batch->mesh, &indexing);

  return kerf_job_check (job, error) ? offset_indexed (batch, tree, distance, tolerance, &rest, error) : NULL;
}

static KerfMesh *
offset_batches (const GArray *batches, double distance, double tolerance, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) offsets = kerf_mesh_array_new ();

  for (guint i = 0; i < batches->len; i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / batches->len, (i + 1.0) / batches->len);
      KerfMesh *offset =
          offset_batch (&g_array_index (batches, KerfShellBatch, i), distance, tolerance, &stage, error);

      if (!offset)
        return NULL;
      g_ptr_array_add (offsets, offset);
    }
  return kerf_mesh_merge ((const KerfMesh *const *) offsets->pdata, offsets->len);
}

KerfMesh *
kerf_solid_offset (const KerfOrientedTree *tree, double distance, double tolerance, const KerfJob *job,
                   GError **error)
{
  const KerfMesh *mesh = kerf_bvh_get_mesh (kerf_oriented_tree_get_bvh (tree));

  /* No ball that large fits inside, whatever the tolerance. */
  if (2 * -distance > kerf_box_diagonal (mesh->box))
    return kerf_builder_finish (&(KerfBuilder){ 0 });
  if (!check_fineness (mesh, distance, tolerance, error))
    return NULL;

  g_autoptr (GArray) batches = kerf_batches_plan (mesh, distance, tolerance, KERF_BATCH_CELLS, job);

  if (!kerf_job_check (job, error))
    return NULL;
  return batches->len > 1 ? offset_batches (batches, distance, tolerance, job, error)
                          : offset_indexed (&g_array_index (batches, KerfShellBatch, 0), tree, distance,
                                            tolerance, job, error);
}

double
kerf_solid_offset_deepest (const KerfOrientedTree *tree, double tolerance, const KerfJob *job)
{
  double depth = kerf_depth_find (tree, INFINITY, job);
  double deepest =
      depth - (KERF_GRID_FINEST_SHARE + KERF_THINNING_SHARE) * kerf_field_usable_tolerance (depth, tolerance);
  double unit = deepest > 0 ? pow (10, floor (log10 (deepest)) - 2) : 1;

  return floor (deepest / unit) * unit;
}
