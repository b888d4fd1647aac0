/* An island is an outline whose area does not meet the layer below. Two areas meet when a ring of one starts
 * inside the other, or else when their rings touch. The first test costs next to nothing and settles nearly
 * every case. */
#include "slice/islands-private.h"

#include "base/parallel.h"
#include "region/region-tree.h"

#define LAYER_GRAIN 32

typedef struct
{
  KerfRegion *rings;
  KerfIndices paths;
  KerfRegionTree *tree;
} IndexedLayer;

typedef struct
{
  KerfLayer *layers;
  const KerfJob *job;
} Task;

static IndexedLayer
index_layer (const KerfLayer *layer)
{
  IndexedLayer indexed = { 0 };

  indexed.rings = kerf_layer_dup_rings (layer, &indexed.paths);
  indexed.tree = kerf_region_tree_new (indexed.rings);
  return indexed;
}

static void
clear_indexed (IndexedLayer *indexed)
{
  kerf_region_free (indexed->rings);
  kerf_indices_clear (&indexed->paths);
  kerf_region_tree_free (indexed->tree);
}

static KerfVec2
get_start (const IndexedLayer *indexed, guint32 ring)
{
  guint32 n_points;

  return *kerf_region_get_ring (indexed->rings, ring, &n_points);
}

/* Marks each outline whose own area, holes left out, has a ring of @below starting in it. */
static void
support_from_inside (const IndexedLayer *indexed, const IndexedLayer *below, const guint32 *outlines,
                     guint8 *is_supported)
{
  g_auto (KerfIndices) around = { 0 };
  g_autofree guint32 *n_own_rings = kerf_new0 (guint32, kerf_region_count_rings (indexed->rings));

  for (guint32 ring = 0; ring < kerf_region_count_rings (below->rings); ring++)
    {
      around.count = 0;
      kerf_region_tree_list_around (indexed->tree, get_start (below, ring), &around);
      for (size_t i = 0; i < around.count; i++)
        if (outlines[around.items[i]] != KERF_NONE)
          n_own_rings[outlines[around.items[i]]]++;
      for (size_t i = 0; i < around.count; i++)
        is_supported[around.items[i]] |= n_own_rings[around.items[i]] == 1;
      for (size_t i = 0; i < around.count; i++)
        if (outlines[around.items[i]] != KERF_NONE)
          n_own_rings[outlines[around.items[i]]] = 0;
    }
}

/* Passes support on from holes to their outlines, and returns whether every outline has some. */
static gboolean
are_all_supported (const guint32 *outlines, guint8 *is_supported, guint32 n_rings)
{
  for (guint32 ring = 0; ring < n_rings; ring++)
    if (is_supported[ring] && outlines[ring] != KERF_NONE)
      is_supported[outlines[ring]] = TRUE;
  for (guint32 ring = 0; ring < n_rings; ring++)
    if (outlines[ring] == ring && !is_supported[ring])
      return FALSE;
  return TRUE;
}

static void
mark_layer (KerfLayer *layer, const IndexedLayer *indexed, const IndexedLayer *below)
{
  guint32 n_rings = kerf_region_count_rings (indexed->rings);
  g_autofree guint8 *is_supported = kerf_new0 (guint8, n_rings);
  g_autofree guint32 *outlines = kerf_region_find_outlines (indexed->rings);

  for (guint32 ring = 0; ring < n_rings; ring++)
    is_supported[ring] =
        kerf_region_tree_wind_others (below->tree, get_start (indexed, ring), KERF_NONE) != 0;
  if (are_all_supported (outlines, is_supported, n_rings))
    return;
  support_from_inside (indexed, below, outlines, is_supported);
  if (are_all_supported (outlines, is_supported, n_rings))
    return;
  kerf_region_tree_mark_contacts (indexed->tree, below->tree, is_supported);
  if (are_all_supported (outlines, is_supported, n_rings))
    return;

  layer->marks |= 1 << KERF_MARK_ISLAND;
  for (guint32 ring = 0; ring < n_rings; ring++)
    layer->paths.items[indexed->paths.items[ring]].is_island = outlines[ring] == ring && !is_supported[ring];
}

static void
mark_layers (size_t begin, size_t end, void *data)
{
  Task *task = data;
  IndexedLayer below = index_layer (&task->layers[begin]);

  for (size_t i = begin + 1; i <= end && !kerf_job_is_cancelled (task->job); i++)
    {
      IndexedLayer indexed = index_layer (&task->layers[i]);

      mark_layer (&task->layers[i], &indexed, &below);
      clear_indexed (&below);
      below = indexed;
    }
  clear_indexed (&below);
}

void
kerf_layers_mark_islands (KerfLayer *layers, size_t n_layers, const KerfJob *job)
{
  Task task = { .layers = layers, .job = job };

  kerf_parallel_for (n_layers - 1, LAYER_GRAIN, job, mark_layers, &task);
}
