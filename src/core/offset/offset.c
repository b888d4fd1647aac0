#include "offset/offset.h"

#include "base/number.h"
#include "mesh/builder.h"
#include "mesh/float32.h"
#include "offset/field/field-private.h"
#include "offset/solid-private.h"
#include "solid/solid.h"

/* A length that is a round number but for the error of log10(), or of float32, stays that number. */
#define EXPONENT_EPSILON 1e-9
#define DIGIT_EPSILON 1e-6

/* Millimetres: the least distance that a panel shows. */
#define MIN_DEFAULT_DISTANCE 1e-3

const KerfChoice kerf_offset_methods[] = {
  [KERF_OFFSET_SOLID] = { "solid", N_ ("Solid") },
  [KERF_OFFSET_MULTI_NORMAL] = { "multi-normal", N_ ("Multi-normal") },
  [KERF_OFFSET_FACE] = { "face", N_ ("Face") },
  [KERF_OFFSET_VERTEX] = { "vertex", N_ ("Vertex") },
  { 0 },
};

// clang-format off
const KerfParam kerf_offset_params[] = {
  KERF_LENGTH (KerfOffsetOptions, distance, N_("Distance"), N_("How far to move the surface: outward, or inward when negative"),
               .flags = KERF_PARAM_REQUIRED | KERF_PARAM_NOT_ZERO, .min = -KERF_OFFSET_MAX_DISTANCE, .max = KERF_OFFSET_MAX_DISTANCE, .step = 0.5, .digits = 3),
  KERF_LENGTH (KerfOffsetOptions, tolerance, N_("Tolerance"), N_("How far the surface may stray from the distance"),
               .flags = KERF_PARAM_AUTO, .max = INFINITY, .step = 0.01, .digits = 3),
  KERF_CHOICE (KerfOffsetOptions, method, kerf_offset_methods, N_("Method"),
               N_("Solid gives the true offset. The others move each vertex along its normals: quick, but they overlap in concave places.")),
  { 0 },
};
// clang-format on

double
kerf_round_length (double length)
{
  double unit = pow (10, floor (log10 (length) + EXPONENT_EPSILON)), leading = length / unit + DIGIT_EPSILON;

  return unit * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1);
}

KerfOffsetOptions
kerf_offset_options_default (KerfBox box)
{
  return (KerfOffsetOptions){ .distance = kerf_round_length (
                                  MAX (kerf_box_diagonal (box) / 40, MIN_DEFAULT_DISTANCE)) };
}

double
kerf_offset_default_tolerance (KerfBox box, double distance)
{
  double radius = fabs (distance), size = kerf_box_diagonal (box) + 2 * MAX (distance, 0);

  /* A twentieth of the distance, but no finer than machines build, and no coarser than they show. */
  double usual = CLAMP (radius / 20, 0.02, kerf_round_length (MAX (0.1, size / 2000)));

  return MIN (usual, radius / 10);
}

static gboolean
fail_for_nothing_left (const KerfOffset *offset, double distance, const KerfJob *job, GError **error)
{
  double deepest = kerf_solid_offset_deepest (offset->source, offset->tolerance, job);

  /* Translators: both are lengths in millimetres. */
  return kerf_job_check (job, error)
         && kerf_fail (
             error, KERF_ERROR_IMPOSSIBLE,
             _ ("An inward offset of %s mm leaves nothing of the part. The largest that works is %s mm."),
             kerf_format_significant (-distance, 6).text, kerf_format_significant (deepest, 6).text);
}

static gboolean
build_surface (KerfOffset *offset, KerfOffsetMethod method, double distance, const KerfJob *job,
               GError **error)
{
  static const KerfNormalsMethod methods[] = { [KERF_OFFSET_MULTI_NORMAL] = KERF_NORMALS_MULTIPLE,
                                               [KERF_OFFSET_FACE] = KERF_NORMALS_FACE,
                                               [KERF_OFFSET_VERTEX] = KERF_NORMALS_VERTEX };

  if (method == KERF_OFFSET_SOLID)
    {
      offset->mesh = kerf_solid_offset (offset->source, distance, offset->tolerance, job, error);
      return offset->mesh
             && (offset->mesh->n_triangles > 0 || fail_for_nothing_left (offset, distance, job, error));
    }

  /* The other methods would turn the part inside out instead of letting it vanish. */
  if (distance < 0 && kerf_inscribed_radius (offset->source, -distance, job) <= -distance)
    return fail_for_nothing_left (offset, distance, job, error);
  offset->normals =
      kerf_normals_offset (offset->source, methods[method], distance, offset->tolerance, job, error);
  offset->mesh = offset->normals ? kerf_mesh_round_to_float32 (offset->normals->mesh, job) : NULL;
  return offset->mesh != NULL;
}

KerfOffset *
kerf_offset_new (const KerfMesh *mesh, const KerfOffsetOptions *options, const KerfJob *job, GError **error)
{
  gboolean is_solid = options->method == KERF_OFFSET_SOLID;
  KerfJob uniting = kerf_job_stage (job, 0, 0.02), indexing = kerf_job_stage (job, 0.02, 0.05),
          building = kerf_job_stage (job, 0.05, is_solid ? 0.95 : 0.4);
  KerfJob measuring = kerf_job_stage (job, is_solid ? 0.95 : 0.4, 1);
  g_autoptr (KerfOffset) offset = g_new0 (KerfOffset, 1);

  if (!kerf_params_check (kerf_offset_params, options, error))
    return NULL;
  if (!kerf_mesh_is_closed (mesh))
    {
      g_set_error_literal (error, KERF_ERROR, KERF_ERROR_NOT_SOLID,
                           _ ("The part is an open surface, so it has no inside and outside to offset."));
      return NULL;
    }
  offset->source = is_solid && options->distance < 0 ? kerf_solid_mend (mesh, NULL, NULL, &uniting, error)
                                                     : kerf_mesh_ref (mesh);
  offset->tolerance = options->tolerance > 0 ? options->tolerance
                                             : kerf_offset_default_tolerance (mesh->box, options->distance);
  if (offset->source == NULL)
    return NULL;
  kerf_mesh_get_oriented_tree (offset->source, &indexing);
  if (!kerf_job_check (job, error)
      || !build_surface (offset, options->method, options->distance, &building, error))
    return NULL;
  kerf_validate (kerf_mesh_is_valid (offset->mesh));
  offset->deviation = kerf_deviation_measure (offset->source, offset->mesh, options->distance, &measuring);
  return kerf_job_check (job, error) ? g_steal_pointer (&offset) : NULL;
}

void
kerf_offset_free (KerfOffset *offset)
{
  g_clear_pointer (&offset->source, kerf_mesh_unref);
  g_clear_pointer (&offset->mesh, kerf_mesh_unref);
  g_clear_pointer (&offset->normals, kerf_normals_offset_free);
  g_free (offset);
}

KerfMesh *
kerf_offset_draft (const KerfMesh *mesh, double distance, const KerfJob *job, GError **error)
{
  double radius = fabs (distance);
  g_autoptr (KerfNormalsOffset) moved =
      kerf_normals_offset (mesh, KERF_NORMALS_MULTIPLE, distance, radius / 8, job, error);
  const KerfBvh *bvh = moved ? kerf_mesh_get_bvh (mesh, job) : NULL;
  g_auto (KerfBuilder) builder = { 0 };
  KerfHit hit;

  if (!moved || !kerf_job_check (job, error))
    return NULL;
  for (guint32 v = 0; v < moved->mesh->n_vertices; v++)
    kerf_builder_add_vertex (&builder, moved->mesh->vertices[v]);

  /* Triangles that have run into another wall are left out. */
  for (guint32 t = 0; t < moved->mesh->n_triangles && !kerf_job_is_cancelled (job); t++)
    {
      const guint32 *corners = &moved->mesh->corners[3 * t];
      KerfVec3 centre = kerf_mesh_triangle_centre (moved->mesh, t);

      if (!kerf_bvh_nearest (bvh, centre, 0.6 * radius, &hit)
          && (distance > 0 || kerf_bvh_winding (bvh, centre) != 0))
        kerf_builder_add_triangle (&builder, corners[0], corners[1], corners[2]);
    }
  return kerf_job_check (job, error) ? kerf_builder_build (&builder) : NULL;
}
