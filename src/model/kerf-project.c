#include "kerf-project.h"

#include "kerf-json.h"
#include "kerf-step-kinds.h"
#include "kerf-stored-mesh.h"

#include <string.h>

#define INDEX_ENTRY "project.json"
#define FORMAT_NAME "kerf-project"
#define LARGEST_INDEX (256u << 20)
#define LARGEST_MESHES ((guint64) 16 << 30)
#define LARGEST_SERIAL 100000000

/* Deflate packs no tighter, so an entry that claims more than this is lying. */
#define BEST_PACKING 1040

typedef struct
{
  KerfStep *step;
  guint serial;
} SavedStep;

/* What project.json holds. */
typedef struct
{
  char *format;
  guint version;
  guint n_meshes;
  KerfMachine machine;
  GArray *steps;  /* of SavedStep */
  GArray *drafts; /* likewise; one at most */
} Index;

static void
saved_step_clear (gpointer data)
{
  g_clear_pointer (&((SavedStep *) data)->step, kerf_step_unref);
}

static GArray *
new_saved_steps (void)
{
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (SavedStep));

  g_array_set_clear_func (steps, saved_step_clear);
  return steps;
}

static void
index_clear (Index *index)
{
  g_free (index->format);
  g_array_unref (index->steps);
  g_array_unref (index->drafts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Index, index_clear)

static void
exchange_step (KerfRecord *record, void *value)
{
  SavedStep *saved = value;
  g_autofree char *name = saved->step != NULL ? g_strdup (saved->step->kind->name) : NULL;

  kerf_record_text (record, "kind", &name);
  kerf_record_uint (record, "serial", &saved->serial);

  const KerfStepKind *kind = name != NULL ? kerf_step_kind_find (name) : NULL;

  if (kerf_record_is_reading (record) && kind != NULL)
    saved->step = kerf_step_new (kind);
  if (saved->step == NULL)
    kerf_record_reject (record, "kind");
  else
    kerf_record_object (record, "settings", kerf_step_exchange, saved->step);
}

/* Read alone first, since the rest may have another form in a later version. */
static void
exchange_head (KerfRecord *record, void *value)
{
  Index *index = value;

  kerf_record_text (record, "format", &index->format);
  kerf_record_uint (record, "version", &index->version);
}

static void
exchange_mesh_count (KerfRecord *record, void *value)
{
  kerf_record_uint (record, "meshes", &((Index *) value)->n_meshes);
}

static void
exchange_index (KerfRecord *record, void *value)
{
  Index *index = value;

  exchange_head (record, index);
  kerf_record_object (record, "machine", kerf_machine_exchange, &index->machine);
  kerf_record_array (record, "steps", exchange_step, index->steps, NULL);
  kerf_record_array (record, "drafts", exchange_step, index->drafts, NULL);
}

static char *
dup_mesh_entry (guint number)
{
  return g_strdup_printf ("meshes/%u.mesh", number);
}

KerfProject *
kerf_project_new (const KerfDocument *document, const KerfStep *draft, const KerfMachine *machine)
{
  KerfProject *project = g_new0 (KerfProject, 1);

  project->document = kerf_document_ref (document);
  project->draft = draft != NULL ? kerf_step_ref (draft) : NULL;
  project->machine = *machine;
  return project;
}

void
kerf_project_free (KerfProject *project)
{
  kerf_document_unref (project->document);
  g_clear_pointer (&project->draft, kerf_step_unref);
  g_free (project);
}

gboolean
kerf_path_is_project (const char *path)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL && g_ascii_strcasecmp (dot, ".kerf") == 0;
}

static char *
print_index (const KerfProject *project, GPtrArray *meshes)
{
  g_auto (Index) index = { g_strdup (FORMAT_NAME), KERF_PROJECT_VERSION, 0,
                           project->machine,       new_saved_steps (),   new_saved_steps () };

  for (guint i = 0; i < kerf_document_get_n_stages (project->document); i++)
    {
      const KerfStage *stage = kerf_document_get_stage (project->document, i);

      g_array_append_vals (index.steps, &(SavedStep){ kerf_step_ref (stage->step), stage->serial }, 1);
    }
  if (project->draft != NULL)
    g_array_append_vals (index.drafts, &(SavedStep){ kerf_step_ref (project->draft), 0 }, 1);

  g_autoptr (JsonObject) object = kerf_record_write (exchange_index, &index, meshes);

  json_object_set_int_member (object, "meshes", meshes->len);
  return kerf_json_print (object, TRUE);
}

gboolean
kerf_project_save (const KerfProject *project, const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autofree char *text = print_index (project, meshes);
  guint64 mesh_bytes = 0;

  for (guint i = 0; i < meshes->len; i++)
    {
      const KerfMesh *mesh = meshes->pdata[i];

      mesh_bytes += kerf_stored_mesh_size (mesh->n_vertices, mesh->n_triangles);
    }
  if (strlen (text) > LARGEST_INDEX || mesh_bytes > LARGEST_MESHES || meshes->len >= KERF_ZIP_MAX_ENTRIES)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("The project is too large to be opened again. Export its parts instead."));

  g_autoptr (JsonObject) reread = kerf_json_parse (text, strlen (text), NULL);

  if (reread == NULL)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A setting is not a finite number, so the project could not be opened again."));

  g_autoptr (KerfOutput) output = kerf_output_new (path, error);

  if (output == NULL)
    return FALSE;

  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, strlen (text) + mesh_bytes);

  kerf_zip_writer_add (zip, INDEX_ENTRY, text, strlen (text));
  for (guint i = 0; i < meshes->len && !kerf_job_is_cancelled (job); i++)
    {
      g_autofree char *name = dup_mesh_entry (i);
      KerfJob part = kerf_job_stage (job, (double) i / meshes->len, (i + 1.0) / meshes->len);

      kerf_stored_mesh_write (zip, name, meshes->pdata[i], &part);
    }
  if (!kerf_job_check (job, error) || !kerf_zip_writer_finish (zip, error))
    return FALSE;
  kerf_output_sync (output);
  return kerf_output_commit (output, error);
}

static gboolean
fail_foreign (GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("It is not a Kerf project."));
}

static gboolean
read_head (JsonObject *object, Index *index, GError **error)
{
  if (!kerf_record_read (exchange_head, index, object, NULL, NULL)
      || g_strcmp0 (index->format, FORMAT_NAME) != 0 || index->version == 0)
    return fail_foreign (error);
  if (index->version > KERF_PROJECT_VERSION)
    return kerf_fail (
        error, KERF_ERROR_FORMAT,
        _ ("It was saved by a newer Kerf, in format %u, and this one reads up to format %d. Update Kerf to open it."),
        index->version, KERF_PROJECT_VERSION);
  return kerf_record_read (exchange_mesh_count, index, object, NULL, error);
}

static gboolean
read_index (const KerfSource *source, Index *index, const KerfJob *job, GError **error)
{
  if (!kerf_zip_is_archive (source))
    return fail_foreign (error);

  g_autoptr (KerfZipReader) zip = kerf_zip_reader_new (source, error);

  if (zip == NULL)
    return FALSE;
  if (kerf_zip_reader_find (zip, INDEX_ENTRY) < 0)
    return fail_foreign (error);

  g_autoptr (GBytes) text = kerf_zip_reader_load (zip, INDEX_ENTRY, LARGEST_INDEX, error);
  g_autoptr (JsonObject) object =
      text != NULL ? kerf_json_parse (g_bytes_get_data (text, NULL), g_bytes_get_size (text), error) : NULL;
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  guint64 bytes_left = MIN (LARGEST_MESHES, source->size * BEST_PACKING);

  if (object == NULL || !read_head (object, index, error))
    return FALSE;
  for (guint i = 0; i < index->n_meshes; i++)
    {
      g_autofree char *name = dup_mesh_entry (i);
      KerfJob part = kerf_job_stage (job, (double) i / index->n_meshes, (i + 1.0) / index->n_meshes);
      KerfMesh *mesh = kerf_stored_mesh_read (zip, name, &bytes_left, &part, error);

      if (mesh == NULL)
        return FALSE;
      g_ptr_array_add (meshes, mesh);
    }
  return kerf_record_read (exchange_index, index, object, meshes, error);
}

static KerfDocument *
replay (const GArray *steps, const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();
  guint last_serial = 0;

  for (guint i = 0; i < steps->len; i++)
    {
      const SavedStep *saved = &g_array_index (steps, SavedStep, i);
      KerfJob part = kerf_job_stage (job, (double) i / steps->len, (i + 1.0) / steps->len);

      if (saved->serial <= last_serial || saved->serial > LARGEST_SERIAL)
        {
          g_set_error (error, KERF_ERROR, KERF_ERROR_FORMAT, _ ("The value of “%s” is not valid."), "serial");
          return NULL;
        }
      last_serial = saved->serial;

      g_autoptr (KerfDocument) shorter = g_steal_pointer (&document);

      document = kerf_document_append_saved (shorter, saved->step, saved->serial, &part, error);
      if (document == NULL)
        return NULL;
    }
  return g_steal_pointer (&document);
}

KerfProject *
kerf_project_load (const char *path, const KerfJob *job, GError **error)
{
  g_auto (Index) index = { .machine = kerf_machine_preset (0),
                           .steps = new_saved_steps (),
                           .drafts = new_saved_steps () };
  KerfJob reading = kerf_job_stage (job, 0, 0.3), computing = kerf_job_stage (job, 0.3, 1);
  g_autoptr (KerfSource) source = kerf_source_new (path, error);
  g_autoptr (KerfDocument) document = NULL;

  if (source != NULL && read_index (source, &index, &reading, error))
    document = replay (index.steps, &computing, error);
  if (document == NULL)
    {
      /* A wrong setting here is the file's fault, not the caller's. */
      if (error != NULL && g_error_matches (*error, KERF_ERROR, KERF_ERROR_SETTING))
        (*error)->code = KERF_ERROR_FORMAT;
      kerf_source_blame (path, error);
      return NULL;
    }
  return kerf_project_new (document,
                           index.drafts->len > 0 ? g_array_index (index.drafts, SavedStep, 0).step : NULL,
                           &index.machine);
}
