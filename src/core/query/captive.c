/* Disassembly by translation. A unit is a set of solids that move as one. Each unit that has a way out is
 * taken away, which may free others. Of those that stay, two solids that hold each other by themselves join
 * their units, and all is tried again: so two chains that lie together stay two. Units that are still stuck
 * hold each other in greater numbers, as in a ball bearing, and join those whose boxes they meet. */
#include "query/captive.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/compare.h"
#include "base/sets.h"
#include "query/bvh-private.h"
#include "query/meeting.h"
#include "query/obstacles-private.h"
#include "query/ways-private.h"

/* Boxes and triangles that may be tried: a fixed allowance, and more for each triangle. */
#define BASE_WORK 200000000
#define WORK_PER_TRIANGLE 2000

#define N_PROBES 12
#define N_AXIS_WAYS 3
#define MAX_WAYS (13 + 1 + 2 * KERF_MAX_WAYS)

typedef struct
{
  guint32 moving, other;
} Block;

typedef KERF_ARRAY (Block) Blocks;

typedef struct
{
  const KerfMesh **solids; /* NULL for one that is free */
  guint32 n_solids, *sets;
  gboolean may_overlap;
  const KerfJob *job;
  KerfSolidObstacles *obstacles;
  KerfWays *ways; /* of each solid; empty until needed */
  GHashTable *overlaps,
      *unbound; /* by pair: whether they overlap, and those that do not hold each other alone */
  guint64 work, most_work;
  guint32 only; /* the one solid that counts as an obstacle, or KERF_NONE for all */
} Disassembly;

static gboolean
must_stop (const Disassembly *self)
{
  return self->work > self->most_work || kerf_job_is_cancelled (self->job);
}

static guint64
key_of (guint32 a, guint32 b)
{
  return (guint64) MIN (a, b) << 32 | MAX (a, b);
}

static guint
hash_pair (gconstpointer key)
{
  guint64 pair = *(const guint64 *) key;

  return (guint) (pair >> 32) * 40503u + (guint) pair;
}

static gboolean
overlap (Disassembly *self, guint32 a, guint32 b)
{
  const KerfMesh *first = self->solids[a], *second = self->solids[b];
  guint64 key = key_of (a, b);
  gpointer known;

  if (!self->may_overlap || !kerf_box_overlaps (first->box, second->box))
    return FALSE;
  if (g_hash_table_lookup_extended (self->overlaps, &key, NULL, &known))
    return known != NULL;

  double depth = KERF_MIN_OVERLAP * kerf_box_epsilon (kerf_box_union (first->box, second->box));
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);
  gboolean found = kerf_solid_intrudes (first, second, depth, &quiet)
                   || kerf_solid_intrudes (second, first, depth, &quiet);

  g_hash_table_insert (self->overlaps, g_memdup2 (&key, sizeof key), GINT_TO_POINTER (found));
  return found;
}

static gboolean
is_obstacle (guint32 moving, guint32 other, void *data)
{
  Disassembly *self = data;

  return kerf_sets_find (self->sets, moving) != kerf_sets_find (self->sets, other)
         && !overlap (self, moving, other);
}

/* Otherwise it adds to @blocks what is in the way. The solid that was blocked last goes first. */
static gboolean
is_way_out (Disassembly *self, const guint32 *unit, guint32 count, KerfVec3 direction, Blocks *blocks)
{
  guint32 first = blocks->count > 0 ? blocks->items[blocks->count - 1].moving : unit[0];

  for (guint32 i = 0; i <= count; i++)
    {
      guint32 moving = i == 0 ? first : unit[i - 1];

      if (must_stop (self))
        return FALSE;
      if (i > 0 && moving == first)
        continue;

      guint32 other = kerf_solid_obstacles_find (self->obstacles, moving, direction, self->only, is_obstacle,
                                                 self, &self->work);

      if (other != KERF_NONE)
        {
          kerf_array_push (blocks, (Block){ moving, other });
          return FALSE;
        }
    }
  return TRUE;
}

static guint
add_way (KerfVec3 *ways, guint count, KerfVec3 way)
{
  way = kerf_vec3_normalize (way);
  for (guint i = 0; i < count; i++)
    if (kerf_vec3_length (kerf_vec3_cross (ways[i], way)) < KERF_DOUBLE_TOLERANCE)
      return count;
  g_assert (count < MAX_WAYS);
  ways[count] = way;
  return count + 1;
}

/* After the axes: the ways of the two solids that met, the line between them, and the diagonals. */
static guint
add_other_ways (Disassembly *self, Block block, KerfVec3 *ways)
{
  const guint32 pair[] = { block.moving, block.other };
  guint count = N_AXIS_WAYS;

  for (int i = 0; i < 2; i++)
    {
      KerfWays *own = &self->ways[pair[i]];

      if (own->count == 0)
        *own = kerf_mesh_guess_ways (self->solids[pair[i]]);
      for (guint k = 0; k < own->count; k++)
        count = add_way (ways, count, own->items[k]);
    }
  count = add_way (ways, count,
                   kerf_vec3_sub (kerf_box_centre (self->solids[block.moving]->box),
                                  kerf_box_centre (self->solids[block.other]->box)));
  for (int x = 0; x <= 1; x++)
    for (int y = -1; y <= 1; y++)
      for (int z = -1; z <= 1; z++)
        count = add_way (ways, count, kerf_vec3 (x, y, z));
  return count;
}

static gboolean
has_way_out (Disassembly *self, const guint32 *unit, guint32 count, gboolean only_axes, Blocks *blocks)
{
  KerfVec3 ways[MAX_WAYS] = { kerf_vec3_axis (2), kerf_vec3_axis (0), kerf_vec3_axis (1) };
  guint n_ways = N_AXIS_WAYS;

  blocks->count = 0;
  for (guint i = 0; i < n_ways; i++)
    {
      if (is_way_out (self, unit, count, ways[i], blocks)
          || is_way_out (self, unit, count, kerf_vec3_scale (ways[i], -1), blocks))
        return TRUE;
      if (i + 1 == N_AXIS_WAYS && !only_axes && blocks->count > 0)
        n_ways = add_other_ways (self, blocks->items[0], ways);
    }
  return FALSE;
}

/* The solids that remain, by the roots of their sets. */
static KerfBuckets
list_units (Disassembly *self)
{
  g_autofree guint32 *roots = kerf_new (guint32, self->n_solids);

  for (guint32 s = 0; s < self->n_solids; s++)
    roots[s] = self->solids[s] != NULL ? kerf_sets_find (self->sets, s) : KERF_NONE;
  return kerf_buckets_sort (roots, self->n_solids, self->n_solids);
}

static KerfBox *
measure_units (Disassembly *self)
{
  KerfBox *boxes = kerf_new (KerfBox, self->n_solids);

  for (guint32 s = 0; s < self->n_solids; s++)
    {
      guint32 root = kerf_sets_find (self->sets, s);

      boxes[s] = kerf_box_empty ();
      if (self->solids[s] != NULL)
        boxes[root] = kerf_box_union (boxes[root], self->solids[s]->box);
    }
  return boxes;
}

static int
compare_tops (const void *a, const void *b, void *data)
{
  const KerfBox *boxes = data;

  return KERF_COMPARE (boxes[*(const guint32 *) b].max.z, boxes[*(const guint32 *) a].max.z);
}

/* Whether a unit that these blocked, if any, may have a way out now. */
static gboolean
is_worth_trying (Disassembly *self, const Blocks *blocks)
{
  self->work += blocks->count;
  for (size_t i = 0; i < blocks->count; i++)
    if (self->solids[blocks->items[i].other] == NULL)
      return TRUE;
  return blocks->count == 0;
}

/* Takes a pile apart from its top. Leaves in @blocks, by root, what holds each unit that stays. */
static void
remove_free_units (Disassembly *self, gboolean only_axes, Blocks *blocks)
{
  g_auto (KerfBuckets) units = list_units (self);
  g_autofree KerfBox *boxes = measure_units (self);
  g_auto (KerfIndices) left = { 0 };

  for (guint32 root = 0; root < self->n_solids; root++)
    {
      blocks[root].count = 0;
      if (kerf_buckets_count (&units, root) > 0)
        kerf_array_push (&left, root);
    }
  g_qsort_with_data (left.items, left.count, sizeof *left.items, compare_tops, boxes);
  for (size_t n_before = 0; n_before != left.count && !must_stop (self);)
    {
      n_before = left.count;
      left.count = 0;
      for (size_t i = 0; i < n_before; i++)
        {
          guint32 root = left.items[i], count = kerf_buckets_count (&units, root);
          const guint32 *unit = units.items + units.starts[root];
          gboolean is_last = left.count == 0 && i + 1 == n_before;

          if (!is_last
              && !(is_worth_trying (self, &blocks[root])
                   && has_way_out (self, unit, count, only_axes, &blocks[root])))
            {
              left.items[left.count++] = root;
              continue;
            }
          blocks[root].count = 0;
          for (guint32 k = 0; k < count; k++)
            {
              kerf_solid_obstacles_remove (self->obstacles, unit[k]);
              self->solids[unit[k]] = NULL;
            }
        }
    }
}

static gboolean
join_if_bound (Disassembly *self, guint32 a, guint32 b)
{
  guint64 key = key_of (a, b);
  Blocks blocks = { 0 };

  if (self->solids[b] == NULL || !kerf_box_overlaps (self->solids[a]->box, self->solids[b]->box)
      || kerf_sets_find (self->sets, a) == kerf_sets_find (self->sets, b)
      || g_hash_table_contains (self->unbound, &key))
    return FALSE;

  /* Either may move, and the smaller one is quicker. */
  guint32 moving = self->solids[a]->n_triangles <= self->solids[b]->n_triangles ? a : b;

  self->only = moving == a ? b : a;

  gboolean is_bound = !has_way_out (self, &moving, 1, FALSE, &blocks);

  self->only = KERF_NONE;
  g_free (blocks.items);
  if (is_bound)
    kerf_sets_join (self->sets, a, b);
  else
    g_hash_table_add (self->unbound, g_memdup2 (&key, sizeof key));
  return is_bound;
}

static void
take_apart (Disassembly *self)
{
  g_autofree Blocks *blocks = kerf_new0 (Blocks, self->n_solids);

  /* The first round is a quick one, which finds most of the links of a chain. */
  for (gboolean is_first = TRUE, goes_on = TRUE; goes_on && !must_stop (self); is_first = FALSE)
    {
      remove_free_units (self, is_first, blocks);
      goes_on = is_first;
      for (guint32 root = 0; root < self->n_solids; root++)
        for (size_t i = 0; i < blocks[root].count && !must_stop (self); i++)
          goes_on |= join_if_bound (self, blocks[root].items[i].moving, blocks[root].items[i].other);
    }
  for (guint32 root = 0; root < self->n_solids; root++)
    g_free (blocks[root].items);
}

/* Boxes that only touch hold nothing, so each is a little smaller. */
static void
index_units (Disassembly *self, KerfBoxTree *tree)
{
  g_autofree KerfBox *boxes = measure_units (self);

  for (guint32 root = 0; root < self->n_solids; root++)
    if (!kerf_box_is_empty (boxes[root]))
      kerf_box_tree_add (tree, kerf_box_grow (boxes[root], -kerf_box_epsilon (boxes[root])), root);
  kerf_box_tree_build (tree);
}

static gboolean
is_same (guint32 item, void *data)
{
  return item == *(const guint32 *) data;
}

/* Leaves out the units whose boxes meet no other. Returns how many triangles remain. */
static guint64
drop_lone_units (Disassembly *self)
{
  g_auto (KerfBoxTree) tree = { 0 };
  g_autofree guint8 *is_lone = kerf_new0 (guint8, self->n_solids);
  guint64 n_triangles = 0;

  index_units (self, &tree);
  for (size_t i = 0; i < tree.boxes.count; i++)
    {
      KerfItemBox unit = tree.boxes.items[i];

      is_lone[unit.item] = kerf_box_tree_query (&tree, unit.box, is_same, &unit.item);
    }
  for (guint32 s = 0; s < self->n_solids; s++)
    if (is_lone[kerf_sets_find (self->sets, s)])
      self->solids[s] = NULL;
    else if (self->solids[s] != NULL)
      n_triangles += self->solids[s]->n_triangles;
  return n_triangles;
}

static void
join_stuck_units (Disassembly *self)
{
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  index_units (self, &tree);
  for (size_t i = 0; i < tree.boxes.count && !kerf_job_is_cancelled (self->job); i++)
    {
      kerf_box_tree_list (&tree, tree.boxes.items[i].box, &near);
      for (size_t k = 0; k < near.count; k++)
        kerf_sets_join (self->sets, tree.boxes.items[i].item, near.items[k]);
    }
}

/* Whether a few points just inside @other show that it overlaps @mesh. This takes one pass and no tree. */
static gboolean
plainly_overlaps (const KerfMesh *mesh, const KerfMesh *other)
{
  double depth = 2 * KERF_MIN_OVERLAP * kerf_box_epsilon (kerf_box_union (mesh->box, other->box));
  KerfVec3 probes[N_PROBES];
  int windings[N_PROBES] = { 0 };

  for (guint64 i = 0; i < N_PROBES; i++)
    {
      guint32 triangle = i * other->n_triangles / N_PROBES;

      probes[i] = kerf_vec3_step (kerf_mesh_triangle_centre (other, triangle),
                                  kerf_mesh_normal (other, triangle), -depth);
    }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      KerfBox box = kerf_mesh_triangle_box (mesh, t);

      for (int i = 0; i < N_PROBES; i++)
        if (probes[i].x >= box.min.x && probes[i].x <= box.max.x)
          windings[i] += kerf_mesh_crossing_above (mesh, t, probes[i]);
    }
  for (int i = 0; i < N_PROBES; i++)
    if (windings[i] != 0)
      return TRUE;
  return FALSE;
}

/* Two parts that were opened to be combined are the usual case, and are spared their trees. */
static gboolean
is_overlapping_pair (const Disassembly *self)
{
  const KerfMesh *pair[2];
  guint32 count = 0;

  for (guint32 s = 0; s < self->n_solids; s++)
    if (self->solids[s] != NULL)
      pair[count++ % 2] = self->solids[s];
  return self->may_overlap && count == 2 && plainly_overlaps (pair[0], pair[1]);
}

void
kerf_solids_join_captive (const KerfMesh *const *solids, guint32 n_solids, gboolean may_overlap,
                          guint32 *sets, const KerfJob *job)
{
  g_autofree const KerfMesh **remaining = kerf_copy (const KerfMesh *, solids, n_solids);
  Disassembly self = { .solids = remaining,
                       .n_solids = n_solids,
                       .sets = sets,
                       .may_overlap = may_overlap,
                       .job = job,
                       .only = KERF_NONE };
  guint64 n_triangles = drop_lone_units (&self);
  g_autoptr (KerfSolidObstacles) obstacles = n_triangles > 0 && !is_overlapping_pair (&self)
                                                 ? kerf_solid_obstacles_new (remaining, n_solids, job)
                                                 : NULL;

  if (obstacles == NULL)
    return;

  g_autofree KerfWays *ways = kerf_new0 (KerfWays, n_solids);
  g_autoptr (GHashTable) overlaps = g_hash_table_new_full (hash_pair, g_int64_equal, g_free, NULL);
  g_autoptr (GHashTable) unbound = g_hash_table_new_full (hash_pair, g_int64_equal, g_free, NULL);

  self.obstacles = obstacles;
  self.ways = ways;
  self.overlaps = overlaps;
  self.unbound = unbound;
  self.most_work = BASE_WORK + WORK_PER_TRIANGLE * n_triangles;
  take_apart (&self);
  join_stuck_units (&self);
}
