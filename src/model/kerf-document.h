/* A list of steps and the bodies that they yield. A document never changes: each edit computes a new
 * one, on any thread, that shares the stages before the edit. A preview is a document not yet adopted. */
#pragma once

#include "kerf-stage.h"

typedef struct KerfDocument KerfDocument;

KerfDocument *kerf_document_new (void);
KerfDocument *kerf_document_ref (const KerfDocument *document);
void kerf_document_unref (KerfDocument *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDocument, kerf_document_unref)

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

/* As kerf_document_append(), for a step that had @serial when it was saved. */
KerfDocument *kerf_document_append_saved (const KerfDocument *document, const KerfStep *step, guint serial,
                                          const KerfJob *job, GError **error);

/* Puts @step at @index, or with NULL drops the step there, and computes the later ones again.
 * When one of those fails, the error names it. */
KerfDocument *kerf_document_replace (const KerfDocument *document, guint index, const KerfStep *step,
                                     const KerfJob *job, GError **error);
