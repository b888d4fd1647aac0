#include "base/map.h"

#define MIN_SLOTS 16

void
kerf_map_clear (KerfMap *map)
{
  g_free (map->slots);
  *map = (KerfMap){ 0 };
}

gboolean
kerf_map_reserve (KerfMap *map, size_t count, const KerfJob *job)
{
  size_t n_slots = map->slots != NULL ? (size_t) 1 << map->bits : 0;

  if (2 * count <= n_slots)
    return TRUE;

  int bits = (int) g_bit_storage (MAX (2 * count, MIN_SLOTS) - 1);
  KerfMap larger = { .slots = kerf_new0 (KerfMapSlot, (size_t) 1 << bits),
                     .count = map->count,
                     .bits = bits };

  for (size_t i = 0; i < n_slots; i++)
    {
      if (kerf_job_is_cancelled_at (job, i))
        {
          g_free (larger.slots);
          return FALSE;
        }
      if (map->slots[i].key != 0)
        *kerf_map_probe (&larger, map->slots[i].key - 1) = map->slots[i];
    }
  g_free (map->slots);
  *map = larger;
  return TRUE;
}
