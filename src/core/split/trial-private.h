/* Predicts what cuts would make of a piece: sketch.c makes a coarse copy of it, trial.c tries one plane on
 * that, and candidates.c chooses among hundreds of planes. */
#pragma once

#include "split/estimate-private.h"

#define KERF_MAX_CANDIDATES 24

/* It never bridges a gap, so it falls apart where the piece would. */
typedef struct
{
  KerfVec3 *points; /* vertices of the piece */
  guint32 *shells;  /* each point's */
  guint32 n_points, n_shells;
  KerfIndices edges;   /* pairs, each once; they outlast the triangles of a thin rod */
  KerfIndices corners; /* triples */
  KerfVec3 *normals;   /* of the triangles */
  double *areas;
} KerfSketch;

/* Keeps about @n_wanted points, or all if there are no more, or more for many small shells. Returns NULL only
 * when @job is cancelled. */
KerfSketch *kerf_sketch_new (const KerfMesh *mesh, guint32 n_wanted, const KerfJob *job);
void kerf_sketch_free (KerfSketch *sketch);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSketch, kerf_sketch_free)

typedef struct
{
  KerfPlane plane; /* its point is the middle of the section */
  double estimate; /* of the pieces that it leads to in the end; INFINITY if it leaves a crumb or a shaving */
  guint n_parts;
  guint n_misfits[2];      /* parts below and above that are still too big */
  double area;             /* of the section, mm² */
  double weakest_fraction; /* of that area, holding the part that has least of it */
  double squareness; /* 1 where the plane meets the surface at right angles, and less for a feather edge */
  double flaw;       /* 0 to 1, for thin fins, grazing seams and small parts */
} KerfTrial;

/* Scratch memory for trying planes with the same normal. For one thread. */
typedef struct KerfSweep KerfSweep;

/* Borrows @sketch. @natural is the frame of the whole part. */
KerfSweep *kerf_sweep_new (const KerfSketch *sketch, KerfVec3 normal, const KerfTransform *natural);
void kerf_sweep_free (KerfSweep *sweep);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSweep, kerf_sweep_free)

/* Around the sketch, with Z along the normal. */
KerfBox kerf_sweep_get_box (const KerfSweep *sweep);

KerfTrial kerf_sweep_try (KerfSweep *sweep, double height, const KerfSplitConstraints *target);

typedef struct
{
  KerfTrial trial;
  double protrusion; /* the most that the joint may stand out: more than the target's where the parts allow */
  gboolean slanted;  /* not square to an axis of the part */
  double penalty;    /* in pieces, for a weak, flawed or needlessly slanted seam */
} KerfCandidate;

/* Stores the planes worth a real cut of connected @mesh, the most promising first and no two alike. Returns
 * how many, which is 0 when @job is cancelled. */
guint kerf_find_candidates (const KerfMesh *mesh, const KerfSplitConstraints *target,
                            const KerfTransform *natural, const KerfJob *job,
                            KerfCandidate out_chosen[KERF_MAX_CANDIDATES]);
