/* A hash map from 64-bit keys to indices, with linear probing. Start it as { 0 }. Nothing is ever removed.
 * For points as keys, use KerfWelder. */
#pragma once

#include "base/hash.h"
#include "base/job.h"
#include "base/memory.h"

typedef struct
{
  guint64 key; /* plus one, so that zeroed memory is empty; G_MAXUINT64 is therefore no key */
  guint32 value;
} KerfMapSlot;

typedef struct
{
  KerfMapSlot *slots;
  size_t count;
  int bits; /* there are 2^bits slots, at most half of them in use */
} KerfMap;

void kerf_map_clear (KerfMap *map);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfMap, kerf_map_clear)

/* Grows @map to hold @count keys. Inserting does this too, but cannot be cancelled. Returns FALSE, with @map
 * unchanged, when @job is cancelled. */
gboolean kerf_map_reserve (KerfMap *map, size_t count, const KerfJob *job);

/* The key for an ordered pair of indices, such as a directed edge. */
static inline guint64
kerf_map_pair (guint32 first, guint32 second)
{
  return (guint64) first << 32 | second;
}

/* Where the probe for @key starts, which is the address to prefetch. @map must have slots. It uses the top
 * bits of the hash, so that growing writes the new slots from front to back. */
static inline KerfMapSlot *
kerf_map_first_slot (const KerfMap *map, guint64 key)
{
  return &map->slots[kerf_hash_spread (key ^ key >> 31) >> (64 - map->bits)];
}

/* The slot that holds @key, or the empty one where it belongs. @map must have slots. */
static inline KerfMapSlot *
kerf_map_probe (const KerfMap *map, guint64 key)
{
  size_t mask = ((size_t) 1 << map->bits) - 1, i = kerf_map_first_slot (map, key) - map->slots;

  while (map->slots[i].key != 0 && map->slots[i].key != key + 1)
    i = (i + 1) & mask;
  return &map->slots[i];
}

/* The value of @key, or KERF_NONE. Any number of threads may look up at once. */
static inline guint32
kerf_map_lookup (const KerfMap *map, guint64 key)
{
  const KerfMapSlot *slot = map->slots != NULL ? kerf_map_probe (map, key) : NULL;

  return slot != NULL && slot->key != 0 ? slot->value : KERF_NONE;
}

/* The address of the value of @key, which is KERF_NONE for a new key. It is valid until the next insert. */
static inline guint32 *
kerf_map_insert (KerfMap *map, guint64 key)
{
  if (G_UNLIKELY (2 * (map->count + 1) > (size_t) 1 << map->bits))
    kerf_map_reserve (map, map->count + 1, NULL);

  KerfMapSlot *slot = kerf_map_probe (map, key);

  if (slot->key == 0)
    {
      *slot = (KerfMapSlot){ .key = key + 1, .value = KERF_NONE };
      map->count++;
    }
  return &slot->value;
}
