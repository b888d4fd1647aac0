/* A part of one or two materials, prepared for being measured in many poses. It never changes. */
#pragma once

#include "base/job.h"
#include "mesh/flats-private.h"

#define KERF_PART_MAX_FLATS 24
#define KERF_MIN_FLAT_FRACTION 1e-3 /* of the surface; smaller faces are the facets of something round */
#define KERF_SNAP_ANGLE 1.0         /* degrees; a face this near to level was meant to be level */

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
} KerfPartFacet;

typedef struct
{
  KerfMesh *mesh;          /* all the solids, those of nozzle 0 first */
  guint32 second_material; /* the first triangle of nozzle 1 */
  KerfPartFacet *facets;

  /* What rays are cast at: the mesh itself, or a lighter one with the triangle that each of its own stands
   * for. */
  KerfMesh *proxy;
  guint32 *proxy_sources;

  double volume, area;
  KerfVec3 centroid;
  double size; /* twice the distance of the farthest point from the centroid: the same in any pose */

  /* The corners of the convex hull. On a fine mesh there are fewer, and the part's extent in some
   * direction may exceed theirs by up to corner_slack. */
  KerfVec3 *corners;
  guint32 n_corners;
  double corner_slack;

  /* The largest flat faces, and the up directions that put one of them or of the hull's on the bed. */
  KerfFlat flats[KERF_PART_MAX_FLATS];
  KerfVec3 sides[3 * KERF_PART_MAX_FLATS];
  guint n_flats, n_sides;
} KerfPart;

KerfPart *kerf_part_new (const KerfPartSolid *solids, guint n_solids, const KerfJob *job, GError **error);
void kerf_part_free (KerfPart *part);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPart, kerf_part_free)

/* Whether the part goes into a box of the size @max_size after @rotation. @max_size may be infinite. */
gboolean kerf_part_fits (const KerfPart *part, const KerfTransform *rotation, KerfVec3 max_size);

/* By the corners of the hull alone, so that it is quick however large the mesh. */
KerfBox kerf_part_estimate_box (const KerfPart *part, const KerfTransform *rotation);

/* The side that unit @up is, or else the first within KERF_SNAP_ANGLE of it, or else @up. */
KerfVec3 kerf_part_snap_up (const KerfPart *part, KerfVec3 up);

static inline float
kerf_facet_cosine (const KerfPartFacet *facet, const float direction[3])
{
  return facet->normal[0] * direction[0] + facet->normal[1] * direction[1] + facet->normal[2] * direction[2];
}
