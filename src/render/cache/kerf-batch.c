#include "cache/kerf-batch-private.h"

#include "base/hash.h"

/* For a larger mesh, a call of its own costs little beside its triangles. */
#define MOST_MEMBER_TRIANGLES 1500

#define USUAL_MEMBERS 128

gboolean
kerf_batch_admits (const KerfItem *item)
{
  return item->mesh->n_triangles <= MOST_MEMBER_TRIANGLES && kerf_mesh_is_closed (item->mesh);
}

static gboolean
is_plain (const KerfItem *item)
{
  for (int axis = 0; axis < 3; axis++)
    if (!kerf_vec3_equal (item->transform.rows[axis], kerf_vec3_axis (axis)))
      return FALSE;
  return item->opacity >= 1 && item->paint.kind == KERF_PAINT_PLAIN && item->clip == KERF_CLIP_NONE
         && !kerf_colour_follows_style (item->colour);
}

gboolean
kerf_batch_add (KerfBatch *batch, const KerfItem *item)
{
  gboolean is_drawn = is_plain (item);
  KerfVec3 shift = item->transform.shift;
  KerfColour colour =
      item->selected ? kerf_colour_mix (item->colour, 0xffffff, KERF_SELECTION_TINT) : item->colour;

  g_assert (batch->count < KERF_MAX_MEMBERS);
  batch->meshes[batch->count] = item->mesh;
  batch->items[batch->count] = is_drawn ? item : NULL;
  batch->members[batch->count++] =
      (KerfMember){ { shift.x, shift.y, shift.z }, is_drawn ? (float) colour : -1 };
  return is_drawn || item->opacity <= 0;
}

gboolean
kerf_batch_is_complete (const KerfBatch *batch)
{
  return batch->count == KERF_MAX_MEMBERS
         || kerf_hash_number (GPOINTER_TO_SIZE (batch->meshes[batch->count - 1])) % USUAL_MEMBERS == 0;
}
