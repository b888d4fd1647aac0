/* Arrays whose size follows the mesh. Page faults dominate work on big meshes, so large blocks ask for
 * huge pages. All of it is freed with g_free(), and none of it is ever NULL. */
#pragma once

#include <glib.h>

/* "No index", wherever indices are guint32. */
#define KERF_NONE G_MAXUINT32

void *kerf_allocate (size_t count, size_t size) __attribute__ ((malloc, returns_nonnull));
void *kerf_allocate_filled (size_t count, size_t size, guint8 byte) __attribute__ ((malloc, returns_nonnull));
void *kerf_reallocate (void *block, size_t count, size_t size) __attribute__ ((returns_nonnull));
void *kerf_duplicate (const void *block, size_t count, size_t size) __attribute__ ((malloc, returns_nonnull));

#define kerf_new(type, count) ((type *) kerf_allocate ((count), sizeof (type)))
#define kerf_new0(type, count) ((type *) kerf_allocate_filled ((count), sizeof (type), 0))
#define kerf_renew(type, block, count) ((type *) kerf_reallocate ((block), (count), sizeof (type)))
#define kerf_copy(type, block, count) ((type *) kerf_duplicate ((block), (count), sizeof (type)))

/* Indices that all start as KERF_NONE. */
#define kerf_new_indices(count) ((guint32 *) kerf_allocate_filled ((count), sizeof (guint32), 0xff))

/* A typed growing array for inner loops, where GArray's calls cost too much. Start it as { 0 }, and
 * g_free() its items. */
#define KERF_ARRAY(type) \
  struct \
  { \
    type *items; \
    size_t count, capacity; \
  }

#define kerf_array_reserve(array, wanted) \
  ((size_t) (wanted) > (array)->capacity ? ( \
       void) ((array)->capacity = MAX ((size_t) (wanted), 2 * (array)->capacity + 16), \
              (array)->items = kerf_reallocate ((array)->items, (array)->capacity, sizeof *(array)->items)) \
                                         : (void) 0)

/* The value must not read from the same array's count. */
#define kerf_array_push(array, ...) \
  (kerf_array_reserve ((array), (array)->count + 1), \
   (void) ((array)->items[(array)->count++] = (__VA_ARGS__)))

typedef KERF_ARRAY (guint32) KerfIndices;

static inline void
kerf_indices_clear (KerfIndices *indices)
{
  g_free (indices->items);
  *indices = (KerfIndices){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfIndices, kerf_indices_clear)

static inline void
kerf_corners_add_triangle (KerfIndices *corners, guint32 a, guint32 b, guint32 c)
{
  kerf_array_push (corners, a);
  kerf_array_push (corners, b);
  kerf_array_push (corners, c);
}

/* Leaves out a triangle that repeats a vertex. */
static inline void
kerf_corners_add_unless_collapsed (KerfIndices *corners, guint32 a, guint32 b, guint32 c)
{
  if (a != b && b != c && c != a)
    kerf_corners_add_triangle (corners, a, b, c);
}
