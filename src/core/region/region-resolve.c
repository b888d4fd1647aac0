/* Turns rings that may cross into the region that they fill. A union or a difference resolves the rings of
 * both regions together.
 *
 * A group is a set of rings that touch. Rings outside a group never cross it, so they wind the same number of
 * times around all of it. A lone ring is therefore kept, reversed or dropped whole, and only tangled groups
 * go through GEOS, one at a time, unless the rings cross so cleanly that they can be trimmed. */
#include "base/buckets-private.h"
#include "base/error.h"
#include "region/loops-private.h"
#include "region/region-geos-private.h"
#include "region/region-trim-private.h"

/* GEOS cannot be stopped, so a group that exceeds both, such as a lattice of struts, is resolved in halves.
 */
#define MAX_RINGS 32
#define MAX_CONTACTS 1000
#define MAX_HALVINGS 16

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
find_material_side (const Resolver *self, guint32 ring)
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
  Resolver resolver = { .rings = region, .fill = KERF_FILL_NOT_ZERO, .tree = tree };

  kerf_region_tree_find_groups (tree);
  for (guint32 ring = 0; ring < kerf_region_count_rings (region); ring++)
    if (kerf_region_tree_is_tangled (tree, ring) || find_material_side (&resolver, ring) != 1)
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

/* Cuts @rings across the longer side of their box, with new points on @grid. Each half keeps the winding
 * numbers on its side, and closes along the cut (Sutherland and Hodgman, "Reentrant Polygon Clipping"). */
static void
halve_rings (const KerfRegion *rings, double grid, KerfRegion halves[2])
{
  KerfRect bounds = kerf_region_bounds (rings);
  KerfVec2 size = kerf_rect_size (bounds), middle = kerf_vec2_snap (kerf_rect_centre (bounds), grid);
  gboolean across_x = size.x > size.y;

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (rings); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);

      for (guint32 i = 0, before = n_points - 1; i < n_points; before = i++)
        {
          double from = across_x ? points[before].x - middle.x : points[before].y - middle.y;
          double to = across_x ? points[i].x - middle.x : points[i].y - middle.y;

          if ((from > 0) != (to > 0))
            {
              /* From the low end, so that an edge which two rings share is cut at one point. */
              KerfVec2 cut = to > 0 ? kerf_vec2_lerp (points[before], points[i], from / (from - to))
                                    : kerf_vec2_lerp (points[i], points[before], to / (to - from));

              cut =
                  kerf_vec2_snap (across_x ? kerf_vec2 (middle.x, cut.y) : kerf_vec2 (cut.x, middle.y), grid);
              kerf_region_add_point (&halves[0], cut);
              kerf_region_add_point (&halves[1], cut);
            }
          kerf_region_add_point (&halves[to > 0], points[i]);
        }
      kerf_region_close_ring (&halves[0]);
      kerf_region_close_ring (&halves[1]);
    }
}

static void
add_in_halves (const Resolver *self, const KerfRegion *rings, KerfRegion *region)
{
  KerfRegion halves[2] = { 0 };
  g_auto (KerfRegion) both = { 0 };
  Resolver part = { .rings = NULL,
                    .fill = self->fill,
                    .grid = self->grid,
                    .job = self->job,
                    .n_halvings = self->n_halvings + 1 };

  halve_rings (rings, self->grid, halves);
  for (int i = 0; i < 2; i++)
    {
      part.rings = &halves[i];

      g_autoptr (KerfRegion) half = resolve (part, NULL);

      kerf_region_append (&both, half);
      kerf_region_clear (&halves[i]);
    }

  /* Only the rings at the cut still touch. */
  part.rings = &both;
  part.n_halvings = MAX_HALVINGS;

  g_autoptr (KerfRegion) joined = resolve (part, NULL);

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
  if (outside == 0 && self->n_halvings < MAX_HALVINGS && kerf_region_count_rings (&rings) > MAX_RINGS
      && kerf_region_exceeds_contacts (&rings, MAX_CONTACTS))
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
        side = find_material_side (self, ring);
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
  gboolean changed = crossings.count > 0;
  KerfRegion *region = NULL;

  if (is_clean && crossings.count > 0 && !kerf_job_is_cancelled (self.job))
    region = kerf_region_trim (self.rings, tree, &crossings, self.fill, self.grid);
  if (region == NULL || kerf_job_is_cancelled (self.job) || !kerf_region_is_plain (region))
    {
      kerf_region_free (region);
      if (crossings.count > 0 && !kerf_job_is_cancelled (self.job))
        kerf_region_tree_find_groups (tree);
      region = resolve_groups (&self, &changed);
    }
  if (out_changed != NULL)
    *out_changed = changed;
  kerf_validate (kerf_region_is_valid (region));
  return region;
}

KerfRegion *
kerf_region_resolve_on_grid (const KerfRegion *rings, double grid, const KerfJob *job, gboolean *out_changed)
{
  g_auto (KerfRegion) snapped = { 0 };

  if (grid > 0)
    snap_rings (&snapped, rings, grid);
  return resolve (
      (Resolver){
          .rings = grid > 0 ? &snapped : rings, .fill = KERF_FILL_NOT_ZERO, .grid = grid, .job = job },
      out_changed);
}

KerfRegion *
kerf_region_resolve (const KerfRegion *rings, const KerfJob *job)
{
  return kerf_region_resolve_on_grid (rings, 0, job, NULL);
}

KerfRegion *
kerf_region_resolve_positive (const KerfRegion *rings, const KerfJob *job)
{
  return resolve ((Resolver){ .rings = rings, .fill = KERF_FILL_POSITIVE, .grid = 0, .job = job }, NULL);
}

static gboolean
bounds_overlap (const KerfRegion *a, const KerfRegion *b)
{
  return kerf_rect_overlaps (kerf_region_bounds (a), kerf_region_bounds (b));
}

KerfRegion *
kerf_region_union (const KerfRegion *a, const KerfRegion *b, const KerfJob *job)
{
  g_autoptr (KerfRegion) both = kerf_region_copy (a);

  kerf_region_append (both, b);
  return bounds_overlap (a, b) ? kerf_region_resolve (both, job) : g_steal_pointer (&both);
}

KerfRegion *
kerf_region_difference (const KerfRegion *a, const KerfRegion *b, const KerfJob *job)
{
  g_autoptr (KerfRegion) both = kerf_region_copy (a);

  if (!bounds_overlap (a, b))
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
