/* A list of steps and the bodies that they yield. A document never changes: each edit computes a new
 * one, on any thread, that shares the stages before the edit. A preview is a document not yet adopted.
 *
 * Where a saved step can no longer be computed, it and those after it wait behind the stages. They are saved
 * again, and tried again after each edit of a step; new steps go before them. */
#pragma once

#include "history/kerf-saved-step.h"

typedef struct KerfDocument KerfDocument;

KerfDocument *kerf_document_new (void);

/* Computes as many as it can of @steps, a GArray of KerfSavedStep. Fails if not even the first works. */
KerfDocument *kerf_document_new_saved (const GArray *steps, const KerfJob *job, GError **error);
GArray *kerf_document_dup_saved_steps (const KerfDocument *document);

KerfDocument *kerf_document_ref (const KerfDocument *document);
void kerf_document_unref (KerfDocument *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDocument, kerf_document_unref)

/* For kerf_validate(). Serials are distinct and above 0, and steps wait exactly when one has failed. In each
 * stage from @first_stage on, ids are distinct and either inherited or the stage's own, names are UTF-8,
 * meshes valid and placements rigid. */
gboolean kerf_document_is_valid (const KerfDocument *document, guint first_stage);

/* The steps of the stages, and then those that wait. */
guint kerf_document_get_n_steps (const KerfDocument *document);
const KerfStep *kerf_document_get_step (const KerfDocument *document, guint index);
guint kerf_document_get_serial (const KerfDocument *document, guint index);

/* The steps whose input is known: those of the stages, and the first that waits. */
guint kerf_document_count_editable (const KerfDocument *document);

/* Why the first step that waits does not work, or NULL if none waits. */
const GError *kerf_document_get_failure (const KerfDocument *document);

/* Fails with that cause, and names the step. */
gboolean kerf_document_check_complete (const KerfDocument *document, GError **error);

guint kerf_document_get_n_stages (const KerfDocument *document);
const KerfStage *kerf_document_get_stage (const KerfDocument *document, guint index);

/* NULL for an empty document. */
const KerfStage *kerf_document_get_last_stage (const KerfDocument *document);

/* The current bodies; never NULL. */
GPtrArray *kerf_document_get_bodies (const KerfDocument *document);

/* The first @n_stages stages alone. Computes nothing. */
KerfDocument *kerf_document_truncate (const KerfDocument *document, guint n_stages);

KerfDocument *kerf_document_append (const KerfDocument *document, const KerfStep *step, const KerfJob *job,
                                    GError **error);

/* Puts @step at @index, or with NULL drops the step there, and computes the later ones again, on the
 * same bodies as before. When one that worked now fails, or its bodies are gone, the error names it. */
KerfDocument *kerf_document_replace (const KerfDocument *document, guint index, const KerfStep *step,
                                     const KerfJob *job, GError **error);
