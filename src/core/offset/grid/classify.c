/* The interpolated field cuts a cell into a free and a blocked piece. The cell is smooth when the free piece
 * keeps nearly the radius from the part, and all of the blocked piece is within little more than it. So the
 * offset there is neither misplaced nor missing anything, however small. */
#include "offset/grid/grid-private.h"

/* In radii. Proving a larger cell piece by piece takes longer than splitting it. */
#define MAX_CURVED_CELL 3

typedef struct
{
  KerfVec3 points[4];
  double excess[4]; /* the field less the radius */
} Tetrahedron;

typedef struct
{
  Tetrahedron shape;
  const KerfGridVertex *corners[4];
  double least, most; /* of the excess */
  double radius;
  double allowance; /* its part of the tolerance */
  gboolean is_finest;
} Cell;

static inline Cell
gather (const KerfGrid *grid, const KerfGridCell *grid_cell)
{
  Cell cell;

  cell.least = INFINITY;
  cell.most = -INFINITY;
  cell.radius = kerf_grid_cell_radius (grid, grid_cell->level);
  cell.is_finest = grid_cell->level == grid->finest_level;
  cell.allowance = kerf_grid_cell_error (grid, grid_cell->level);
  for (int i = 0; i < 4; i++)
    {
      cell.corners[i] = &grid->vertices.items[grid_cell->corners[i]];
      cell.shape.points[i] = cell.corners[i]->position;
      cell.shape.excess[i] = cell.corners[i]->field - grid->field->radius;
      cell.least = MIN (cell.least, cell.shape.excess[i]);
      cell.most = MAX (cell.most, cell.shape.excess[i]);
    }
  return cell;
}

static inline KerfVec3
slope_at (const KerfGridVertex *vertex)
{
  return kerf_vec3_scale (kerf_vec3_sub (vertex->position, vertex->foot),
                          vertex->field != 0 ? 1 / vertex->field : 0);
}

/* Estimates the error of interpolating along the edges, and tells whether one of them crosses a crease. */
static double
estimate_error (const Cell *cell, gboolean *out_has_crease)
{
  KerfVec3 slopes[4];
  double most = 0;

  *out_has_crease = FALSE;
  for (int i = 0; i < 4; i++)
    {
      slopes[i] = slope_at (cell->corners[i]);
      for (int j = 0; j < i; j++)
        {
          double bend = kerf_vec3_dot (kerf_vec3_sub (slopes[i], slopes[j]),
                                       kerf_vec3_sub (cell->shape.points[i], cell->shape.points[j]));

          most = MAX (most, fabs (bend) / 8);
          if (bend < 0 && kerf_vec3_dot (slopes[i], slopes[j]) < KERF_CREASE_COSINE)
            *out_has_crease = TRUE;
        }
    }
  return most;
}

/* Among points whose distances from the part average @mean, none in between is nearer than this. */
static inline gboolean
keeps_distance (const Cell *cell, double mean, double distance)
{
  return mean * mean - cell->radius * cell->radius >= distance * distance;
}

KerfCellState
kerf_grid_classify_cell (const KerfGrid *grid, const KerfGridCell *grid_cell)
{
  const KerfField *field = grid->field;
  Cell cell = gather (grid, grid_cell);
  gboolean has_crease;

  if (cell.least > 0)
    {
      if (keeps_distance (&cell, field->radius + cell.least, field->radius + field->tolerance))
        return KERF_CELL_FAR;
      if (grid_cell->proved > 0
          || keeps_distance (&cell, field->radius + cell.least, field->radius - cell.allowance))
        return KERF_CELL_SMOOTH;
      return cell.radius > MAX_CURVED_CELL * field->radius + 2 * cell.most ? KERF_CELL_TOO_BIG
                                                                           : KERF_CELL_PLAUSIBLE;
    }
  if (cell.most < 0)
    {
      if (MIN (cell.most + cell.radius, cell.least + 2 * cell.radius) < -field->tolerance)
        return KERF_CELL_FAR;
      return grid_cell->proved < 0 ? KERF_CELL_SMOOTH : KERF_CELL_PLAUSIBLE;
    }

  double error = estimate_error (&cell, &has_crease);

  if (has_crease || (!cell.is_finest && error > cell.allowance))
    return cell.is_finest ? KERF_CELL_ROUGH : KERF_CELL_TOO_BIG;
  return KERF_CELL_PLAUSIBLE;
}

/* The corners, six at most, of the piece whose excess has the sign of @side. */
static guint
cut_piece (const Tetrahedron *shape, double side, KerfVec3 *points)
{
  guint count = 0;

  for (int i = 0; i < 4; i++)
    {
      if (shape->excess[i] * side <= 0)
        continue;
      points[count++] = shape->points[i];
      for (int j = 0; j < 4; j++)
        if (shape->excess[j] * side <= 0)
          points[count++] = kerf_vec3_lerp (shape->points[i], shape->points[j],
                                            shape->excess[i] / (shape->excess[i] - shape->excess[j]));
    }
  return count;
}

static void
bisect (const Tetrahedron *shape, Tetrahedron halves[2])
{
  int a = 0, b = 1;
  double longest = 0;

  for (int i = 0; i < 4; i++)
    for (int j = 0; j < i; j++)
      if (kerf_squared_distance (shape->points[i], shape->points[j]) > longest)
        {
          longest = kerf_squared_distance (shape->points[i], shape->points[j]);
          a = i;
          b = j;
        }
  halves[0] = halves[1] = *shape;
  halves[0].points[a] = halves[1].points[b] = kerf_vec3_lerp (shape->points[a], shape->points[b], 0.5);
  halves[0].excess[a] = halves[1].excess[b] = (shape->excess[a] + shape->excess[b]) / 2;
}

/* Whether the field stays below @max_distance over the blocked piece of @shape. */
static gboolean
is_covered (const KerfGrid *grid, const Tetrahedron *shape, double max_distance, guint32 *hint)
{
  const KerfField *field = grid->field;
  KerfVec3 points[6];
  guint count = cut_piece (shape, -1, points);

  if (count == 0 || kerf_field_triangle_covers (field, *hint, points, count, max_distance))
    return TRUE;

  KerfVec3 centre = kerf_points_mean (points, count);
  double size = kerf_points_radius (points, count, centre);
  double mean_excess = (shape->excess[0] + shape->excess[1] + shape->excess[2] + shape->excess[3]) / 4;
  gboolean is_last = size < 0.4 * grid->spacing, may_be_behind = mean_excess < -field->radius;
  KerfHit hit = kerf_field_near (field, centre, is_last || may_be_behind ? 0 : field->radius, *hint);
  gboolean is_new = hit.triangle != *hint;
  Tetrahedron halves[2];

  *hint = hit.triangle;
  if (hit.distance <= max_distance && is_new
      && kerf_field_triangle_covers (field, hit.triangle, points, count, max_distance))
    return TRUE;
  if (hit.distance > max_distance || (may_be_behind && size - hit.distance <= max_distance))
    {
      gboolean is_positive = kerf_field_is_positive (field, centre);

      if (is_positive && hit.distance > max_distance)
        return FALSE;
      if (!is_positive && size - hit.distance <= max_distance)
        return TRUE;
    }
  if (is_last)
    return FALSE;
  bisect (shape, halves);
  return is_covered (grid, &halves[0], max_distance, hint)
         && is_covered (grid, &halves[1], max_distance, hint);
}

static const KerfGridVertex *
corner_with (const Cell *cell, double excess)
{
  int i = 0;

  while (i < 3 && cell->shape.excess[i] != excess)
    i++;
  return cell->corners[i];
}

/* Whether the cell sees nothing of the part but one plane, which decides a cell of any size at once. */
static gboolean
is_over_plane (const KerfField *field, const Cell *cell)
{
  const KerfGridVertex *top = corner_with (cell, cell->most);
  KerfPlane plane = { top->foot, kerf_field_normal (field, top->triangle) };

  for (int i = 0; i < 4; i++)
    {
      double height = kerf_plane_distance (plane, cell->shape.points[i]);

      if (cell->most < 0 ? height >= field->radius
                         : fabs (height - cell->corners[i]->field) > field->rounding)
        return FALSE;
    }
  return kerf_field_is_flat (field, cell->shape.points, 4, plane, field->radius + field->tolerance);
}

static gboolean
is_smooth (const KerfGrid *grid, const Cell *cell)
{
  const KerfField *field = grid->field;
  const KerfGridVertex *lowest = corner_with (cell, cell->least);

  if (cell->least <= 0)
    {
      guint32 hint = corner_with (cell, cell->most)->triangle;
      gboolean has_crease = FALSE;

      if (cell->radius > field->radius && is_over_plane (field, cell))
        return TRUE;
      if (cell->radius > MAX_CURVED_CELL * field->radius)
        return FALSE;

      /* The tip of a crease may extend into a cell whose corners are all blocked. */
      if (cell->most < 0)
        estimate_error (cell, &has_crease);
      if (!is_covered (grid, &cell->shape, field->radius + (has_crease ? 0 : cell->allowance), &hint))
        return FALSE;
    }
  if (cell->most <= 0
      || keeps_distance (cell, field->radius + MAX (cell->least, 0), field->radius - cell->allowance))
    return TRUE;

  KerfVec3 points[6], away = kerf_vec3 (0, 0, 0);
  guint count = cut_piece (&cell->shape, 1, points);

  for (int i = 0; i < 4; i++)
    away = kerf_vec3_add (away, slope_at (cell->corners[i]));
  away = cell->least > 0 ? slope_at (lowest) : kerf_vec3_normalize (away);
  return kerf_field_is_clear (field, points, count, away, field->radius - cell->allowance);
}

void
kerf_grid_prove_cell (const KerfGrid *grid, KerfGridCell *grid_cell)
{
  Cell cell = gather (grid, grid_cell);

  if (!is_smooth (grid, &cell))
    {
      grid_cell->state = cell.is_finest ? KERF_CELL_ROUGH : KERF_CELL_TOO_BIG;
      return;
    }
  grid_cell->state = KERF_CELL_SMOOTH;
  if (cell.least > 0 || cell.most < 0)
    grid_cell->proved = cell.least > 0 ? 1 : -1;
}
