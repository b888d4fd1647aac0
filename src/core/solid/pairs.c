/* Most surfaces are sound, so the search is built to prove that cheaply. Space is divided into cells, and
 * each cell gets the triangles that come within the gap of it. A cell that holds one sheet is done. Any other
 * is halved, until testing all of its pairs is cheaper. */
#include "solid/pairs-private.h"

#include "base/compare.h"
#include "base/parallel.h"
#include "solid/sheet-private.h"
#include "solid/solid.h"

#include <stdlib.h>

#define TRIANGLES_PER_CELL 1500
#define MAX_CELLS_PER_SIDE 64
#define LISTING_GRAIN 32768
#define N_CELL_RANGES 128

/* A cell of no more triangles is not halved. */
#define LEAF_SIZE 40
#define MAX_DEPTH 64

/* A cell is searched for separate sheets at every so many halvings. */
#define NUMBERING_INTERVAL 4

/* Passing a triangle on to half a cell costs as much as comparing this many pairs of boxes. */
#define PAIRS_PER_STEP 6

/* Triangles at a greater angle are flush only where both are about as small as the gap. */
#define MIN_FLUSH_COSINE 0.95f

typedef struct
{
  guint32 cell, triangle;
} Entry;

typedef KERF_ARRAY (Entry) Entries;

typedef struct
{
  const KerfMesh *mesh;
  double gap;
  const KerfJob *job;

  KerfVec3 origin;
  double side;
  int counts[3];
  Entries *entries;            /* for each range of triangles */
  guint32 *starts, *triangles; /* of each cell */

  size_t cells_per_range;
  KerfPairs *found; /* for each range of cells */
  atomic_size_t n_found;
  gboolean stops_at_crossing;
  atomic_bool has_crossing;
} Search;

/* The state of one range of cells. */
typedef struct
{
  Search *search;
  KERF_ARRAY (KerfCellItem) items; /* a stack: each cell's, then those of one half */
  KerfSheetFinder *sheets;
  KerfPairs found;
  guint64 work;
} Worker;

/* Whether the interval from @start over @length misses that from -@radius to @radius. */
static inline gboolean
is_beyond (double start, double length, double radius)
{
  return fabs (start + length / 2) > radius + fabs (length) / 2;
}

/* By the separating axes that the boxes' own test leaves. */
static gboolean
triangle_meets_box (const KerfVec3 *corners, KerfBox box)
{
  KerfVec3 centre = kerf_box_centre (box), half = kerf_vec3_scale (kerf_box_size (box), 0.5);
  KerfVec3 normal =
      kerf_vec3_cross (kerf_vec3_sub (corners[1], corners[0]), kerf_vec3_sub (corners[2], corners[0]));

  if (is_beyond (kerf_vec3_dot (normal, kerf_vec3_sub (corners[0], centre)), 0,
                 half.x * fabs (normal.x) + half.y * fabs (normal.y) + half.z * fabs (normal.z)))
    return FALSE;
  for (int k = 0; k < 3; k++)
    {
      KerfVec3 edge = kerf_vec3_sub (corners[k == 2 ? 0 : k + 1], corners[k]);
      KerfVec3 height = kerf_vec3_cross (edge, kerf_vec3_sub (corners[k], centre));
      KerfVec3 size = kerf_vec3 (fabs (edge.x), fabs (edge.y), fabs (edge.z));

      if (is_beyond (height.x, normal.x, half.y * size.z + half.z * size.y)
          || is_beyond (height.y, normal.y, half.z * size.x + half.x * size.z)
          || is_beyond (height.z, normal.z, half.x * size.y + half.y * size.x))
        return FALSE;
    }
  return TRUE;
}

static KerfBox
get_cell_box (const Search *search, int x, int y, int z)
{
  KerfVec3 low = kerf_vec3_step (search->origin, kerf_vec3 (x, y, z), search->side);

  return (KerfBox){ low, kerf_vec3_step (low, kerf_vec3 (1, 1, 1), search->side) };
}

static void
list_range (size_t begin, size_t end, void *data)
{
  Search *search = data;
  Entries *entries = &search->entries[begin / LISTING_GRAIN];
  double scale = 1 / search->side;

  kerf_array_reserve (entries, (end - begin) * 9 / 8);
  for (guint32 t = begin; t < end; t++)
    {
      KerfBox box = kerf_box_grow (kerf_mesh_triangle_box (search->mesh, t), search->gap);
      int low[3], high[3], span = 0;
      KerfVec3 corners[3];

      for (int axis = 0; axis < 3; axis++)
        {
          low[axis] = (box.min.at[axis] - search->origin.at[axis]) * scale;
          high[axis] = (box.max.at[axis] - search->origin.at[axis]) * scale;
          span += high[axis] - low[axis];
        }
      if (span > 1)
        kerf_mesh_get_corners (search->mesh, t, corners);
      for (int z = low[2]; z <= high[2]; z++)
        for (int y = low[1]; y <= high[1]; y++)
          for (int x = low[0]; x <= high[0]; x++)
            if (span <= 1
                || triangle_meets_box (corners, kerf_box_grow (get_cell_box (search, x, y, z), search->gap)))
              kerf_array_push (entries, (Entry){ (z * search->counts[1] + y) * search->counts[0] + x, t });
    }
}

/* Returns the number of cells. */
static size_t
fill_cells (Search *search)
{
  KerfBox box = kerf_box_grow (search->mesh->box, 2 * search->gap);
  KerfVec3 size = kerf_box_size (box);
  double area = size.x * size.y + size.y * size.z + size.z * size.x;
  size_t n_ranges = kerf_parallel_count_ranges (search->mesh->n_triangles, LISTING_GRAIN), n_cells = 1,
         total = 0;

  search->origin = box.min;
  search->side = MAX (sqrt (area * TRIANGLES_PER_CELL / search->mesh->n_triangles),
                      size.at[kerf_vec3_longest_axis (size)] / MAX_CELLS_PER_SIDE);
  for (int axis = 0; axis < 3; axis++)
    n_cells *= search->counts[axis] = (int) (size.at[axis] / search->side) + 1;
  search->entries = g_new0 (Entries, n_ranges);
  kerf_parallel_for (search->mesh->n_triangles, LISTING_GRAIN, search->job, list_range, search);

  search->starts = kerf_new0 (guint32, n_cells + 2);
  for (const Entries *entries = search->entries; entries < search->entries + n_ranges;
       total += entries++->count)
    for (size_t i = 0; i < entries->count; i++)
      search->starts[entries->items[i].cell + 2]++;
  for (size_t cell = 0; cell < n_cells; cell++)
    search->starts[cell + 2] += search->starts[cell + 1];
  search->triangles = kerf_new (guint32, total);
  for (const Entries *entries = search->entries; entries < search->entries + n_ranges;
       g_free (entries++->items))
    for (size_t i = 0; i < entries->count; i++)
      search->triangles[search->starts[entries->items[i].cell + 1]++] = entries->items[i].triangle;
  g_free (search->entries);
  return n_cells;
}

static gboolean
is_degenerate (const KerfCellItem *item, const KerfVec3 *corners)
{
  return item->normal[0] == 0 && item->normal[1] == 0 && item->normal[2] == 0
         && kerf_triangle_is_degenerate (corners);
}

static void
test_pair (Worker *worker, const KerfCellItem *first, const KerfVec3 *a, const KerfCellItem *second)
{
  const KerfMesh *mesh = worker->search->mesh;
  const guint32 *twins = &mesh->twins[3 * first->triangle];
  KerfPair pair = { .first = first->triangle, .second = second->triangle };
  gboolean are_twins =
      twins[0] / 3 == pair.second || twins[1] / 3 == pair.second || twins[2] / 3 == pair.second;
  float cosine = first->normal[0] * second->normal[0] + first->normal[1] * second->normal[1]
                 + first->normal[2] * second->normal[2];
  KerfVec3 b[3];

  /* Twins meet only if they are folded onto each other. */
  if (are_twins && cosine > -0.5f && cosine != 0)
    return;
  kerf_mesh_get_float_corners (mesh, pair.second, b);
  if (is_degenerate (second, b))
    return;
  pair.intersection =
      kerf_triangles_intersect (a, b, &mesh->corners[3 * pair.first], &mesh->corners[3 * pair.second]);
  if (are_twins && pair.intersection.kind == KERF_INTERSECTION_EDGE)
    pair.intersection.kind = KERF_INTERSECTION_NONE;
  pair.is_flush = fabsf (cosine) > MIN_FLUSH_COSINE && kerf_triangles_are_flush (a, b, worker->search->gap);
  if (pair.is_flush || pair.intersection.kind != KERF_INTERSECTION_NONE)
    kerf_array_push (&worker->found, pair);
}

static gboolean
should_stop (const Worker *worker)
{
  return worker->search->n_found + worker->found.count / 4 > KERF_MAX_CROSSINGS
         || kerf_job_is_cancelled (worker->search->job);
}

static void
test_all_pairs (Worker *worker, const KerfCellItem *items, size_t count)
{
  float gap = worker->search->gap;

  for (const KerfCellItem *first = items;
       first < items + count && !(count > LEAF_SIZE && should_stop (worker)); first++)
    {
      KerfVec3 corners[3];

      kerf_mesh_get_float_corners (worker->search->mesh, first->triangle, corners);
      if (is_degenerate (first, corners))
        {
          kerf_array_push (
              &worker->found,
              (KerfPair){ first->triangle, first->triangle, { .kind = KERF_INTERSECTION_TOUCH } });
          continue;
        }
      for (const KerfCellItem *second = first + 1; second < items + count; second++)
        {
          gboolean is_apart =
              (first->is_settled & second->is_settled) | (first->sheet != 0 && first->sheet == second->sheet);

          for (int axis = 0; axis < 3; axis++)
            is_apart |=
                (first->min[axis] - second->max[axis] > gap) | (second->min[axis] - first->max[axis] > gap);
          if (!is_apart)
            test_pair (worker, first, corners, second);
        }
    }
}

/* Pushes those of the @count items from @first on that come within the gap of @half, which differs from their
 * cell along @axis. Returns the box of what the unsettled ones fill of it. */
static KerfBox
push_half (Worker *worker, size_t first, size_t count, KerfBox half, int axis)
{
  KerfBox near = kerf_box_grow (half, worker->search->gap), filled = kerf_box_empty ();
  double length = half.max.at[axis] - half.min.at[axis];

  kerf_array_reserve (&worker->items, worker->items.count + count);
  for (const KerfCellItem *item = worker->items.items + first; count-- > 0; item++)
    {
      KerfBox box = { kerf_vec3 (item->min[0], item->min[1], item->min[2]),
                      kerf_vec3 (item->max[0], item->max[1], item->max[2]) };
      KerfVec3 corners[3];

      if (!kerf_box_overlaps (box, near))
        continue;
      if (box.max.at[axis] - box.min.at[axis] > length)
        {
          kerf_mesh_get_float_corners (worker->search->mesh, item->triangle, corners);
          if (!triangle_meets_box (corners, near))
            continue;
        }
      worker->items.items[worker->items.count++] = *item;
      if (!item->is_settled)
        filled = kerf_box_union (filled, box);
    }
  return kerf_box_intersection (kerf_box_grow (filled, worker->search->gap), half);
}

/* Searches the items on top of the stack, from @first on. Halving cannot part the triangles of a fan or a
 * bundle, so it may cost no more than testing all pairs would. Returns FALSE once the work passes @max_work.
 */
static gboolean
search_cell (Worker *worker, size_t first, KerfBox cell, int depth, guint64 max_work)
{
  size_t count = worker->items.count - first, n_found = worker->found.count;
  guint64 pair_work = (guint64) count * count / (2 * PAIRS_PER_STEP);

  worker->work += count;
  if (kerf_box_is_empty (cell)
      || kerf_sheet_finder_prove_apart (worker->sheets, worker->items.items + first, count,
                                        depth % NUMBERING_INTERVAL == 0 && count > LEAF_SIZE))
    return TRUE;
  if (count > LEAF_SIZE && depth < MAX_DEPTH && worker->work < max_work)
    {
      guint64 max_halving = MIN (max_work, worker->work + 4 * pair_work);
      int axis = kerf_vec3_longest_axis (kerf_box_size (cell));
      gboolean is_done = TRUE;

      for (int side = 0; side < 2 && is_done && !should_stop (worker); side++)
        {
          KerfBox half = cell;

          (side ? &half.min : &half.max)->at[axis] = kerf_box_centre (cell).at[axis];
          half = push_half (worker, first, count, half, axis);
          is_done = search_cell (worker, first + count, half, depth + 1, max_halving);
          worker->items.count = first + count;
        }
      if (is_done)
        return TRUE;
      worker->found.count = n_found;
    }
  if (worker->work + pair_work > max_work)
    return FALSE;
  worker->work += pair_work;
  test_all_pairs (worker, worker->items.items + first, count);
  return TRUE;
}

static int
compare_pairs (const void *first, const void *second)
{
  const KerfPair *a = first, *b = second;

  return a->first != b->first ? KERF_COMPARE (a->first, b->first) : KERF_COMPARE (a->second, b->second);
}

/* Empties @from into @to, sorted and without repeats. */
static void
move_distinct (KerfPairs *from, KerfPairs *to)
{
  if (from->count > 0)
    qsort (from->items, from->count, sizeof (KerfPair), compare_pairs);
  for (size_t i = 0; i < from->count; i++)
    if (i == 0 || compare_pairs (&from->items[i - 1], &from->items[i]) != 0)
      kerf_array_push (to, from->items[i]);
  from->count = 0;
}

static void
search_range (size_t begin, size_t end, void *data)
{
  Search *search = data;
  KerfPairs *found = &search->found[begin / search->cells_per_range];
  Worker worker = { .search = search, .sheets = kerf_sheet_finder_new (search->mesh) };

  for (int cell = begin;
       cell < (int) end && !should_stop (&worker) && !(search->stops_at_crossing && search->has_crossing);
       cell++)
    {
      int row = cell / search->counts[0];
      size_t n_before = found->count;
      gboolean is_unsettled = FALSE;

      for (guint32 i = search->starts[cell]; i < search->starts[cell + 1] && !is_unsettled; i++)
        is_unsettled = !kerf_mesh_is_settled (search->mesh, search->triangles[i]);
      if (!is_unsettled)
        continue;
      worker.items.count = 0;
      for (guint32 i = search->starts[cell]; i < search->starts[cell + 1]; i++)
        kerf_array_push (&worker.items, kerf_cell_item_make (search->mesh, search->triangles[i]));
      search_cell (
          &worker, 0,
          get_cell_box (search, cell % search->counts[0], row % search->counts[1], row / search->counts[1]),
          0, G_MAXUINT64);

      /* A cell that stopped early must count as too many. */
      search->n_found += should_stop (&worker) ? KERF_MAX_CROSSINGS + 1 : 0;
      move_distinct (&worker.found, found);
      search->n_found += found->count - n_before;
      for (size_t i = n_before; i < found->count; i++)
        if (found->items[i].intersection.kind == KERF_INTERSECTION_CROSS)
          search->has_crossing = TRUE;
    }
  g_free (worker.items.items);
  kerf_sheet_finder_free (worker.sheets);
  kerf_pairs_clear (&worker.found);
}

void
kerf_pair_estimate_ends (const KerfPair *pair, const KerfMesh *mesh, KerfVec3 ends[2])
{
  KerfVec3 corners[2][3];

  kerf_mesh_get_float_corners (mesh, pair->first, corners[0]);
  kerf_mesh_get_float_corners (mesh, pair->second, corners[1]);
  for (int i = 0; i < 2; i++)
    {
      KerfPiercing at = pair->intersection.ends[i];
      const KerfVec3 *other = corners[!at.triangle];
      KerfPlane plane = { other[0], kerf_triangle_area_vector (other[0], other[1], other[2]) };
      KerfVec3 from = corners[at.triangle][at.corner], to = corners[at.triangle][(at.corner + 1) % 3];
      double start = fabs (kerf_plane_distance (plane, from)), end = fabs (kerf_plane_distance (plane, to));

      ends[i] = kerf_vec3_lerp (from, to, start > 0 ? start / (start + end) : 0);
    }
}

gboolean
kerf_fail_for_crossings (GError **error)
{
  return kerf_fail (error, KERF_ERROR_LIMIT,
                    _ ("The surface crosses itself in more than %d places, which is too many to mend."),
                    KERF_MAX_CROSSINGS);
}

static gboolean
find (const KerfMesh *mesh, double gap, gboolean stops_at_crossing, KerfPairs *pairs, const KerfJob *job,
      GError **error)
{
  KerfJob listing = kerf_job_stage (job, 0, 0.2), searching = kerf_job_stage (job, 0.2, 1);
  Search search = { .mesh = mesh, .gap = gap, .job = &listing, .stops_at_crossing = stops_at_crossing };
  g_auto (KerfPairs) all = { 0 };

  g_assert (gap > 0);
  pairs->count = 0;
  if (mesh->n_triangles == 0)
    return TRUE;

  size_t n_cells = fill_cells (&search);

  search.cells_per_range = kerf_parallel_count_ranges (n_cells, N_CELL_RANGES);
  search.found = g_new0 (KerfPairs, N_CELL_RANGES);
  kerf_parallel_for (n_cells, search.cells_per_range, &searching, search_range, &search);
  for (KerfPairs *found = search.found; found < search.found + N_CELL_RANGES; kerf_pairs_clear (found++))
    for (size_t i = 0; i < found->count && search.n_found <= KERF_MAX_CROSSINGS; i++)
      kerf_array_push (&all, found->items[i]);
  g_free (search.found);
  g_free (search.starts);
  g_free (search.triangles);
  move_distinct (&all, pairs);
  return kerf_job_check (job, error)
         && (search.n_found <= KERF_MAX_CROSSINGS || kerf_fail_for_crossings (error));
}

gboolean
kerf_pairs_find (const KerfMesh *mesh, double gap, KerfPairs *pairs, const KerfJob *job, GError **error)
{
  return find (mesh, gap, FALSE, pairs, job, error);
}

gboolean
kerf_pairs_find_until_crossing (const KerfMesh *mesh, double gap, KerfPairs *pairs, const KerfJob *job,
                                GError **error)
{
  return find (mesh, gap, TRUE, pairs, job, error);
}
