/* The .kerf file: the source meshes, the steps, the step being edited and the machine.
 * docs/projects.md describes the format. */
#pragma once

#include "kerf-document.h"
#include "kerf-machine.h"

#define KERF_PROJECT_VERSION 1

typedef struct
{
  KerfDocument *document;
  KerfStep *draft; /* not applied yet, such as the planes being edited; may be NULL */
  KerfMachine machine;
} KerfProject;

/* Keeps references to @document and @draft. */
KerfProject *kerf_project_new (const KerfDocument *document, const KerfStep *draft,
                               const KerfMachine *machine);
void kerf_project_free (KerfProject *project);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfProject, kerf_project_free)

/* By its extension. */
gboolean kerf_path_is_project (const char *path);

/* Reads the file and computes its steps. */
KerfProject *kerf_project_load (const char *path, const KerfJob *job, GError **error);

/* An earlier file stays whole unless the new one is complete and on the disk. */
gboolean kerf_project_save (const KerfProject *project, const char *path, const KerfJob *job, GError **error);
