/* Mends the objects of an import step of the session's document, or puts back what was read. */
#pragma once

#include "import/kerf-step-import.h"
#include "session/kerf-session.h"

typedef struct KerfImportEdit KerfImportEdit;

/* Queues the edit. @import need not be in the document until the edit's turn; if it is not by then, nothing
 * happens. */
KerfImportEdit *kerf_import_edit_start (KerfSession *session, const KerfStepImport *import, gboolean as_is,
                                        KerfEditEffect effect);
void kerf_import_edit_unref (gpointer edit);

KerfEditEffect kerf_import_edit_get_effect (const KerfImportEdit *edit);
gboolean kerf_import_edit_has_made (const KerfImportEdit *edit, const KerfStepImport *import);

/* The changed step if @document has it, or else the step as it was, or else NULL. */
const KerfStepImport *kerf_import_edit_find_step (const KerfImportEdit *edit, const KerfDocument *document);
