/* A grid is refined around the offset (grid.c), the free space is cut out of each cell (contour.c), and the
 * surface is simplified (simplify.c). Each stage keeps it closed, clear of itself and in tolerance. */
#include "offset/solid-private.h"

#include "mesh/float32.h"
#include "mesh/measure.h"
#include "offset/grid/grid-private.h"
#include "offset/simplify/simplify-private.h"
#include "query/shells.h"

/* At the peak, with the vertices and triangles that come with it. */
#define BYTES_PER_CELL 130

#define MAX_CELLS (KERF_SOLID_MAX_MEMORY / BYTES_PER_CELL)

/* For each face of a finest cube that the surface covers. */
#define CELLS_PER_SQUARE 8

/* Of kerf_box_epsilon(): about how far float32 moves a corner. That alone makes slivers look bent. */
#define USUAL_ROUNDING (1.0 / 64)

#define MAX_ATTEMPTS 3

/* A part with more triangles than this may be simplified first. */
#define MANY_TRIANGLES 8000

/* The most by which moving its corners by @rounding turns @triangle about a side of @length. */
static inline double
rounding_angle (const KerfMesh *mesh, guint32 triangle, double length, double rounding)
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
          double noise = rounding_angle (mesh, t, length, rounding)
                         + rounding_angle (mesh, mesh->twins[edge] / 3, length, rounding);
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

gboolean
kerf_gridded_check_cells (double n_cells, GError **error)
{
  /* Translators: %g is a number of gigabytes. */
  return n_cells <= MAX_CELLS
         || kerf_fail (
             error, KERF_ERROR_LIMIT,
             _ ("This offset would need more than the limit of %g GB of memory. Use a coarser tolerance or a larger distance, or the multi-normal method."),
             KERF_SOLID_MAX_MEMORY / 1e9);
}

static KerfMesh *
find_contour (const KerfField *field, const KerfJob *job, float **out_errors, GError **error)
{
  KerfJob refining = kerf_job_stage (job, 0, 0.7), cutting = kerf_job_stage (job, 0.7, 1);

  for (guint attempt = 0; attempt < MAX_ATTEMPTS; attempt++)
    {
      g_autoptr (KerfGrid) grid = kerf_grid_new (field, attempt, MAX_CELLS, &refining);
      g_autofree float *errors = NULL;
      g_autoptr (KerfMesh) contour = grid ? kerf_grid_contour (grid, &cutting, &errors) : NULL;

      if (!kerf_job_check (job, error) || (!grid && !kerf_gridded_check_cells (INFINITY, error)))
        return NULL;
      g_assert (contour != NULL);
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

/* For each triangle of @contour, whether its shell is too small or too thin for the tolerance to tell it from
 * nothing. Where all are, it spares the largest if the true offset is not empty. */
static guint8 *
mark_negligible_shells (const KerfField *field, const KerfMesh *contour, const KerfJob *job)
{
  guint32 n_shells, largest = 0, n_negligible = 0;
  g_autofree guint32 *labels = kerf_mesh_label_shells (contour, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (contour, labels, n_shells, job);
  g_autofree guint8 *is_negligible = kerf_new (guint8, n_shells);
  guint8 *marks = kerf_new (guint8, contour->n_triangles);
  double ball = 4.0 / 3 * G_PI * pow (field->tolerance, 3);

  for (guint32 i = 0; i < n_shells; i++)
    {
      double volume = fabs (shells[i].volume);

      is_negligible[i] =
          volume < ball || (volume < 1000 * ball && 6 * volume < field->tolerance * shells[i].area);
      n_negligible += is_negligible[i];
      largest = volume > fabs (shells[largest].volume) ? i : largest;
    }
  if (n_shells > 0 && n_negligible == n_shells
      && kerf_inscribed_radius (field->mesh, INFINITY, job) > field->radius + field->rounding)
    is_negligible[largest] = FALSE;
  for (guint32 t = 0; t < contour->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    marks[t] = is_negligible[labels[t]];
  return marks;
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
kerf_gridded_offset (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job,
                     GError **error)
{
  KerfField field = kerf_field_make (mesh, distance, tolerance, job);
  KerfJob preparing = kerf_job_stage (job, 0, 0.15), indexing = kerf_job_stage (job, 0.15, 0.2);
  double allowance = KERF_PRESIMPLIFY_FRACTION * field.tolerance;
  g_autoptr (KerfMesh) coarser =
      is_dense (&field, job) ? kerf_part_simplify (mesh, field.radius, allowance, &preparing) : NULL;

  if (coarser)
    {
      field.mesh = coarser;
      field.tree = kerf_mesh_get_oriented_tree (coarser, &indexing);
      field.tolerance -= allowance;
    }

  KerfJob contouring = kerf_job_stage (job, coarser ? 0.2 : 0, 0.55),
          simplifying = kerf_job_stage (job, 0.55, 1);
  g_autofree float *errors = NULL;
  g_autoptr (KerfMesh) contour =
      kerf_job_check (job, error) ? find_contour (&field, &contouring, &errors, error) : NULL;

  if (!contour)
    return NULL;
  kerf_validate (kerf_mesh_is_valid (contour));

  g_autofree guint8 *is_dropped = mark_negligible_shells (&field, contour, &simplifying);
  g_autoptr (KerfMesh) simplified = kerf_offset_simplify (&field, contour, errors, is_dropped, &simplifying);

  if (!kerf_job_check (job, error))
    return NULL;

  g_autoptr (KerfMesh) facing_out =
      field.inward ? kerf_mesh_reverse (simplified) : kerf_mesh_ref (simplified);

  return kerf_mesh_round_to_float32 (facing_out, job);
}
