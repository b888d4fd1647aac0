/* Small items that are drawn in one call. Their meshes are joined into one, whose vertices know their
 * member, and the shaders look up each member's shift and colour. So moving, selecting or recolouring
 * members prepares nothing again. */
#pragma once

#include "cache/kerf-prepared-scene.h"

/* OpenGL ES promises a vertex shader 256 uniform vectors. */
#define KERF_MAX_MEMBERS 200

typedef struct
{
  float shift[3];
  float colour; /* 0xRRGGBB, which a float holds exactly; negative to leave the member out */
} KerfMember;

struct KerfBatch
{
  guint count;
  KerfMesh *meshes[KERF_MAX_MEMBERS];      /* borrowed */
  const KerfItem *items[KERF_MAX_MEMBERS]; /* NULL for those that the batch does not draw */
  KerfMember members[KERF_MAX_MEMBERS];
};
