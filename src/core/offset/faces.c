#include "offset/faces.h"

#include "base/sets.h"
#include "offset/pace.h"

/* Neighbours that are level within rounding can still add up to a curve; a face's area vectors must not. */
#define FLATNESS (1 - 1e-6)

typedef struct
{
  KerfVec3 shadow;
  double area, perimeter;
} Face;

/* Whether the triangle across @edge lies in the plane of the edge's own triangle. */
static gboolean
continues_plane (const KerfMesh *mesh, guint32 edge, double rounding)
{
  KerfVec3 normal = kerf_mesh_area_vector (mesh, edge / 3);
  KerfVec3 apex = mesh->vertices[mesh->corners[kerf_edge_previous (mesh->twins[edge])]];
  double height = kerf_vec3_dot (normal, kerf_vec3_sub (apex, mesh->vertices[mesh->corners[edge]]));

  /* Only the larger of the two is trusted, since a sliver lies in almost any plane. */
  KerfVec3 other = kerf_mesh_area_vector (mesh, mesh->twins[edge] / 3);
  double squared = kerf_vec3_dot (normal, normal), other_squared = kerf_vec3_dot (other, other);

  return squared >= other_squared && height * height <= rounding * rounding * squared
         && kerf_vec3_dot (normal, other) > 0.999 * sqrt (squared * other_squared);
}

guint8 *
kerf_faces_mark (const KerfMesh *mesh, double width, const KerfJob *job)
{
  g_autofree guint32 *numbers = kerf_sets_new (mesh->n_triangles);
  g_autofree guint8 *marks = kerf_new (guint8, mesh->n_triangles);
  double rounding = kerf_box_rounding (mesh->box);
  gboolean has_any = FALSE;

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles && kerf_goes_on (job, edge); edge++)
    if (continues_plane (mesh, edge, rounding))
      kerf_sets_join (numbers, edge / 3, mesh->twins[edge] / 3);

  guint32 n_faces = kerf_sets_number (numbers, mesh->n_triangles);
  g_autofree Face *faces = kerf_new0 (Face, n_faces);

  for (guint32 t = 0; t < mesh->n_triangles && kerf_goes_on (job, t); t++)
    {
      Face *face = &faces[numbers[t]];
      KerfVec3 area = kerf_mesh_area_vector (mesh, t);

      face->shadow = kerf_vec3_add (face->shadow, area);
      face->area += kerf_vec3_length (area);
      for (guint32 k = 0; k < 3; k++)
        if (numbers[mesh->twins[3 * t + k] / 3] != numbers[t])
          face->perimeter +=
              kerf_vec3_distance (kerf_mesh_corner (mesh, t, k), kerf_mesh_corner (mesh, t, (k + 1) % 3));
    }
  for (guint32 t = 0; t < mesh->n_triangles && kerf_goes_on (job, t); t++)
    {
      const Face *face = &faces[numbers[t]];

      marks[t] =
          2 * face->area > width * face->perimeter && kerf_vec3_length (face->shadow) > FLATNESS * face->area;
      has_any |= marks[t];
    }
  return has_any && !kerf_job_is_cancelled (job) ? g_steal_pointer (&marks) : NULL;
}
