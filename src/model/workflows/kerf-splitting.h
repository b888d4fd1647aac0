/* Split to fit, and what is made from its result, for the window and the command line alike. */
#pragma once

#include "cut/kerf-step-cut.h"
#include "history/kerf-document.h"
#include "split/split.h"
#include "workflows/kerf-slicing.h"

/* A copy of @draft that makes its targets among @bodies fit, with their whole groups, and packs the pieces.
 * Of the draft's cuts only the locked ones stay; there are none at all when everything fits as it is. */
KerfStepCut *kerf_split_bodies (const GPtrArray *bodies, const KerfStepCut *draft,
                                const KerfSplitOptions *options, const KerfJob *job, GError **error);

/* For a result of kerf_split_bodies() without cuts, which separates solids and packs them: whether each
 * target fits whole too, with its group, so that packing alone will do. */
gboolean kerf_split_fits_whole (const GPtrArray *bodies, const KerfStepCut *found, const KerfJob *job);

/* The latest stage of @document that cut something, or NULL. */
const KerfStage *kerf_document_find_cut (const KerfDocument *document);

/* The name of the first body that @cut divided. @cut is a stage of @document, or the next one after it. */
const char *kerf_document_get_cut_name (const KerfDocument *document, const KerfStage *cut);

/* Writes the assembly guide for the @cut stage. Names, colours and builds are taken from @bodies, which later
 * steps may have changed. */
gboolean kerf_export_guide (const KerfStage *cut, const GPtrArray *bodies, const char *title,
                            KerfVec3 build_volume, const char *path, const KerfJob *job, GError **error);

/* Adds "build-1.slc" and so on to @folder, as kerf_export_add_builds() does for meshes. */
GStrv kerf_export_add_build_layers (KerfFolder *folder, const GPtrArray *bodies,
                                    const KerfSliceSettings *settings, const KerfJob *job, GError **error);

guint kerf_bodies_count_builds (const GPtrArray *bodies);
