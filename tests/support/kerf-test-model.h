/* Documents for the tests above the core. */
#pragma once

#include "history/kerf-document.h"
#include "import/kerf-step-import.h"
#include "kerf-test.h"

/* Takes @step, which must succeed, and replaces *@document. */
static inline void
kerf_test_append (KerfDocument **document, gpointer step)
{
  g_autoptr (KerfDocument) before = *document;
  g_autoptr (GError) error = NULL;

  *document = kerf_document_append (before, step, NULL, &error);
  g_assert_no_error (error);
  kerf_step_unref (step);
}

/* Takes @mesh. */
static inline KerfDocument *
kerf_test_document (const char *name, KerfMesh *mesh)
{
  KerfDocument *document = kerf_document_new ();

  kerf_test_append (&document, kerf_step_import_new (name, mesh));
  kerf_mesh_unref (mesh);
  return document;
}

static inline const KerfBody *
kerf_test_body (const KerfDocument *document, guint index)
{
  const GPtrArray *bodies = kerf_document_get_bodies (document);

  g_assert_cmpuint (index, <, bodies->len);
  return bodies->pdata[index];
}
