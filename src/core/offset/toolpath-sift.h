#pragma once

#include "mesh/oriented-tree.h"

/* For each triangle of @offset, whether it may add to the shadow: the upward share of its normal exceeds
 * @least_slope, and a cutter of @radius is not known to hit @part everywhere on it. Once @job is cancelled
 * the result is incomplete. */
guint8 *kerf_sift_faces (const KerfMesh *offset, const KerfOrientedTree *part, double radius,
                         double least_slope, const KerfJob *job);
