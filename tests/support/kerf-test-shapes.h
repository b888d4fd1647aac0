/* Closed solids made from a few numbers. Round ones have @sides facets around Z. */
#pragma once

#include "mesh/shapes.h"

KerfMesh *kerf_shape_box (KerfVec3 min, KerfVec3 max);

/* Stands on the origin. */
KerfMesh *kerf_shape_cylinder (double radius, double height, guint sides);

/* These two are centred on the origin. */
KerfMesh *kerf_shape_sphere (double radius, guint sides);
KerfMesh *kerf_shape_torus (double ring_radius, double tube_radius, guint sides);

typedef gboolean (*KerfCellFunc) (const int cell[3], const void *data);

/* The surface of the filled ones among @counts cells along X, Y and Z, each @size big, from the origin on. */
KerfMesh *kerf_shape_cells (const int counts[3], KerfVec3 size, KerfCellFunc is_filled, const void *data);

/* A plate 10 mm thick with @per_side² holes, and as many pins of 1 × 1 × 10 mm that stand on it. */
KerfMesh *kerf_shape_brush (guint per_side);

/* Cubes of 3 mm, each with a cavity of 1 mm, stacked 1 mm apart. */
KerfMesh *kerf_shape_column (guint count);
