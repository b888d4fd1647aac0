/* Closed solids made from a few numbers. Round ones have @sides facets around Z. */
#pragma once

#include "mesh/mesh.h"

KerfMesh *kerf_shape_box (KerfVec3 min, KerfVec3 max);

/* Turns a counter-clockwise ring of (radius, z) about Z. Points of radius 0 lie on the axis. */
KerfMesh *kerf_shape_revolve (const KerfVec2 *profile, guint n_points, guint sides);

/* Stands on the origin. */
KerfMesh *kerf_shape_cylinder (double radius, double height, guint sides);

/* These two are centred on the origin. */
KerfMesh *kerf_shape_sphere (double radius, guint sides);
KerfMesh *kerf_shape_torus (double ring_radius, double tube_radius, guint sides);
