#include "kerf-pick.h"

#include "mesh/raycast.h"

typedef struct
{
  const KerfMesh *mesh;
  const KerfBvh *bvh; /* may be NULL */
} Target;

/* Without a hierarchy every triangle is tried, which only a light mesh allows. */
static Target
choose_target (const KerfDisplayMesh *display)
{
  const KerfBvh *bvh = display->bvh;

  return (Target){ bvh == NULL && display->rough_mesh != NULL ? display->rough_mesh : display->source.mesh,
                   bvh };
}

/* The first face after @ray's origin. */
static gboolean
cast (const KerfItem *item, Target target, KerfRay ray, KerfPick *out_pick)
{
  KerfTransform back = kerf_transform_inverse (item->transform);
  KerfVec3 origin = kerf_transform_point (&back, ray.origin);
  KerfVec3 direction = kerf_vec3_normalize (kerf_transform_direction (&back, ray.direction));
  KerfVec3 normal, turned;
  KerfHit hit;

  if (target.bvh != NULL ? !kerf_bvh_raycast (target.bvh, origin, direction, INFINITY, &hit)
                         : !kerf_mesh_raycast (target.mesh, origin, direction, INFINITY, &hit))
    return FALSE;

  /* Normals go by the transposed inverse. */
  normal = kerf_mesh_normal (target.mesh, hit.triangle);
  turned = kerf_vec3 (0, 0, 0);
  for (int axis = 0; axis < 3; axis++)
    turned = kerf_vec3_step (turned, back.rows[axis], normal.at[axis]);
  *out_pick = (KerfPick){ item->id, hit.triangle, kerf_transform_point (&item->transform, hit.point),
                          kerf_vec3_normalize (turned), item->transform };
  return TRUE;
}

static gboolean
pick_item (const KerfItem *item, Target target, KerfRay ray, KerfPick *out_pick)
{
  KerfPlane plane = item->clip_plane;

  if (item->clip != KERF_CLIP_OPEN && item->clip != KERF_CLIP_FILLED)
    return cast (item, target, ray, out_pick);
  if (kerf_plane_distance (plane, ray.origin) <= 0)
    return cast (item, target, ray, out_pick) && kerf_plane_distance (plane, out_pick->point) <= 0;

  if (kerf_vec3_dot (ray.direction, plane.normal) >= 0 || !kerf_ray_meet_plane (ray, plane, &ray.origin)
      || !cast (item, target, ray, out_pick))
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
      Target target;
      KerfPick pick;

      if (display->stage == KERF_DISPLAY_EMPTY || item->opacity <= 0 || (item->id == 0 && !any_item))
        continue;
      target = choose_target (display);
      if (pick_item (item, target, ray, &pick) && kerf_vec3_distance (pick.point, ray.origin) < nearest)
        {
          nearest = kerf_vec3_distance (pick.point, ray.origin);
          *out_pick = target.mesh == item->mesh ? pick
                                                : (KerfPick){ pick.id, KERF_NONE, pick.point,
                                                              .transform = pick.transform, .is_rough = TRUE };
        }
    }
  return nearest < INFINITY;
}
