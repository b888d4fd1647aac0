/* What each level adds to the shadow of a closed surface, when it is lit from above down to that level. */
#pragma once

#include "mesh/mesh.h"
#include "planar/region.h"

/* Level i is at the height first - i · step. Borrows the mesh. */
typedef struct
{
  const KerfMesh *mesh;
  double first, step;
  guint n_levels;

  /* For each triangle, the first and last level to which it adds; KERF_NONE if it never does. */
  guint32 *first_levels, *last_levels;

  /* The triangles in the order of their first levels, and where each level starts. */
  guint32 *arrivals, *arrival_starts;
} KerfSlabs;

/* Only the triangles marked in @casts_shadow count, and those must face up. */
void kerf_slabs_init (KerfSlabs *slabs, const KerfMesh *mesh, const guint8 *casts_shadow, double first,
                      double step, guint n_levels);
void kerf_slabs_clear (KerfSlabs *slabs);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfSlabs, kerf_slabs_clear)

/* Brings @triangles, which held those of the levels that ended before @from, to those that add to any level
 * from @from below @to. */
void kerf_slabs_advance (const KerfSlabs *slabs, guint from, guint to, KerfIndices *triangles);

/* The shadow of the faces of @level, rounded to @grid and then grown by @growth. @triangles hold the level's.
 * Once @job is cancelled the result is incomplete. */
KerfRegion *kerf_slabs_shade (const KerfSlabs *slabs, guint level, const KerfIndices *triangles, double grid,
                              double growth, const KerfJob *job);
