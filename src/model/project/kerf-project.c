#include "project/kerf-project.h"

#include "io/kerf-format.h"
#include "io/kerf-source.h"
#include "io/kerf-zip.h"
#include "project/kerf-project-archive-private.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_SERIAL 100000000
#define LOCK_POLL_MICROSECONDS 10000

/* An archive ends in its directory, which has the size and CRC of every entry. */
#define TAIL_BYTES ((off_t) 100 * KERF_ZIP_MAX_ENTRIES)

typedef struct
{
  KerfMachine machine;
  GArray *steps;  /* of KerfSavedStep */
  GArray *drafts; /* likewise; one at most */
} Index;

static void
index_clear (Index *index)
{
  g_array_unref (index->steps);
  g_array_unref (index->drafts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Index, index_clear)

static gboolean
has_valid_serials (const GArray *steps)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < steps->len; i++)
    {
      guint serial = g_array_index (steps, KerfSavedStep, i).serial;

      if (serial == 0 || serial > LARGEST_SERIAL || !g_hash_table_add (seen, GUINT_TO_POINTER (serial)))
        return FALSE;
    }
  return TRUE;
}

static void
serialize_index (KerfRecord *record, void *value)
{
  Index *index = value;

  kerf_record_object (record, "machine", kerf_machine_serialize, &index->machine);
  kerf_record_array (record, "steps", kerf_saved_step_serialize, index->steps, NULL);
  kerf_record_array (record, "drafts", kerf_saved_step_serialize, index->drafts, NULL);
  if (kerf_record_is_reading (record) && !has_valid_serials (index->steps))
    kerf_record_reject (record, "serial");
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
  return kerf_format_for_path (path, KERF_USE_PROJECT, FALSE) != KERF_FORMAT_NONE;
}

JsonObject *
kerf_project_to_index (const KerfProject *project, GPtrArray *meshes)
{
  g_auto (Index) index = { .machine = project->machine,
                           .steps = kerf_document_dup_saved_steps (project->document),
                           .drafts = kerf_saved_steps_new () };
  guint format = project->draft != NULL ? project->draft->kind->format : 0;

  if (project->draft != NULL)
    kerf_saved_steps_add (index.drafts, project->draft, 0);
  for (guint i = 0; i < index.steps->len; i++)
    format = MAX (format, g_array_index (index.steps, KerfSavedStep, i).step->kind->format);
  g_assert (format <= KERF_PROJECT_VERSION);

  JsonObject *object = kerf_record_write (serialize_index, &index, meshes);

  /* The lowest that will do, so that an older Kerf opens all that it can. */
  json_object_set_int_member (object, "version", MAX (format, 1));
  return object;
}

KerfProject *
kerf_project_from_index (JsonObject *object, GPtrArray *meshes, const KerfJob *job, GError **error)
{
  g_auto (Index) index = { .machine = kerf_machine_preset (0),
                           .steps = kerf_saved_steps_new (),
                           .drafts = kerf_saved_steps_new () };
  g_autoptr (KerfDocument) document = kerf_record_read (serialize_index, &index, object, meshes, error)
                                          ? kerf_document_new_saved (index.steps, job, error)
                                          : NULL;

  if (document == NULL)
    return NULL;
  return kerf_project_new (document,
                           index.drafts->len > 0 ? g_array_index (index.drafts, KerfSavedStep, 0).step : NULL,
                           &index.machine);
}

gboolean
kerf_project_save (const KerfProject *project, const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) index = kerf_project_to_index (project, meshes);

  return kerf_project_archive_write (path, index, (KerfMesh *const *) meshes->pdata, meshes->len, job, error);
}

/* A file that cannot be read counts as an empty one, which no project is. */
static KerfFingerprint
take_fingerprint (const char *path)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  struct stat status;
  guchar block[16384];

  if (stat (path, &status) != 0 || !S_ISREG (status.st_mode))
    return KERF_FINGERPRINT_NONE;

  int file = open (path, O_RDONLY | O_CLOEXEC);
  off_t offset = MAX (status.st_size - TAIL_BYTES, 0);

  for (ssize_t count; file >= 0 && (count = pread (file, block, sizeof block, offset)) > 0; offset += count)
    g_checksum_update (checksum, block, count);
  if (file >= 0)
    close (file);

  g_autofree char *digits = g_strndup (g_checksum_get_string (checksum), 2 * sizeof (KerfFingerprint));

  return g_ascii_strtoull (digits, NULL, 16) | 1;
}

/* Keeps another Kerf from saving between our check and our write. Where the disk has no locks, only the check
 * is left. Returns a descriptor to close, or -1. */
static int
lock_folder_of (const char *path, const KerfJob *job)
{
  g_autofree char *name = g_path_get_dirname (path);
  int folder = open (name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  while (folder >= 0 && flock (folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK
         && !kerf_job_is_cancelled (job))
    g_usleep (LOCK_POLL_MICROSECONDS);
  return folder;
}

static gboolean
check_unchanged (const char *path, KerfFingerprint expected, GError **error)
{
  KerfFingerprint found = take_fingerprint (path);
  g_autofree char *name = g_filename_display_basename (path);

  if (found == expected || found == KERF_FINGERPRINT_NONE)
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
               /* Translators: %s is a file's name. */
               _ ("Another window or program has changed “%s” since it was opened or saved here."), name);
  return FALSE;
}

gboolean
kerf_project_save_checked (const KerfProject *project, const char *path, KerfFingerprint *fingerprint,
                           gboolean overwrite, const KerfJob *job, GError **error)
{
  int lock = lock_folder_of (path, job);
  gboolean is_saved = kerf_job_check (job, error)
                      && (overwrite || check_unchanged (path, *fingerprint, error))
                      && kerf_project_save (project, path, job, error);

  if (is_saved)
    *fingerprint = take_fingerprint (path);
  if (lock >= 0)
    close (lock);
  return is_saved;
}

static KerfProject *
blame_file (const char *path, GError **error)
{
  /* A wrong setting here is the file's fault, not the caller's. */
  if (error != NULL && g_error_matches (*error, KERF_ERROR, KERF_ERROR_SETTING))
    (*error)->code = KERF_ERROR_FORMAT;
  kerf_source_blame (path, error);
  return NULL;
}

KerfProject *
kerf_project_open (const char *path, const KerfJob *job, GError **error)
{
  KerfJob reading = kerf_job_stage (job, 0, 0.3), computing = kerf_job_stage (job, 0.3, 1);
  /* Taken first, so that a change during the reading counts as a later one. */
  KerfFingerprint fingerprint = take_fingerprint (path);
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) index = kerf_project_archive_read (path, meshes, &reading, error);
  KerfProject *project = index != NULL ? kerf_project_from_index (index, meshes, &computing, error) : NULL;

  if (project == NULL)
    return blame_file (path, error);
  project->fingerprint = fingerprint;
  return project;
}

KerfProject *
kerf_project_load (const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfProject) project = kerf_project_open (path, job, error);

  if (project != NULL && !kerf_document_check_complete (project->document, error))
    return blame_file (path, error);
  return g_steal_pointer (&project);
}
