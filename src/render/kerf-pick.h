/* What lies along a ray in a scene. */
#pragma once

#include "kerf-camera.h"
#include "kerf-mesh-cache.h"

typedef struct
{
  guint64 id;
  guint32 triangle;        /* of the item's mesh; KERF_NONE on a filled section */
  KerfVec3 point, normal;  /* in the scene's space */
  KerfTransform transform; /* the item's */
} KerfPick;

/* Sees items without an id only with @any_item, and a large mesh only once it is complete. */
gboolean kerf_pick (const KerfPreparedScene *prepared, KerfRay ray, gboolean any_item, KerfPick *out_pick);
