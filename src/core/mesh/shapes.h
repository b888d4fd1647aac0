/* Closed solids made from a few numbers. */
#pragma once

#include "mesh/mesh.h"

/* Turns a counter-clockwise ring of (radius, z) about Z, in @sides facets. Points of radius 0 lie on the
 * axis. */
KerfMesh *kerf_shape_revolve (const KerfVec2 *profile, guint n_points, guint sides);
