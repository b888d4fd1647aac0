/* Closed solids made from a few numbers. */
#pragma once

#include "mesh/mesh.h"

/* Turns a counter-clockwise ring of (radius, z) about Z, in @sides facets. Points of radius 0 lie on the
 * axis. */
KerfMesh *kerf_shape_revolve (const KerfVec2 *profile, guint n_points, guint sides);

/* Millimetres by which a round shape's facets stand off the true surface, at most, up to a diameter of 500
 * mm. */
#define KERF_SHAPE_TOLERANCE 0.01

typedef enum
{
  KERF_SHAPE_CYLINDER,
  KERF_SHAPE_BOX,
  KERF_SHAPE_SPHERE,
  KERF_SHAPE_CONE,
} KerfShapeKind;

/* Each kind reads only its own sizes. They are above zero, except that one end of a cone may be a point. */
typedef struct
{
  KerfShapeKind kind;
  double width, depth, height;
  double diameter, top_diameter;
} KerfShape;

/* Upright, with the middle of its box at the origin. Facets touch a round surface from outside, so that a pin
 * of the same diameter fits the hole, and the box has exactly the given size. */
KerfMesh *kerf_shape_build (const KerfShape *shape);
