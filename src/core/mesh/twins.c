/* Meshes list their triangles roughly by position, so most twins lie within one block of triangles, which
 * pairs them in a small hash table of its own. That is safe for an edge with a vertex that no other block
 * uses. The remaining half-edges are chained from the lesser of their two vertices, through their own entries
 * in the twin array, and each vertex then pairs its own few. Threads chain in any order, so nothing may
 * depend on it. */
#include "mesh/twins.h"

#include "base/compare.h"
#include "base/map.h"
#include "base/parallel.h"
#include "mesh/mesh.h"

#include <stdlib.h>
#include <string.h>

#define BLOCK_TRIANGLES 4096
#define TABLE_BITS 15
#define VERTEX_GRAIN 16384

/* The chains of this many vertices are followed side by side, so that their cache misses overlap. */
#define N_INTERLEAVED 32

/* Blocks are numbered from 1. */
#define NO_BLOCK 0
#define MANY_BLOCKS G_MAXUINT16

G_STATIC_ASSERT (KERF_MAX_TRIANGLES / BLOCK_TRIANGLES + 1 < MANY_BLOCKS);

/* Up to this many half-edges at a vertex, insertion sort beats qsort(). */
#define FEW_EDGES 32

/* Radians. Two solids triangulate a curved face that they share differently, so its two sides cross a
 * little. Faces this close each stay with the material behind them. */
#define COINCIDENT_ANGLE 0.02

typedef struct
{
  guint32 far; /* the greater vertex */
  guint32 edge : 31, rising : 1;
} HalfEdge;

typedef KERF_ARRAY (HalfEdge) Chain;

typedef struct
{
  const KerfVec3 *vertices;
  const guint32 *corners;
  guint32 *twins;
  _Atomic guint16 *blocks; /* for each vertex, the one that uses it */
  _Atomic guint32 *heads;  /* for each vertex, its chain */
  atomic_uint n_open, n_shared, n_collapsed;
} Pairing;

static int
compare_far_vertices (const void *first, const void *second)
{
  const HalfEdge *a = first, *b = second;

  return KERF_COMPARE (a->far, b->far);
}

static void
sort_by_far_vertex (HalfEdge *halves, size_t count)
{
  if (count > FEW_EDGES)
    {
      qsort (halves, count, sizeof *halves, compare_far_vertices);
      return;
    }
  for (size_t i = 1; i < count; i++)
    {
      HalfEdge moving = halves[i];
      size_t at = i;

      for (; at > 0 && halves[at - 1].far > moving.far; at--)
        halves[at] = halves[at - 1];
      halves[at] = moving;
    }
}

static void
pair (const Pairing *pairing, guint32 a, guint32 b)
{
  pairing->twins[a] = b;
  pairing->twins[b] = a;
}

/* @spokes are the half-edges on one edge, sorted by the angle of their triangles around it. Returns the one
 * before which the least material lies. */
static size_t
find_outside (const Pairing *pairing, guint32 near, const KerfSortKey *spokes, size_t count)
{
  gssize depth = 0, least = 0;
  size_t outside = 0;

  for (size_t i = 0; i < count; i++)
    {
      depth += pairing->corners[spokes[i].index] != near ? 1 : -1;
      if (depth < least)
        {
          least = depth;
          outside = i + 1;
        }
    }
  return outside;
}

/* Turning about the edge, an incoming half-edge's face opens material and an outgoing one's closes it.
 * The first to open is the first to close, so that solids which overlap stay two solids. */
static void
pair_around_edge (const Pairing *pairing, guint32 near, const HalfEdge *halves, size_t count)
{
  g_autofree KerfSortKey *spokes = kerf_new (KerfSortKey, count);
  KerfVec3 origin = pairing->vertices[near];
  KerfVec3 axis = kerf_vec3_normalize (kerf_vec3_sub (pairing->vertices[halves[0].far], origin));
  KerfVec3 across = kerf_vec3_perpendicular (axis), ahead = kerf_vec3_cross (axis, across);
  g_auto (KerfIndices) open = { 0 };

  for (size_t i = 0; i < count; i++)
    {
      guint32 edge = spokes[i].index = halves[i].edge;
      KerfVec3 wing = kerf_vec3_sub (pairing->vertices[pairing->corners[kerf_edge_previous (edge)]], origin);
      double angle = atan2 (kerf_vec3_dot (wing, ahead), kerf_vec3_dot (wing, across));

      /* The odd start keeps the circle's seam away from faces that lie along the axes. */
      spokes[i].key = fmod (angle + 7 + (pairing->corners[edge] == near ? 0 : COINCIDENT_ANGLE), 2 * G_PI);
    }
  qsort (spokes, count, sizeof *spokes, kerf_compare_keys);

  size_t start = find_outside (pairing, near, spokes, count), n_closed = 0;

  for (size_t i = 0; i < count; i++)
    {
      guint32 edge = spokes[(start + i) % count].index;

      if (pairing->corners[edge] != near)
        kerf_array_push (&open, edge);
      else if (n_closed < open.count)
        pair (pairing, edge, open.items[n_closed++]);
    }
}

/* Returns how many of the half-edges stay open. */
static guint32
pair_chain (Pairing *pairing, guint32 vertex, Chain *chain)
{
  guint32 n_open = 0;

  sort_by_far_vertex (chain->items, chain->count);
  for (size_t i = 0, run; i < chain->count; i += run)
    {
      const HalfEdge *same = chain->items + i;

      for (run = 1; i + run < chain->count && same[run].far == same[0].far; run++)
        continue;
      if (same[0].far == vertex)
        pairing->n_collapsed += run;
      else if (run == 2 && same[0].rising != same[1].rising)
        pair (pairing, same[0].edge, same[1].edge);
      else if (run > 2)
        {
          pairing->n_shared++;
          pair_around_edge (pairing, vertex, same, run);
        }
    }
  for (size_t i = 0; i < chain->count; i++)
    n_open += pairing->twins[chain->items[i].edge] == KERF_NONE;
  return n_open;
}

/* Takes the half-edge out of its chain, and returns the next. */
static inline guint32
unchain (const Pairing *pairing, guint32 edge, Chain *chain)
{
  guint32 from = pairing->corners[edge], to = pairing->corners[kerf_edge_next (edge)];
  guint32 next = pairing->twins[edge];

  kerf_array_push (chain, (HalfEdge){ MAX (from, to), edge, from < to });
  pairing->twins[edge] = KERF_NONE;
  if (next != KERF_NONE)
    {
      __builtin_prefetch (&pairing->corners[next]);
      __builtin_prefetch (&pairing->twins[next], 1);
    }
  return next;
}

static void
pair_vertices (size_t begin, size_t end, void *data)
{
  Pairing *pairing = data;
  Chain chains[N_INTERLEAVED] = { 0 };
  guint32 vertices[N_INTERLEAVED], edges[N_INTERLEAVED], n_open = 0;

  while (begin < end)
    {
      int count = 0;

      for (; begin < end && count < N_INTERLEAVED; begin++)
        {
          vertices[count] = begin;
          edges[count] = atomic_load_explicit (&pairing->heads[begin], memory_order_relaxed);
          chains[count].count = 0;
          count += edges[count] != KERF_NONE;
        }
      for (int n_active = count; n_active > 0;)
        for (int i = 0; i < count; i++)
          if (edges[i] != KERF_NONE)
            {
              edges[i] = unchain (pairing, edges[i], &chains[i]);
              n_active -= edges[i] == KERF_NONE;
            }
      for (int i = 0; i < count; i++)
        n_open += pair_chain (pairing, vertices[i], &chains[i]);
    }
  for (int i = 0; i < N_INTERLEAVED; i++)
    g_free (chains[i].items);
  pairing->n_open += n_open;
}

/* Whichever block stores last keeps the vertex. A second pass marks those that another block uses too. */
static void
claim_vertices (size_t begin, size_t end, void *data)
{
  const Pairing pairing = *(const Pairing *) data;

  for (size_t i = 3 * begin; i < 3 * end; i++)
    atomic_store_explicit (&pairing.blocks[pairing.corners[i]], begin / BLOCK_TRIANGLES + 1,
                           memory_order_relaxed);
}

static inline guint16
get_block (_Atomic guint16 *blocks, guint32 vertex)
{
  return atomic_load_explicit (&blocks[vertex], memory_order_relaxed);
}

static void
mark_shared_vertices (size_t begin, size_t end, void *data)
{
  const Pairing pairing = *(const Pairing *) data;
  guint32 shared[3 * BLOCK_TRIANGLES] = { 0 };
  size_t count = 0;

  for (size_t i = 3 * begin; i < 3 * end; i++)
    {
      shared[count] = pairing.corners[i];
      count += get_block (pairing.blocks, pairing.corners[i]) != begin / BLOCK_TRIANGLES + 1;
    }
  for (size_t i = 0; i < count; i++)
    atomic_store_explicit (&pairing.blocks[shared[i]], MANY_BLOCKS, memory_order_relaxed);
}

/* The slot of the half-edge with @key, or a free one. The table holds indices into @keys, from 1. */
static inline guint16 *
find_slot (guint16 *table, int bits, const guint64 *keys, guint64 key)
{
  size_t slot = kerf_hash_spread (key) >> (64 - bits);

  while ((table[slot] != 0) & (keys[table[slot]] != key))
    slot = (slot + 1) & ((1u << bits) - 1);
  return &table[slot];
}

/* Pairs the edges that have a vertex of this block alone. Returns FALSE if one of them has two half-edges
 * running the same way. */
static gboolean
pair_within_block (const Pairing *pairing, guint32 first, guint32 count)
{
  const guint32 *corners = pairing->corners + first;
  guint32 *twins = pairing->twins + first;
  _Atomic guint16 *blocks = pairing->blocks;
  int bits = MIN (g_bit_storage (count) + 2, TABLE_BITS);
  guint16 table[1 << TABLE_BITS], rising[3 * BLOCK_TRIANGLES], falling[3 * BLOCK_TRIANGLES];
  guint64 keys[3 * BLOCK_TRIANGLES + 1];
  guint32 n_rising = 0, n_falling = 0;
  gboolean regular = TRUE;

  memset (table, 0, sizeof *table << bits);
  memset (twins, 0xff, count * sizeof *twins);
  keys[0] = 0;
  for (guint32 triangle = 0; triangle < count; triangle += 3)
    {
      guint32 from = corners[triangle + 2];
      guint16 from_block = get_block (blocks, from);

#pragma GCC unroll 3
      for (guint32 k = 0; k < 3; k++)
        {
          guint32 edge = triangle + (k + 2) % 3, to = corners[triangle + k];
          guint16 to_block = get_block (blocks, to);
          gboolean own = (from_block & to_block) != MANY_BLOCKS;

          keys[edge + 1] = kerf_map_pair (MIN (from, to), MAX (from, to));
          rising[n_rising] = falling[n_falling] = edge;
          n_rising += own & (from < to);
          n_falling += own & (from > to);
          from = to;
          from_block = to_block;
        }
    }

  for (guint32 i = 0; i < n_rising; i++)
    {
      guint16 *slot = find_slot (table, bits, keys, keys[rising[i] + 1]);

      regular &= *slot == 0;
      *slot = rising[i] + 1;
    }
  for (guint32 i = 0; i < n_falling; i++)
    {
      guint32 edge = falling[i], found = *find_slot (table, bits, keys, keys[edge + 1]);

      if (found == 0)
        continue;
      regular &= twins[found - 1] == KERF_NONE;
      twins[found - 1] = first + edge;
      twins[edge] = first + found - 1;
    }
  return regular;
}

static void
pair_block (size_t begin, size_t end, void *data)
{
  const Pairing pairing = *(const Pairing *) data;
  guint32 unpaired[3 * BLOCK_TRIANGLES] = { 0 };
  size_t count = 0;

  if (!pair_within_block (&pairing, 3 * begin, 3 * (end - begin)))
    memset (pairing.twins + 3 * begin, 0xff, 3 * (end - begin) * sizeof *pairing.twins);
  for (guint32 edge = 3 * begin; edge < 3 * end; edge++)
    {
      unpaired[count] = edge;
      count += pairing.twins[edge] == KERF_NONE;
    }

  for (size_t i = 0; i < count; i++)
    {
      guint32 edge = unpaired[i],
              lesser = MIN (pairing.corners[edge], pairing.corners[kerf_edge_next (edge)]);

      pairing.twins[edge] = atomic_exchange_explicit (&pairing.heads[lesser], edge, memory_order_relaxed);
    }
}

guint32 *
kerf_twins_find (const KerfVec3 *vertices, guint32 n_vertices, const guint32 *corners, guint32 n_triangles,
                 const KerfJob *job, KerfEdgeCensus *out_census)
{
  g_autofree _Atomic guint16 *blocks = kerf_new0 (_Atomic guint16, n_vertices);
  g_autofree _Atomic guint32 *heads = (_Atomic guint32 *) kerf_new_indices (n_vertices);
  Pairing pairing = { .vertices = vertices,
                      .corners = corners,
                      .twins = kerf_new (guint32, 3 * (size_t) n_triangles),
                      .blocks = blocks,
                      .heads = heads };
  KerfJob silent = kerf_job_stage (job, 0, 0);
  guint32 n_unused = 0;

  kerf_parallel_for (n_triangles, BLOCK_TRIANGLES, &silent, claim_vertices, &pairing);
  kerf_parallel_for (n_triangles, BLOCK_TRIANGLES, &silent, mark_shared_vertices, &pairing);
  kerf_parallel_for (n_triangles, BLOCK_TRIANGLES, &silent, pair_block, &pairing);
  kerf_parallel_for (n_vertices, VERTEX_GRAIN, &silent, pair_vertices, &pairing);

  if (out_census == NULL)
    return pairing.twins;
  for (guint32 v = 0; v < n_vertices; v++)
    n_unused += get_block (blocks, v) == NO_BLOCK;
  *out_census = (KerfEdgeCensus){ .n_open = pairing.n_open,
                                  .n_shared = pairing.n_shared,
                                  .n_collapsed = pairing.n_collapsed,
                                  .n_unused = n_unused };
  return pairing.twins;
}
