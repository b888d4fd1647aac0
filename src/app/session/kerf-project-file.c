#include "session/kerf-project-file.h"

#include "base/kerf-recent.h"
#include "project/kerf-opening.h"
#include "session/kerf-import-edit.h"

/* Reference-counted: saves that wait their turn must each expect what the one before them wrote. */
typedef struct
{
  _Atomic KerfFingerprint fingerprint;
} SharedFingerprint;

struct _KerfProjectFile
{
  GObject parent_instance;
  KerfSession *session;
  char *path;
  SharedFingerprint *expected; /* of the file at the path */
  KerfProject *on_disk;        /* the work as it was opened or saved; NULL for restored work */
  guint generation;            /* counts the projects, so that a late save cannot rename the next one */
  GPtrArray *import_edits;     /* whose outcome is to be signalled once the session settles */
};

enum
{
  CHANGED,
  SAVED,
  IMPORTED,
  REVISED,
  OVERTAKEN,
  CHANGED_ON_DISK,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (KerfProjectFile, kerf_project_file, G_TYPE_OBJECT)

KerfSession *
kerf_project_file_get_session (KerfProjectFile *self)
{
  return self->session;
}

const char *
kerf_project_file_get_path (KerfProjectFile *self)
{
  return self->path;
}

char *
kerf_project_file_dup_name (KerfProjectFile *self)
{
  const KerfDocument *document = kerf_session_get_document (self->session);
  const KerfStep *first =
      kerf_document_get_n_stages (document) > 0 ? kerf_document_get_stage (document, 0)->step : NULL;
  const char *path = self->path;
  char *name, *dot;

  if (path == NULL && first == NULL)
    return NULL;
  if (path == NULL && first->kind == &kerf_step_import_kind)
    path = ((const KerfStepImport *) first)->file_name;
  name = path != NULL ? g_filename_display_basename (path) : g_strdup (_ ("Untitled"));
  dot = strrchr (name, '.');
  if (dot != NULL && dot != name)
    *dot = '\0';
  return name;
}

KerfProject *
kerf_project_file_take_snapshot (KerfProjectFile *self)
{
  KerfProject *project =
      kerf_project_new (kerf_session_get_document (self->session), kerf_session_get_draft (self->session),
                        kerf_session_get_machine (self->session));

  project->fingerprint = self->expected->fingerprint;
  return project;
}

/* A tool that takes up a draft hands back an equal one of its own. */
static gboolean
differs (KerfProjectFile *self, const KerfProject *project)
{
  return project->document != kerf_session_get_document (self->session)
         || !kerf_step_equal (project->draft, kerf_session_get_draft (self->session))
         || (self->path != NULL
             && !kerf_machine_equal (&project->machine, kerf_session_get_machine (self->session)));
}

gboolean
kerf_project_file_is_modified (KerfProjectFile *self)
{
  const KerfDocument *document = kerf_session_get_document (self->session);

  if (self->path == NULL && kerf_document_get_n_stages (document) == 0)
    return FALSE;
  return self->on_disk == NULL || differs (self, self->on_disk);
}

gboolean
kerf_project_file_has_new_work (KerfProjectFile *self, const KerfProject *snapshot)
{
  return kerf_session_has_edit (self->session, KERF_EDIT_PUSHES)
         || kerf_session_get_expects_commit (self->session)
         || (kerf_project_file_is_modified (self) && (snapshot == NULL || differs (self, snapshot)));
}

static SharedFingerprint *
shared_fingerprint_new (KerfFingerprint fingerprint)
{
  SharedFingerprint *expected = g_atomic_rc_box_new0 (SharedFingerprint);

  expected->fingerprint = fingerprint;
  return expected;
}

/* Takes @expected and @on_disk. */
static void
set_location (KerfProjectFile *self, const char *path, SharedFingerprint *expected, KerfProject *on_disk)
{
  char *absolute = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;

  g_free (self->path);
  self->path = absolute;
  g_atomic_rc_box_release (self->expected);
  self->expected = expected;
  kerf_discard_pointer (&self->on_disk, kerf_project_free);
  self->on_disk = on_disk;
}

static GPtrArray *
steal_import_edits (KerfProjectFile *self)
{
  GPtrArray *edits = self->import_edits;

  self->import_edits = g_ptr_array_new_with_free_func (kerf_import_edit_unref);
  return edits;
}

static void
begin_project (KerfProjectFile *self, const KerfProject *project, const char *path, gboolean is_on_disk)
{
  self->generation++;
  kerf_worker_discard (steal_import_edits (self), (GDestroyNotify) g_ptr_array_unref);
  set_location (self, path, shared_fingerprint_new (project->fingerprint),
                is_on_disk ? kerf_project_new (project->document, project->draft, &project->machine) : NULL);
  kerf_session_reset (self->session, project->document, &project->machine, project->draft);
}

/* Where steps had to be left waiting. */
static void
report_failed_step (KerfProjectFile *self)
{
  g_autoptr (GError) cause = NULL, error = NULL;

  if (kerf_document_check_complete (kerf_session_get_document (self->session), &cause))
    return;
  error = g_error_new (
      KERF_ERROR, KERF_ERROR_IMPOSSIBLE, "%s\n%s", cause->message,
      _ ("The parts are shown as they were before that step. It and the later ones stay in the project: edit or remove it in the list of steps."));
  kerf_session_fail (self->session, _ ("Some Steps Could Not Be Computed"), error);
}

void
kerf_project_file_restore (KerfProjectFile *self, const KerfProject *project, const char *path)
{
  begin_project (self, project, path, FALSE);
  report_failed_step (self);
}

typedef struct
{
  GStrv paths;           /* NULL for the example */
  KerfProject *given_up; /* the work that they are to replace; NULL when they are added to it */
} Request;

static void
request_free (gpointer data)
{
  g_autofree Request *request = data;

  g_strfreev (request->paths);
  g_clear_pointer (&request->given_up, kerf_project_free);
}

static gpointer
run_opening (gpointer input, const KerfJob *job, GError **error)
{
  const Request *request = input;

  if (request->paths == NULL)
    return kerf_opening_new_example (job, error);
  return kerf_opening_new ((const char *const *) request->paths, request->given_up != NULL, job, error);
}

static void
report_paths (KerfProjectFile *self, const KerfOpening *opening)
{
  g_autoptr (GString) causes = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  g_autofree char *title = NULL;
  guint n_failed = 0;

  for (guint i = 0; i < opening->errors->len; i++)
    {
      const GError *failure = opening->errors->pdata[i];

      kerf_recent_note_opening (opening->paths[i], failure);
      if (failure != NULL)
        g_string_append_printf (causes, n_failed++ > 0 ? "\n%s" : "%s", failure->message);
    }
  if (n_failed == 0)
    return;
  error = g_error_new_literal (KERF_ERROR, KERF_ERROR_FORMAT, causes->str);
  title =
      g_strdup_printf (ngettext ("Could Not Open %u File", "Could Not Open %u Files", n_failed), n_failed);
  kerf_session_fail (self->session, opening->errors->len == 1 ? _ ("Could Not Open the File") : title, error);
}

static void
edit_import (KerfProjectFile *self, const KerfStepImport *import, gboolean as_is, KerfEditEffect effect)
{
  KerfImportEdit *edit = kerf_import_edit_start (self->session, import, as_is, effect);

  g_ptr_array_add (self->import_edits, edit);
}

void
kerf_project_file_set_as_is (KerfProjectFile *self, const KerfStepImport *import, gboolean as_is)
{
  edit_import (self, import, as_is, KERF_EDIT_PUSHES);
}

/* Also after a cancel, which leaves a file open as it is. */
static void
announce_imports (KerfProjectFile *self)
{
  if (self->import_edits->len == 0 || kerf_session_is_changing (self->session))
    return;

  GPtrArray *edits = steal_import_edits (self);

  for (guint i = 0; i < edits->len; i++)
    {
      const KerfStepImport *import =
          kerf_import_edit_find_step (edits->pdata[i], kerf_session_get_document (self->session));

      if (kerf_import_edit_get_effect (edits->pdata[i]) != KERF_EDIT_PUSHES && import != NULL)
        g_signal_emit (self, signals[IMPORTED], 0, import);
      else if (import != NULL && kerf_import_edit_has_made (edits->pdata[i], import))
        g_signal_emit (self, signals[REVISED], 0, import);
    }
  kerf_worker_discard (edits, (GDestroyNotify) g_ptr_array_unref);
}

static void
opening_done (gpointer owner, KerfOutcome *outcome)
{
  KerfProjectFile *self = owner;
  const Request *request = outcome->input;
  const KerfOpening *opening = outcome->result;
  gboolean replaces = request->given_up != NULL;

  if (outcome->error != NULL)
    {
      kerf_session_fail (self->session, _ ("Could Not Open the File"), outcome->error);
      return;
    }
  if (replaces && (opening->project != NULL || opening->imports->len > 0))
    {
      KerfProject project = opening->project != NULL
                                ? *opening->project
                                : (KerfProject){ .machine = *kerf_session_get_machine (self->session) };

      if (kerf_project_file_has_new_work (self, request->given_up))
        {
          g_signal_emit (self, signals[OVERTAKEN], 0, request->paths);
          return;
        }
      project.document = opening->document;
      begin_project (self, &project, opening->project_path,
                     opening->project == NULL || opening->imports->len == 0);
    }
  /* The example has no path, and needs no search. */
  for (guint i = 0; i < opening->imports->len && request->paths != NULL; i++)
    {
      if (!replaces)
        kerf_session_append_step (self->session, opening->imports->pdata[i]);
      edit_import (self, opening->imports->pdata[i], FALSE, replaces ? KERF_EDIT_RESTARTS : KERF_EDIT_AMENDS);
    }
  report_paths (self, opening);
  if (opening->project != NULL)
    report_failed_step (self);
}

static const KerfWork opening_work = {
  .title = N_ ("Opening…"),
  .flags = KERF_WORK_IN_TURN,
  .run = run_opening,
  .done = opening_done,
  .free_input = request_free,
  .free_result = (GDestroyNotify) kerf_opening_free,
};

static void
start_opening (KerfProjectFile *self, const char *const *paths, gboolean replaces)
{
  KerfWorker *worker = kerf_session_get_worker (self->session);
  Request *request = g_new (Request, 1);

  request->paths = g_strdupv ((char **) paths);
  request->given_up = replaces ? kerf_project_file_take_snapshot (self) : NULL;
  if (replaces)
    kerf_worker_stop (worker, &opening_work, self);
  kerf_worker_start (worker, &opening_work, self, request);
}

void
kerf_project_file_open (KerfProjectFile *self, const char *const *paths)
{
  start_opening (self, paths, TRUE);
}

void
kerf_project_file_add (KerfProjectFile *self, const char *const *paths)
{
  start_opening (self, paths, FALSE);
}

gboolean
kerf_project_file_is_opening (KerfProjectFile *self)
{
  return kerf_worker_is_pending (kerf_session_get_worker (self->session), &opening_work, self);
}

void
kerf_project_file_close (KerfProjectFile *self)
{
  g_autoptr (KerfDocument) empty = kerf_document_new ();

  kerf_worker_stop (kerf_session_get_worker (self->session), &opening_work, self);
  begin_project (self,
                 &(KerfProject){ .document = empty, .machine = *kerf_session_get_machine (self->session) },
                 NULL, TRUE);
}

typedef struct
{
  KerfProject *project;
  char *path;
  gboolean overwrites;
  SharedFingerprint *expected;
  guint generation;
} Saving;

static void
saving_free (gpointer data)
{
  g_autofree Saving *saving = data;

  g_clear_pointer (&saving->project, kerf_project_free);
  g_clear_pointer (&saving->expected, g_atomic_rc_box_release);
  g_free (saving->path);
}

static gpointer
run_saving (gpointer input, const KerfJob *job, GError **error)
{
  Saving *saving = input;
  KerfFingerprint fingerprint = saving->expected->fingerprint;

  if (kerf_project_save_checked (saving->project, saving->path, &fingerprint, saving->overwrites, job, error))
    saving->expected->fingerprint = fingerprint;
  return NULL;
}

static void
saving_done (gpointer owner, KerfOutcome *outcome)
{
  KerfProjectFile *self = owner;
  Saving *saving = outcome->input;
  g_autofree char *name = g_filename_display_basename (saving->path);

  if (g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG)
      && saving->generation == self->generation && saving->expected == self->expected)
    {
      g_signal_emit (self, signals[CHANGED_ON_DISK], 0, outcome->error->message);
      return;
    }
  if (outcome->error != NULL)
    {
      kerf_session_fail (self->session, _ ("Could Not Save the Project"), outcome->error);
      return;
    }
  kerf_recent_add (saving->path);
  /* Translators: %s is a file's name. */
  kerf_session_notice (self->session, _ ("Saved “%s”"), name);
  if (saving->generation != self->generation)
    return;
  set_location (self, saving->path, g_steal_pointer (&saving->expected), g_steal_pointer (&saving->project));
  g_signal_emit (self, signals[CHANGED], 0);
  g_signal_emit (self, signals[SAVED], 0);
}

static void
start_saving (KerfProjectFile *self, const char *path, gboolean overwrites)
{
  static const KerfWork saving_work = { .title = N_ ("Saving…"),
                                        .flags = KERF_WORK_IN_TURN,
                                        .run = run_saving,
                                        .done = saving_done,
                                        .free_input = saving_free };
  char *absolute = g_canonicalize_filename (path, NULL);
  gboolean is_own = g_strcmp0 (absolute, self->path) == 0;
  Saving *saving = g_new (Saving, 1);

  /* Whoever chose another path has agreed to replace what is there. */
  *saving = (Saving){ .project = kerf_project_file_take_snapshot (self),
                      .path = absolute,
                      .overwrites = overwrites || !is_own,
                      .expected = is_own ? g_atomic_rc_box_acquire (self->expected)
                                         : shared_fingerprint_new (KERF_FINGERPRINT_NONE),
                      .generation = self->generation };
  kerf_worker_start (kerf_session_get_worker (self->session), &saving_work, self, saving);
}

static void
save_settled (gpointer self, gpointer path)
{
  start_saving (self, path, FALSE);
}

static void
overwrite_settled (gpointer self, gpointer path)
{
  start_saving (self, path, TRUE);
}

void
kerf_project_file_save (KerfProjectFile *self, const char *path)
{
  kerf_session_when_settled (self->session, save_settled, self, g_strdup (path), g_free);
}

void
kerf_project_file_overwrite (KerfProjectFile *self)
{
  g_return_if_fail (self->path != NULL);

  kerf_session_when_settled (self->session, overwrite_settled, self, g_strdup (self->path), g_free);
}

static void
emit_changed (KerfProjectFile *self, KerfChange what)
{
  /* Mending a file that has just opened is no unsaved work. */
  if ((what & KERF_CHANGE_RESTARTED) && self->on_disk != NULL)
    {
      kerf_discard_pointer (&self->on_disk->document, kerf_document_unref);
      self->on_disk->document = kerf_document_ref (kerf_session_get_document (self->session));
    }
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
kerf_project_file_finalize (GObject *object)
{
  KerfProjectFile *self = KERF_PROJECT_FILE (object);

  set_location (self, NULL, NULL, NULL);
  kerf_discard_pointer (&self->import_edits, g_ptr_array_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (kerf_project_file_parent_class)->finalize (object);
}

static void
kerf_project_file_class_init (KerfProjectFileClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_project_file_finalize;
  signals[CHANGED] = kerf_signal_new (klass, "changed", 0);
  signals[SAVED] = kerf_signal_new (klass, "saved", 0);
  signals[OVERTAKEN] = kerf_signal_new (klass, "overtaken", 1, G_TYPE_STRV);
  signals[CHANGED_ON_DISK] = kerf_signal_new (klass, "changed-on-disk", 1, G_TYPE_STRING);
  signals[IMPORTED] = kerf_signal_new (klass, "imported", 1, G_TYPE_POINTER);
  signals[REVISED] = kerf_signal_new (klass, "revised", 1, G_TYPE_POINTER);
}

static void
kerf_project_file_init (KerfProjectFile *self)
{
  self->expected = shared_fingerprint_new (KERF_FINGERPRINT_NONE);
  self->import_edits = g_ptr_array_new_with_free_func (kerf_import_edit_unref);
}

KerfProjectFile *
kerf_project_file_new (KerfSession *session)
{
  KerfProjectFile *self = g_object_new (KERF_TYPE_PROJECT_FILE, NULL);

  self->session = g_object_ref (session);
  kerf_session_watch (session, KERF_CHANGE_BODIES | KERF_CHANGE_DRAFT | KERF_CHANGE_MACHINE,
                      G_CALLBACK (emit_changed), self);
  kerf_session_watch (session, KERF_CHANGE_PENDING, G_CALLBACK (announce_imports), self);
  return self;
}
