/* Disjoint sets over the indices of a parent array. A set's root is its least member, so the outcome
 * does not depend on the order of joining. */
#pragma once

#include "base/memory.h"

static inline guint32 *
kerf_sets_new (guint32 count)
{
  guint32 *parents = kerf_new (guint32, count);

  for (guint32 i = 0; i < count; i++)
    parents[i] = i;
  return parents;
}

static inline guint32
kerf_sets_find (guint32 *parents, guint32 member)
{
  while (parents[member] != member)
    {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
  return member;
}

static inline void
kerf_sets_join (guint32 *parents, guint32 a, guint32 b)
{
  a = kerf_sets_find (parents, a);
  b = kerf_sets_find (parents, b);
  parents[MAX (a, b)] = MIN (a, b);
}

/* Turns @parents into each member's set number, counted from 0 in order of least members.
 * Returns how many sets there are. */
static inline guint32
kerf_sets_number (guint32 *parents, guint32 count)
{
  guint32 n_sets = 0;

  for (guint32 i = 0; i < count; i++)
    parents[i] = parents[i] == i ? n_sets++ : parents[parents[i]];
  return n_sets;
}
