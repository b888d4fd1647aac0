/* Equal points are found in a hash table with linear probing. Near points are found by leader clustering
 * (Hartigan, "Clustering Algorithms") in a hashed grid. Both number points in the order given. */
#include "mesh/weld.h"

#include "base/hash.h"

#include <string.h>

/* A slot is fetched this many points ahead, so that the cache misses overlap. */
#define PREFETCH_AHEAD 16

#define BLOCK 65536

/* A grid cell's side, in multiples of the welding distance. Most points are then too far from its walls to
 * look beyond them. */
#define CELL_SIZE 8

/* Of the diagonal: wider than the gaps that tessellating leaves, and narrower than a designed clearance. */
#define CRACK_FRACTION 1e-5

void
kerf_welder_clear (KerfWelder *welder)
{
  g_free (welder->slots);
  *welder = (KerfWelder){ 0 };
}

static inline size_t
home_slot (const KerfWelder *welder, guint32 hash)
{
  return (guint64) hash * welder->n_slots >> 32;
}

static inline size_t
next_slot (const KerfWelder *welder, size_t slot)
{
  return slot + 1 == welder->n_slots ? 0 : slot + 1;
}

/* The bits that an index does not need hold some of the hash, which spares most looks at other points. */
static inline guint32
make_fingerprint (const KerfWelder *welder, guint32 hash)
{
  return (guint64) hash << welder->index_bits;
}

static void
insert_points (const KerfWelder *welder, KerfVec3 *vertices, size_t *n_vertices, const KerfVec3 *points,
               size_t count, guint32 *out_indices)
{
  const KerfWelder table = *welder;
  guint32 hashes[PREFETCH_AHEAD], index_mask = ((guint64) 1 << table.index_bits) - 1, n_known = *n_vertices;

  for (size_t ahead = 0; ahead < count + PREFETCH_AHEAD; ahead++)
    {
      if (ahead >= PREFETCH_AHEAD)
        {
          KerfVec3 point = points[ahead - PREFETCH_AHEAD];
          guint32 hash = hashes[ahead % PREFETCH_AHEAD], fingerprint = make_fingerprint (&table, hash), entry;
          size_t slot = home_slot (&table, hash);

          while ((entry = table.slots[slot]) != 0
                 && ((entry ^ fingerprint) > index_mask
                     || !kerf_vec3_equal (vertices[(entry & index_mask) - 1], point)))
            slot = next_slot (&table, slot);
          if (entry == 0)
            {
              vertices[n_known++] = point;
              entry = table.slots[slot] = fingerprint | n_known;
            }
          out_indices[ahead - PREFETCH_AHEAD] = (entry & index_mask) - 1;
        }
      if (ahead < count)
        {
          hashes[ahead % PREFETCH_AHEAD] = kerf_hash_point (points[ahead]);
          __builtin_prefetch (&table.slots[home_slot (&table, hashes[ahead % PREFETCH_AHEAD])], 1);
        }
    }
  *n_vertices = n_known;
}

void
kerf_welder_reserve (KerfWelder *welder, KerfBuilder *faces, size_t count)
{
  if (3 * count < 2 * welder->n_slots)
    return;

  size_t n_slots = MAX (2 * count + 16, 2 * welder->n_slots), n_known = 0;
  guint32 unused[1024];

  g_free (welder->slots);
  *welder = (KerfWelder){ kerf_new (guint32, n_slots), n_slots, MIN (g_bit_storage (n_slots), 32) };

  /* Not left to calloc(), whose pages fault twice when they are read before they are written. */
  explicit_bzero (welder->slots, n_slots * sizeof *welder->slots);
  while (n_known < faces->vertices.count)
    insert_points (welder, faces->vertices.items, &n_known, faces->vertices.items + n_known,
                   MIN (G_N_ELEMENTS (unused), faces->vertices.count - n_known), unused);
}

void
kerf_welder_add (KerfWelder *welder, KerfBuilder *faces, const KerfVec3 *points, size_t count,
                 guint32 *out_indices)
{
  kerf_welder_reserve (welder, faces, faces->vertices.count + count);
  kerf_array_reserve (&faces->vertices, faces->vertices.count + count);
  insert_points (welder, faces->vertices.items, &faces->vertices.count, points, count, out_indices);
}

gboolean
kerf_weld_identical (KerfBuilder *faces, const KerfJob *job)
{
  size_t count = faces->vertices.count;
  g_autofree guint32 *welded = kerf_new (guint32, count);
  g_auto (KerfWelder) welder = { 0 };

  /* In place: a point is never stored beyond where it was read. */
  faces->vertices.count = 0;
  kerf_welder_reserve (&welder, faces, count);
  for (size_t first = 0; first < count; first += BLOCK)
    {
      if (kerf_job_is_cancelled (job))
        return FALSE;
      kerf_welder_add (&welder, faces, faces->vertices.items + first, MIN (BLOCK, count - first),
                       welded + first);
    }
  for (size_t i = 0; faces->vertices.count < count && i < faces->corners.count; i++)
    faces->corners.items[i] = welded[faces->corners.items[i]];
  return TRUE;
}

/* Leaders, chained by the hash of their grid cell. */
typedef struct
{
  const KerfVec3 *vertices;
  const guint32 *chosen;
  double max_distance;
  KerfVec3 origin;
  size_t n_chains;
  guint32 *heads, *links;
} Grid;

static void
locate (const Grid *grid, KerfVec3 point, double shift, gint64 cell[3])
{
  for (int axis = 0; axis < 3; axis++)
    cell[axis] = (gint64) floor (
        (point.at[axis] - grid->origin.at[axis] + shift) / (CELL_SIZE * grid->max_distance) + 0.5);
}

static guint32 *
chain_of (const Grid *grid, gint64 x, gint64 y, gint64 z)
{
  return &grid->heads[(kerf_hash_mix (kerf_hash_mix (kerf_hash_mix (0, x), y), z) >> 32) * grid->n_chains
                      >> 32];
}

static guint32
find_nearest_leader (const Grid *grid, KerfVec3 point)
{
  guint32 nearest = KERF_NONE;
  double least = grid->max_distance;
  gint64 low[3], high[3];

  locate (grid, point, -grid->max_distance, low);
  locate (grid, point, grid->max_distance, high);
  for (gint64 x = low[0]; x <= high[0]; x++)
    for (gint64 y = low[1]; y <= high[1]; y++)
      for (gint64 z = low[2]; z <= high[2]; z++)
        for (guint32 i = *chain_of (grid, x, y, z); i != KERF_NONE; i = grid->links[i])
          {
            double distance = kerf_vec3_distance (point, grid->vertices[grid->chosen[i]]);

            if (distance <= least)
              {
                least = distance;
                nearest = i;
              }
          }
  return nearest;
}

guint32 *
kerf_weld_find_leaders (const KerfVec3 *vertices, const guint32 *chosen, size_t count, double max_distance,
                        const KerfJob *job)
{
  guint32 *leaders = kerf_new (guint32, count);
  g_autofree guint32 *heads = kerf_new_indices (count);
  g_autofree guint32 *links = kerf_new (guint32, count);
  Grid grid = { .vertices = vertices,
                .chosen = chosen,
                .max_distance = max_distance,
                .origin = count > 0 ? vertices[chosen[0]] : kerf_vec3 (0, 0, 0),
                .n_chains = count,
                .heads = heads,
                .links = links };
  gboolean searching = max_distance > 0;

  for (size_t i = 0; i < count; i++)
    {
      guint32 leader = searching ? find_nearest_leader (&grid, vertices[chosen[i]]) : KERF_NONE;

      leaders[i] = leader != KERF_NONE ? leader : i;
      if (searching && leader == KERF_NONE)
        {
          gint64 cell[3];

          locate (&grid, vertices[chosen[i]], 0, cell);

          guint32 *head = chain_of (&grid, cell[0], cell[1], cell[2]);

          links[i] = *head;
          *head = i;
        }
      if (kerf_job_is_cancelled_at (job, i))
        searching = FALSE;
    }
  return leaders;
}

double
kerf_box_crack_width (KerfBox box)
{
  /* Far from the origin, float32 alone opens wider cracks than the fraction of the diagonal allows for. */
  return MAX (CRACK_FRACTION * kerf_box_diagonal (box), 1.5 * kerf_box_epsilon (box));
}
