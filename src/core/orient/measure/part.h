/* A part of one or two materials, prepared for being measured in many poses. It never changes. */
#pragma once

#include "base/job.h"
#include "mesh/flats.h"
#include "orient/measure/target.h"

#define KERF_PART_MAX_FLATS 24

/* A solid, and the nozzle that builds it: 0 or 1. */
typedef struct
{
  const KerfMesh *mesh;
  guint nozzle;
} KerfPartSolid;

/* Floats halve the memory that each pose reads. */
typedef struct
{
  float normal[3];
  float area; /* less what lies against another solid */
} KerfFlatFace;

typedef struct
{
  KerfMesh *mesh;          /* all the solids, those of nozzle 0 first */
  guint32 second_material; /* the first triangle of nozzle 1 */
  KerfFlatFace *facets;
  KerfFitTarget target;

  double volume, area;
  KerfVec3 centroid;
  double size; /* twice the distance of the farthest point from the centroid: the same in any pose */

  /* The corners of the convex hull. On a fine mesh there are fewer, and the part's extent in some
   * direction may exceed theirs by up to corner_slack. */
  KerfVec3 *corners;
  guint32 n_corners;
  double corner_slack;

  /* The largest flat faces of the surface, and of the hull. */
  KerfFlat flats[KERF_PART_MAX_FLATS], hull_flats[KERF_PART_MAX_FLATS];
  guint n_flats, n_hull_flats;
} KerfPart;

KerfPart *kerf_part_new (const KerfPartSolid *solids, guint n_solids, const KerfJob *job, GError **error);
void kerf_part_free (KerfPart *part);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPart, kerf_part_free)

/* Whether the part goes into a box of the size @room after @rotation. @room may be infinite. */
gboolean kerf_part_fits (const KerfPart *part, const KerfTransform *rotation, KerfVec3 room);

static inline float
kerf_facet_lean (const KerfFlatFace *facet, const float direction[3])
{
  return facet->normal[0] * direction[0] + facet->normal[1] * direction[1] + facet->normal[2] * direction[2];
}
