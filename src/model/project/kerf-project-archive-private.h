/* The ZIP archive of a project: an index in JSON, and meshes. Reading errors do not name the file. */
#pragma once

#include "base/job.h"
#include "base/kerf-json.h"
#include "mesh/mesh.h"

#define KERF_PROJECT_VERSION 2

/* Adds the format and the number of meshes to @index, and version 1 if it has none. An earlier file stays
 * whole unless the new one is complete and on the disk. */
gboolean kerf_project_archive_write (const char *path, JsonObject *index, KerfMesh *const *meshes,
                                     guint n_meshes, const KerfJob *job, GError **error);

/* Returns the index, and appends to @meshes, a kerf_mesh_array_new(). */
JsonObject *kerf_project_archive_read (const char *path, GPtrArray *meshes, const KerfJob *job,
                                       GError **error);
