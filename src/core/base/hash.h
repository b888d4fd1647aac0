/* Hashes for inner loops. They are the same on every machine, and not meant to resist chosen input. */
#pragma once

#include "base/vec.h"

#include <string.h>

/* Multiplies by 2⁶⁴ over the golden ratio, so the high bits are the good ones. */
static inline guint64
kerf_hash_spread (guint64 key)
{
  return key * 0x9e3779b97f4a7c15;
}

/* @hash, which starts as 0, combined with @bits. */
static inline guint64
kerf_hash_mix (guint64 hash, guint64 bits)
{
  hash = kerf_hash_spread (hash ^ bits ^ (bits >> 32));
  return hash ^ (hash >> 29);
}

/* Every bit is as good as random, even for numbers that merely count up. */
static inline guint64
kerf_hash_number (guint64 number)
{
  return kerf_hash_mix (0, kerf_hash_spread (number + 1));
}

static inline guint32
kerf_hash_point (KerfVec3 point)
{
  guint64 bits[3];

  /* Adding zero turns -0 into 0. */
  point = kerf_vec3_add (point, kerf_vec3 (0, 0, 0));
  memcpy (bits, &point, sizeof bits);
  return kerf_hash_mix (kerf_hash_mix (kerf_hash_mix (0, bits[0]), bits[1]), bits[2]) >> 32;
}
