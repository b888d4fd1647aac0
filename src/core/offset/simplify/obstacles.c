#include "offset/simplify/obstacles-private.h"

#include <float.h>

#define BRANCHES 8

/* A triangle counts as facing along a direction only when it does so clearly. */
#define LEAST_FACING 0.05f

static const KerfBounds NOTHING = { { FLT_MAX, FLT_MAX, FLT_MAX, 1, 1, 1 },
                                    { -FLT_MAX, -FLT_MAX, -FLT_MAX, -1, -1, -1 } };

void
kerf_obstacles_reset (KerfObstacles *obstacles, guint32 count)
{
  guint32 total = 0;

  obstacles->n_levels = 0;
  for (guint32 n = MAX (count, 1);; n = (n + BRANCHES - 1) / BRANCHES)
    {
      obstacles->starts[obstacles->n_levels++] = total;
      total += n;
      if (n == 1)
        break;
    }
  obstacles->starts[obstacles->n_levels] = total;
  kerf_array_reserve (&obstacles->bounds, total);
  for (guint32 i = 0; i < total; i++)
    obstacles->bounds.items[i] = NOTHING;
}

void
kerf_obstacles_set (KerfObstacles *obstacles, guint32 index, const KerfVec3 *corners)
{
  KerfVec3 normal = kerf_triangle_area_vector (corners[0], corners[1], corners[2]);
  double area = kerf_vec3_length (normal), scale = area > 0 ? 1 / area : 0;
  KerfBounds bounds;

  /* Rounding to float keeps order, and a query is rounded alike, so nothing is missed. */
  for (int axis = 0; axis < 3; axis++)
    {
      bounds.min[axis] = (float) MIN (corners[0].at[axis], MIN (corners[1].at[axis], corners[2].at[axis]));
      bounds.max[axis] = (float) MAX (corners[0].at[axis], MAX (corners[1].at[axis], corners[2].at[axis]));
      bounds.min[3 + axis] = bounds.max[3 + axis] = (float) (normal.at[axis] * scale);
    }
  obstacles->bounds.items[index] = bounds;
  for (guint level = 1; level < obstacles->n_levels; level++)
    {
      index /= BRANCHES;

      KerfBounds *group = &obstacles->bounds.items[obstacles->starts[level] + index];

      for (int k = 0; k < 6; k++)
        {
          group->min[k] = MIN (group->min[k], bounds.min[k]);
          group->max[k] = MAX (group->max[k], bounds.max[k]);
        }
    }
}

void
kerf_obstacles_remove (KerfObstacles *obstacles, guint32 index)
{
  obstacles->bounds.items[index] = NOTHING;
}

/* @query has the direction as its least normal. */
static inline gboolean
may_hold_obstacle (const KerfBounds *bounds, const KerfBounds *query)
{
  gboolean overlaps = TRUE;
  float facing = 0;

  for (int axis = 0; axis < 3; axis++)
    overlaps &= (bounds->min[axis] <= query->max[axis]) & (query->min[axis] <= bounds->max[axis]);
  if (!overlaps)
    return FALSE;
  for (int axis = 0; axis < 3; axis++)
    facing +=
        MIN (query->min[3 + axis] * bounds->min[3 + axis], query->min[3 + axis] * bounds->max[3 + axis]);
  return facing < LEAST_FACING;
}

static void
search (const KerfObstacles *obstacles, const KerfBounds *query, guint level, guint32 first,
        KerfIndices *found)
{
  const KerfBounds *bounds = obstacles->bounds.items + obstacles->starts[level];
  guint32 end = MIN (first + BRANCHES, obstacles->starts[level + 1] - obstacles->starts[level]);

  for (guint32 i = first; i < end; i++)
    {
      if (!may_hold_obstacle (&bounds[i], query))
        continue;
      if (level > 0)
        search (obstacles, query, level - 1, i * BRANCHES, found);
      else
        kerf_array_push (found, i);
    }
}

void
kerf_obstacles_find (const KerfObstacles *obstacles, KerfBox box, KerfVec3 direction, KerfIndices *found)
{
  KerfBounds query;

  for (int axis = 0; axis < 3; axis++)
    {
      query.min[axis] = (float) box.min.at[axis];
      query.max[axis] = (float) box.max.at[axis];
      query.min[3 + axis] = (float) direction.at[axis];
    }
  found->count = 0;
  search (obstacles, &query, obstacles->n_levels - 1, 0, found);
}
