/* The offset around one vertex of the part, as if its edges and faces ran on for ever.
 *
 * The offset is made of flat "patches": moved faces, and the strips that round a convex edge. Patches meet in
 * "rails", which run parallel to an edge of the part. Near a vertex each rail ends in a "tip". Positions are
 * relative to the vertex, and normals point to the side that the offset moves to. */
#pragma once

#include "base/memory.h"
#include "base/vec.h"

/* The work at a vertex grows with the square of its rails. */
#define KERF_JUNCTION_MAX_RAILS 256

typedef struct
{
  double radius, tolerance, rounding;
  double smooth_angle; /* an edge that bends less has one rail, convex or not */
  double step_angle;   /* the most that a strip spans */
} KerfRailRules;

/* An edge that leaves the vertex, and the face that follows it counter-clockwise. */
typedef struct
{
  KerfVec3 direction, normal;
  double bend;      /* radians, positive when convex */
  gboolean is_wide; /* whether the face must stay exactly flat */

  /* Found with the rails. */
  double corner;      /* the face's angle at the vertex */
  gboolean is_smooth; /* whether the edge is so slight that its rail may end anywhere */
  guint n_strips;     /* it has one more rail */
} KerfSpoke;

/* Rails are counted counter-clockwise, spoke by spoke. A patch has the number of the rail before it. */
typedef struct
{
  KerfVec3 offset; /* from its edge */
  KerfVec3 end;    /* where it meets the rest of the offset */
  guint spoke, step;
  guint tip;
} KerfRail;

/* Runs between two tips, with its patch on the left. */
typedef struct
{
  guint patch, from, to;
} KerfJunctionSeam;

typedef struct
{
  KerfSpoke spokes[KERF_JUNCTION_MAX_RAILS];
  guint n_spokes;

  KerfRail rails[KERF_JUNCTION_MAX_RAILS];
  guint n_rails;
  KerfVec3 tips[KERF_JUNCTION_MAX_RAILS]; /* those that no rail names are unused */
  KerfJunctionSeam seams[2 * KERF_JUNCTION_MAX_RAILS];
  guint n_seams;
  guint gap[KERF_JUNCTION_MAX_RAILS]; /* the tips around what no patch covers, counter-clockwise */
  guint n_gap;                        /* 0, or at least 3 */
} KerfJunction;

/* The piece of a sphere that fills the gap. */
typedef struct
{
  KERF_ARRAY (KerfVec3) points; /* set to the rim, counter-clockwise from outside; the inner ones are added */
  KerfIndices corners;
} KerfDome;

KerfRailRules kerf_rail_rules_make (double radius, double tolerance, double rounding);

/* Lays the rails of the spokes, and finds their ends. Returns FALSE if there are too many. */
gboolean kerf_junction_lay_rails (KerfJunction *junction, const KerfRailRules *rules);

/* Then finds the tips, the seams and the gap. The patches always close up with these, but at an unusual
 * vertex they may overlap. */
void kerf_junction_sew (KerfJunction *junction, const KerfRailRules *rules);

/* The triangles stay within @tolerance of @radius, unless the rim strays or crosses itself. */
void kerf_dome_fill (KerfDome *dome, double radius, double tolerance);

/* From the part around the vertex. */
double kerf_junction_distance (const KerfJunction *junction, KerfVec3 point);

/* Whether @point lies over the face of @spoke. */
gboolean kerf_spoke_is_under (const KerfSpoke *spoke, KerfVec3 point);

static inline const KerfSpoke *
kerf_junction_spoke (const KerfJunction *junction, guint spoke, int steps_on)
{
  return &junction->spokes[(spoke + junction->n_spokes + steps_on) % junction->n_spokes];
}
