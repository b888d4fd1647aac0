/* If triangles all face one way, and their shadow in that direction covers nothing twice, then no two of them
 * meet (Volino and Magnenat-Thalmann, "Efficient Self-collision Detection on Smoothly Discretized Surface
 * Animations using Geometrical Shape Regularity"). Only the outline of the shadow needs testing for that. */
#include "solid/sheet-private.h"

#include "planar/predicates-private.h"
#include "solid/pairs-private.h"

/* In one cell. */
#define MAX_SHEETS 6

/* Of the sine of a triangle's first angle: above it, the unit normal is good to 1e-6. */
#define MIN_SINE 1e-9
#define MIN_FACING 1e-3

/* The shadow is a shear by multiples of one over this, which doubles compute exactly from float32. */
#define SHEAR_STEPS 8

/* An outline that the sweep line meets more often is quicker to halve. */
#define MAX_ACTIVE_EDGES 48

/* An edge of a shadow's outline, from its lesser end by kerf_compare_points(). */
typedef struct
{
  KerfVec2 from, to;
  guint32 from_vertex, to_vertex;
  int direction; /* 1 with the shadow above it, -1 below */
} Edge;

struct KerfSheetFinder
{
  const KerfMesh *mesh;
  guint8 *in_cell; /* a bit for each triangle; all clear between calls */
  KERF_ARRAY (Edge) edges;
  KERF_ARRAY (KerfCellItem) component;
  KerfIndices flood;
  guint32 n_sheets;
};

KerfSheetFinder *
kerf_sheet_finder_new (const KerfMesh *mesh)
{
  KerfSheetFinder *self = g_new (KerfSheetFinder, 1);

  *self = (KerfSheetFinder){ .mesh = mesh, .in_cell = g_malloc0 (mesh->n_triangles / 8 + 1) };
  return self;
}

void
kerf_sheet_finder_free (KerfSheetFinder *self)
{
  g_free (self->in_cell);
  g_free (self->edges.items);
  g_free (self->component.items);
  kerf_indices_clear (&self->flood);
  g_free (self);
}

KerfCellItem
kerf_cell_item_make (const KerfMesh *mesh, guint32 triangle)
{
  KerfCellItem item = { .triangle = triangle, .is_settled = kerf_mesh_is_settled (mesh, triangle) };
  KerfVec3 corners[3];

  kerf_mesh_get_float_corners (mesh, triangle, corners);

  KerfVec3 u = kerf_vec3_sub (corners[1], corners[0]), v = kerf_vec3_sub (corners[2], corners[0]);
  KerfVec3 normal = kerf_vec3_cross (u, v);
  double square = kerf_vec3_dot (normal, normal);
  double scale =
      square > MIN_SINE * MIN_SINE * kerf_vec3_dot (u, u) * kerf_vec3_dot (v, v) ? 1 / sqrt (square) : 0;

  for (int axis = 0; axis < 3; axis++)
    {
      item.min[axis] = MIN (corners[0].at[axis], MIN (corners[1].at[axis], corners[2].at[axis]));
      item.max[axis] = MAX (corners[0].at[axis], MAX (corners[1].at[axis], corners[2].at[axis]));
      item.normal[axis] = normal.at[axis] * scale;
    }
  return item;
}

/* A direction that all the items face, with ±1 along its longest axis. */
static gboolean
find_facing (const KerfCellItem *items, size_t count, KerfVec3 *out_direction, int *out_axis)
{
  float low[3] = { 1, 1, 1 }, high[3] = { -1, -1, -1 };

  for (size_t i = 0; i < count; i++)
    for (int axis = 0; axis < 3; axis++)
      {
        low[axis] = MIN (low[axis], items[i].normal[axis]);
        high[axis] = MAX (high[axis], items[i].normal[axis]);
      }

  KerfVec3 middle = kerf_vec3 (low[0] + high[0], low[1] + high[1], low[2] + high[2]), direction;

  *out_axis = kerf_vec3_longest_axis (middle);
  if (middle.at[*out_axis] == 0)
    return FALSE;
  for (int axis = 0; axis < 3; axis++)
    direction.at[axis] = round (SHEAR_STEPS * middle.at[axis] / fabs (middle.at[*out_axis])) / SHEAR_STEPS;
  for (const KerfCellItem *item = items; item < items + count; item++)
    if (!(item->normal[0] * direction.x + item->normal[1] * direction.y + item->normal[2] * direction.z
          > MIN_FACING))
      return FALSE;
  *out_direction = direction;
  return TRUE;
}

static KerfVec2
cast_shadow (KerfVec3 vertex, KerfVec3 direction, int axis)
{
  KerfVec3 point = kerf_vec3 ((float) vertex.x, (float) vertex.y, (float) vertex.z);

  return kerf_vec3_drop_axis (kerf_vec3_step (point, direction, -point.at[axis] * direction.at[axis]), axis);
}

static void
list_outline (KerfSheetFinder *self, const KerfCellItem *items, size_t count, KerfVec3 direction, int axis)
{
  const KerfMesh *mesh = self->mesh;

  self->edges.count = 0;
  for (size_t i = 0; i < count; i++)
    self->in_cell[items[i].triangle / 8] |= 1 << items[i].triangle % 8;
  for (size_t i = 0; i < count; i++)
    for (guint32 edge = 3 * items[i].triangle; edge < 3 * items[i].triangle + 3; edge++)
      {
        guint32 neighbour = mesh->twins[edge] / 3;

        if (mesh->twins[edge] != KERF_NONE && self->in_cell[neighbour / 8] >> neighbour % 8 & 1)
          continue;

        guint32 a = mesh->corners[edge], b = mesh->corners[kerf_edge_next (edge)];
        KerfVec2 from = cast_shadow (mesh->vertices[a], direction, axis),
                 to = cast_shadow (mesh->vertices[b], direction, axis);
        int facing = direction.at[axis];

        kerf_array_push (&self->edges, kerf_compare_points (&from, &to) < 0
                                           ? (Edge){ from, to, a, b, facing }
                                           : (Edge){ to, from, b, a, -facing });
      }
  for (size_t i = 0; i < count; i++)
    self->in_cell[items[i].triangle / 8] = 0;
}

/* 1 if @edge runs above @other, which starts no later, -1 if below, and 0 if they meet but in a shared end.
 */
static int
compare_heights (const Edge *edge, const Edge *other)
{
  int order = kerf_compare_points (&edge->to, &other->to);
  double start =
      kerf_orient2d (other->from, other->to, edge->from_vertex == other->from_vertex ? edge->to : edge->from);
  double end = edge->to_vertex == other->to_vertex ? start
               : order <= 0                        ? kerf_orient2d (other->from, other->to, edge->to)
                                                   : -kerf_orient2d (edge->from, edge->to, other->to);

  return (start > 0 && end > 0) - (start < 0 && end < 0);
}

/* Shell's sort by their starts. qsort() would spend most of its time calling the comparison. */
static void
sort_edges (Edge *edges, size_t count)
{
  for (size_t stride = count / 3 + 1;; stride = stride / 3 + 1)
    {
      for (size_t i = stride; i < count; i++)
        {
          Edge edge = edges[i];
          size_t k = i;

          for (; k >= stride && kerf_compare_points (&edge, &edges[k - stride]) < 0; k -= stride)
            edges[k] = edges[k - stride];
          edges[k] = edge;
        }
      if (stride == 1)
        return;
    }
}

/* Sweeps the outline: no two edges may meet, and the shadow must be on just one side of each, once. */
static gboolean
covers_once (Edge *edges, size_t count)
{
  const Edge *active[MAX_ACTIVE_EDGES];
  size_t n_active = 0;

  sort_edges (edges, count);
  for (size_t next = 0; next < count;)
    {
      const Edge *first = &edges[next];
      size_t n_kept = 0;

      for (size_t i = 0; i < n_active; i++)
        if (active[i]->to_vertex != first->from_vertex
            && kerf_compare_points (&active[i]->to, &first->from) >= 0)
          active[n_kept++] = active[i];
      for (n_active = n_kept; next < count && kerf_vec2_equal (edges[next].from, first->from); next++)
        {
          if (n_active == MAX_ACTIVE_EDGES)
            return FALSE;
          active[n_active++] = &edges[next];
        }
      for (size_t i = n_kept; i < n_active; i++)
        {
          int winding_below = 0;

          for (size_t k = 0; k < n_active; k++)
            {
              int side = k == i ? -1 : compare_heights (active[i], active[k]);

              if (side == 0)
                return FALSE;
              winding_below += side > 0 ? active[k]->direction : 0;
            }
          if (winding_below != (active[i]->direction < 0))
            return FALSE;
        }
    }
  return TRUE;
}

static gboolean
is_one_sheet (KerfSheetFinder *self, const KerfCellItem *items, size_t count)
{
  KerfVec3 direction;
  int axis;

  if (!find_facing (items, count, &direction, &axis))
    return FALSE;
  list_outline (self, items, count, direction, axis);
  g_assert (self->edges.count > 0);
  return covers_once (self->edges.items, self->edges.count);
}

static inline gboolean
take_from_cell (KerfSheetFinder *self, guint32 triangle)
{
  guint8 bit = self->in_cell[triangle / 8] & 1 << triangle % 8;

  self->in_cell[triangle / 8] ^= bit;
  return bit != 0;
}

/* Lists the unnumbered items that edges connect to @seed, and gives them the number @sheet. */
static void
flood_component (KerfSheetFinder *self, KerfCellItem *items, size_t count, guint32 seed, guint32 sheet)
{
  const guint32 *twins = self->mesh->twins;

  for (size_t i = 0; i < count; i++)
    self->in_cell[items[i].triangle / 8] |= (items[i].sheet == 0) << items[i].triangle % 8;
  self->component.count = 0;
  take_from_cell (self, seed);
  kerf_array_push (&self->flood, seed);
  while (self->flood.count > 0)
    for (guint32 edge = 3 * self->flood.items[--self->flood.count], end = edge + 3; edge < end; edge++)
      if (twins[edge] != KERF_NONE && take_from_cell (self, twins[edge] / 3))
        kerf_array_push (&self->flood, twins[edge] / 3);
  for (size_t i = 0; i < count; i++)
    if (items[i].sheet == 0 && !take_from_cell (self, items[i].triangle))
      {
        items[i].sheet = sheet;
        kerf_array_push (&self->component, items[i]);
      }
}

/* Where two surfaces cross a cell, each is usually one sheet, and the halves need not prove that again. */
static void
number_sheets (KerfSheetFinder *self, KerfCellItem *items, size_t count)
{
  guint32 first = self->n_sheets + 1, n_tried = 0, failed = 0;

  for (size_t i = 0; i < count && n_tried < MAX_SHEETS; i++)
    if (items[i].sheet == 0)
      {
        flood_component (self, items, count, items[i].triangle, ++self->n_sheets);
        failed |= (self->component.count == count
                   || !is_one_sheet (self, self->component.items, self->component.count))
                  << n_tried++;
      }
  for (size_t i = 0; i < count && failed != 0; i++)
    if (items[i].sheet >= first && failed >> (items[i].sheet - first) & 1)
      items[i].sheet = 0;
}

gboolean
kerf_sheet_finder_prove_apart (KerfSheetFinder *self, KerfCellItem *items, size_t count, gboolean numbers)
{
  guint32 least = KERF_NONE, most = 0;

  for (size_t i = 0; i < count; i++)
    {
      least = MIN (least, items[i].sheet);
      most = MAX (most, items[i].sheet);
    }
  if (least > 0)
    return least >= most;
  if (is_one_sheet (self, items, count))
    return TRUE;
  if (numbers)
    number_sheets (self, items, count);
  return FALSE;
}
