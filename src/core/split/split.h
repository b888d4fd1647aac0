/* Finds the cuts that make a part fit a machine: the fewest pieces, then the fewest builds, then the
 * strongest weakest joint. */
#pragma once

#include "cut/cut.h"
#include "pack/pack.h"

#define KERF_MAX_SPLIT_PIECES 500

/* A piece shorter than this in every direction is a crumb, which no cut may leave. */
#define KERF_CRUMB_SIZE 10.0

typedef struct
{
  KerfPackOptions packing; /* the build volume, the margin and the spacing */
  KerfJoint joint;         /* for every new cut; open sizes are fitted to each section */
  KerfDowels dowels;
} KerfSplitOptions;

/* Stair joints without dowels. */
KerfSplitOptions kerf_split_options_default (KerfVec3 build_volume);
gboolean kerf_split_options_check (const KerfSplitOptions *options, GError **error);

/* Returns a GArray of KerfCut for kerf_cut_meshes() on the same closed @meshes and @groups, after which every
 * group of pieces fits with its joints. It starts with the locked ones of @earlier_cuts, and is empty if
 * there are none and everything fits already. Bad options, and a part that would clearly need more than
 * KERF_MAX_SPLIT_PIECES, are refused before any search. */
GArray *kerf_split_find_cuts (const KerfMesh *const *meshes, const guint32 *groups, guint n_meshes,
                              const KerfCut *earlier_cuts, guint n_earlier_cuts,
                              const KerfSplitOptions *options, const KerfJob *job, GError **error);
