/* Several files that are opened at once: mesh files, and at most one project, to which those are added.
 * A file that fails does not keep the others from opening. */
#pragma once

#include "project/kerf-project.h"

typedef struct
{
  GStrv paths;       /* as they were read, projects first; none for the example */
  GPtrArray *errors; /* a GError for each path, or NULL where it opened */

  KerfProject *project;     /* may be NULL */
  const char *project_path; /* one of the paths */
  GPtrArray *imports;       /* a KerfStepImport for each mesh file that opened */
  KerfDocument *document;   /* the project's steps and then the imports; NULL unless it starts afresh */
} KerfOpening;

/* Unless it @starts_afresh, the imports are left for the caller to append, and a project is an error.
 * Fails only when cancelled. */
KerfOpening *kerf_opening_new (const char *const *paths, gboolean starts_afresh, const KerfJob *job,
                               GError **error);

/* Starts afresh with the example part. */
KerfOpening *kerf_opening_new_example (const KerfJob *job, GError **error);

void kerf_opening_free (KerfOpening *opening);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfOpening, kerf_opening_free)
