/* Gives each hole to the outline directly around it. */
#include "region/region-tree.h"

/* Rings touch only at points, so the middle of an edge is rarely on another; three edges vote. */
static guint32
find_owner (const KerfRegionTree *tree, const KerfRegion *region, const double *areas, guint32 hole,
            KerfIndices *around)
{
  guint32 n_points, votes[3];
  const KerfVec2 *points = kerf_region_get_ring (region, hole, &n_points);

  for (guint32 i = 0; i < 3; i++)
    {
      guint32 edge = (guint64) i * n_points / 3;

      votes[i] = KERF_NONE;
      around->count = 0;
      kerf_region_tree_list_around (
          tree, kerf_vec2_lerp (points[edge], points[(edge + 1) % n_points], 0.4142), around);
      for (size_t k = 0; k < around->count; k++)
        if (areas[around->items[k]] >= -areas[hole]
            && (votes[i] == KERF_NONE || areas[around->items[k]] < areas[votes[i]]))
          votes[i] = around->items[k];
      if (i == 1 && votes[0] == votes[1])
        return votes[0];
    }
  return votes[2];
}

guint32 *
kerf_region_find_outlines (const KerfRegion *region)
{
  guint32 n_rings = kerf_region_count_rings (region);
  guint32 *outlines = kerf_new (guint32, n_rings);
  g_autofree double *areas = kerf_new (double, n_rings);
  g_autoptr (KerfRegionTree) tree = NULL;
  g_auto (KerfIndices) around = { 0 };

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      areas[ring] = kerf_ring_area (points, n_points);
    }
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      outlines[ring] = areas[ring] > 0 ? ring : KERF_NONE;
      if (areas[ring] >= 0)
        continue;
      if (!tree)
        tree = kerf_region_tree_new (region);
      outlines[ring] = find_owner (tree, region, areas, ring, &around);
    }
  return outlines;
}
