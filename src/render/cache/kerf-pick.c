#include "cache/kerf-pick.h"

#include "query/bvh.h"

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

  return (Target){ bvh == NULL && display->rough_mesh != NULL ? display->rough_mesh : display->key.meshes[0],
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

typedef struct
{
  KerfRay ray;
  gboolean any_item;
  double distance;
  KerfPick *nearest;
} Search;

static void
try_item (Search *search, const KerfItem *item, Target target)
{
  KerfPick pick;

  if ((item->id == 0 && !search->any_item) || !pick_item (item, target, search->ray, &pick)
      || kerf_vec3_distance (pick.point, search->ray.origin) >= search->distance)
    return;
  search->distance = kerf_vec3_distance (pick.point, search->ray.origin);
  *search->nearest = target.mesh == item->mesh ? pick
                                               : (KerfPick){ pick.id, KERF_NONE, pick.point,
                                                             .transform = pick.transform, .is_rough = TRUE };
}

/* Whether @ray's line meets the ball around @member, which is shifted but never turned. */
static gboolean
passes_near (KerfRay ray, const KerfItem *member)
{
  KerfVec3 centre = kerf_vec3_add (kerf_box_centre (member->mesh->box), member->transform.shift);

  return kerf_vec3_length (kerf_vec3_cross (kerf_vec3_sub (centre, ray.origin), ray.direction))
         <= 0.51 * kerf_box_diagonal (member->mesh->box);
}

static void
try_batch (Search *search, const KerfBatch *batch)
{
  for (guint i = 0; i < batch->count; i++)
    if (batch->items[i] != NULL && passes_near (search->ray, batch->items[i]))
      try_item (search, batch->items[i], (Target){ batch->meshes[i] });
}

gboolean
kerf_pick (const KerfPreparedScene *prepared, KerfRay ray, gboolean any_item, KerfPick *out_pick)
{
  Search search = { ray, any_item, INFINITY, out_pick };

  for (size_t i = 0; i < prepared->drawings.count; i++)
    {
      const KerfDrawing *drawing = &prepared->drawings.items[i];

      if (!drawing->is_drawn || drawing->display->stage == KERF_DISPLAY_EMPTY)
        continue;
      if (drawing->batch != NULL)
        try_batch (&search, drawing->batch);
      else
        try_item (&search, drawing->item, choose_target (drawing->display));
    }
  return search.distance < INFINITY;
}
