/* Rows are all the vectors over a finite field, columns the directions among them, and cells their dot
 * products. An element of the field is a polynomial whose coefficients are its digits in the prime base. */
#include "layer-plan/orthogonal-array-private.h"

typedef struct
{
  guint order, prime;
  guint overflow; /* what x to the field's degree reduces to */
} Field;

static const Field fields[] = {
  { 2, 2 },    { 3, 3 },    { 4, 2, 3 }, { 5, 5 },   { 7, 7 },
  { 8, 2, 3 }, { 9, 3, 2 }, { 11, 11 },  { 13, 13 }, { 16, 2, 3 },
};

/* @a plus @times lots of @b. */
static guint
add (const Field *field, guint a, guint b, guint times)
{
  guint sum = 0;

  for (guint digit = 1; digit < field->order; digit *= field->prime)
    sum += (a / digit + b / digit * times) % field->prime * digit;
  return sum;
}

static guint
multiply (const Field *field, guint a, guint b)
{
  guint product = 0;

  for (; b > 0; b /= field->prime)
    {
      product = add (field, product, a, b % field->prime);
      a = add (field, a * field->prime % field->order, field->overflow, a * field->prime / field->order);
    }
  return product;
}

static guint
dot (const Field *field, guint a, guint b)
{
  guint sum = 0;

  for (; a > 0 && b > 0; a /= field->order, b /= field->order)
    sum = add (field, sum, multiply (field, a % field->order, b % field->order), 1);
  return sum;
}

KerfOrthogonalArray *
kerf_orthogonal_array_new (guint n_columns, guint n_levels)
{
  const Field *field = fields;
  KerfOrthogonalArray *array;
  guint n_rows;

  g_assert (n_levels <= KERF_ARRAY_MAX_LEVELS);
  while (field->order < n_levels)
    field++;
  for (n_rows = field->order; (n_rows - 1) / (field->order - 1) < n_columns;)
    n_rows *= field->order;

  array = g_malloc (sizeof *array + (size_t) n_rows * n_columns);
  *array = (KerfOrthogonalArray){ .n_rows = n_rows, .n_columns = n_columns, .n_levels = field->order };

  /* Each direction has one vector whose leading digit is 1. */
  for (guint column = 0, lead = 1, vector = 1; column < n_columns; column++)
    {
      for (guint row = 0; row < n_rows; row++)
        array->cells[row * n_columns + column] = dot (field, row, vector);
      if (++vector == 2 * lead)
        vector = lead *= field->order;
    }
  return array;
}
