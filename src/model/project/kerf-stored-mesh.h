/* A mesh as an entry of a project file: its exact arrays, so that the steps replay to the same bytes. */
#pragma once

#include "base/job.h"
#include "io/kerf-zip.h"
#include "mesh/mesh.h"

guint64 kerf_stored_mesh_size (guint32 n_vertices, guint32 n_triangles);

/* Stops early when @job is cancelled. */
void kerf_stored_mesh_write (KerfZipWriter *zip, const char *name, const KerfMesh *mesh, const KerfJob *job);

/* Takes the entry's unpacked size from @bytes_left, and refuses an entry that needs more. */
KerfMesh *kerf_stored_mesh_read (KerfZipReader *zip, const char *name, guint64 *bytes_left,
                                 const KerfJob *job, GError **error);
