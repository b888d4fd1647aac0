#pragma once

#include "workflows/kerf-slicing.h"

/* The bodies, with the plan as PrusaSlicer and its relatives read a layer height profile. */
gboolean kerf_slicing_write_3mf (const KerfSlicing *slicing, const char *path,
                                 const KerfExportOptions *options, const KerfJob *job, GError **error);

/* Translated sentences about what such a file cannot set, and the person must in the slicer. */
GStrv kerf_slicing_advise_on_3mf (const KerfSlicing *slicing);
