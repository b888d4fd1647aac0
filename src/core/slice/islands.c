/* Two areas meet when a ring of one starts inside the other, or else when their rings touch. The first test
 * costs next to nothing and settles nearly every case. */
#include "slice/islands-private.h"

#include "base/parallel.h"
#include "region/region-tree.h"

#define LAYER_GRAIN 32

typedef struct
{
  KerfRegion *rings;
  KerfIndices paths;
  KerfRegionTree *tree;
} Floor;

typedef struct
{
  KerfLayer *layers;
  const KerfJob *job;
} Task;

static Floor
make_floor (const KerfLayer *layer)
{
  Floor floor = { 0 };

  floor.rings = kerf_layer_dup_rings (layer, &floor.paths);
  floor.tree = kerf_region_tree_new (floor.rings);
  return floor;
}

static void
clear_floor (Floor *floor)
{
  kerf_region_free (floor->rings);
  kerf_indices_clear (&floor->paths);
  kerf_region_tree_free (floor->tree);
}

static KerfVec2
get_start (const Floor *floor, guint32 ring)
{
  guint32 n_points;

  return *kerf_region_get_ring (floor->rings, ring, &n_points);
}

/* Marks each outline whose own area, holes left out, has a ring of @below starting in it. */
static void
hold_from_inside (const Floor *floor, const Floor *below, const guint32 *outlines, guint8 *is_held)
{
  g_auto (KerfIndices) around = { 0 };
  g_autofree guint32 *n_own_rings = kerf_new0 (guint32, kerf_region_count_rings (floor->rings));

  for (guint32 ring = 0; ring < kerf_region_count_rings (below->rings); ring++)
    {
      around.count = 0;
      kerf_region_tree_list_around (floor->tree, get_start (below, ring), &around);
      for (size_t i = 0; i < around.count; i++)
        if (outlines[around.items[i]] != KERF_NONE)
          n_own_rings[outlines[around.items[i]]]++;
      for (size_t i = 0; i < around.count; i++)
        is_held[around.items[i]] |= n_own_rings[around.items[i]] == 1;
      for (size_t i = 0; i < around.count; i++)
        if (outlines[around.items[i]] != KERF_NONE)
          n_own_rings[outlines[around.items[i]]] = 0;
    }
}

/* Passes support on from holes to their outlines, and returns whether every outline has some. */
static gboolean
are_all_held (const guint32 *outlines, guint8 *is_held, guint32 n_rings)
{
  for (guint32 ring = 0; ring < n_rings; ring++)
    if (is_held[ring] && outlines[ring] != KERF_NONE)
      is_held[outlines[ring]] = TRUE;
  for (guint32 ring = 0; ring < n_rings; ring++)
    if (outlines[ring] == ring && !is_held[ring])
      return FALSE;
  return TRUE;
}

static void
mark_layer (KerfLayer *layer, const Floor *floor, const Floor *below)
{
  guint32 n_rings = kerf_region_count_rings (floor->rings);
  g_autofree guint8 *is_held = kerf_new0 (guint8, n_rings);
  g_autofree guint32 *outlines = kerf_region_find_outlines (floor->rings);

  for (guint32 ring = 0; ring < n_rings; ring++)
    is_held[ring] = kerf_region_tree_wind_others (below->tree, get_start (floor, ring), KERF_NONE) != 0;
  if (are_all_held (outlines, is_held, n_rings))
    return;
  hold_from_inside (floor, below, outlines, is_held);
  if (are_all_held (outlines, is_held, n_rings))
    return;
  kerf_region_tree_mark_contacts (floor->tree, below->tree, is_held);
  if (are_all_held (outlines, is_held, n_rings))
    return;

  layer->marks |= 1 << KERF_MARK_ISLAND;
  for (guint32 ring = 0; ring < n_rings; ring++)
    layer->paths.items[floor->paths.items[ring]].is_island = outlines[ring] == ring && !is_held[ring];
}

static void
mark_layers (size_t begin, size_t end, void *data)
{
  Task *task = data;
  Floor below = make_floor (&task->layers[begin]);

  for (size_t i = begin + 1; i <= end && !kerf_job_is_cancelled (task->job); i++)
    {
      Floor floor = make_floor (&task->layers[i]);

      mark_layer (&task->layers[i], &floor, &below);
      clear_floor (&below);
      below = floor;
    }
  clear_floor (&below);
}

void
kerf_layers_mark_islands (KerfLayer *layers, size_t n_layers, const KerfJob *job)
{
  Task task = { layers, job };

  kerf_parallel_for (n_layers - 1, LAYER_GRAIN, job, mark_layers, &task);
}
