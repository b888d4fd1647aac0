/* Writes bodies as mesh files. Each is rounded to float32 first, so that a closed one is still closed for a
 * program that reads the file. A failure leaves nothing behind, and earlier files as they were.
 *
 * To ask before overwriting: export without it, and on G_IO_ERROR_EXISTS, whose message says what is in the
 * way, ask and export again. Likewise for open bodies and KERF_ERROR_NOT_SOLID. */
#pragma once

#include "document/kerf-body.h"
#include "io/kerf-folder.h"
#include "mesh/kerf-mesh-file.h"

/* All zeros are the defaults. */
typedef struct
{
  gboolean ascii;                    /* for STL */
  gboolean placed;                   /* each body where its build has it, not where the model does */
  gboolean overwrite;                /* not read by the functions that take a KerfFolder */
  gboolean allow_open;               /* write a body that is not closed; the caller tells the user */
  const KerfAttachment *attachments; /* for 3MF, whose objects are those of kerf_bodies_list_groups() */
  double compensation;               /* for 3MF; by how much a slicer is to grow each layer */
} KerfExportOptions;

/* Fails with G_IO_ERROR_EXISTS when a file is at @path, unless @overwrite. For files of any kind. */
gboolean kerf_export_check_path (const char *path, gboolean overwrite, GError **error);

/* As kerf_export_check_path(), and the extension must be that of a mesh format. */
gboolean kerf_export_check_mesh_path (const char *path, gboolean overwrite, GError **error);

/* All of @bodies in one file, whose extension picks the format. */
gboolean kerf_export_file (const GPtrArray *bodies, const char *path, const KerfExportOptions *options,
                           const KerfJob *job, GError **error);

/* One STL file for each body. Returns their names, such as "01-hull.stl": numbered, safe and distinct. */
GStrv kerf_export_folder (const GPtrArray *bodies, const char *path, const KerfExportOptions *options,
                          const KerfJob *job, GError **error);

/* For a folder that holds more than pieces; the caller commits it. Both return the names that they add.
 * The second writes "build-1.stl" and so on, each with the bodies packed into that build, placed. */
GStrv kerf_export_add_pieces (KerfFolder *folder, const GPtrArray *bodies, const KerfExportOptions *options,
                              const KerfJob *job, GError **error);
GStrv kerf_export_add_builds (KerfFolder *folder, const GPtrArray *bodies, KerfFormat format,
                              const KerfExportOptions *options, const KerfJob *job, GError **error);
