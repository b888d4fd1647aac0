/* From any rings to the region where their winding number is not zero.
 *
 * Rings outside a group never cross it, so they wind the same number of times around all of it. A lone ring
 * is therefore kept, reversed or dropped whole, and only tangled groups go through GEOS, one at a time,
 * unless the rings cross so cleanly that they can be trimmed. */
#include "planar/region-geos.h"
#include "planar/region-trim.h"

/* 1 when a lone ring bounds material on its left, -1 on its right, and 0 when it bounds none. */
static int
judge_lone_ring (const KerfRegionTree *tree, const KerfRegion *rings, guint32 ring)
{
  guint32 n_points;
  const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);
  int turn = kerf_ring_area (points, n_points) > 0 ? 1 : -1;
  int outside = kerf_region_tree_wind_others (tree, points[0], ring);

  if (outside == 0)
    return turn;
  return outside + turn == 0 ? -turn : 0;
}

gboolean
kerf_region_is_plain (const KerfRegion *region)
{
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (region);

  kerf_region_tree_find_groups (tree);
  for (guint32 ring = 0; ring < kerf_region_count_rings (region); ring++)
    if (kerf_region_tree_is_tangled (tree, ring) || judge_lone_ring (tree, region, ring) != 1)
      return FALSE;
  return TRUE;
}

/* The faces into which the group's rings divide the plane. @next links its rings. */
static GEOSGeometry *
find_faces (const KerfRegion *rings, guint32 group, const guint32 *next, double grid)
{
  GEOSContextHandle_t geos = kerf_geos ();
  g_autoptr (GPtrArray) members = g_ptr_array_new ();
  g_autoptr (GEOSGeometry) lines = NULL;
  g_autoptr (GEOSGeometry) noded = NULL;

  for (guint32 ring = group; ring != KERF_NONE; ring = next[ring])
    g_ptr_array_add (members, GEOSGeom_createLineString_r (geos, kerf_geos_new_sequence (rings, ring)));
  lines = kerf_geos_collect (GEOS_MULTILINESTRING, members);
  noded = grid > 0 ? GEOSUnaryUnionPrec_r (geos, lines, grid) : GEOSUnaryUnion_r (geos, lines);
  return noded ? GEOSPolygonize_r (geos, (const GEOSGeometry *const *) &noded, 1) : NULL;
}

static void
add_group (KerfRegion *region, const KerfRegionTree *tree, const KerfRegion *rings, guint32 group,
           const guint32 *next, double grid)
{
  GEOSContextHandle_t geos = kerf_geos ();
  guint32 n_points;
  int outside = kerf_region_tree_wind_others (tree, *kerf_region_get_ring (rings, group, &n_points), group);
  g_autoptr (GEOSGeometry) faces = find_faces (rings, group, next, grid);
  g_autoptr (GPtrArray) members = g_ptr_array_new ();
  g_autoptr (GEOSGeometry) chosen = NULL;
  g_autoptr (GEOSGeometry) united = NULL;

  /* The faces that differ from the group's surroundings: material in the open, or voids in material. */
  for (int i = 0, count = faces ? GEOSGetNumGeometries_r (geos, faces) : 0; i < count; i++)
    {
      const GEOSGeometry *face = GEOSGetGeometryN_r (geos, faces, i);
      g_autoptr (GEOSGeometry) inside = GEOSPointOnSurface_r (geos, face);
      KerfVec2 point;

      if (inside && GEOSGeomGetX_r (geos, inside, &point.x) && GEOSGeomGetY_r (geos, inside, &point.y)
          && (outside + kerf_region_tree_wind_group (tree, point, group) != 0) != (outside != 0))
        g_ptr_array_add (members, GEOSGeom_clone_r (geos, face));
    }
  chosen = kerf_geos_collect (GEOS_GEOMETRYCOLLECTION, members);
  united = GEOSUnaryUnion_r (geos, chosen);
  kerf_geos_add_polygons (region, united, outside != 0);
}

static void
snap_rings (KerfRegion *snapped, const KerfRegion *rings, double grid)
{
  kerf_array_reserve (&snapped->points, rings->points.count);
  for (guint32 ring = 0; ring < kerf_region_count_rings (rings); ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);

      for (guint32 i = 0; i < n_points; i++)
        kerf_region_add_point (snapped, kerf_vec2_snap (points[i], grid));
      kerf_region_close_ring (snapped);
    }
}

/* For each ring, the next one of its group. */
static guint32 *
link_groups (const KerfRegionTree *tree, guint32 n_rings)
{
  guint32 *next = kerf_new_indices (n_rings);

  for (guint32 ring = n_rings; ring-- > 0;)
    {
      guint32 group = kerf_region_tree_get_group (tree, ring);

      if (group != ring)
        {
          next[ring] = next[group];
          next[group] = ring;
        }
    }
  return next;
}

static KerfRegion *
resolve_groups (const KerfRegion *rings, const KerfRegionTree *tree, double grid, gboolean *out_changed)
{
  KerfRegion *region = kerf_region_new ();
  g_autofree guint32 *next = link_groups (tree, kerf_region_count_rings (rings));

  kerf_array_reserve (&region->points, rings->points.count);
  for (guint32 ring = 0; ring < kerf_region_count_rings (rings); ring++)
    {
      int side = 0;

      if (!kerf_region_tree_is_tangled (tree, ring))
        side = judge_lone_ring (tree, rings, ring);
      else if (kerf_region_tree_get_group (tree, ring) == ring)
        add_group (region, tree, rings, ring, next, grid);

      if (side != 0)
        {
          guint32 n_points;
          const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);

          kerf_region_add_ring (region, points, n_points);
          if (side < 0)
            kerf_region_reverse_ring (region, kerf_region_count_rings (region) - 1);
        }
      *out_changed |= side != 1;
    }
  return region;
}

KerfRegion *
kerf_region_resolve_on_grid (const KerfRegion *rings, double grid, gboolean *out_changed)
{
  g_auto (KerfRegion) snapped = { 0 };
  g_auto (KerfIndices) crossings = { 0 };
  g_autoptr (KerfRegionTree) tree = NULL;
  KerfRegion *region = NULL;
  gboolean changed;

  if (grid > 0)
    {
      snap_rings (&snapped, rings, grid);
      rings = &snapped;
    }
  tree = kerf_region_tree_new (rings);
  if (kerf_region_tree_list_crossings (tree, &crossings) && crossings.count > 0)
    region = kerf_region_trim (rings, tree, &crossings, grid);
  changed = crossings.count > 0;
  if (!region && changed)
    kerf_region_tree_find_groups (tree);
  if (!region)
    region = resolve_groups (rings, tree, grid, &changed);
  if (out_changed)
    *out_changed = changed;
  return region;
}

KerfRegion *
kerf_region_resolve (const KerfRegion *rings)
{
  return kerf_region_resolve_on_grid (rings, 0, NULL);
}
