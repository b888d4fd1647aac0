/* Closed solids made from a few numbers. Round ones have @sides facets around Z. */
#pragma once

#include "mesh/shapes.h"

KerfMesh *kerf_shape_box (KerfVec3 min, KerfVec3 max);

/* Stands on the origin. */
KerfMesh *kerf_shape_cylinder (double radius, double height, guint sides);

/* These two are centred on the origin. */
KerfMesh *kerf_shape_sphere (double radius, guint sides);
KerfMesh *kerf_shape_torus (double ring_radius, double tube_radius, guint sides);
