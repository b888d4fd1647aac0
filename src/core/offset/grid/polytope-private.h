/* A tetrahedron clipped by planes, in exact integer arithmetic on barycentric coordinates. Two tetrahedra
 * that give their planes the same values on a shared face therefore agree exactly about that face. */
#pragma once

#include "base/memory.h"

/* Keeps a determinant of four planes within 128 bits. */
#define KERF_POLYTOPE_MAX_VALUE ((1 << 29) - 1)

/* The first four planes are the faces of the tetrahedron. */
#define KERF_POLYTOPE_FIRST_CUT 4

__extension__ typedef __int128 KerfWide;

/* A linear function by its values at the four corners. The polytope keeps the side where it is positive. */
typedef struct
{
  gint32 at[4];
} KerfLinear;

typedef struct
{
  KerfWide weights[4]; /* of the corners; none is negative, and they need not add up to 1 */
  int side;            /* of the plane being cut with */
  guint32 next;        /* around the new facet */
} KerfPolytopeVertex;

typedef struct
{
  guint32 plane;
  guint32 first, count; /* in the loops */
} KerfPolytopeFacet;

typedef struct
{
  guint32 from, to, plane, vertex;
} KerfPolytopeCrossing;

/* Start it as { 0 }; it keeps its memory from one tetrahedron to the next. */
typedef struct
{
  KERF_ARRAY (KerfLinear) planes;
  KERF_ARRAY (KerfPolytopeVertex) vertices;
  KERF_ARRAY (KerfPolytopeFacet) facets; /* none once nothing is left */
  KerfIndices loops;                     /* counter-clockwise from inside, if the corners are right-handed */
  KerfIndices live;                      /* the vertices still in use */
  KERF_ARRAY (KerfPolytopeCrossing) crossings;
} KerfPolytope;

void kerf_polytope_reset (KerfPolytope *polytope);

/* No value of @plane may be zero. */
void kerf_polytope_clip (KerfPolytope *polytope, KerfLinear plane);

void kerf_polytope_clear (KerfPolytope *polytope);
