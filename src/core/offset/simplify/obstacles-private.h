/* Finds the triangles that a changed triangle could run into. It bounds normals as well as positions, because
 * a sheet can only meet one that faces it, and most of a surface has none nearby. */
#pragma once

#include "base/memory.h"
#include "base/vec.h"

#define KERF_OBSTACLES_MAX_LEVELS 12

typedef struct
{
  float min[6], max[6]; /* three coordinates of position, then three of the normal */
} KerfBounds;

/* Start it as { 0 }. */
typedef struct
{
  KERF_ARRAY (KerfBounds) bounds; /* of each triangle, then of each few neighbours in that order, and so on */
  guint32 starts[KERF_OBSTACLES_MAX_LEVELS + 1];
  guint n_levels;
} KerfObstacles;

/* Empties @obstacles and sizes it for @count triangles. Close numbers should be close in space. */
void kerf_obstacles_reset (KerfObstacles *obstacles, guint32 count);

/* Adds triangle @index or moves it. */
void kerf_obstacles_set (KerfObstacles *obstacles, guint32 index, const KerfVec3 *corners);
void kerf_obstacles_remove (KerfObstacles *obstacles, guint32 index);

/* Sets @found to the triangles that may overlap @box, less those that face along @direction. With a zero
 * direction none is left out. */
void kerf_obstacles_find (const KerfObstacles *obstacles, KerfBox box, KerfVec3 direction,
                          KerfIndices *found);
