/* Finds the pairs of boxes that overlap, without trying every pair. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

typedef struct
{
  KerfBox box;
  guint32 item;
} KerfItemBox;

typedef KERF_ARRAY (KerfItemBox) KerfItemBoxes;

typedef void (*KerfItemPairFunc) (guint32 first, guint32 second, void *data);

/* Calls @func with the items of each box of @firsts and each of @seconds that it overlaps or touches.
 * Reorders both, which must be different arrays. Stops early when @job is cancelled. */
void kerf_item_boxes_pair (KerfItemBoxes *firsts, KerfItemBoxes *seconds, const KerfJob *job,
                           KerfItemPairFunc func, void *data);

static inline void
kerf_item_boxes_clear (KerfItemBoxes *boxes)
{
  g_free (boxes->items);
  *boxes = (KerfItemBoxes){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfItemBoxes, kerf_item_boxes_clear)
