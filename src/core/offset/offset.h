/* Offsets a solid by any of the four methods, and measures the result. Lengths are millimetres. */
#pragma once

#include "base/param.h"
#include "offset/field/deviation.h"
#include "offset/normals/normals.h"

#define KERF_OFFSET_MAX_DISTANCE 1e5

typedef enum
{
  KERF_OFFSET_SOLID,
  KERF_OFFSET_MULTI_NORMAL,
  KERF_OFFSET_FACE,
  KERF_OFFSET_VERTEX,
} KerfOffsetMethod;

extern const KerfChoice kerf_offset_methods[];

typedef struct
{
  double distance;  /* outward when positive */
  double tolerance; /* 0 for kerf_offset_default_tolerance() */
  KerfOffsetMethod method;
} KerfOffsetOptions;

extern const KerfParam kerf_offset_params[];

typedef struct
{
  KerfMesh *source; /* the part; its shells are united for an inward offset by the solid method */
  KerfMesh *mesh;
  double tolerance;
  KerfDeviation deviation;
  KerfNormalsOffset *normals; /* NULL for the solid method */
} KerfOffset;

/* An outward offset that is easy to see on a part of this size. */
KerfOffsetOptions kerf_offset_options_default (KerfBox box);

double kerf_offset_default_tolerance (KerfBox box, double distance);

/* Fails with KERF_ERROR_IMPOSSIBLE, naming the largest distance that works, when an inward offset leaves
 * nothing. */
KerfOffset *kerf_offset_new (const KerfMesh *mesh, const KerfOffsetOptions *options, const KerfJob *job,
                             GError **error);
void kerf_offset_free (KerfOffset *offset);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfOffset, kerf_offset_free)

/* A quick, rough and open surface to look at while the real offset is computed. */
KerfMesh *kerf_offset_draft (const KerfMesh *mesh, double distance, const KerfJob *job, GError **error);

/* The largest of 1, 2 and 5 times a power of ten that does not exceed @length. */
double kerf_round_length (double length);
