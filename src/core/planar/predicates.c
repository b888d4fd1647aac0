/* After Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates".
 * Plain doubles decide when the result exceeds their error bound. Otherwise the determinant is kept as an
 * expansion: a sum of doubles that do not overlap, in rising size, whose last term has the sum's sign. */
#include "planar/predicates-private.h"

#define INCIRCLE_ERROR (6 * DBL_EPSILON)
#define ORIENT3D_ERROR (4 * DBL_EPSILON)

/* A product has at most twice as many terms as there are pairs of its factors' terms. */
#define QUADRATIC_TERMS 16
#define CUBIC_TERMS (3 * 2 * 2 * QUADRATIC_TERMS)
#define QUARTIC_TERMS (3 * 2 * QUADRATIC_TERMS * QUADRATIC_TERMS)

typedef struct
{
  double *terms;
  int count;
} Expansion;

#define EXPANSION(capacity) ((Expansion){ (double[capacity]){ 0 }, 0 })

static void
add (Expansion *sum, double value)
{
  int kept = 0;

  if (value == 0)
    return;
  for (int i = 0; i < sum->count; i++)
    {
      double term = sum->terms[i], total = value + term, term_part = total - value;
      double lost = (value - (total - term_part)) + (term - term_part);

      if (lost != 0)
        sum->terms[kept++] = lost;
      value = total;
    }
  if (value != 0)
    sum->terms[kept++] = value;
  sum->count = kept;
}

static void
add_product (Expansion *sum, double sign, Expansion a, Expansion b)
{
  for (int i = 0; i < a.count; i++)
    for (int j = 0; j < b.count; j++)
      {
        double product = a.terms[i] * b.terms[j];

        add (sum, sign * fma (a.terms[i], b.terms[j], -product));
        add (sum, sign * product);
      }
}

static Expansion
difference (Expansion result, double a, double b)
{
  add (&result, a);
  add (&result, -b);
  return result;
}

static double
leading_term (Expansion sum)
{
  return sum.count > 0 ? sum.terms[sum.count - 1] : 0;
}

static Expansion
exact_orientation (Expansion result, KerfVec2 a, KerfVec2 b, KerfVec2 c)
{
  add_product (&result, 1, difference (EXPANSION (2), a.x, c.x), difference (EXPANSION (2), b.y, c.y));
  add_product (&result, -1, difference (EXPANSION (2), a.y, c.y), difference (EXPANSION (2), b.x, c.x));
  return result;
}

double
kerf_orient2d (KerfVec2 a, KerfVec2 b, KerfVec2 c)
{
  double left = (a.x - c.x) * (b.y - c.y), right = (a.y - c.y) * (b.x - c.x);

  if (fabs (left - right) >= KERF_ORIENT_ERROR * (fabs (left) + fabs (right)))
    return left - right;
  return leading_term (exact_orientation (EXPANSION (QUADRATIC_TERMS), a, b, c));
}

static double
exact_incircle (const KerfVec2 ring[3], KerfVec2 d)
{
  double terms[QUARTIC_TERMS]; /* too many to clear, and few are used */
  Expansion sum = { terms, 0 };

  for (int i = 0; i < 3; i++)
    {
      Expansion x = difference (EXPANSION (2), ring[i].x, d.x),
                y = difference (EXPANSION (2), ring[i].y, d.y);
      Expansion lift = EXPANSION (QUADRATIC_TERMS);

      add_product (&lift, 1, x, x);
      add_product (&lift, 1, y, y);
      add_product (&sum, 1, lift,
                   exact_orientation (EXPANSION (QUADRATIC_TERMS), ring[(i + 1) % 3], ring[(i + 2) % 3], d));
    }
  return leading_term (sum);
}

double
kerf_incircle (KerfVec2 a, KerfVec2 b, KerfVec2 c, KerfVec2 d)
{
  KerfVec2 ring[3] = { kerf_vec2_sub (a, d), kerf_vec2_sub (b, d), kerf_vec2_sub (c, d) };
  double sum = 0, size = 0;

  for (int i = 0; i < 3; i++)
    {
      KerfVec2 p = ring[(i + 1) % 3], q = ring[(i + 2) % 3];
      double lift = kerf_vec2_dot (ring[i], ring[i]);

      sum += lift * (p.x * q.y - p.y * q.x);
      size += lift * (fabs (p.x * q.y) + fabs (p.y * q.x));
    }
  return fabs (sum) >= INCIRCLE_ERROR * size ? sum : exact_incircle ((KerfVec2[]){ a, b, c }, d);
}

static double
exact_orient3d (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 d)
{
  double terms[CUBIC_TERMS];
  Expansion sum = { terms, 0 };

  for (int axis = 0; axis < 3; axis++)
    add_product (&sum, 1, difference (EXPANSION (2), d.at[axis], a.at[axis]),
                 exact_orientation (EXPANSION (QUADRATIC_TERMS), kerf_vec3_drop_axis (a, axis),
                                    kerf_vec3_drop_axis (b, axis), kerf_vec3_drop_axis (c, axis)));
  return leading_term (sum);
}

int
kerf_orient3d (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 d)
{
  KerfVec3 u = kerf_vec3_sub (b, a), v = kerf_vec3_sub (c, a), w = kerf_vec3_sub (d, a);
  double sum = kerf_vec3_dot (kerf_vec3_cross (u, v), w);
  double size = fabs (w.x) * (fabs (u.y * v.z) + fabs (u.z * v.y))
                + fabs (w.y) * (fabs (u.z * v.x) + fabs (u.x * v.z))
                + fabs (w.z) * (fabs (u.x * v.y) + fabs (u.y * v.x));

  if (fabs (sum) < ORIENT3D_ERROR * size)
    sum = exact_orient3d (a, b, c, d);
  return KERF_COMPARE (sum, 0);
}
