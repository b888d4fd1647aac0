#include "split/anchor-private.h"

#include "query/bvh.h"

#define N_SAMPLES 64
#define CLEAR_ENOUGH 1.0 /* mm */

KerfVec3
kerf_find_anchor (const KerfCutResult *result, guint index, const KerfJob *job)
{
  const KerfMesh *mesh = result->pieces[index].mesh;
  g_autofree KerfBvh **trees = g_new0 (KerfBvh *, result->n_pieces);
  KerfVec3 anchor = mesh->vertices[0];
  double most = 0;

  for (guint sample = 0; sample < N_SAMPLES && most < CLEAR_ENOUGH; sample++)
    {
      guint32 t = (guint64) sample * mesh->n_triangles / N_SAMPLES;
      KerfVec3 point = kerf_mesh_triangle_centre (mesh, t);
      double clearance = CLEAR_ENOUGH;

      for (guint other = 0; other < result->n_pieces; other++)
        if (other != index
            && kerf_box_overlaps (result->pieces[other].mesh->box,
                                  kerf_box_grow ((KerfBox){ point, point }, clearance)))
          {
            KerfHit hit;

            if (!trees[other])
              trees[other] = kerf_bvh_new (result->pieces[other].mesh, job);
            if (trees[other] && kerf_bvh_nearest (trees[other], point, clearance, &hit))
              clearance = hit.distance;
          }
      if (clearance > most)
        {
          most = clearance;
          anchor = point;
        }
    }
  for (guint i = 0; i < result->n_pieces; i++)
    g_clear_pointer (&trees[i], kerf_bvh_free);
  return anchor;
}
