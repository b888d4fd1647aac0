/* Mends what is broken in a mesh from a file, and nothing else. */
#pragma once

#include "base/error.h"
#include "base/job.h"
#include "mesh/builder.h"
#include "repair/repair-report.h"

/* Takes the triangles of @faces, which must have no tags and have identical vertices welded, and leaves it
 * empty. Welds cracks, sews seams, drops collapsed, duplicate and stray triangles, turns shells outward and
 * fills holes. The triangles that fill holes come last, with KERF_TAG_FILLED_HOLE. A sound mesh keeps its
 * vertices and triangles in their order. What cannot be made solid comes back open, and with no triangles if
 * all were collapsed. Adds to @report. Fails only when @job is cancelled. */
KerfMesh *kerf_repair (KerfBuilder *faces, KerfRepairReport *report, const KerfJob *job, GError **error);
