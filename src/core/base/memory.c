#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Two huge pages: a smaller block may not hold a whole one. */
#define LARGE_BLOCK (4 << 20)

static void *
advise (void *block, size_t bytes)
{
  if (bytes >= LARGE_BLOCK)
    {
      /* Whole pages around the block, so that its mapping stays in one piece and can still be moved. */
      size_t lead = (guintptr) block % (size_t) sysconf (_SC_PAGESIZE);

      madvise ((char *) block - lead, bytes + lead, MADV_HUGEPAGE);
    }
  return block;
}

void *
kerf_allocate (size_t count, size_t size)
{
  return advise (g_malloc_n (MAX (count, 1), size), count * size);
}

void *
kerf_allocate_filled (size_t count, size_t size, guint8 byte)
{
  if (byte == 0)
    return advise (g_malloc0_n (MAX (count, 1), size), count * size);
  return memset (kerf_allocate (count, size), byte, count * size);
}

void *
kerf_reallocate (void *block, size_t count, size_t size)
{
  return advise (g_realloc_n (block, MAX (count, 1), size), count * size);
}

void *
kerf_duplicate (const void *block, size_t count, size_t size)
{
  void *copy = kerf_allocate (count, size);

  return count > 0 ? memcpy (copy, block, count * size) : copy;
}
