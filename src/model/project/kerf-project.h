/* The .kerf file: the source meshes, the steps, the step being edited and the machine.
 * docs/projects.md describes the format. */
#pragma once

#include "history/kerf-document.h"
#include "machine/kerf-machine.h"

/* Tells whether a project's file still holds what was read from it or written to it. It goes by content,
 * since times are coarse on some disks and are changed by programs that copy files. */
typedef guint64 KerfFingerprint;

#define KERF_FINGERPRINT_NONE 0 /* there is no file */

typedef struct
{
  KerfDocument *document;
  KerfStep *draft; /* not applied yet, such as the planes being edited; may be NULL */
  KerfMachine machine;
  KerfFingerprint fingerprint; /* of the project's file, when this work last agreed with it */
} KerfProject;

/* Keeps references to @document and @draft. */
KerfProject *kerf_project_new (const KerfDocument *document, const KerfStep *draft,
                               const KerfMachine *machine);
void kerf_project_free (KerfProject *project);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfProject, kerf_project_free)

/* By its extension. */
gboolean kerf_path_is_project (const char *path);

/* Reads the file and computes its steps. Where one no longer works, it and the later ones are left waiting in
 * the document. */
KerfProject *kerf_project_open (const char *path, const KerfJob *job, GError **error);

/* The same, but fails unless every step works. */
KerfProject *kerf_project_load (const char *path, const KerfJob *job, GError **error);

/* An earlier file stays whole unless the new one is complete and on the disk. */
gboolean kerf_project_save (const KerfProject *project, const char *path, const KerfJob *job, GError **error);

/* The same, but fails with G_IO_ERROR_WRONG_ETAG if there is a file and @fingerprint is not its own, unless
 * it may @overwrite. Sets @fingerprint to that of the new file. */
gboolean kerf_project_save_checked (const KerfProject *project, const char *path,
                                    KerfFingerprint *fingerprint, gboolean overwrite, const KerfJob *job,
                                    GError **error);

/* The project as JSON that names its meshes by their indices in @meshes, a kerf_mesh_array_new(). The first
 * appends to it, in the order of the steps. */
JsonObject *kerf_project_to_index (const KerfProject *project, GPtrArray *meshes);
KerfProject *kerf_project_from_index (JsonObject *object, GPtrArray *meshes, const KerfJob *job,
                                      GError **error);
