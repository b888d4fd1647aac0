/* What lies along a ray in a scene. */
#pragma once

#include "cache/kerf-prepared-scene.h"
#include "scene/kerf-camera.h"

typedef struct
{
  guint64 id;
  guint32 triangle;        /* of the item's mesh; KERF_NONE on a filled section */
  KerfVec3 point, normal;  /* in the scene's space */
  KerfTransform transform; /* the item's */

  /* On a large mesh's stand-in, for the moment that its hierarchy takes to build. The point is then only
   * near the surface, the normal is zero and the triangle is KERF_NONE. */
  gboolean is_rough;
} KerfPick;

/* Sees items without an id only with @any_item. */
gboolean kerf_pick (const KerfPreparedScene *prepared, KerfRay ray, gboolean any_item, KerfPick *out_pick);
