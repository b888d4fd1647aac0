/* Whatever is under a solid is under a face that looks up, however the surface passes through itself. Those
 * faces all wind the same way, so the edges between two of them cancel, and only the rim of the set is left
 * for the 2D union: the cut at the level, the silhouette, and the seam with the levels above. */
#include "offset/toolpath-slabs.h"

#include <stdlib.h>

/* A piece of the rim. A node is a vertex or, numbered after those, the point where an edge meets the level.
 */
typedef struct
{
  guint32 from, to;
  KerfVec2 start;
} Link;

typedef KERF_ARRAY (Link) Links;

static double
get_height (const KerfSlabs *slabs, guint level)
{
  return slabs->first - level * slabs->step;
}

/* The first level that @z is above, or the number of levels. */
static guint32
find_level_below (const KerfSlabs *slabs, double z)
{
  guint32 level = (guint32) CLAMP (floor ((slabs->first - z) / slabs->step), 0, slabs->n_levels);

  while (level < slabs->n_levels && !(z > get_height (slabs, level)))
    level++;
  return level;
}

static void
sort_arrivals (KerfSlabs *slabs)
{
  guint32 *starts = slabs->arrival_starts = kerf_new0 (guint32, slabs->n_levels + 2);

  for (guint32 t = 0; t < slabs->mesh->n_triangles; t++)
    if (slabs->first_levels[t] != KERF_NONE)
      starts[slabs->first_levels[t] + 2]++;
  for (guint level = 0; level < slabs->n_levels; level++)
    starts[level + 2] += starts[level + 1];

  slabs->arrivals = kerf_new (guint32, starts[slabs->n_levels + 1]);
  for (guint32 t = 0; t < slabs->mesh->n_triangles; t++)
    if (slabs->first_levels[t] != KERF_NONE)
      slabs->arrivals[starts[slabs->first_levels[t] + 1]++] = t;
}

void
kerf_slabs_init (KerfSlabs *slabs, const KerfMesh *mesh, const guint8 *casts_shadow, double first,
                 double step, guint n_levels)
{
  *slabs = (KerfSlabs){
    mesh, first, step, n_levels, kerf_new_indices (mesh->n_triangles), kerf_new_indices (mesh->n_triangles)
  };
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      double a = kerf_mesh_corner (mesh, t, 0).z, b = kerf_mesh_corner (mesh, t, 1).z,
             c = kerf_mesh_corner (mesh, t, 2).z;
      guint32 level = find_level_below (slabs, fmax (a, fmax (b, c)));

      if (level < n_levels && casts_shadow[t])
        {
          slabs->first_levels[t] = level;
          slabs->last_levels[t] = find_level_below (slabs, fmin (a, fmin (b, c)));
        }
    }
  sort_arrivals (slabs);
}

void
kerf_slabs_clear (KerfSlabs *slabs)
{
  g_free (slabs->first_levels);
  g_free (slabs->last_levels);
  g_free (slabs->arrivals);
  g_free (slabs->arrival_starts);
}

void
kerf_slabs_advance (const KerfSlabs *slabs, guint from, guint to, KerfIndices *triangles)
{
  size_t n_kept = 0;

  for (size_t i = 0; i < triangles->count; i++)
    if (slabs->last_levels[triangles->items[i]] >= from)
      triangles->items[n_kept++] = triangles->items[i];
  triangles->count = n_kept;
  for (guint32 i = slabs->arrival_starts[from]; i < slabs->arrival_starts[to]; i++)
    kerf_array_push (triangles, slabs->arrivals[i]);
}

static gboolean
adds_to (const KerfSlabs *slabs, guint32 triangle, guint level)
{
  return slabs->first_levels[triangle] <= level && level <= slabs->last_levels[triangle];
}

static KerfVec2
cross_level (KerfVec3 above, KerfVec3 below, double z)
{
  KerfVec3 point = kerf_vec3_lerp (above, below, (above.z - z) / (above.z - below.z));

  return kerf_vec2 (point.x, point.y);
}

static void
add_rim (const KerfSlabs *slabs, guint32 triangle, guint level, Links *links)
{
  const KerfMesh *mesh = slabs->mesh;
  double z = get_height (slabs, level);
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
      if (!adds_to (slabs, twin / 3, level))
        kerf_array_push (links, link);
    }
  if (cut.from != KERF_NONE)
    kerf_array_push (links, cut);
}

static int
compare_links (const void *a, const void *b)
{
  const Link *p = a, *q = b;

  return p->from != q->from ? (p->from > q->from) - (p->from < q->from) : (p->to > q->to) - (p->to < q->to);
}

static size_t
find_first_link (const Links *links, guint32 node)
{
  size_t low = 0, high = links->count;

  while (low < high)
    {
      size_t middle = (low + high) / 2;

      if (links->items[middle].from < node)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* As many links leave each node as reach it, so a walk can end only where it began. */
static void
join_links (Links *links, KerfRegion *rings)
{
  g_autofree guint32 *n_used = kerf_new0 (guint32, links->count); /* kept at a node's first link */

  qsort (links->items, links->count, sizeof (Link), compare_links);
  for (size_t start = 0; start < links->count; start++)
    {
      size_t first = find_first_link (links, links->items[start].from);

      if (start < first + n_used[first])
        continue;
      for (const Link *link = NULL; link == NULL || link->to != links->items[start].from;)
        {
          link = &links->items[first + n_used[first]++];
          kerf_region_add_point (rings, link->start);
          first = find_first_link (links, link->to);
        }
      kerf_region_close_ring (rings);
    }
}

KerfRegion *
kerf_slabs_trace (const KerfSlabs *slabs, guint level, const KerfIndices *triangles)
{
  KerfRegion *rings = kerf_region_new ();
  Links links = { 0 };

  for (size_t i = 0; i < triangles->count; i++)
    if (adds_to (slabs, triangles->items[i], level))
      add_rim (slabs, triangles->items[i], level, &links);
  if (links.count > 0)
    join_links (&links, rings);
  g_free (links.items);
  return rings;
}
