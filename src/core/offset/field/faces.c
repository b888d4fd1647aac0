#include "offset/field/faces-private.h"

#include "base/sets.h"
#include "query/geometry-private.h"

/* Neighbours that are coplanar within rounding can still add up to a curve; a face's area vectors must not.
 */
#define FLATNESS (1 - 1e-6)

/* 2.6°. A sliver lies within rounding of almost any plane, so its normal must agree as well. */
#define COPLANAR_COSINE 0.999

typedef struct
{
  KerfVec3 area_vector;
  double area, perimeter;
} Patch;

/* Whether the triangle across @edge lies in the plane of the edge's own triangle. */
static gboolean
continues_plane (const KerfMesh *mesh, guint32 edge, double rounding)
{
  KerfVec3 normal = kerf_mesh_area_vector (mesh, edge / 3);
  KerfVec3 apex = mesh->vertices[mesh->corners[kerf_edge_previous (mesh->twins[edge])]];
  double height = kerf_vec3_dot (normal, kerf_vec3_sub (apex, mesh->vertices[mesh->corners[edge]]));

  /* Only the larger of the two has a plane that can be trusted. */
  KerfVec3 other = kerf_mesh_area_vector (mesh, mesh->twins[edge] / 3);
  double squared = kerf_vec3_dot (normal, normal), other_squared = kerf_vec3_dot (other, other);

  return squared >= other_squared && height * height <= rounding * rounding * squared
         && kerf_vec3_dot (normal, other) > COPLANAR_COSINE * sqrt (squared * other_squared);
}

/* The sets of triangles that are coplanar with their neighbours. */
static guint32 *
join_coplanar (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 *sets = kerf_sets_new (mesh->n_triangles);
  g_autofree guint8 *is_joined = kerf_new0 (guint8, mesh->n_triangles);
  double rounding = kerf_box_epsilon (mesh->box);

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles && !kerf_job_is_cancelled_at (job, edge); edge++)
    if (continues_plane (mesh, edge, rounding))
      {
        kerf_sets_join (sets, edge / 3, mesh->twins[edge] / 3);
        is_joined[edge / 3] = is_joined[mesh->twins[edge] / 3] = TRUE;
      }

  /* A triangle with no width has no plane of its own. */
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      guint32 edge = is_joined[t] ? KERF_NONE : kerf_mesh_longest_edge (mesh, t);

      if (edge != KERF_NONE
          && 2 * kerf_vec3_length (kerf_mesh_area_vector (mesh, t))
                 <= rounding * kerf_vec3_length (kerf_mesh_edge_vector (mesh, edge)))
        kerf_sets_join (sets, t, mesh->twins[edge] / 3);
    }
  return sets;
}

KerfFaces *
kerf_faces_new (const KerfMesh *mesh, const KerfJob *job)
{
  g_autoptr (KerfFaces) faces = g_new0 (KerfFaces, 1);
  guint32 *numbers = faces->numbers = join_coplanar (mesh, job);
  guint32 n_patches = kerf_sets_number (numbers, mesh->n_triangles);
  g_autofree Patch *patches = kerf_new0 (Patch, n_patches);
  g_autofree guint32 *faces_of_patches = kerf_new_indices (n_patches);

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      Patch *patch = &patches[numbers[t]];
      KerfVec3 area = kerf_mesh_area_vector (mesh, t);

      patch->area_vector = kerf_vec3_add (patch->area_vector, area);
      patch->area += kerf_vec3_length (area);
      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        if (numbers[mesh->twins[edge] / 3] != numbers[t])
          patch->perimeter += kerf_vec3_length (kerf_mesh_edge_vector (mesh, edge));
    }
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      const Patch *patch = &patches[numbers[t]];
      guint32 *face = &faces_of_patches[numbers[t]];
      gboolean is_flat = kerf_vec3_length (patch->area_vector) > FLATNESS * patch->area;

      if (*face == KERF_NONE || !is_flat)
        {
          *face = faces->list.count;
          kerf_array_push (&faces->list, is_flat ? (KerfFlatFace){ kerf_vec3_normalize (patch->area_vector),
                                                                   2 * patch->area / patch->perimeter }
                                                 : (KerfFlatFace){ kerf_mesh_normal (mesh, t), 0 });
        }
      numbers[t] = *face;
    }
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&faces);
}

void
kerf_faces_free (KerfFaces *faces)
{
  g_free (faces->numbers);
  g_free (faces->list.items);
  g_free (faces);
}

guint8 *
kerf_faces_mark_wide (const KerfMesh *mesh, double radius, const KerfJob *job)
{
  g_autoptr (KerfFaces) faces = kerf_faces_new (mesh, job);
  g_autofree guint8 *marks = kerf_new (guint8, mesh->n_triangles);
  double wide = kerf_faces_wide (mesh, radius);
  gboolean has_any = FALSE;

  for (guint32 t = 0; t < mesh->n_triangles && faces; t++)
    {
      marks[t] = faces->list.items[faces->numbers[t]].width > wide;
      has_any |= marks[t];
    }
  return has_any ? g_steal_pointer (&marks) : NULL;
}
