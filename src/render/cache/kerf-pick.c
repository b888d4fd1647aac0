#include "cache/kerf-pick.h"

#include "cache/kerf-display-mesh-private.h"

/* Of a box's diagonal: the radius of the ball around it, with a margin for rounding. */
#define BALL_RADIUS 0.51

/* The first face after @ray's origin. Without @bvh it tries every triangle, so @mesh is light. */
static gboolean
cast (const KerfItem *item, const KerfMesh *mesh, const KerfBvh *bvh, KerfRay ray, KerfPick *out_pick)
{
  KerfTransform back = kerf_transform_inverse (item->transform);
  KerfVec3 origin = kerf_transform_point (&back, ray.origin);
  KerfVec3 direction = kerf_vec3_normalize (kerf_transform_direction (&back, ray.direction));
  KerfVec3 normal, turned;
  KerfHit hit;

  if (bvh != NULL ? !kerf_bvh_raycast (bvh, origin, direction, INFINITY, &hit)
                  : !kerf_mesh_raycast (mesh, origin, direction, INFINITY, &hit))
    return FALSE;

  /* Normals go by the transposed inverse. */
  normal = kerf_mesh_normal (mesh, hit.triangle);
  turned = kerf_vec3 (0, 0, 0);
  for (int axis = 0; axis < 3; axis++)
    turned = kerf_vec3_step (turned, back.rows[axis], normal.at[axis]);
  *out_pick = (KerfPick){ .id = item->id,
                          .triangle = hit.triangle,
                          .point = kerf_transform_point (&item->transform, hit.point),
                          .normal = kerf_vec3_normalize (turned),
                          .transform = item->transform };
  return TRUE;
}

static gboolean
pick_item (const KerfItem *item, const KerfMesh *mesh, const KerfBvh *bvh, KerfRay ray, KerfPick *out_pick)
{
  KerfPlane plane = item->clip_plane;

  if (item->clip != KERF_CLIP_OPEN && item->clip != KERF_CLIP_FILLED)
    return cast (item, mesh, bvh, ray, out_pick);
  if (kerf_plane_distance (plane, ray.origin) <= 0)
    return cast (item, mesh, bvh, ray, out_pick) && kerf_plane_distance (plane, out_pick->point) <= 0;

  if (kerf_vec3_dot (ray.direction, plane.normal) >= 0 || !kerf_ray_meet_plane (ray, plane, &ray.origin)
      || !cast (item, mesh, bvh, ray, out_pick))
    return FALSE;

  /* A face seen from behind means that the ray passed the plane inside the solid. */
  if (item->clip == KERF_CLIP_FILLED && kerf_vec3_dot (out_pick->normal, ray.direction) > 0)
    *out_pick = (KerfPick){ .id = item->id,
                            .triangle = KERF_NONE,
                            .point = ray.origin,
                            .normal = plane.normal,
                            .transform = item->transform };
  return TRUE;
}

/* Whether @ray's line meets the ball around @member, which is shifted but never turned. */
static gboolean
passes_near (KerfRay ray, const KerfItem *member)
{
  KerfVec3 centre = kerf_vec3_add (kerf_box_centre (member->mesh->box), member->transform.shift);

  return kerf_vec3_length (kerf_vec3_cross (kerf_vec3_sub (centre, ray.origin), ray.direction))
         <= BALL_RADIUS * kerf_box_diagonal (member->mesh->box);
}

gboolean
kerf_pick (const KerfPreparedScene *prepared, KerfRay ray, gboolean any_item, KerfPick *out_pick)
{
  double nearest = INFINITY;

  for (size_t i = 0; i < prepared->drawings.count; i++)
    {
      const KerfDrawing *drawing = &prepared->drawings.items[i];
      const KerfDisplayMesh *display = drawing->display;

      for (guint k = 0;
           k < display->key.n_meshes && drawing->is_drawn && display->stage != KERF_DISPLAY_EMPTY; k++)
        {
          const KerfItem *item = drawing->batch != NULL ? drawing->batch->items[k] : drawing->item;
          const KerfBvh *bvh = display->bvh;
          gboolean is_rough = bvh == NULL && display->rough_mesh != NULL;
          KerfPick pick;

          if (item == NULL || (item->id == 0 && !any_item)
              || (drawing->batch != NULL && !passes_near (ray, item))
              || !pick_item (item, is_rough ? display->rough_mesh : item->mesh, bvh, ray, &pick)
              || kerf_vec3_distance (pick.point, ray.origin) >= nearest)
            continue;
          nearest = kerf_vec3_distance (pick.point, ray.origin);
          *out_pick = !is_rough ? pick
                                : (KerfPick){ .id = pick.id,
                                              .triangle = KERF_NONE,
                                              .point = pick.point,
                                              .transform = pick.transform,
                                              .is_rough = TRUE };
        }
    }
  return nearest < INFINITY;
}
