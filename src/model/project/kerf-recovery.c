#include "project/kerf-recovery.h"

#include "io/kerf-path.h"
#include "project/kerf-project-store-private.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define NOTE_FILE "about.ini"
#define NOTE_GROUP "Project"

/* A younger folder without a project may be one that another window has just made. */
#define STALE_SECONDS 3600

struct KerfRecovery
{
  char *folder;
  KerfProjectStore *store;
  int lock; /* the open folder, or -1 */
  char *name, *origin;
  KerfFingerprint fingerprint;
  gint64 time; /* Unix seconds */
};

static char *
dup_root (void)
{
  return g_build_filename (g_get_user_state_dir (), "kerf", "recovery", NULL);
}

static KerfRecovery *
new_in_folder (const char *name)
{
  g_autofree char *root = dup_root ();
  KerfRecovery *recovery = g_atomic_rc_box_new0 (KerfRecovery);

  recovery->folder = g_build_filename (root, name, NULL);
  recovery->store = kerf_project_store_new (recovery->folder);
  recovery->lock = -1;
  return recovery;
}

KerfRecovery *
kerf_recovery_new (void)
{
  g_autofree char *name = g_uuid_string_random ();

  return new_in_folder (name);
}

KerfRecovery *
kerf_recovery_ref (KerfRecovery *recovery)
{
  return g_atomic_rc_box_acquire (recovery);
}

static void
unlock (KerfRecovery *recovery)
{
  if (recovery->lock >= 0)
    close (recovery->lock);
  recovery->lock = -1;
}

static void
recovery_clear (gpointer data)
{
  KerfRecovery *recovery = data;

  unlock (recovery);
  kerf_project_store_free (recovery->store);
  g_free (recovery->folder);
  g_free (recovery->name);
  g_free (recovery->origin);
}

void
kerf_recovery_unref (KerfRecovery *recovery)
{
  g_atomic_rc_box_release_full (recovery, recovery_clear);
}

static gboolean
lock (KerfRecovery *recovery)
{
  recovery->lock = open (recovery->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (recovery->lock >= 0 && flock (recovery->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    unlock (recovery);
  return recovery->lock >= 0;
}

gboolean
kerf_recovery_write (KerfRecovery *recovery, const KerfProject *project, const char *name, const char *origin,
                     const KerfJob *job, GError **error)
{
  g_autofree char *note_path = g_build_filename (recovery->folder, NOTE_FILE, NULL);
  g_autofree char *uri = origin != NULL ? g_filename_to_uri (origin, NULL, NULL) : NULL;
  g_autoptr (GKeyFile) note = g_key_file_new ();

  /* If either fails, so does saving, with the cause. */
  g_mkdir_with_parents (recovery->folder, 0700);
  if (recovery->lock < 0)
    lock (recovery);

  g_key_file_set_string (note, NOTE_GROUP, "Name", name);
  if (uri != NULL)
    g_key_file_set_string (note, NOTE_GROUP, "Origin", uri);
  g_key_file_set_uint64 (note, NOTE_GROUP, "Fingerprint", project->fingerprint);
  return kerf_project_store_save (recovery->store, project, job, error)
         && g_key_file_save_to_file (note, note_path, error);
}

void
kerf_recovery_erase (KerfRecovery *recovery)
{
  g_autofree char *index_path = g_build_filename (recovery->folder, KERF_STORE_INDEX, NULL);

  /* This goes first, so that half a project is never offered. */
  g_unlink (index_path);
  kerf_path_remove_folder (recovery->folder);
  kerf_project_store_free (recovery->store);
  recovery->store = kerf_project_store_new (recovery->folder);
  unlock (recovery);
}

static void
read_note (KerfRecovery *recovery)
{
  g_autofree char *path = g_build_filename (recovery->folder, NOTE_FILE, NULL);
  g_autoptr (GKeyFile) note = g_key_file_new ();
  g_autofree char *uri = NULL;

  g_key_file_load_from_file (note, path, G_KEY_FILE_NONE, NULL);
  recovery->name = g_key_file_get_string (note, NOTE_GROUP, "Name", NULL);
  uri = g_key_file_get_string (note, NOTE_GROUP, "Origin", NULL);
  recovery->origin = uri != NULL ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  recovery->fingerprint = g_key_file_get_uint64 (note, NOTE_GROUP, "Fingerprint", NULL);
}

/* A crash during the first copy leaves meshes, but no project to offer. */
static void
erase_if_stale (KerfRecovery *recovery)
{
  GStatBuf status;

  if (g_stat (recovery->folder, &status) == 0
      && status.st_mtime < g_get_real_time () / G_USEC_PER_SEC - STALE_SECONDS && lock (recovery))
    kerf_recovery_erase (recovery);
}

KerfRecovery *
kerf_recovery_claim_abandoned (void)
{
  g_autofree char *root = dup_root ();
  g_autoptr (GDir) folders = g_dir_open (root, 0, NULL);
  KerfRecovery *newest = NULL;

  for (const char *name; folders != NULL && (name = g_dir_read_name (folders)) != NULL;)
    {
      g_autoptr (KerfRecovery) found = new_in_folder (name);
      g_autofree char *work_path = g_build_filename (found->folder, KERF_STORE_INDEX, NULL);
      GStatBuf status;

      if (g_stat (work_path, &status) != 0)
        {
          if (errno == ENOENT)
            erase_if_stale (found);
          continue;
        }
      if ((newest != NULL && status.st_mtime <= newest->time) || !lock (found))
        continue;
      found->time = status.st_mtime;
      g_clear_pointer (&newest, kerf_recovery_unref);
      newest = g_steal_pointer (&found);
    }
  if (newest != NULL)
    read_note (newest);
  return newest;
}

const char *
kerf_recovery_get_name (const KerfRecovery *recovery)
{
  return recovery->name != NULL ? recovery->name : _ ("Untitled");
}

const char *
kerf_recovery_get_origin (const KerfRecovery *recovery)
{
  return recovery->origin;
}

gint64
kerf_recovery_get_time (const KerfRecovery *recovery)
{
  return recovery->time;
}

KerfProject *
kerf_recovery_load (KerfRecovery *recovery, const KerfJob *job, GError **error)
{
  KerfProject *project = kerf_project_store_open (recovery->store, job, error);

  if (project != NULL)
    project->fingerprint = recovery->fingerprint;
  return project;
}
