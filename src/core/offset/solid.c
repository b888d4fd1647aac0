/* A grid is refined around the offset (grid.c), the free space is cut out of each cell (contour.c), and the
 * surface is thinned out again (simplify.c). Each stage keeps it closed, clear of itself and in tolerance. */
#include "offset/solid.h"

#include "mesh/builder.h"
#include "mesh/finish.h"
#include "mesh/measure.h"
#include "mesh/shells.h"
#include "offset/contour.h"
#include "offset/depth.h"
#include "offset/simplify.h"

/* At the peak, with the vertices and triangles that come with it. */
#define BYTES_PER_CELL 130

/* For each face of a finest cube that the surface covers. */
#define CELLS_PER_SQUARE 8

/* The least tolerance, in the part's rounding. */
#define LEAST_ROUNDINGS 4

#define MAX_ATTEMPTS 3

/* A part with more triangles than this may be thinned out first, using this share of the tolerance. */
#define MANY_TRIANGLES 8000
#define THINNING_SHARE 0.08

/* The grid is finest over the blends, and in a band along each edge that is bent enough to matter. Inside
 * a wall, cells are no larger than what the offset leaves of it. */
static double
estimate_memory (const KerfMesh *mesh, double distance, double tolerance)
{
  double radius = fabs (distance), spacing = kerf_grid_spacing (radius, MIN (tolerance, radius / 4));
  KerfVec3 size = kerf_box_size (kerf_box_grow (mesh->box, MAX (distance, 0)));
  KerfMeasures measures = kerf_mesh_measure (mesh);
  double bands = 0;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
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
  return MIN (bands, most) / (spacing * spacing) * CELLS_PER_SQUARE * BYTES_PER_CELL;
}

static gboolean
fail_for_memory (GError **error)
{
  /* Translators: %g is a number of gigabytes. */
  return kerf_fail (
      error, KERF_ERROR_LIMIT,
      _("This offset would need more than the limit of %g GB of memory. Use a coarser tolerance or a larger distance, or the multi-normal method."),
         KERF_SOLID_MAX_MEMORY / 1e9);
}

static gboolean
check_limits (const KerfMesh *mesh, double distance, double tolerance, GError **error)
{
  double radius = fabs (distance), used = MIN (tolerance, radius / 4);
  KerfBox box = kerf_box_grow (mesh->box, MAX (distance, 0));
  double least = LEAST_ROUNDINGS * kerf_box_rounding (box);

  if (estimate_memory (mesh, distance, tolerance) > KERF_SOLID_MAX_MEMORY)
    return fail_for_memory (error);

  /* This also keeps the grid's places within 20 bits, since its cubes are larger than the tolerance. */
  if (used < least)
    /* Translators: both are lengths in millimetres. */
    return kerf_fail (
        error, KERF_ERROR_LIMIT,
        _("Mesh files cannot store so fine an offset of this part. Use a tolerance of at least %.2g mm and a distance of at least %.2g mm."),
           1.05 * least, 4.2 * least);
  return TRUE;
}

typedef struct
{
  double volume, area;
  KerfVec3 anchor;
} Lump;

/* Marks the shells that are thinner than the tolerance can tell from nothing. Where all are, it keeps the
 * largest if that is real. */
static guint8 *
find_crumbs (const KerfField *field, const KerfMesh *contour, const KerfJob *job)
{
  guint32 n_lumps, largest = 0, n_crumbs = 0;
  g_autofree guint32 *labels = kerf_mesh_label_shells (contour, &n_lumps);
  g_autofree Lump *lumps = kerf_new0 (Lump, n_lumps);
  g_autofree guint8 *is_crumb = kerf_new (guint8, n_lumps);
  guint8 *is_dropped = kerf_new (guint8, contour->n_triangles);
  double ball = 4.0 / 3 * G_PI * pow (field->tolerance, 3);

  for (guint32 t = 0; t < contour->n_triangles; t++)
    {
      Lump *lump = &lumps[labels[t]];
      KerfVec3 corner = kerf_mesh_corner (contour, t, 0), area = kerf_mesh_area_vector (contour, t);

      if (lump->area == 0)
        lump->anchor = corner;
      lump->volume += kerf_vec3_dot (kerf_vec3_sub (corner, lump->anchor), area) / 3;
      lump->area += kerf_vec3_length (area);
    }
  for (guint32 i = 0; i < n_lumps; i++)
    {
      double volume = fabs (lumps[i].volume);

      is_crumb[i] = volume < ball || (volume < 1000 * ball && 6 * volume < field->tolerance * lumps[i].area);
      n_crumbs += is_crumb[i];
      largest = volume > fabs (lumps[largest].volume) ? i : largest;
    }
  if (n_lumps > 0 && n_crumbs == n_lumps
      && kerf_depth_find (field->tree, INFINITY, job) > field->radius + field->rounding)
    is_crumb[largest] = FALSE;
  for (guint32 t = 0; t < contour->n_triangles; t++)
    is_dropped[t] = is_crumb[labels[t]];
  return is_dropped;
}

static KerfMesh *
find_contour (const KerfField *field, const KerfJob *job, float **out_errors, GError **error)
{
  KerfJob refining = kerf_job_stage (job, 0, 0.7), cutting = kerf_job_stage (job, 0.7, 1);

  for (guint attempt = 0; attempt < MAX_ATTEMPTS; attempt++)
    {
      g_autoptr (KerfGrid) grid =
          kerf_grid_new (field, attempt, KERF_SOLID_MAX_MEMORY / BYTES_PER_CELL, &refining);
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
                       _("The offset did not close. Try a slightly different distance or tolerance."));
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

  g_autofree guint8 *is_dropped = find_crumbs (field, contour, &simplifying);
  g_autoptr (KerfMesh) light = kerf_offset_simplify (field, contour, errors, is_dropped, &simplifying);

  if (!kerf_job_check (job, error))
    return NULL;

  g_autoptr (KerfMesh) facing_out = field->inward ? kerf_mesh_reverse (light) : kerf_mesh_ref (light);

  return kerf_mesh_finish (facing_out);
}

/* Whether the triangles are mostly narrower than the finest cells, so that each cell would have to look at
 * many. */
static gboolean
is_dense (const KerfField *field)
{
  const KerfMesh *mesh = field->mesh;
  double spacing = kerf_grid_spacing (field->radius, field->tolerance);
  guint32 n_narrow = 0;

  for (guint32 t = 0; t < mesh->n_triangles && mesh->n_triangles > MANY_TRIANGLES; t++)
    n_narrow += 2 * kerf_vec3_length (kerf_mesh_area_vector (mesh, t))
                < spacing * kerf_box_diagonal (kerf_mesh_triangle_box (mesh, t));
  return n_narrow > mesh->n_triangles / 2;
}

KerfMesh *
kerf_solid_offset (const KerfOrientedTree *tree, double distance, double tolerance, const KerfJob *job,
                   GError **error)
{
  KerfField field = kerf_field_make (tree, distance, tolerance);
  KerfJob thinning = kerf_job_stage (job, 0, 0.15), indexing = kerf_job_stage (job, 0.15, 0.2),
          rest = kerf_job_stage (job, 0.2, 1);

  /* No ball that large fits inside, whatever the tolerance. */
  if (2 * -distance > kerf_box_diagonal (field.mesh->box))
    return kerf_builder_finish (&(KerfBuilder){ 0 });
  if (!check_limits (field.mesh, distance, tolerance, error))
    return NULL;
  if (!is_dense (&field))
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

double
kerf_solid_offset_deepest (const KerfOrientedTree *tree, double tolerance, const KerfJob *job)
{
  double depth = kerf_depth_find (tree, INFINITY, job);
  double deepest = depth - (KERF_GRID_FINEST_SHARE + THINNING_SHARE) * MIN (tolerance, depth / 4);
  double unit = deepest > 0 ? pow (10, floor (log10 (deepest)) - 2) : 1;

  return floor (deepest / unit) * unit;
}
