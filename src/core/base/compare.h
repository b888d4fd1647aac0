/* Orders for qsort() and GLib's sorts. */
#pragma once

/* Rising. */
static inline int
kerf_compare_doubles (const void *first, const void *second)
{
  double a = *(const double *) first, b = *(const double *) second;

  return (a > b) - (a < b);
}
