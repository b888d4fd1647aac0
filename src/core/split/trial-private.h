/* Foretells, from a sketch, what a cut would make of a piece. */
#pragma once

#include "split/estimate-private.h"
#include "split/sketch-private.h"

typedef struct
{
  KerfPlane plane; /* its point is the middle of the section */
  double estimate; /* of the pieces that it leads to in the end; INFINITY if it leaves a crumb or a shaving */
  guint n_parts;
  guint n_misfits[2];   /* parts below and above that are still too big */
  double area;          /* of the section, mm² */
  double weakest_share; /* of that area, holding the part that has least of it */
  double squareness;    /* 1 where the plane meets the surface at right angles, and less for a feather edge */
  double flaw;          /* 0 to 1, for thin fins, grazing seams and small parts */
} KerfTrial;

/* Scratch memory for trying planes that share a normal. For one thread. */
typedef struct KerfSweep KerfSweep;

/* Borrows @sketch. @natural is the frame of the whole part. */
KerfSweep *kerf_sweep_new (const KerfSketch *sketch, KerfVec3 normal, const KerfTransform *natural);
void kerf_sweep_free (KerfSweep *sweep);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSweep, kerf_sweep_free)

/* The least and the most height of the sketch along the normal. */
void kerf_sweep_get_range (const KerfSweep *sweep, double *out_low, double *out_high);

/* The lesser of the sketch's two sizes across the normal. */
double kerf_sweep_get_width (const KerfSweep *sweep);

KerfTrial kerf_sweep_try (KerfSweep *sweep, double height, const KerfSplitConstraints *target);
