/* Tetrahedra that fit face to face around the offset, as large as the tolerance allows.
 *
 * In a "smooth" cell the field, interpolated from the corners, is proved to be within the tolerance. Where
 * that fails at the finest size, as it does along creases, the cell's corners are marked rough. Every cell
 * with a rough corner has the finest size. Cells far from the offset are forgotten. */
#pragma once

#include "offset/field/field-private.h"

/* Fractions of the tolerance that cells may use; the rest is left for simplifying. */
#define KERF_GRID_COARSE_FRACTION 0.7
#define KERF_GRID_FINEST_FRACTION 0.85

/* In finest cubes from the grid's origin. */
typedef struct
{
  guint32 at[3];
} KerfGridCoords;

typedef struct
{
  KerfVec3 position;
  KerfVec3 foot; /* the nearest point of the part, on `triangle` */
  double field;
  guint32 triangle;
  KerfGridCoords coords;
} KerfGridVertex;

typedef struct
{
  guint16 split_at : 15; /* the last round in which one of its edges was split */
  guint16 is_rough : 1;
} KerfGridMarks;

typedef enum
{
  KERF_CELL_NEW,
  KERF_CELL_PLAUSIBLE, /* passed the quick tests */
  KERF_CELL_SMOOTH,
  KERF_CELL_ROUGH,
  KERF_CELL_TOO_BIG,
  KERF_CELL_FAR,
} KerfCellState;

typedef struct
{
  guint32 corners[4];
  guint8 level; /* how often the root was bisected */
  guint8 state;
  gint8 proved; /* 1 if it or an ancestor is proved free, -1 if blocked, within the tolerance */
} KerfGridCell;

typedef struct
{
  const KerfField *field;
  KerfVec3 origin;
  double spacing; /* the side of the finest cubes */
  guint finest_level;
  KERF_ARRAY (KerfGridVertex) vertices;
  KERF_ARRAY (KerfGridMarks) marks; /* for each vertex; apart, because every round reads them all */
  KERF_ARRAY (KerfGridCell) cells;  /* neighbours in the array are close in space */
} KerfGrid;

/* The side of the finest cubes for an offset of @radius. */
double kerf_grid_spacing (double radius, double tolerance);

/* Each @attempt shifts the grid differently. Returns NULL when cancelled, or past @max_cells. */
KerfGrid *kerf_grid_new (const KerfField *field, guint attempt, size_t max_cells, const KerfJob *job);
void kerf_grid_free (KerfGrid *grid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfGrid, kerf_grid_free)

/* From the corners alone: FAR, TOO_BIG, ROUGH, SMOOTH, or PLAUSIBLE when only a proof can tell. */
KerfCellState kerf_grid_classify_cell (const KerfGrid *grid, const KerfGridCell *cell);

/* Makes a plausible cell SMOOTH, or else TOO_BIG or ROUGH. */
void kerf_grid_prove_cell (const KerfGrid *grid, KerfGridCell *cell);

/* The border of the free space, which its triangles face. @out_errors receives for each a bound on its
 * distance from the true offset. An exact tie in the grid, which is very rare, leaves the mesh open. Returns
 * NULL when cancelled; @out_errors must be freed even then. */
KerfMesh *kerf_grid_contour (const KerfGrid *grid, const KerfJob *job, float **out_errors);

/* How far the contour may be from the true offset in a cell. */
static inline double
kerf_grid_cell_error (const KerfGrid *grid, guint level)
{
  return grid->field->tolerance
         * (level == grid->finest_level ? KERF_GRID_FINEST_FRACTION : KERF_GRID_COARSE_FRACTION);
}

/* Of the smallest ball around a cell. */
static inline double
kerf_grid_cell_radius (const KerfGrid *grid, guint level)
{
  static const double shapes[3] = { 0.8661, 0.7072, 0.5304 }; /* √3/2, √2/2 and 3√2/8, rounded up */

  return shapes[level % 3] * grid->spacing * (double) (1u << (grid->finest_level / 3 - level / 3));
}
