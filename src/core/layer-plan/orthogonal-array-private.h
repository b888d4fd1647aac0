/* Orthogonal arrays of strength two, such as Taguchi's L4, L9, L16 and L27: in any two columns, every pair of
 * levels appears equally often. */
#pragma once

#include <glib.h>

#define KERF_ARRAY_MAX_LEVELS 16

typedef struct
{
  guint n_rows, n_columns;
  guint n_levels; /* a power of a prime */
  guint8 cells[]; /* row by row */
} KerfOrthogonalArray;

/* The smallest array of Rao and Hamming's construction with @n_columns and at least @n_levels.
 * Free it with g_free(). */
KerfOrthogonalArray *kerf_orthogonal_array_new (guint n_columns, guint n_levels);
