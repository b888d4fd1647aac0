#include "project/kerf-opening.h"

#include "import/kerf-example.h"
#include "import/kerf-step-import.h"
#include "io/kerf-source.h"

static GStrv
dup_projects_first (const char *const *paths)
{
  g_autoptr (GStrvBuilder) ordered = g_strv_builder_new ();

  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; paths[i] != NULL; i++)
      if (kerf_path_is_project (paths[i]) == (pass == 0))
        g_strv_builder_add (ordered, paths[i]);
  return g_strv_builder_end (ordered);
}

static void
error_free (gpointer error)
{
  if (error != NULL)
    g_error_free (error);
}

static KerfOpening *
new_unread (const char *const *paths, gboolean starts_afresh)
{
  KerfOpening *self = g_new0 (KerfOpening, 1);

  self->paths = dup_projects_first (paths);
  self->errors = g_ptr_array_new_with_free_func (error_free);
  self->imports = g_ptr_array_new_with_free_func (kerf_step_unref);
  self->document = starts_afresh ? kerf_document_new () : NULL;
  return self;
}

void
kerf_opening_free (KerfOpening *opening)
{
  g_strfreev (opening->paths);
  g_ptr_array_unref (opening->errors);
  g_clear_pointer (&opening->project, kerf_project_free);
  g_ptr_array_unref (opening->imports);
  g_clear_pointer (&opening->document, kerf_document_unref);
  g_free (opening);
}

static gboolean
add_import (KerfOpening *self, const KerfStep *import, const KerfJob *job, GError **error)
{
  if (self->document != NULL)
    {
      KerfDocument *longer = kerf_document_append (self->document, import, job, error);

      if (longer == NULL)
        return FALSE;
      kerf_document_unref (self->document);
      self->document = longer;
    }
  g_ptr_array_add (self->imports, kerf_step_ref (import));
  return TRUE;
}

static gboolean
read_mesh_file (KerfOpening *self, const char *path, const KerfJob *job, GError **error)
{
  KerfJob reading = kerf_job_stage (job, 0, 0.9), adding = kerf_job_stage (job, 0.9, 1);
  g_autoptr (KerfStep) import = (KerfStep *) kerf_step_import_read (path, &reading, error);

  return import != NULL && add_import (self, import, &adding, error);
}

static gboolean
read_project (KerfOpening *self, const char *path, const KerfJob *job, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (self->document == NULL || self->project != NULL)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("“%s” is a project, which cannot be added to another. Open it by itself."), name);
  self->project = kerf_project_open (path, job, error);
  if (self->project == NULL)
    return FALSE;
  self->project_path = path;
  kerf_document_unref (self->document);
  self->document = kerf_document_ref (self->project->document);
  return TRUE;
}

KerfOpening *
kerf_opening_new (const char *const *paths, gboolean starts_afresh, const KerfJob *job, GError **error)
{
  g_autoptr (KerfOpening) self = new_unread (paths, starts_afresh);
  guint n_paths = g_strv_length (self->paths);

  for (guint i = 0; i < n_paths; i++)
    {
      KerfJob part = kerf_job_stage (job, (double) i / n_paths, (i + 1.0) / n_paths);
      GError *failure = NULL;

      if (kerf_path_is_project (self->paths[i]))
        read_project (self, self->paths[i], &part, &failure);
      else
        read_mesh_file (self, self->paths[i], &part, &failure);
      if (failure == NULL)
        kerf_source_note_input (self->paths[i]);
      g_ptr_array_add (self->errors, failure);
      if (!kerf_job_check (job, error))
        return NULL;
    }
  return g_steal_pointer (&self);
}

KerfOpening *
kerf_opening_new_example (const KerfJob *job, GError **error)
{
  g_autoptr (KerfOpening) self = new_unread ((const char *[]){ NULL }, TRUE);
  g_autoptr (KerfMesh) mesh = kerf_example_new_mesh ();
  g_autoptr (KerfStep) import = &kerf_step_import_new (kerf_example_get_name (), mesh)->step;

  return add_import (self, import, job, error) ? g_steal_pointer (&self) : NULL;
}
