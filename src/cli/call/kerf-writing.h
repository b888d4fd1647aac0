/* How every command writes its results. Nothing is replaced without --overwrite. */
#pragma once

#include "call/kerf-call.h"
#include "document/kerf-export.h"

// clang-format off
#define KERF_ASCII_OPTION { "ascii", NULL, N_("Write the format’s text form") }
#define KERF_OVERWRITE_OPTION { "overwrite", NULL, N_("Replace earlier results") }
// clang-format on

/* Those two and --output. */
extern const KerfOption kerf_output_options[];

/* Call one of these before the work, so that a wrong output is refused at once: for a file of any kind,
 * for a mesh file, and for a folder. */
gboolean kerf_call_check_file (KerfCall *call, const char *path, GError **error);
gboolean kerf_call_check_mesh_file (KerfCall *call, const char *path, GError **error);
gboolean kerf_call_check_folder (KerfCall *call, const char *path, GError **error);

/* From --ascii and --overwrite, for the functions of kerf-export.h. */
KerfExportOptions kerf_call_export_options (const KerfCall *call);

/* kerf_export_file() and kerf_export_folder() with those options. The first writes an open body too, with
 * a warning. */
gboolean kerf_call_write_file (KerfCall *call, const GPtrArray *bodies, const char *path, const KerfJob *job,
                               GError **error);
GStrv kerf_call_write_folder (KerfCall *call, const GPtrArray *bodies, const char *path, const KerfJob *job,
                              GError **error);
