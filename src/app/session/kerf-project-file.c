#include "session/kerf-project-file.h"

#include "base/kerf-recent.h"
#include "import/kerf-step-import.h"
#include "project/kerf-opening.h"

/* Reference-counted: saves that wait their turn must each expect what the one before them wrote. */
typedef struct
{
  _Atomic KerfFingerprint fingerprint;
} Expectation;

struct _KerfProjectFile
{
  GObject parent_instance;
  KerfSession *session;
  char *path;
  Expectation *expectation; /* of the file at the path */
  KerfProject *on_disk;     /* the work as it was opened or saved; NULL for restored work */
  guint generation;         /* counts the projects, so that a late save cannot rename the next one */
};

enum
{
  CHANGED,
  SAVED,
  IMPORTED,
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

  project->fingerprint = self->expectation->fingerprint;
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
  return kerf_session_is_changing (self->session) || kerf_session_get_expects_commit (self->session)
         || (kerf_project_file_is_modified (self) && (snapshot == NULL || differs (self, snapshot)));
}

static Expectation *
expectation_new (KerfFingerprint fingerprint)
{
  Expectation *expectation = g_atomic_rc_box_new0 (Expectation);

  expectation->fingerprint = fingerprint;
  return expectation;
}

/* Takes @expectation and @on_disk. */
static void
set_place (KerfProjectFile *self, const char *path, Expectation *expectation, KerfProject *on_disk)
{
  char *absolute = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;

  g_free (self->path);
  self->path = absolute;
  g_atomic_rc_box_release (self->expectation);
  self->expectation = expectation;
  kerf_discard_pointer (&self->on_disk, kerf_project_free);
  self->on_disk = on_disk;
}

static void
begin_project (KerfProjectFile *self, const KerfProject *project, const char *path, gboolean is_on_disk)
{
  self->generation++;
  set_place (self, path, expectation_new (project->fingerprint),
             is_on_disk ? kerf_project_new (project->document, project->draft, &project->machine) : NULL);
  kerf_session_reset (self->session, project->document, &project->machine, project->draft);
}

/* Where steps had to be left waiting. */
static void
report_obstacle (KerfProjectFile *self)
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
  report_obstacle (self);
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
announce_import (gpointer owner, gpointer step)
{
  g_signal_emit (owner, signals[IMPORTED], 0, step);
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
  for (guint i = 0; i < opening->imports->len && !replaces; i++)
    kerf_session_append_step (self->session, opening->imports->pdata[i]);
  for (guint i = 0; i < opening->imports->len; i++)
    kerf_session_when_settled (self->session, announce_import, self,
                               kerf_step_ref (opening->imports->pdata[i]), kerf_step_unref);
  report_paths (self, opening);
  if (opening->project != NULL)
    report_obstacle (self);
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
kerf_project_file_open_example (KerfProjectFile *self)
{
  start_opening (self, NULL, TRUE);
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
  begin_project (self, &(KerfProject){ empty, NULL, *kerf_session_get_machine (self->session) }, NULL, TRUE);
}

typedef struct
{
  KerfProject *project;
  char *path;
  gboolean overwrites;
  Expectation *expectation;
  guint generation;
} Saving;

static void
saving_free (gpointer data)
{
  g_autofree Saving *saving = data;

  g_clear_pointer (&saving->project, kerf_project_free);
  g_clear_pointer (&saving->expectation, g_atomic_rc_box_release);
  g_free (saving->path);
}

static gpointer
run_saving (gpointer input, const KerfJob *job, GError **error)
{
  Saving *saving = input;
  KerfFingerprint fingerprint = saving->expectation->fingerprint;

  if (kerf_project_save_checked (saving->project, saving->path, &fingerprint, saving->overwrites, job, error))
    saving->expectation->fingerprint = fingerprint;
  return NULL;
}

static void
saving_done (gpointer owner, KerfOutcome *outcome)
{
  KerfProjectFile *self = owner;
  Saving *saving = outcome->input;
  g_autofree char *name = g_filename_display_basename (saving->path);

  if (g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG)
      && saving->generation == self->generation && saving->expectation == self->expectation)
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
  set_place (self, saving->path, g_steal_pointer (&saving->expectation), g_steal_pointer (&saving->project));
  g_signal_emit (self, signals[CHANGED], 0);
  g_signal_emit (self, signals[SAVED], 0);
}

static void
start_saving (KerfProjectFile *self, const char *path, gboolean overwrites)
{
  static const KerfWork saving_work = { N_ ("Saving…"), KERF_WORK_IN_TURN, run_saving, saving_done,
                                        saving_free };
  char *absolute = g_canonicalize_filename (path, NULL);
  gboolean is_own = g_strcmp0 (absolute, self->path) == 0;
  Saving *saving = g_new (Saving, 1);

  /* Whoever chose another path has agreed to replace what is there. */
  *saving = (Saving){ kerf_project_file_take_snapshot (self), absolute, overwrites || !is_own,
                      is_own ? g_atomic_rc_box_acquire (self->expectation)
                             : expectation_new (KERF_FINGERPRINT_NONE),
                      self->generation };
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
session_changed_cb (KerfProjectFile *self, KerfChange what)
{
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_DRAFT | KERF_CHANGE_MACHINE))
    g_signal_emit (self, signals[CHANGED], 0);
}

static void
kerf_project_file_finalize (GObject *object)
{
  KerfProjectFile *self = KERF_PROJECT_FILE (object);

  set_place (self, NULL, NULL, NULL);
  g_object_unref (self->session);
  G_OBJECT_CLASS (kerf_project_file_parent_class)->finalize (object);
}

static void
kerf_project_file_class_init (KerfProjectFileClass *klass)
{
  GType type = G_TYPE_FROM_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = kerf_project_file_finalize;
  signals[CHANGED] = g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SAVED] = g_signal_new ("saved", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[OVERTAKEN] =
      g_signal_new ("overtaken", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRV);
  signals[CHANGED_ON_DISK] = g_signal_new ("changed-on-disk", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                           G_TYPE_NONE, 1, G_TYPE_STRING);
  signals[IMPORTED] =
      g_signal_new ("imported", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
kerf_project_file_init (KerfProjectFile *self)
{
  self->expectation = expectation_new (KERF_FINGERPRINT_NONE);
}

KerfProjectFile *
kerf_project_file_new (KerfSession *session)
{
  KerfProjectFile *self = g_object_new (KERF_TYPE_PROJECT_FILE, NULL);

  self->session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (session_changed_cb), self, G_CONNECT_SWAPPED);
  return self;
}
