/* Whether shells cross or touch. Two triangles meet where an edge of one reaches the other. */
#include "base/box-tree.h"
#include "query/bvh.h"
#include "repair/repair-private.h"

static gboolean
edges_reach (const KerfMesh *mesh, guint32 triangle, guint32 other, double epsilon)
{
  KerfVec3 at[3], face[3];

  kerf_mesh_get_corners (mesh, triangle, at);
  kerf_mesh_get_corners (mesh, other, face);

  KerfPlane plane = { face[0], kerf_mesh_normal (mesh, other) };

  for (int k = 0; k < 3; k++)
    {
      double from = kerf_plane_distance (plane, at[k]), to = kerf_plane_distance (plane, at[(k + 1) % 3]);
      gboolean crosses = from * to < 0;
      KerfVec3 point = crosses ? kerf_vec3_lerp (at[k], at[(k + 1) % 3], from / (from - to)) : at[k];

      if ((crosses || fabs (from) <= epsilon)
          && kerf_vec3_distance (point, kerf_triangle_nearest (face[0], face[1], face[2], point)) <= epsilon)
        return TRUE;
    }
  return FALSE;
}

guint8 *
kerf_repair_find_meeting_shells (const KerfMesh *mesh, const guint32 *labels, const guint8 *chosen,
                                 guint32 n_shells, const KerfMap *pairs, double epsilon, const KerfJob *job)
{
  guint8 *meets = kerf_new0 (guint8, n_shells);
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (chosen[labels[t]])
      kerf_box_tree_add (&tree, kerf_box_grow (kerf_mesh_triangle_box (mesh, t), epsilon), t);
  kerf_box_tree_build (&tree);
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled (job); t++)
    {
      kerf_box_tree_list (&tree, kerf_mesh_triangle_box (mesh, t), &near);
      for (size_t i = 0; i < near.count; i++)
        {
          guint32 other = near.items[i], shell = labels[other];

          if (!meets[shell] && kerf_map_lookup (pairs, kerf_map_pair (shell, labels[t])) != KERF_NONE)
            meets[shell] = edges_reach (mesh, t, other, epsilon) || edges_reach (mesh, other, t, epsilon);
        }
    }
  return meets;
}
