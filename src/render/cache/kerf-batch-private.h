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

/* Whether @item's mesh is one for a batch. That holds through any change of its looks. */
gboolean kerf_batch_admits (const KerfItem *item);

/* Returns FALSE if @item, although a member, has looks that need a call of its own. */
gboolean kerf_batch_add (KerfBatch *batch, const KerfItem *item);

/* Decided by the last mesh, so that adding or removing an item leaves most batches as they were. */
gboolean kerf_batch_is_complete (const KerfBatch *batch);
