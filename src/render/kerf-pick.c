#include "kerf-pick.h"

/* The first face after @ray's origin. */
static gboolean
cast (const KerfItem *item, const KerfBvh *bvh, KerfRay ray, KerfPick *out_pick)
{
  KerfTransform back = kerf_transform_inverse (item->transform);
  KerfVec3 direction = kerf_vec3_normalize (kerf_transform_direction (&back, ray.direction));
  KerfVec3 normal, turned;
  KerfHit hit;

  if (!kerf_bvh_raycast (bvh, kerf_transform_point (&back, ray.origin), direction, INFINITY, &hit))
    return FALSE;

  /* Normals go by the transposed inverse. */
  normal = kerf_mesh_normal (item->mesh, hit.triangle);
  turned = kerf_vec3 (0, 0, 0);
  for (int axis = 0; axis < 3; axis++)
    turned = kerf_vec3_step (turned, back.rows[axis], normal.at[axis]);
  *out_pick = (KerfPick){ item->id, hit.triangle, kerf_transform_point (&item->transform, hit.point),
                          kerf_vec3_normalize (turned), item->transform };
  return TRUE;
}

static gboolean
pick_item (const KerfItem *item, const KerfBvh *bvh, KerfRay ray, KerfPick *out_pick)
{
  KerfPlane plane = item->clip_plane;

  if (item->clip != KERF_CLIP_OPEN && item->clip != KERF_CLIP_FILLED)
    return cast (item, bvh, ray, out_pick);
  if (kerf_plane_distance (plane, ray.origin) <= 0)
    return cast (item, bvh, ray, out_pick) && kerf_plane_distance (plane, out_pick->point) <= 0;

  if (kerf_vec3_dot (ray.direction, plane.normal) >= 0 || !kerf_ray_meet_plane (ray, plane, &ray.origin)
      || !cast (item, bvh, ray, out_pick))
    return FALSE;

  /* A face seen from behind means that the ray passed the plane inside the solid. */
  if (item->clip == KERF_CLIP_FILLED && kerf_vec3_dot (out_pick->normal, ray.direction) > 0)
    *out_pick = (KerfPick){ item->id, KERF_NONE, ray.origin, plane.normal, item->transform };
  return TRUE;
}

gboolean
kerf_pick (const KerfPreparedScene *prepared, KerfRay ray, gboolean any_item, KerfPick *out_pick)
{
  double nearest = INFINITY;

  for (guint i = 0; i < prepared->meshes->len; i++)
    {
      const KerfItem *item = prepared->scene->items->pdata[i];
      const KerfDisplayMesh *display = prepared->meshes->pdata[i];
      const KerfBvh *bvh = display->bvh;
      KerfPick pick;

      if (bvh == NULL || item->opacity <= 0 || (item->id == 0 && !any_item))
        continue;
      if (pick_item (item, bvh, ray, &pick) && kerf_vec3_distance (pick.point, ray.origin) < nearest)
        {
          nearest = kerf_vec3_distance (pick.point, ray.origin);
          *out_pick = pick;
        }
    }
  return nearest < INFINITY;
}
