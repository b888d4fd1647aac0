#pragma once

#include "kerf-camera.h"

typedef struct
{
  guint64 id;
  guint32 triangle;        /* of the item's mesh; KERF_NONE on a filled section */
  KerfVec3 point, normal;  /* in the scene's space */
  KerfTransform transform; /* the item's */
} KerfPick;
