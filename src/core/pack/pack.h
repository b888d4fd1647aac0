/* Lays pieces out on as few beds as possible, by their true outlines seen from above. */
#pragma once

#include "base/job.h"
#include "base/param.h"
#include "mesh/mesh.h"

#define KERF_MAX_PACKED_PIECES 100000

typedef struct
{
  KerfVec3 build_volume;
  double margin, spacing;
  gboolean keep_up;   /* turn pieces about Z only */
  gboolean keep_spin; /* and only by half turns, which keeps two nozzles in line with them */
} KerfPackOptions;

typedef struct
{
  guint build;             /* from 1; 0 for a piece that fits in no pose */
  KerfTransform placement; /* rigid, into the box from the origin to the build volume */
} KerfPlacement;

extern const KerfParam kerf_pack_params[];

KerfPackOptions kerf_pack_options_default (KerfVec3 build_volume);
gboolean kerf_pack_options_check (const KerfPackOptions *options, GError **error);

/* Fills in one of @out_placements for each mesh. Every placed piece rests on the bed, and no two shadows
 * in a build come closer than the spacing. */
gboolean kerf_pack (const KerfMesh *const *meshes, guint n_meshes, const KerfPackOptions *options,
                    const KerfJob *job, KerfPlacement *out_placements, GError **error);

guint kerf_placements_count_builds (const KerfPlacement *placements, guint count);
