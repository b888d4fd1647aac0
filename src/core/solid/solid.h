/* Clean solids, and Boolean operations on them. A solid is clean when, rounded to float32, no triangle passes
 * through another, none is buried, and there is no film without thickness. Results are clean, and keep the
 * tags of the triangles that they came from. Both functions are safe on any thread, and give the same bytes
 * for any number of threads. */
#pragma once

#include "base/error.h"
#include "base/job.h"
#include "mesh/mesh.h"

/* Of pairs of triangles that meet, and of points where three do. More fail with KERF_ERROR_LIMIT. */
#define KERF_MAX_CROSSINGS 2000000

typedef enum
{
  KERF_OPERATION_UNION,
  KERF_OPERATION_SUBTRACT, /* the first operand, less all the others */
  KERF_OPERATION_INTERSECT,
} KerfOperation;

typedef enum
{
  KERF_FAULT_CROSSING, /* pairs of triangles that pass through each other */
  KERF_FAULT_OVERLAP,  /* pairs of triangles that lie on each other */
  KERF_FAULT_BURIED,   /* shells inside material that meet no other triangle */
  KERF_N_FAULTS
} KerfFault;

/* Called once for each fault, on the caller's thread, with a line that shows where it is. */
typedef void (*KerfFaultFunc) (KerfFault fault, KerfVec3 from, KerfVec3 to, void *data);

/* The clean solid that closed @mesh bounds: material is where its winding number is not zero. A mesh that is
 * clean already comes back as a new reference, and then @report, which may be NULL, is not called.
 * Fails with KERF_ERROR_NOT_SOLID for an open mesh, and with KERF_ERROR_IMPOSSIBLE if it holds no material.
 */
KerfMesh *kerf_solid_mend (const KerfMesh *mesh, KerfFaultFunc report, void *data, const KerfJob *job,
                           GError **error);

/* Mends each operand first. Fails as that does, also for an empty result. */
KerfMesh *kerf_solid_combine (const KerfMesh *const *operands, guint n_operands, KerfOperation operation,
                              const KerfJob *job, GError **error);
