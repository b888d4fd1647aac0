/* A grid is refined around the offset (grid.c), the free space is cut out of each cell (contour.c), and the
 * surface is thinned out again (simplify.c). Each stage keeps it closed, clear of itself and in tolerance. */
#include "offset/solid.h"

#include "mesh/builder.h"
#include "mesh/finish.h"
#include "offset/batches.h"
#include "offset/contour.h"
#include "offset/crumbs.h"
#include "offset/depth.h"
#include "offset/pace.h"
#include "offset/simplify.h"

/* At the peak, with the vertices and triangles that come with it. */
#define BYTES_PER_CELL 130

#define MAX_CELLS (KERF_SOLID_MAX_MEMORY / BYTES_PER_CELL)

/* The least tolerance, in the part's rounding. */
#define LEAST_ROUNDINGS 4

#define MAX_ATTEMPTS 3

/* A part with more triangles than this may be thinned out first, using this share of the tolerance. */
#define MANY_TRIANGLES 8000
#define THINNING_SHARE 0.08

static gboolean
fail_for_memory (GError **error)
{
  /* Translators: %g is a number of gigabytes. */
  return kerf_fail (
      error, KERF_ERROR_LIMIT,
      _ ("This offset would need more than the limit of %g GB of memory. Use a coarser tolerance or a larger distance, or the multi-normal method."),
      KERF_SOLID_MAX_MEMORY / 1e9);
}

static gboolean
check_limits (const KerfMesh *mesh, const GArray *batches, double distance, double tolerance, GError **error)
{
  KerfBox box = kerf_box_grow (mesh->box, MAX (distance, 0));
  double least = LEAST_ROUNDINGS * kerf_box_rounding (box);

  for (guint i = 0; i < batches->len; i++)
    if (g_array_index (batches, KerfBatch, i).n_cells > MAX_CELLS)
      return fail_for_memory (error);

  /* This also keeps the grid's places within 20 bits, since its cubes are larger than the tolerance. */
  if (kerf_field_usable_tolerance (distance, tolerance) < least)
    /* Translators: both are lengths in millimetres. */
    return kerf_fail (
        error, KERF_ERROR_LIMIT,
        _ ("Mesh files cannot store so fine an offset of this part. Use a tolerance of at least %.2g mm and a distance of at least %.2g mm."),
        1.05 * least, 4.2 * least);
  return TRUE;
}

static KerfMesh *
find_contour (const KerfField *field, const KerfJob *job, float **out_errors, GError **error)
{
  KerfJob refining = kerf_job_stage (job, 0, 0.7), cutting = kerf_job_stage (job, 0.7, 1);

  for (guint attempt = 0; attempt < MAX_ATTEMPTS; attempt++)
    {
      g_autoptr (KerfGrid) grid = kerf_grid_new (field, attempt, MAX_CELLS, &refining);
      g_autofree float *errors = NULL;
      g_autoptr (KerfMesh) contour = grid ? kerf_contour (grid, &cutting, &errors) : NULL;

      if (!kerf_job_check (job, error) || (!grid && !fail_for_memory (error)))
        return NULL;
      if (contour->n_open_edges == 0)
        {
          *out_errors = g_steal_pointer (&errors);
          return g_steal_pointer (&contour);
        }
    }
  g_set_error_literal (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                       _ ("The offset did not close. Try a slightly different distance or tolerance."));
  return NULL;
}

static KerfMesh *
offset_field (const KerfField *field, const KerfJob *job, GError **error)
{
  KerfJob contouring = kerf_job_stage (job, 0, 0.5), simplifying = kerf_job_stage (job, 0.5, 1);
  g_autofree float *errors = NULL;
  g_autoptr (KerfMesh) contour = find_contour (field, &contouring, &errors, error);

  if (!contour)
    return NULL;

  g_autofree guint8 *is_dropped = kerf_crumbs_mark (field, contour, &simplifying);
  g_autoptr (KerfMesh) light = kerf_offset_simplify (field, contour, errors, is_dropped, &simplifying);

  if (!kerf_job_check (job, error))
    return NULL;

  g_autoptr (KerfMesh) facing_out = field->inward ? kerf_mesh_reverse (light) : kerf_mesh_ref (light);

  return kerf_mesh_finish (facing_out);
}

/* Whether the triangles are mostly narrower than the finest cells, so that each cell would have to look at
 * many. */
static gboolean
is_dense (const KerfField *field, const KerfJob *job)
{
  const KerfMesh *mesh = field->mesh;
  double spacing = kerf_grid_spacing (field->radius, field->tolerance);
  guint32 n_narrow = 0;

  for (guint32 t = 0; t < mesh->n_triangles && mesh->n_triangles > MANY_TRIANGLES && kerf_goes_on (job, t);
       t++)
    n_narrow += 2 * kerf_vec3_length (kerf_mesh_area_vector (mesh, t))
                < spacing * kerf_box_diagonal (kerf_mesh_triangle_box (mesh, t));
  return n_narrow > mesh->n_triangles / 2;
}

static KerfMesh *
offset_tree (const KerfOrientedTree *tree, double distance, double tolerance, const KerfJob *job,
             GError **error)
{
  KerfField field = kerf_field_make (tree, distance, tolerance);
  KerfJob thinning = kerf_job_stage (job, 0, 0.15), indexing = kerf_job_stage (job, 0.15, 0.2),
          rest = kerf_job_stage (job, 0.2, 1);

  if (!is_dense (&field, job))
    return offset_field (&field, job, error);

  double allowance = THINNING_SHARE * field.tolerance;
  g_autoptr (KerfMesh) thinned = kerf_part_simplify (field.mesh, field.radius, allowance, &thinning);
  g_autoptr (KerfOrientedTree) thinned_tree = thinned ? kerf_oriented_tree_new (thinned, &indexing) : NULL;

  if (!kerf_job_check (job, error))
    return NULL;
  field.mesh = thinned;
  field.tree = thinned_tree;
  field.tolerance -= allowance;
  return offset_field (&field, &rest, error);
}

static KerfMesh *
offset_batches (const GArray *batches, double distance, double tolerance, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) offsets = kerf_mesh_array_new ();

  for (guint i = 0; i < batches->len; i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / batches->len, (i + 1.0) / batches->len);
      KerfJob indexing = kerf_job_stage (&stage, 0, 0.05), rest = kerf_job_stage (&stage, 0.05, 1);
      g_autoptr (KerfOrientedTree) tree =
          kerf_oriented_tree_new (g_array_index (batches, KerfBatch, i).mesh, &indexing);
      KerfMesh *offset =
          kerf_job_check (job, error) ? offset_tree (tree, distance, tolerance, &rest, error) : NULL;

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

  g_autoptr (GArray) batches = kerf_batches_plan (mesh, distance, tolerance, KERF_BATCH_CELLS, job);

  if (!kerf_job_check (job, error) || !check_limits (mesh, batches, distance, tolerance, error))
    return NULL;
  return batches->len == 1 ? offset_tree (tree, distance, tolerance, job, error)
                           : offset_batches (batches, distance, tolerance, job, error);
}

double
kerf_solid_offset_deepest (const KerfOrientedTree *tree, double tolerance, const KerfJob *job)
{
  double depth = kerf_depth_find (tree, INFINITY, job);
  double deepest =
      depth - (KERF_GRID_FINEST_SHARE + THINNING_SHARE) * kerf_field_usable_tolerance (depth, tolerance);
  double unit = deepest > 0 ? pow (10, floor (log10 (deepest)) - 2) : 1;

  return floor (deepest / unit) * unit;
}
