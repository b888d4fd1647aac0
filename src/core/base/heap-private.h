/* A binary min-heap on a KERF_ARRAY. Items that compare equal come out in an order that depends only on the
 * sequence of calls. */
#pragma once

#include "base/memory.h"

/* Defines, for a KERF_ARRAY (Item) named Heap:
 *
 *   void prefix_push (Heap *heap, Item item);
 *   Item prefix_pop (Heap *heap);   the least item; the heap must not be empty
 *
 * @is_less is a function of two const Item pointers. It is a macro so that the comparison is inlined. */
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define KERF_DEFINE_HEAP(prefix, Heap, Item, is_less) \
  static inline void prefix##_push (Heap *heap, Item item) \
  { \
    size_t i = heap->count; \
\
    kerf_array_push (heap, item); \
    for (; i > 0 && is_less (&item, &heap->items[(i - 1) / 2]); i = (i - 1) / 2) \
      heap->items[i] = heap->items[(i - 1) / 2]; \
    heap->items[i] = item; \
  } \
\
  static inline Item prefix##_pop (Heap *heap) \
  { \
    Item *items = heap->items, least = items[0], last = items[--heap->count]; \
    size_t i = 0; \
\
    for (size_t child = 1; child < heap->count; i = child, child = 2 * child + 1) \
      { \
        child += child + 1 < heap->count && is_less (&items[child + 1], &items[child]); \
        if (!is_less (&items[child], &last)) \
          break; \
        items[i] = items[child]; \
      } \
    items[i] = last; \
    return least; \
  }
// NOLINTEND(bugprone-macro-parentheses)
