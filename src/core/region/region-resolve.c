/* From any rings to the region that they fill. A union or a difference is the same thing for the rings of
 * two.
 *
 * Rings outside a group never cross it, so they wind the same number of times around all of it. A lone ring
 * is therefore kept, reversed or dropped whole, and only tangled groups go through GEOS, one at a time,
 * unless the rings cross so cleanly that they can be trimmed. */
#include "base/buckets.h"
#include "region/loops-private.h"
#include "region/region-geos-private.h"
#include "region/region-halve-private.h"
#include "region/region-trim-private.h"

/* GEOS cannot be stopped, so a group that exceeds both, such as a lattice of struts, is resolved in halves.
 */
#define MOST_RINGS 32
#define MOST_CONTACTS 1000
#define MOST_HALVINGS 16

typedef struct
{
  const KerfRegion *rings;
  KerfFill fill;
  double grid;
  const KerfJob *job;
  KerfRegionTree *tree;
  guint n_halvings;
} Resolver;

static KerfRegion *resolve (Resolver self, gboolean *out_changed);

static gboolean
is_filled (const Resolver *self, int winding)
{
  return self->fill == KERF_FILL_POSITIVE ? winding > 0 : winding != 0;
}

/* 1 when a lone ring bounds material on its left, -1 on its right, and 0 when it bounds none. */
static int
judge_lone_ring (const Resolver *self, guint32 ring)
{
  guint32 n_points;
  const KerfVec2 *points = kerf_region_get_ring (self->rings, ring, &n_points);
  int turn = kerf_ring_area (points, n_points) > 0 ? 1 : -1;
  int outside = kerf_region_tree_wind_others (self->tree, points[0], ring);

  return turn * (is_filled (self, outside + turn) - is_filled (self, outside));
}

gboolean
kerf_region_is_plain (const KerfRegion *region)
{
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (region);
  Resolver resolver = { region, KERF_FILL_NOT_ZERO, .tree = tree };

  kerf_region_tree_find_groups (tree);
  for (guint32 ring = 0; ring < kerf_region_count_rings (region); ring++)
    if (kerf_region_tree_is_tangled (tree, ring) || judge_lone_ring (&resolver, ring) != 1)
      return FALSE;
  return TRUE;
}

/* The faces into which @rings divide the plane. */
static GEOSGeometry *
find_faces (const Resolver *self, const KerfRegion *rings)
{
  GEOSContextHandle_t geos = kerf_geos ();
  g_autoptr (GEOSGeometry) lines = kerf_geos_new_lines (rings);
  g_autoptr (GEOSGeometry) noded = NULL;

  if (!lines)
    return NULL;
  noded = self->grid > 0 ? GEOSUnaryUnionPrec_r (geos, lines, self->grid) : GEOSUnaryUnion_r (geos, lines);
  return noded && !kerf_job_is_cancelled (self->job)
             ? GEOSPolygonize_r (geos, (const GEOSGeometry *const *) &noded, 1)
             : NULL;
}

/* Faces share their edges exactly, so dropping those is enough. GEOS refuses a result whose area is wrong. */
static GEOSGeometry *
unite_faces (const GEOSGeometry *faces, const KerfJob *job)
{
  GEOSGeometry *united = kerf_job_is_cancelled (job) ? NULL : GEOSCoverageUnion_r (kerf_geos (), faces);

  return united || kerf_job_is_cancelled (job) ? united : GEOSUnaryUnion_r (kerf_geos (), faces);
}

/* The faces that differ from the group's surroundings: material in the open, or voids in material. */
static GEOSGeometry *
choose_faces (const Resolver *self, const GEOSGeometry *faces, guint32 group, int outside)
{
  GEOSContextHandle_t geos = kerf_geos ();
  g_autoptr (GPtrArray) members = g_ptr_array_new ();
  int count = GEOSGetNumGeometries_r (geos, faces);

  for (int i = 0; i < count && !kerf_job_is_cancelled_at (self->job, i); i++)
    {
      const GEOSGeometry *face = GEOSGetGeometryN_r (geos, faces, i);
      g_autoptr (GEOSGeometry) inside = face ? GEOSPointOnSurface_r (geos, face) : NULL;
      KerfVec2 point;

      if (!inside || GEOSGeomGetX_r (geos, inside, &point.x) != 1
          || GEOSGeomGetY_r (geos, inside, &point.y) != 1)
        g_ptr_array_add (members, NULL);
      else if (is_filled (self, outside + kerf_region_tree_wind_group (self->tree, point, group))
               != is_filled (self, outside))
        g_ptr_array_add (members, GEOSGeom_clone_r (geos, face));
    }
  return count >= 0 ? kerf_geos_collect (GEOS_GEOMETRYCOLLECTION, members) : NULL;
}

static void
add_faces (const Resolver *self, const KerfRegion *rings, guint32 group, int outside, KerfRegion *region)
{
  g_autoptr (GEOSGeometry) faces = find_faces (self, rings);
  g_autoptr (GEOSGeometry) chosen = faces ? choose_faces (self, faces, group, outside) : NULL;
  g_autoptr (GEOSGeometry) united = chosen ? unite_faces (chosen, self->job) : NULL;

  if (!kerf_geos_add_polygons (region, united, is_filled (self, outside))
      && !kerf_job_is_cancelled (self->job))
    kerf_geos_fail (self->job);
}

static void
add_in_halves (const Resolver *self, const KerfRegion *rings, KerfRegion *region)
{
  KerfRegion halves[2] = { 0 };
  g_auto (KerfRegion) both = { 0 };
  Resolver part = { NULL, self->fill, self->grid, self->job, .n_halvings = self->n_halvings + 1 };
  gboolean changed;

  kerf_rings_halve (rings, self->grid, halves);
  for (int i = 0; i < 2; i++)
    {
      part.rings = &halves[i];

      g_autoptr (KerfRegion) half = resolve (part, &changed);

      kerf_region_append (&both, half);
      kerf_region_clear (&halves[i]);
    }

  /* Only the rings at the cut still touch. */
  part.rings = &both;
  part.n_halvings = MOST_HALVINGS;

  g_autoptr (KerfRegion) joined = resolve (part, &changed);

  kerf_region_append (region, joined);
}

static void
add_group (const Resolver *self, const KerfBuckets *groups, guint32 group, KerfRegion *region)
{
  g_auto (KerfRegion) rings = { 0 };
  guint32 n_points;
  int outside =
      kerf_region_tree_wind_others (self->tree, *kerf_region_get_ring (self->rings, group, &n_points), group);

  for (guint32 i = groups->starts[group]; i < groups->starts[group + 1]; i++)
    kerf_region_copy_ring (&rings, self->rings, groups->items[i]);
  if (outside == 0 && self->n_halvings < MOST_HALVINGS && kerf_region_count_rings (&rings) > MOST_RINGS
      && kerf_region_is_crowded (&rings, MOST_CONTACTS))
    add_in_halves (self, &rings, region);
  else
    add_faces (self, &rings, group, outside, region);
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

static KerfRegion *
resolve_groups (const Resolver *self, gboolean *out_changed)
{
  guint32 n_rings = kerf_region_count_rings (self->rings);
  const guint32 *group_of = kerf_region_tree_get_groups (self->tree);
  g_auto (KerfBuckets) groups = kerf_buckets_sort (group_of, n_rings, n_rings);
  KerfRegion *region = kerf_region_new ();

  kerf_array_reserve (&region->points, self->rings->points.count);
  for (guint32 ring = 0; ring < n_rings && !kerf_job_is_cancelled (self->job); ring++)
    {
      int side = 0;

      if (!kerf_region_tree_is_tangled (self->tree, ring))
        side = judge_lone_ring (self, ring);
      else if (group_of[ring] == ring)
        add_group (self, &groups, ring, region);

      if (side != 0)
        kerf_region_copy_ring (region, self->rings, ring);
      if (side < 0)
        kerf_region_reverse_ring (region, kerf_region_count_rings (region) - 1);
      *out_changed |= side != 1;
    }
  return region;
}

static KerfRegion *
resolve (Resolver self, gboolean *out_changed)
{
  g_autoptr (KerfRegionTree) tree = self.tree = kerf_region_tree_new (self.rings);
  g_auto (KerfIndices) crossings = { 0 };
  gboolean is_clean = !kerf_job_is_cancelled (self.job) && kerf_region_tree_list_crossings (tree, &crossings);

  *out_changed = crossings.count > 0;
  if (is_clean && crossings.count > 0 && !kerf_job_is_cancelled (self.job))
    {
      g_autoptr (KerfRegion) trimmed = kerf_region_trim (self.rings, tree, &crossings, self.fill, self.grid);

      if (trimmed && !kerf_job_is_cancelled (self.job) && kerf_region_is_plain (trimmed))
        return g_steal_pointer (&trimmed);
    }
  if (crossings.count > 0 && !kerf_job_is_cancelled (self.job))
    kerf_region_tree_find_groups (tree);
  return resolve_groups (&self, out_changed);
}

KerfRegion *
kerf_region_resolve_on_grid (const KerfRegion *rings, double grid, const KerfJob *job, gboolean *out_changed)
{
  g_auto (KerfRegion) snapped = { 0 };
  gboolean changed;

  if (grid > 0)
    snap_rings (&snapped, rings, grid);
  return resolve ((Resolver){ grid > 0 ? &snapped : rings, KERF_FILL_NOT_ZERO, grid, job },
                  out_changed ? out_changed : &changed);
}

KerfRegion *
kerf_region_resolve (const KerfRegion *rings, const KerfJob *job)
{
  return kerf_region_resolve_on_grid (rings, 0, job, NULL);
}

KerfRegion *
kerf_region_resolve_positive (const KerfRegion *rings, const KerfJob *job)
{
  gboolean changed;

  return resolve ((Resolver){ rings, KERF_FILL_POSITIVE, 0, job }, &changed);
}

static gboolean
may_meet (const KerfRegion *a, const KerfRegion *b)
{
  return kerf_rect_overlaps (kerf_region_bounds (a), kerf_region_bounds (b));
}

KerfRegion *
kerf_region_union (const KerfRegion *a, const KerfRegion *b, const KerfJob *job)
{
  g_autoptr (KerfRegion) both = kerf_region_copy (a);

  kerf_region_append (both, b);
  return may_meet (a, b) ? kerf_region_resolve (both, job) : g_steal_pointer (&both);
}

KerfRegion *
kerf_region_difference (const KerfRegion *a, const KerfRegion *b, const KerfJob *job)
{
  g_autoptr (KerfRegion) both = kerf_region_copy (a);

  if (!may_meet (a, b))
    return g_steal_pointer (&both);
  kerf_region_append (both, b);
  for (guint32 ring = kerf_region_count_rings (a); ring < kerf_region_count_rings (both); ring++)
    kerf_region_reverse_ring (both, ring);
  return kerf_region_resolve_positive (both, job);
}

/* Ring by ring, and resolved afterwards: GEOS's way of keeping the topology is quadratic in a ring's points.
 */
KerfRegion *
kerf_region_simplify (const KerfRegion *region, double tolerance, const KerfJob *job)
{
  g_auto (KerfRegion) simple = { 0 };

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (region); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      /* A point may lie both beside a straight run and beyond its end. */
      kerf_loops_add_closed (&simple, points, n_points, tolerance / G_SQRT2);
    }
  return kerf_region_resolve (&simple, job);
}
