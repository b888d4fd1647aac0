/* Ties a session to the disk: opens and adds files, saves the project, and knows whether work is unsaved.
 * All of it happens on the worker, and a failure leaves the session as it was.
 *
 * Signals:
 *   changed ()                        the path, the name or the unsaved work differ
 *   saved ()
 *   changed-on-disk (char *cause)     nothing was saved, because somebody else has changed the file
 *   imported (KerfStepImport *step)   a mesh file has joined the document, and its search for crossings
 *                                     has ended
 *   revised (KerfStepImport *step)    kerf_project_file_set_as_is() has made this step
 *   overtaken (GStrv paths)           these were not opened after all, because the work that they were to
 *                                     replace changed meanwhile; NULL stands for the example */
#pragma once

#include "import/kerf-step-import.h"
#include "project/kerf-project.h"
#include "session/kerf-session.h"

#define KERF_TYPE_PROJECT_FILE (kerf_project_file_get_type ())
G_DECLARE_FINAL_TYPE (KerfProjectFile, kerf_project_file, KERF, PROJECT_FILE, GObject)

KerfProjectFile *kerf_project_file_new (KerfSession *session);
KerfSession *kerf_project_file_get_session (KerfProjectFile *self);

/* Replaces the session's work by the first project among @paths, if any, and the mesh files; or with NULL
 * @paths by the example. Mesh files show at once, and the session is provisional until they are mended. */
void kerf_project_file_open (KerfProjectFile *self, const char *const *paths);

/* Adds mesh files to the document. */
void kerf_project_file_add (KerfProjectFile *self, const char *const *paths);
gboolean kerf_project_file_is_opening (KerfProjectFile *self);

/* Mends a step's objects or puts back what was read, as one step of undo. */
void kerf_project_file_set_as_is (KerfProjectFile *self, const KerfStepImport *import, gboolean as_is);

/* Takes up @project as unsaved work that belongs at @path, which may be NULL. */
void kerf_project_file_restore (KerfProjectFile *self, const KerfProject *project, const char *path);

/* Drops the work and leaves the session empty. */
void kerf_project_file_close (KerfProjectFile *self);

/* Replaces any file at @path, except the project's own if that has changed on disk. */
void kerf_project_file_save (KerfProjectFile *self, const char *path);

/* Saves to the project's own file, whatever that holds now. */
void kerf_project_file_overwrite (KerfProjectFile *self);

/* NULL until the work has been saved as a project. */
const char *kerf_project_file_get_path (KerfProjectFile *self);

/* The name of the project's file, or else of the first part's, without the extension. NULL when empty. */
char *kerf_project_file_dup_name (KerfProjectFile *self);

gboolean kerf_project_file_is_modified (KerfProjectFile *self);

/* Whether replacing the work would lose anything: an edit under way, or unsaved changes. Those that a
 * @snapshot holds, unless it is NULL, have been given up already. */
gboolean kerf_project_file_has_new_work (KerfProjectFile *self, const KerfProject *snapshot);

/* The session's work as it is now. */
KerfProject *kerf_project_file_take_snapshot (KerfProjectFile *self);
