/* Each predicate first works on the approximations, and turns to GMP's integers only when the result is
 * within its error bound of zero. */
#include "solid/exact-private.h"

#include "base/compare.h"
#include "base/hash.h"

#include <stddef.h>

/* Of one coordinate of a difference of two approximations, each good to 2^-50 of at most 2^24. */
#define DIFFERENCE_ERROR 0x1p-25

/* Relative, of a few sums and products of doubles. */
#define ROUNDING_ERROR 0x1p-48

#define DENOMINATOR 3

/* The first argument of GMP's functions is the result; these are scratch numbers for one call. */
typedef struct
{
  mpz_t of[7];
} Scratch;

static void
scratch_init (Scratch *scratch)
{
  for (size_t i = 0; i < G_N_ELEMENTS (scratch->of); i++)
    mpz_init (scratch->of[i]);
}

static void
scratch_clear (Scratch *scratch)
{
  for (size_t i = 0; i < G_N_ELEMENTS (scratch->of); i++)
    mpz_clear (scratch->of[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Scratch, scratch_clear)

/* A read-only number that lasts until the end of the enclosing block. */
#define VIEW(point, index) mpz_roinit_n ((mpz_t){ { 0 } }, (point)->limbs[index], (point)->sizes[index])

static void
store (KerfExactPoint *point, int index, mpz_srcptr number)
{
  int size = mpz_size (number);

  g_assert (size <= (int) G_N_ELEMENTS (point->limbs[index]));
  memcpy (point->limbs[index], mpz_limbs_read (number), size * sizeof (mp_limb_t));
  point->sizes[index] = mpz_sgn (number) * size;
}

/* (@a_weight · @a − @b_weight · @b) in homogeneous coordinates. Uses the first five scratch numbers. */
static KerfExactPoint
blend (mpz_t *n, const KerfExactPoint *a, mpz_srcptr a_weight, const KerfExactPoint *b, mpz_srcptr b_weight)
{
  KerfExactPoint point = { 0 };
  mpz_ptr divisor = n[4];

  mpz_set_ui (divisor, 0);
  for (int i = DENOMINATOR; i >= 0; i--)
    {
      mpz_mul (n[i], a_weight, VIEW (a, i));
      mpz_submul (n[i], b_weight, VIEW (b, i));
      mpz_gcd (divisor, divisor, n[i]);
    }
  g_assert (mpz_sgn (n[DENOMINATOR]) != 0);
  if (mpz_sgn (n[DENOMINATOR]) < 0)
    mpz_neg (divisor, divisor);
  for (int i = 0; i <= DENOMINATOR; i++)
    {
      mpz_divexact (n[i], n[i], divisor);
      store (&point, i, n[i]);
    }
  for (int axis = 0; axis < 3; axis++)
    point.approximation.at[axis] = mpz_get_d (n[axis]) / mpz_get_d (n[DENOMINATOR]);
  return point;
}

KerfExactPoint
kerf_exact_from_grid (KerfVec3 vertex)
{
  KerfExactPoint point = { .limbs[DENOMINATOR][0] = 1, .sizes[DENOMINATOR] = 1, .approximation = vertex };

  for (int axis = 0; axis < 3; axis++)
    {
      point.limbs[axis][0] = (mp_limb_t) fabs (vertex.at[axis]);
      point.sizes[axis] = KERF_COMPARE (vertex.at[axis], 0);
    }
  return point;
}

/* @normal · (@point − @origin), times the point's denominator. Uses the first two scratch numbers. */
static void
measure_height (mpz_t *n, mpz_ptr height, const KerfExactPoint *point, KerfVec3 normal, KerfVec3 origin)
{
  mpz_set_ui (height, 0);
  for (int axis = 0; axis < 3; axis++)
    {
      mpz_mul_si (n[0], VIEW (point, DENOMINATOR), (long) origin.at[axis]);
      mpz_sub (n[0], VIEW (point, axis), n[0]);
      mpz_set_d (n[1], normal.at[axis]);
      mpz_addmul (height, n[0], n[1]);
    }
}

KerfExactPoint
kerf_exact_pierce (KerfVec3 from, KerfVec3 to, const KerfVec3 *triangle)
{
  KerfVec3 normal =
      kerf_vec3_cross (kerf_vec3_sub (triangle[1], triangle[0]), kerf_vec3_sub (triangle[2], triangle[0]));
  KerfExactPoint a = kerf_exact_from_grid (from), b = kerf_exact_from_grid (to);
  g_auto (Scratch) scratch;
  mpz_t *n = scratch.of;

  scratch_init (&scratch);
  measure_height (n, n[5], &a, normal, triangle[0]);
  measure_height (n, n[6], &b, normal, triangle[0]);
  return blend (n, &a, n[6], &b, n[5]);
}

/* The orientation's determinant, times the three denominators. Uses the first scratch number. */
static void
measure_area (mpz_t *n, mpz_ptr area, const KerfExactPoint *a, const KerfExactPoint *b,
              const KerfExactPoint *c, int axis)
{
  const KerfExactPoint *points[] = { a, b, c, a, b };
  int u = (axis + 1) % 3, v = (axis + 2) % 3;

  mpz_set_ui (area, 0);
  for (int i = 0; i < 3; i++)
    {
      mpz_mul (n[0], VIEW (points[i + 1], u), VIEW (points[i + 2], v));
      mpz_submul (n[0], VIEW (points[i + 1], v), VIEW (points[i + 2], u));
      mpz_addmul (area, n[0], VIEW (points[i], DENOMINATOR));
    }
}

KerfExactPoint
kerf_exact_cross (const KerfExactPoint *a, const KerfExactPoint *b, const KerfExactPoint *c,
                  const KerfExactPoint *d, int axis)
{
  g_auto (Scratch) scratch;
  mpz_t *n = scratch.of;

  scratch_init (&scratch);
  measure_area (n, n[5], c, d, a, axis);
  measure_area (n, n[6], c, d, b, axis);
  return blend (n, a, n[6], b, n[5]);
}

int
kerf_exact_orient (const KerfExactPoint *a, const KerfExactPoint *b, const KerfExactPoint *c, int axis)
{
  KerfVec2 p = kerf_vec3_drop_axis (kerf_vec3_sub (b->approximation, a->approximation), axis);
  KerfVec2 q = kerf_vec3_drop_axis (kerf_vec3_sub (c->approximation, a->approximation), axis);
  double area = kerf_vec2_cross (p, q), size = fabs (p.x) + fabs (p.y) + fabs (q.x) + fabs (q.y);

  if (fabs (area) > 2 * DIFFERENCE_ERROR * (size + DIFFERENCE_ERROR)
                        + ROUNDING_ERROR * (fabs (p.x * q.y) + fabs (p.y * q.x)))
    return KERF_COMPARE (area, 0);
  if (kerf_exact_compare (a, b) == 0 || kerf_exact_compare (b, c) == 0 || kerf_exact_compare (c, a) == 0)
    return 0;

  g_auto (Scratch) scratch;

  scratch_init (&scratch);
  measure_area (scratch.of, scratch.of[1], a, b, c, axis);
  return mpz_sgn (scratch.of[1]);
}

/* The determinant of the rows (x·w, y·w, x² + y², w²), expanded by its third column. */
static int
exact_incircle (const KerfExactPoint *const points[4], int axis)
{
  int u = (axis + 1) % 3, v = (axis + 2) % 3;
  g_auto (Scratch) scratch;
  mpz_t *n = scratch.of;
  mpz_ptr area = n[1], lift = n[2], sum = n[3];

  scratch_init (&scratch);
  for (int i = 0; i < 4; i++)
    {
      measure_area (n, area, points[(i + 1) % 4], points[(i + 2) % 4], points[(i + 3) % 4], axis);
      for (int k = 1; k < 4; k++)
        mpz_mul (area, area, VIEW (points[(i + k) % 4], DENOMINATOR));
      mpz_mul (lift, VIEW (points[i], u), VIEW (points[i], u));
      mpz_addmul (lift, VIEW (points[i], v), VIEW (points[i], v));
      (i % 2 == 0 ? mpz_addmul : mpz_submul) (sum, lift, area);
    }
  return mpz_sgn (sum);
}

int
kerf_exact_incircle (const KerfExactPoint *const points[4], int axis)
{
  KerfVec2 ring[3];
  double sum = 0, size = 0;

  for (int i = 0; i < 3; i++)
    {
      ring[i] =
          kerf_vec3_drop_axis (kerf_vec3_sub (points[i]->approximation, points[3]->approximation), axis);
      size = MAX (size, MAX (fabs (ring[i].x), fabs (ring[i].y)) + DIFFERENCE_ERROR);
    }
  for (int i = 0; i < 3; i++)
    sum += kerf_vec2_dot (ring[i], ring[i]) * kerf_vec2_cross (ring[(i + 1) % 3], ring[(i + 2) % 3]);

  /* The sum has twelve terms of four factors each. */
  if (fabs (sum) > 12 * size * size * size * (4 * DIFFERENCE_ERROR + ROUNDING_ERROR * size))
    return KERF_COMPARE (sum, 0);
  return exact_incircle (points, axis);
}

int
kerf_exact_side_of_centroid (const KerfExactPoint corners[3], KerfVec3 normal, KerfVec3 origin)
{
  double sum = 0;

  for (int k = 0; k < 3; k++)
    sum += kerf_vec3_dot (kerf_vec3_sub (corners[k].approximation, origin), normal);
  if (fabs (sum) > 3 * (DIFFERENCE_ERROR + ROUNDING_ERROR * (2 << KERF_GRID_BITS))
                       * (fabs (normal.x) + fabs (normal.y) + fabs (normal.z)))
    return KERF_COMPARE (sum, 0);

  g_auto (Scratch) scratch;
  mpz_t *n = scratch.of;

  scratch_init (&scratch);
  for (int k = 0; k < 3; k++)
    {
      measure_height (n, n[2], &corners[k], normal, origin);
      mpz_mul (n[2], n[2], VIEW (&corners[(k + 1) % 3], DENOMINATOR));
      mpz_addmul (n[3], n[2], VIEW (&corners[(k + 2) % 3], DENOMINATOR));
    }
  return mpz_sgn (n[3]);
}

int
kerf_exact_compare (const void *a, const void *b)
{
  return memcmp (a, b, offsetof (KerfExactPoint, approximation));
}

guint
kerf_exact_hash (const void *point)
{
  return kerf_hash_point (((const KerfExactPoint *) point)->approximation);
}
