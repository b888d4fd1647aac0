/* Finds a height among many ascending ones in constant time, unless they cluster. */
#pragma once

#include "base/memory.h"

typedef struct
{
  const double *heights; /* borrowed */
  guint32 count;
  double bins_per_mm;
  guint32 *bin_starts; /* how many heights lie in earlier bins */
} KerfLevels;

static inline guint32
kerf_levels_bin (const KerfLevels *levels, double z)
{
  double bin = (z - levels->heights[0]) * levels->bins_per_mm;

  return bin > 0 ? MIN (bin, levels->count) : 0;
}

/* Needs at least one height. */
static inline KerfLevels
kerf_levels_make (const double *heights, guint32 count)
{
  double range = heights[count - 1] - heights[0];
  KerfLevels levels = { .heights = heights,
                        .count = count,
                        .bins_per_mm = range > 0 ? count / range : 0,
                        .bin_starts = kerf_new0 (guint32, count + 2) };

  for (guint32 i = 0; i < count; i++)
    levels.bin_starts[kerf_levels_bin (&levels, heights[i]) + 1]++;
  for (guint32 bin = 0; bin <= count; bin++)
    levels.bin_starts[bin + 1] += levels.bin_starts[bin];
  return levels;
}

static inline void
kerf_levels_clear (KerfLevels *levels)
{
  g_clear_pointer (&levels->bin_starts, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfLevels, kerf_levels_clear)

/* How many of the heights are less than @z. */
static inline guint32
kerf_levels_count_below (const KerfLevels *levels, double z)
{
  guint32 bin = kerf_levels_bin (levels, z);
  guint32 low = levels->bin_starts[bin], high = levels->bin_starts[bin + 1];

  while (low < high)
    {
      guint32 middle = low + (high - low) / 2;

      if (levels->heights[middle] < z)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}
