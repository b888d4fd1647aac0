/* Whatever is under a solid is under a face that looks up, however the surface passes through itself. Those
 * faces all wind the same way, so the edges between two of them cancel, and only the rim of the set is left
 * for the 2D union: the cut at the level, the silhouette, and the seam with the levels above. */
#include "toolpath/shadows-private.h"

#include "base/compare.h"
#include "base/map.h"
#include "base/parallel.h"

#include <stdlib.h>

/* A piece of the rim. A node is a vertex or, numbered after those, the point where an edge meets the level.
 */
typedef struct
{
  guint32 from, to;
  KerfVec2 start;
} Link;

typedef KERF_ARRAY (Link) Links;

/* A patch beyond any of these is shaded in halves. Most crossings are buried within their half, so the cost
 * stays far below the square of the rim's length, and a cancel waits for one small piece. */
#define MOST_CROSSINGS 4000
#define MOST_POINTS 4000
#define MOST_TRIANGLES 100000

/* The faces of a level whose middles are in a rectangle, its upper sides excluded. */
typedef struct
{
  const KerfShadows *shadows;
  guint level;
  KerfRect rect;
  guint32 *triangles;
  size_t n_triangles;
} Patch;

static double
get_height (const KerfShadows *shadows, guint level)
{
  return shadows->first - level * shadows->step;
}

/* The first level that @z is above, or the number of levels. */
static guint32
find_level_below (const KerfShadows *shadows, double z)
{
  guint32 level = (guint32) CLAMP ((shadows->first - z) / shadows->step, 0, shadows->n_levels);

  while (level < shadows->n_levels && !(z > get_height (shadows, level)))
    level++;
  return level;
}

static void
find_levels (size_t begin, size_t end, void *data)
{
  KerfShadows *shadows = data;

  for (size_t t = begin; t < end; t++)
    {
      KerfBox box = kerf_mesh_triangle_box (shadows->mesh, t);
      guint32 first = find_level_below (shadows, box.max.z);

      shadows->first_levels[t] = first < shadows->n_levels ? first : KERF_NONE;
      shadows->last_levels[t] = find_level_below (shadows, box.min.z);

      /* The two slivers of a long quadrilateral share their box. By their centroids, halving would leave a
       * comb. */
      shadows->middles[t] = kerf_vec2 (kerf_box_centre (box).x, kerf_box_centre (box).y);
    }
}

void
kerf_shadows_init (KerfShadows *shadows, const KerfJob *job)
{
  guint32 count = shadows->mesh->n_triangles;

  shadows->first_levels = kerf_new (guint32, count);
  shadows->last_levels = kerf_new (guint32, count);
  shadows->middles = kerf_new (KerfVec2, count);
  kerf_parallel_for (count, 16384, job, find_levels, shadows);
  if (!kerf_job_is_cancelled (job))
    shadows->arrivals = kerf_buckets_sort (shadows->first_levels, count, shadows->n_levels);
}

void
kerf_shadows_clear (KerfShadows *shadows)
{
  g_free (shadows->first_levels);
  g_free (shadows->last_levels);
  g_free (shadows->middles);
  kerf_buckets_clear (&shadows->arrivals);
  kerf_indices_clear (&shadows->active);
}

void
kerf_shadows_advance (KerfShadows *shadows, guint from, guint to)
{
  KerfIndices *triangles = &shadows->active;
  size_t n_kept = 0;

  for (size_t i = 0; i < triangles->count; i++)
    if (shadows->last_levels[triangles->items[i]] >= from)
      triangles->items[n_kept++] = triangles->items[i];
  triangles->count = n_kept;
  for (guint32 i = shadows->arrivals.starts[from]; i < shadows->arrivals.starts[to]; i++)
    kerf_array_push (triangles, shadows->arrivals.items[i]);
}

static gboolean
adds_to (const KerfShadows *shadows, guint32 triangle, guint level)
{
  return shadows->first_levels[triangle] <= level && level <= shadows->last_levels[triangle];
}

static gboolean
is_in_patch (const Patch *patch, guint32 triangle)
{
  if (!adds_to (patch->shadows, triangle, patch->level))
    return FALSE;

  KerfVec2 middle = patch->shadows->middles[triangle];

  return middle.x >= patch->rect.min.x && middle.x < patch->rect.max.x && middle.y >= patch->rect.min.y
         && middle.y < patch->rect.max.y;
}

static KerfVec2
cross_level (KerfVec3 above, KerfVec3 below, double z)
{
  KerfVec3 point = kerf_vec3_lerp (above, below, (above.z - z) / (above.z - below.z));

  return kerf_vec2 (point.x, point.y);
}

static void
add_rim (const Patch *patch, guint32 triangle, Links *links)
{
  const KerfMesh *mesh = patch->shadows->mesh;
  double z = get_height (patch->shadows, patch->level);
  Link cut = { KERF_NONE, KERF_NONE };

  for (guint32 edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
    {
      Link link = { mesh->corners[edge], mesh->corners[kerf_edge_next (edge)] };
      KerfVec3 from = mesh->vertices[link.from], to = mesh->vertices[link.to];
      guint32 twin = mesh->twins[edge], crossing = mesh->n_vertices + MIN (edge, twin);

      link.start = kerf_vec2 (from.x, from.y);
      if (from.z <= z && to.z <= z)
        continue;
      if (to.z <= z)
        {
          link.to = cut.from = crossing;
          cut.start = cross_level (from, to, z);
        }
      else if (from.z <= z)
        {
          link.from = cut.to = crossing;
          link.start = cross_level (to, from, z);
        }
      if (twin == KERF_NONE || !is_in_patch (patch, twin / 3))
        kerf_array_push (links, link);
    }
  if (cut.from != KERF_NONE)
    kerf_array_push (links, cut);
}

static int
compare_links (const void *a, const void *b)
{
  const Link *p = a, *q = b;

  return p->from != q->from ? KERF_COMPARE (p->from, q->from) : KERF_COMPARE (p->to, q->to);
}

/* As many links leave each node as enter it, so a walk can end only where it began. */
static void
join_links (Links *links, KerfRegion *rings)
{
  g_auto (KerfMap) unused = { 0 }; /* from a node to the first link out of it that is in no ring */

  qsort (links->items, links->count, sizeof (Link), compare_links);
  kerf_map_reserve (&unused, links->count + 1, NULL);
  for (size_t i = links->count; i-- > 0;)
    *kerf_map_insert (&unused, links->items[i].from) = i;
  for (size_t start = 0; start < links->count; start++)
    {
      guint32 first = links->items[start].from, node = first;

      if (start < kerf_map_lookup (&unused, first))
        continue;
      do
        {
          guint32 link = (*kerf_map_insert (&unused, node))++;

          g_assert (link < links->count && links->items[link].from == node);
          kerf_region_add_point (rings, links->items[link].start);
          node = links->items[link].to;
        }
      while (node != first);
      kerf_region_close_ring (rings);
    }
}

/* Rings that wind once around each point for each face above it, and are grown. */
static KerfRegion *
trace (const Patch *patch)
{
  g_autoptr (KerfRegion) rings = kerf_region_new ();
  Links links = { 0 };

  for (size_t i = 0; i < patch->n_triangles; i++)
    add_rim (patch, patch->triangles[i], &links);
  if (links.count > 0)
    join_links (&links, rings);
  g_free (links.items);
  return kerf_rings_widen (rings, patch->shadows->growth, patch->level);
}

/* Reorders the patch's triangles. Returns FALSE if their middles all coincide. */
static gboolean
halve (const Patch *patch, Patch *low, Patch *high)
{
  KerfRect bounds = kerf_rect_empty ();

  for (size_t i = 0; i < patch->n_triangles; i++)
    bounds = kerf_rect_include (bounds, patch->shadows->middles[patch->triangles[i]]);

  *low = *high = *patch;
  if (bounds.max.x - bounds.min.x > bounds.max.y - bounds.min.y)
    low->rect.max.x = high->rect.min.x = (bounds.min.x + bounds.max.x) / 2;
  else
    low->rect.max.y = high->rect.min.y = (bounds.min.y + bounds.max.y) / 2;

  low->n_triangles = 0;
  for (size_t i = 0; i < patch->n_triangles; i++)
    if (is_in_patch (low, patch->triangles[i]))
      {
        guint32 triangle = patch->triangles[i];

        patch->triangles[i] = low->triangles[low->n_triangles];
        low->triangles[low->n_triangles++] = triangle;
      }
  high->triangles += low->n_triangles;
  high->n_triangles -= low->n_triangles;
  return low->n_triangles > 0 && high->n_triangles > 0;
}

static KerfRegion *
shade (const Patch *patch, const KerfJob *job)
{
  if (kerf_job_is_cancelled (job))
    return kerf_region_new ();

  g_autoptr (KerfRegion) rings = patch->n_triangles <= MOST_TRIANGLES ? trace (patch) : NULL;
  Patch low, high;

  if ((rings != NULL && rings->points.count <= MOST_POINTS
       && !kerf_region_exceeds_contacts (rings, MOST_CROSSINGS))
      || !halve (patch, &low, &high))
    {
      if (rings == NULL)
        rings = trace (patch);

      g_autoptr (KerfRegion) shadow = kerf_region_resolve_positive (rings, job);

      return kerf_region_simplify (shadow, patch->shadows->tolerance, job);
    }
  g_clear_pointer (&rings, kerf_region_free);

  g_autoptr (KerfRegion) first = shade (&low, job);
  g_autoptr (KerfRegion) second = shade (&high, job);

  return kerf_region_union (first, second, job);
}

KerfRegion *
kerf_shadows_shade (const KerfShadows *shadows, guint level, const KerfJob *job)
{
  const KerfIndices *triangles = &shadows->active;
  g_autofree guint32 *own = kerf_new (guint32, triangles->count);
  Patch patch = { .shadows = shadows,
                  .level = level,
                  .rect = { { -INFINITY, -INFINITY }, { INFINITY, INFINITY } },
                  .triangles = own };

  for (size_t i = 0; i < triangles->count; i++)
    if (adds_to (shadows, triangles->items[i], level))
      own[patch.n_triangles++] = triangles->items[i];
  return shade (&patch, job);
}
