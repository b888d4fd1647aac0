/* The points of an arrangement, as exact fractions. Input vertices are integers of at most 2^KERF_GRID_BITS,
 * held in doubles. Every other point is where three planes through such vertices meet, so its numerators
 * have at most 181 bits. No function here has a tolerance. */
#pragma once

#include "base/vec.h"

#include <gmp.h>

/* All such integers are float32 numbers, and a double holds a triangle's normal exactly. */
#define KERF_GRID_BITS 24

typedef struct
{
  /* X, Y and Z over a positive denominator, in lowest terms, so that equal points have equal bytes. */
  mp_limb_t limbs[4][192 / GMP_NUMB_BITS];
  gint32 sizes[4];

  KerfVec3 approximation;
} KerfExactPoint;

KerfExactPoint kerf_exact_from_grid (KerfVec3 vertex);

/* Where the line through two vertices meets the plane of @triangle. */
KerfExactPoint kerf_exact_pierce (KerfVec3 from, KerfVec3 to, const KerfVec3 *triangle);

/* The next three are for points of one plane, as kerf_vec3_drop_axis() sees them. */

/* Where segment @a, @b crosses segment @c, @d. */
KerfExactPoint kerf_exact_cross (const KerfExactPoint *a, const KerfExactPoint *b, const KerfExactPoint *c,
                                 const KerfExactPoint *d, int axis);

/* The signs of kerf_orient2d() and kerf_incircle(). */
int kerf_exact_orient (const KerfExactPoint *a, const KerfExactPoint *b, const KerfExactPoint *c, int axis);
int kerf_exact_incircle (const KerfExactPoint *const points[4], int axis);

/* The sign of @normal · (centroid of @corners − @origin). Both vectors hold integers. */
int kerf_exact_side_of_centroid (const KerfExactPoint corners[3], KerfVec3 normal, KerfVec3 origin);

/* An arbitrary total order, and a hash that goes with it. */
int kerf_exact_compare (const void *a, const void *b);
guint kerf_exact_hash (const void *point);
