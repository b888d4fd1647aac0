/* The multiple normals of one vertex. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Radians. */
typedef struct
{
  double allowed;   /* a normal this far from a face's own moves the face wrongly by the tolerance */
  double merging;   /* the most that a merged normal may be from any of its faces */
  double identical; /* normals this close move a vertex to the same point, but for rounding */
} KerfNormalsAngles;

/* One triangle at the vertex. The border to the one before it is the half-edge @edge, which leaves the
 * vertex. */
typedef struct
{
  guint32 edge;
  KerfVec3 face_normal;
  KerfVec3 border;    /* unit, along @edge */
  gboolean opens_gap; /* whether moving the two faces apart leaves a gap there, and not an overlap */

  /* Results: a sector either starts a run of sectors with one normal, or continues it. */
  gboolean starts_run;
  KerfVec3 normal; /* on a sector that starts a run */
  double lean;     /* there too: how far the blend from the run before strays from being square to @border */

  /* For merging: the run as a cone about @normal, and its neighbours. */
  double spread;
  guint32 previous, next, version;
} KerfSector;

typedef struct
{
  double angle;
  guint32 first, second, first_version, second_version;
} KerfMerger;

typedef KERF_ARRAY (KerfMerger) KerfMergers;

/* The sectors run counter-clockwise, seen from outside. Start it as { 0 }, and use it for one vertex after
 * another. */
typedef struct
{
  KERF_ARRAY (KerfSector) sectors;
  guint32 n_runs;
  KerfMergers mergers; /* a heap */
} KerfNormalsFan;

/* Joins the two neighbouring runs whose normals differ least, for as long as @angles allow and @job is not
 * cancelled. */
void kerf_normals_fan_merge (KerfNormalsFan *fan, const KerfNormalsAngles *angles, const KerfJob *job);
