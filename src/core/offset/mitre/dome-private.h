/* Fills a piece of a sphere around the origin with few triangles. */
#pragma once

#include "planar/triangulate.h"

/* Start it as { 0 }; it keeps its memory from one use to the next. */
typedef struct
{
  KERF_ARRAY (KerfVec3) points; /* set to the rim, counter-clockwise from outside; the inner ones are added */
  KerfIndices corners;

  KERF_ARRAY (KerfVec2) flat;
  KerfSegments rim;
  KerfIndices inner;
} KerfDome;

void kerf_dome_clear (KerfDome *dome);

/* The triangles stay within @tolerance of @radius, unless the rim strays or crosses itself. */
void kerf_dome_fill (KerfDome *dome, double radius, double tolerance);
