/* The one operation behind mending and all Booleans: the boundary of where a mesh's winding number passes a
 * rule. */
#pragma once

#include "solid/pairs-private.h"

/* Material is where the winding number is at least @min_winding, or with @takes_negative below zero too. */
typedef struct
{
  int min_winding;
  gboolean takes_negative;
} KerfWindingRule;

/* What became of the surface. Start it as { 0 }, and free its items. */
typedef struct
{
  double changed_area;          /* dropped or turned over, of the shells that meet something */
  gboolean has_turned_shell;    /* among those that meet nothing */
  KERF_ARRAY (KerfVec3) buried; /* both ends of an edge of each of those that was dropped */
} KerfArrangementReport;

/* @mesh is closed and on the grid, and @pairs are all of its own. So is the result, which may be empty; but
 * rounding to the grid may have made it meet itself anew. */
KerfMesh *kerf_arrangement_extract (const KerfMesh *mesh, const KerfPairs *pairs, KerfWindingRule rule,
                                    KerfArrangementReport *report, const KerfJob *job, GError **error);
