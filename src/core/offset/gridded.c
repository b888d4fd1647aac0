/* A grid is refined around the offset (grid.c), the free space is cut out of each cell (contour.c), and the
 * surface is thinned out again (simplify.c). Each stage keeps it closed, clear of itself and in tolerance. */
#include "offset/gridded-private.h"

#include "mesh/finish.h"
#include "mesh/measure.h"
#include "offset/grid/contour-private.h"
#include "offset/grid/crumbs-private.h"
#include "offset/simplify/simplify-private.h"
#include "offset/solid-private.h"

/* At the peak, with the vertices and triangles that come with it. */
#define BYTES_PER_CELL 130

#define MAX_CELLS (KERF_SOLID_MAX_MEMORY / BYTES_PER_CELL)

/* For each face of a finest cube that the surface covers. */
#define CELLS_PER_SQUARE 8

/* Of kerf_box_epsilon(): about how far float32 moves a corner. That alone makes slivers look bent. */
#define USUAL_ROUNDING (1.0 / 64)

#define MAX_ATTEMPTS 3

/* A part with more triangles than this may be thinned out first. */
#define MANY_TRIANGLES 8000

/* The most by which moving its corners by @rounding turns @triangle about a side of @length. */
static inline double
wobble (const KerfMesh *mesh, guint32 triangle, double length, double rounding)
{
  return rounding * length / MAX (2 * kerf_vec3_length (kerf_mesh_area_vector (mesh, triangle)), G_MINFLOAT);
}

/* The grid is finest over the blends, and in a band along each edge that is bent enough to matter. Inside
 * a wall, cells are no larger than what the offset leaves of it. */
double
kerf_gridded_estimate_cells (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job)
{
  double radius = fabs (distance),
         spacing = kerf_grid_spacing (radius, kerf_field_usable_tolerance (distance, tolerance));
  KerfVec3 size = kerf_box_size (kerf_box_grow (mesh->box, MAX (distance, 0)));
  KerfMeasures measures = kerf_mesh_measure (mesh);
  double bands = 0, rounding = USUAL_ROUNDING * kerf_box_epsilon (mesh->box);

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfVec3 normal = kerf_mesh_normal (mesh, t);

      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        {
          if (mesh->twins[edge] > edge)
            continue;

          KerfVec3 along = kerf_mesh_edge_vector (mesh, edge);
          KerfVec3 other = kerf_mesh_normal (mesh, mesh->twins[edge] / 3);
          double length = kerf_vec3_length (along);
          double noise =
              wobble (mesh, t, length, rounding) + wobble (mesh, mesh->twins[edge] / 3, length, rounding);
          double bend = MAX (kerf_vec3_distance (normal, other) - noise, 0);
          gboolean opens = (kerf_vec3_dot (kerf_vec3_cross (normal, other), along) > 0) == (distance > 0);

          bands += length * bend * (opens ? radius + 2 * spacing : 6 * spacing);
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

static gboolean
fail_for_memory (GError **error)
{
  /* Translators: %g is a number of gigabytes. */
  return kerf_fail (
      error, KERF_ERROR_LIMIT,
      _ ("This offset would need more than the limit of %g GB of memory. Use a coarser tolerance or a larger distance, or the multi-normal method."),
      KERF_SOLID_MAX_MEMORY / 1e9);
}

gboolean
kerf_gridded_check_cells (double n_cells, GError **error)
{
  return n_cells <= MAX_CELLS || fail_for_memory (error);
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

  return kerf_mesh_round_to_float32 (facing_out, job);
}

/* Whether the triangles are mostly narrower than the finest cells, so that each cell would have to look at
 * many. */
static gboolean
is_dense (const KerfField *field, const KerfJob *job)
{
  const KerfMesh *mesh = field->mesh;
  double spacing = kerf_grid_spacing (field->radius, field->tolerance);
  guint32 n_narrow = 0;

  for (guint32 t = 0;
       t < mesh->n_triangles && mesh->n_triangles > MANY_TRIANGLES && !kerf_job_is_cancelled_at (job, t); t++)
    n_narrow += 2 * kerf_vec3_length (kerf_mesh_area_vector (mesh, t))
                < spacing * kerf_box_diagonal (kerf_mesh_triangle_box (mesh, t));
  return n_narrow > mesh->n_triangles / 2;
}

KerfMesh *
kerf_gridded_offset (const KerfOrientedTree *tree, double distance, double tolerance, const KerfJob *job,
                     GError **error)
{
  KerfField field = kerf_field_make (tree, distance, tolerance);
  KerfJob thinning = kerf_job_stage (job, 0, 0.15), indexing = kerf_job_stage (job, 0.15, 0.2),
          rest = kerf_job_stage (job, 0.2, 1);

  if (!is_dense (&field, job))
    return offset_field (&field, job, error);

  double allowance = KERF_THINNING_SHARE * field.tolerance;
  g_autoptr (KerfMesh) thinned = kerf_part_simplify (field.mesh, field.radius, allowance, &thinning);
  g_autoptr (KerfOrientedTree) thinned_tree = thinned ? kerf_oriented_tree_new (thinned, &indexing) : NULL;

  if (!kerf_job_check (job, error))
    return NULL;
  field.mesh = thinned;
  field.tree = thinned_tree;
  field.tolerance -= allowance;
  return offset_field (&field, &rest, error);
}
