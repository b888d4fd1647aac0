/* Removes vertices from one block of an offset, as long as it stays within the tolerance, keeps its creases
 * and flat faces, and does not pass through itself. */
#pragma once

#include "offset/field/field-private.h"

typedef enum
{
  KERF_EFFORT_FLAT,    /* only what leaves the surface where it is */
  KERF_EFFORT_SLIGHT,  /* then what hardly moves it */
  KERF_EFFORT_BOUNDED, /* then all that the sum of movements so far allows */
  KERF_EFFORT_PROVED,  /* then all that can be proved afresh against the part */
} KerfCollapseEffort;

/* A closed mesh being edited: an offset, whose triangles face the free space of a field, or else a part. */
typedef struct
{
  const KerfField *field; /* NULL for a part, which is kept near itself and may pass through itself */
  double tolerance, rounding;
  const guint8 *is_on_face; /* as kerf_faces_mark_wide() gives it for the part */
  KerfVec3 *vertices;
  guint32 n_vertices, n_triangles; /* with those that are gone */
  atomic_size_t n_live;            /* triangles */
  guint32 *corners;                /* the first is KERF_NONE once a triangle is gone */
  guint32 *twins;
  float *errors;          /* for each triangle, a bound on its distance from the true surface */
  guint32 *edges;         /* for each vertex, a half-edge that leaves it */
  guint8 *failures;       /* for each vertex, how many efforts have failed since its triangles last changed */
  guint32 *block_indices; /* for each triangle, its index in the one block that may change it */
} KerfEditedMesh;

typedef struct
{
  KerfBox box;           /* it owns the vertices from min up to, but not at, max */
  KerfIndices triangles; /* all that extend into the box */
} KerfBlock;

/* Changes only triangles that are wholly inside @block, so blocks that do not overlap can run at once. */
void kerf_collapse_block (KerfEditedMesh *mesh, KerfBlock *block, KerfCollapseEffort effort,
                          const KerfJob *job);
