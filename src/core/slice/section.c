/* Sections in time proportional to the triangles plus the output.
 *
 * A vertex's level is the number of heights below it, so a triangle crosses the heights from its least level
 * to just under its greatest. Heights are taken in blocks, each with the list of triangles that cross it.
 * At a height, the walk enters a triangle by the edge that falls through the plane, leaves by the one that
 * rises, and goes on through that edge's twin: loops come from indices, never from matching coordinates. */
#include "slice/section-private.h"

#include "base/parallel.h"
#include "region/loops-private.h"
#include "slice/levels-private.h"

/* A triangle is listed in every block that it crosses, so their number bounds the memory. */
#define MIN_BLOCK_HEIGHTS 16
#define MAX_BLOCKS 512
#define VERTEX_GRAIN 65536
#define MAX_TRIANGLE_RANGES 16

typedef struct
{
  const KerfMesh *mesh;
  KerfLevels heights;
  double grid, tolerance;
  const KerfJob *job;
  KerfSectionFunc func;
  void *data;
  atomic_bool is_ended;
  _Atomic guint64 n_crossings;

  guint32 *levels;
  guint32 block_heights;
  size_t n_blocks, triangle_grain, n_triangle_ranges;
  size_t *cursors;    /* for each range of triangles and each block: a count, then an index into @members */
  size_t *block_ends; /* in @members */
  guint32 *members;   /* NULL while counting */
} Sweep;

/* A triangle and the heights that it crosses, from @low to just under @high. */
typedef struct
{
  guint32 triangle, low, high;
} Span;

typedef struct
{
  guint64 *is_visited; /* a bit for each triangle */
  KerfIndices visited;
  KerfRegion loop, chains, rings;
} Walk;

static void
find_levels (size_t begin, size_t end, void *data)
{
  Sweep *sweep = data;

  for (size_t i = begin; i < end; i++)
    sweep->levels[i] = kerf_levels_count_below (&sweep->heights, sweep->mesh->vertices[i].z);
}

static inline Span
get_span (const Sweep *sweep, guint32 triangle)
{
  const guint32 *corners = sweep->mesh->corners + 3 * (size_t) triangle;
  guint32 a = sweep->levels[corners[0]], b = sweep->levels[corners[1]], c = sweep->levels[corners[2]];

  return (Span){ .triangle = triangle, .low = MIN (a, MIN (b, c)), .high = MAX (a, MAX (b, c)) };
}

static void
bin_triangles (size_t begin, size_t end, void *data)
{
  Sweep *sweep = data;
  size_t *cursors = sweep->cursors + begin / sweep->triangle_grain * sweep->n_blocks;
  guint64 n_crossings = 0;

  for (size_t triangle = begin; triangle < end; triangle++)
    {
      Span span = get_span (sweep, triangle);

      if (span.low == span.high)
        continue;
      n_crossings += span.high - span.low;
      for (guint32 block = span.low / sweep->block_heights; block * sweep->block_heights < span.high; block++)
        {
          if (sweep->members)
            sweep->members[cursors[block]] = triangle;
          cursors[block]++;
        }
    }
  if (!sweep->members)
    sweep->n_crossings += n_crossings;
}

static void
count_blocks (Sweep *sweep, const KerfJob *job)
{
  sweep->block_heights = MAX (MIN_BLOCK_HEIGHTS, sweep->heights.count / MAX_BLOCKS + 1);
  sweep->n_blocks = kerf_parallel_count_ranges (sweep->heights.count, sweep->block_heights);
  sweep->triangle_grain = MAX (VERTEX_GRAIN, sweep->mesh->n_triangles / MAX_TRIANGLE_RANGES + 1);
  sweep->n_triangle_ranges = kerf_parallel_count_ranges (sweep->mesh->n_triangles, sweep->triangle_grain);
  sweep->cursors = kerf_new0 (size_t, sweep->n_triangle_ranges * sweep->n_blocks);
  sweep->block_ends = kerf_new (size_t, sweep->n_blocks);
  kerf_parallel_for (sweep->mesh->n_triangles, sweep->triangle_grain, job, bin_triangles, sweep);
}

static void
fill_blocks (Sweep *sweep, const KerfJob *job)
{
  size_t total = 0;

  for (size_t block = 0; block < sweep->n_blocks; block++)
    {
      for (size_t range = 0; range < sweep->n_triangle_ranges; range++)
        {
          size_t *cursor = &sweep->cursors[range * sweep->n_blocks + block];

          total += *cursor;
          *cursor = total - *cursor;
        }
      sweep->block_ends[block] = total;
    }
  sweep->members = kerf_new (guint32, total);
  kerf_parallel_for (sweep->mesh->n_triangles, sweep->triangle_grain, job, bin_triangles, sweep);
}

static guint32
find_falling_edge (const Sweep *sweep, guint32 triangle, double z)
{
  const guint32 *corners = sweep->mesh->corners;
  guint32 edge = 3 * triangle;

  while (!(sweep->mesh->vertices[corners[edge]].z > z
           && sweep->mesh->vertices[corners[kerf_edge_next (edge)]].z <= z))
    edge++;
  return edge;
}

/* Measured from the lower end whichever triangle asks, so that both get the same point. */
static inline KerfVec2
cross_edge (const KerfVec3 *below, const KerfVec3 *above, double z)
{
  return kerf_vec2_lerp (kerf_vec2 (below->x, below->y), kerf_vec2 (above->x, above->y),
                         (z - below->z) / (above->z - below->z));
}

/* Adds to @path the points from the falling edge @start until the walk returns there or meets a gap. */
static void
follow (const Sweep *sweep, Walk *walk, guint32 start, double z, KerfRegion *path)
{
  const guint32 *corners = sweep->mesh->corners, *twins = sweep->mesh->twins;
  const KerfVec3 *above = &sweep->mesh->vertices[corners[start]],
                 *below = &sweep->mesh->vertices[corners[kerf_edge_next (start)]];
  guint32 edge = start;

  do
    {
      guint32 triangle = edge / 3, previous = kerf_edge_previous (edge);
      const KerfVec3 *third = &sweep->mesh->vertices[corners[previous]];

      kerf_region_add_point (path, cross_edge (below, above, z));
      walk->is_visited[triangle / 64] |= (guint64) 1 << triangle % 64;
      kerf_array_push (&walk->visited, triangle);
      if (third->z > z)
        {
          above = third;
          edge = twins[kerf_edge_next (edge)];
        }
      else
        {
          below = third;
          edge = twins[previous];
        }
    }
  while (edge != start && edge != KERF_NONE);
  if (edge == KERF_NONE)
    kerf_region_add_point (path, cross_edge (below, above, z));
}

static KerfSection
cut_section (const Sweep *sweep, Walk *walk, const Span *spans, size_t n_spans, guint32 index,
             size_t n_crossed)
{
  double z = sweep->heights.heights[index];
  KerfSection section = { 0 };

  walk->visited.count = 0;
  walk->rings.points.count = walk->rings.ends.count = 0;
  walk->chains.points.count = walk->chains.ends.count = 0;

  /* Chains first, each from its open end: whatever remains is closed. */
  for (size_t i = 0; sweep->mesh->n_open_edges > 0 && i < n_spans; i++)
    if (spans[i].low <= index && index < spans[i].high)
      {
        guint32 edge = find_falling_edge (sweep, spans[i].triangle, z);

        if (sweep->mesh->twins[edge] != KERF_NONE)
          continue;
        follow (sweep, walk, edge, z, &walk->chains);
        kerf_array_push (&walk->chains.ends, walk->chains.points.count);
      }
  for (const Span *span = spans; walk->visited.count < n_crossed; span++)
    if (index - span->low < span->high - span->low
        && !(walk->is_visited[span->triangle / 64] >> span->triangle % 64 & 1))
      {
        walk->loop.points.count = 0;
        follow (sweep, walk, find_falling_edge (sweep, span->triangle, z), z, &walk->loop);
        kerf_loops_add_closed (&walk->rings, walk->loop.points.items, walk->loop.points.count,
                               sweep->tolerance);
      }
  for (size_t i = 0; i < walk->visited.count; i++)
    walk->is_visited[walk->visited.items[i] / 64] = 0;

  if (!kerf_region_is_empty (&walk->chains))
    section.longest_bridge = kerf_loops_add_open (&walk->rings, &walk->chains, sweep->tolerance);
  section.region = kerf_region_resolve_on_grid (&walk->rings, sweep->grid, sweep->job, &section.is_united);
  if (section.is_united)
    kerf_loops_drop_slivers (section.region, sweep->tolerance);
  return section;
}

static void
sweep_block (size_t begin, size_t end, void *data)
{
  Sweep *sweep = data;
  size_t first = begin ? sweep->block_ends[begin / sweep->block_heights - 1] : 0;
  size_t n_spans = sweep->block_ends[begin / sweep->block_heights] - first;
  g_autofree Span *spans = NULL;
  g_autofree gint64 *changes = kerf_new0 (gint64, end - begin + 1);
  gint64 n_crossed = 0;
  Walk walk = { 0 };

  if (sweep->is_ended)
    return;
  spans = kerf_new (Span, n_spans);
  for (size_t i = 0; i < n_spans; i++)
    {
      spans[i] = get_span (sweep, sweep->members[first + i]);
      changes[MAX (spans[i].low, begin) - begin]++;
      changes[MIN (spans[i].high, end) - begin]--;
    }

  walk.is_visited = kerf_new0 (guint64, sweep->mesh->n_triangles / 64 + 1);
  for (size_t index = begin; index < end && !sweep->is_ended && !kerf_job_is_cancelled (sweep->job); index++)
    {
      n_crossed += changes[index - begin];
      if (!sweep->func (index, cut_section (sweep, &walk, spans, n_spans, index, n_crossed), sweep->data))
        sweep->is_ended = TRUE;
    }
  g_free (walk.is_visited);
  kerf_indices_clear (&walk.visited);
  kerf_region_clear (&walk.loop);
  kerf_region_clear (&walk.chains);
  kerf_region_clear (&walk.rings);
}

void
kerf_mesh_sweep_sections (const KerfMesh *mesh, const double *heights, size_t n_heights, double grid,
                          const KerfJob *job, KerfCrossingsFunc admit, KerfSectionFunc func, void *data)
{
  KerfJob levelling = kerf_job_stage (job, 0, 0.02), sorting = kerf_job_stage (job, 0.02, 0.1),
          walking = kerf_job_stage (job, 0.1, 1);
  Sweep sweep = { .mesh = mesh, .grid = grid, .tolerance = 2 * grid, .job = job, .func = func, .data = data };

  if (n_heights == 0)
    return;
  sweep.heights = kerf_levels_make (heights, n_heights);
  sweep.levels = kerf_new (guint32, mesh->n_vertices);
  kerf_parallel_for (mesh->n_vertices, VERTEX_GRAIN, &levelling, find_levels, &sweep);
  count_blocks (&sweep, &sorting);
  if (admit == NULL || admit (sweep.n_crossings, data))
    {
      fill_blocks (&sweep, &sorting);
      kerf_parallel_for (n_heights, sweep.block_heights, &walking, sweep_block, &sweep);
    }

  kerf_levels_clear (&sweep.heights);
  g_free (sweep.levels);
  g_free (sweep.cursors);
  g_free (sweep.block_ends);
  g_free (sweep.members);
}

double
kerf_section_float_grid (double extent)
{
  int exponent;

  frexp (extent, &exponent);
  return ldexp (1, exponent - FLT_MANT_DIG);
}
