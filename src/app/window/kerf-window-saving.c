#include "base/kerf-confirm.h"
#include "base/kerf-file-chooser.h"
#include "base/kerf-settings.h"
#include "window/kerf-window-private.h"

char *
kerf_window_dup_name (KerfWindow *self)
{
  char *name = kerf_project_file_dup_name (self->file);

  return name != NULL ? name : g_strdup (_ ("Untitled"));
}

static void
file_changed_cb (KerfWindow *self)
{
  g_autofree char *name = kerf_project_file_dup_name (self->file);
  gboolean is_modified = kerf_project_file_is_modified (self->file);
  const char *path = kerf_project_file_get_path (self->file);
  g_autofree char *file_name =
      path != NULL ? g_filename_display_basename (path) : g_strdup (name != NULL ? name : "");
  g_autofree char *title =
      name != NULL ? g_strdup_printf ("%s%s – Kerf", is_modified ? "• " : "", name) : g_strdup ("Kerf");
  /* Translators: %s is the project's name. */
  g_autofree char *status =
      is_modified ? g_strdup_printf (_ ("%s · unsaved changes"), file_name) : g_strdup (file_name);

  gtk_window_set_title (GTK_WINDOW (self), title);
  gtk_label_set_text (self->status, status);
}

static void
save_chosen_cb (gpointer data, const char *path)
{
  kerf_project_file_save (KERF_WINDOW (data)->file, path);
}

static void
choose_and_save (KerfWindow *self, KerfPathFunc func)
{
  g_autofree char *name = kerf_window_dup_name (self);

  kerf_choose_to_save_as (GTK_WIDGET (self), _ ("Save the Project"), name,
                          kerf_formats_get_choice (KERF_USE_PROJECT, 0), func);
}

static void
save_with (KerfWindow *self, KerfPathFunc func)
{
  if (kerf_project_file_get_path (self->file) != NULL)
    func (self, kerf_project_file_get_path (self->file));
  else
    choose_and_save (self, func);
}

static void
save_cb (KerfWindow *self)
{
  save_with (self, save_chosen_cb);
}

static void
save_as_cb (KerfWindow *self)
{
  choose_and_save (self, save_chosen_cb);
}

/* The continuation is armed only once saving has begun, so that declining the file dialog calls it off. */
static void
save_before_continuation_cb (gpointer data, const char *path)
{
  KerfWindow *self = data;

  self->continuation = self->asked_continuation;
  kerf_project_file_save (self->file, path);
}

static void
saved_cb (KerfWindow *self)
{
  KerfWindowContinuation continuation = self->continuation;

  self->continuation = NULL;
  if (continuation != NULL && !kerf_project_file_has_new_work (self->file, NULL))
    continuation (self);
}

static void
save_elsewhere_cb (gpointer data, const char *path)
{
  KerfWindow *self = data;

  self->continuation = self->held_continuation;
  kerf_project_file_save (self->file, path);
}

static void
overwrite_response_cb (KerfWindow *self, const char *response)
{
  g_clear_weak_pointer (&self->overwrite_question);
  if (g_str_equal (response, "save-as"))
    choose_and_save (self, save_elsewhere_cb);
  else if (g_str_equal (response, "overwrite"))
    {
      self->continuation = self->held_continuation;
      kerf_project_file_overwrite (self->file);
    }
}

static void
changed_on_disk_cb (KerfWindow *self, const char *cause)
{
  g_autofree char *body = g_strdup_printf ("%s %s", cause, _ ("Overwriting it loses those changes."));
  AdwMessageDialog *dialog;

  /* Several saves may have been waiting, and one question stands for them all. */
  if (self->overwrite_question == NULL || self->continuation != NULL)
    self->held_continuation = self->continuation;
  self->continuation = NULL;
  if (self->overwrite_question != NULL)
    return;
  dialog = kerf_question_new (GTK_WIDGET (self), _ ("Project Changed on Disk"), body, "overwrite",
                              _ ("_Overwrite"), "save-as", _ ("Save _As…"));
  kerf_connect (dialog, "response", overwrite_response_cb, self);
  g_set_weak_pointer (&self->overwrite_question, GTK_WIDGET (dialog));
  gtk_window_present (GTK_WINDOW (dialog));
}

/* The question must not be answered for a project that has opened since. */
static void
session_changed_cb (KerfWindow *self, KerfChange what)
{
  if ((what & KERF_CHANGE_PROJECT) && self->overwrite_question != NULL)
    gtk_window_close (GTK_WINDOW (self->overwrite_question));
}

static void
unsaved_response_cb (KerfWindow *self, const char *response)
{
  if (g_str_equal (response, "discard"))
    self->asked_continuation (self);
  else if (g_str_equal (response, "save"))
    save_with (self, save_before_continuation_cb);
}

void
kerf_window_leave_work (KerfWindow *self, KerfWindowContinuation continuation)
{
  g_autofree char *name = kerf_window_dup_name (self);
  /* Translators: %s is the project's name. */
  g_autofree char *body =
      g_strdup_printf (_ ("“%s” has changes that will be lost unless you save them."), name);
  AdwMessageDialog *dialog;

  if (!kerf_project_file_has_new_work (self->file, NULL))
    {
      continuation (self);
      return;
    }
  self->asked_continuation = continuation;
  if (self->unsaved_question != NULL && gtk_widget_get_visible (self->unsaved_question))
    return;
  dialog = kerf_question_new (GTK_WIDGET (self), _ ("Save Changes?"), body, "discard", _ ("_Discard"), "save",
                              _ ("_Save"));
  kerf_connect (dialog, "response", unsaved_response_cb, self);
  g_set_weak_pointer (&self->unsaved_question, GTK_WIDGET (dialog));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
close_project (KerfWindow *self)
{
  kerf_project_file_close (self->file);
}

static void
close_project_cb (KerfWindow *self)
{
  kerf_window_leave_work (self, close_project);
}

static void
destroy_if_idle (KerfWindow *self)
{
  if (self->is_closing && kerf_worker_is_idle (kerf_session_get_worker (self->session)))
    gtk_window_destroy (GTK_WINDOW (self));
}

/* The window lives on unseen until files that are being written are complete. */
static void
close_window (KerfWindow *self)
{
  GSettings *settings = kerf_settings_get ();
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  g_settings_set_int (settings, "window-width", CLAMP (width, 320, G_MAXINT16));
  g_settings_set_int (settings, "window-height", CLAMP (height, 240, G_MAXINT16));
  g_settings_set_boolean (settings, "window-maximized", gtk_window_is_maximized (GTK_WINDOW (self)));

  gtk_widget_hide (GTK_WIDGET (self));
  kerf_project_file_close (self->file);
  kerf_tool_set_active (self->tool, FALSE);
  self->is_closing = TRUE;
  destroy_if_idle (self);
}

gboolean
kerf_window_request_close (GtkWindow *window)
{
  g_autoptr (KerfWindow) self = g_object_ref (KERF_WINDOW (window));

  kerf_window_leave_work (self, close_window);
  return TRUE;
}

static void
offer_changed_cb (KerfWindow *self)
{
  const KerfRecovery *offer = kerf_autosave_get_offer (self->autosave);
  g_autoptr (GDateTime) time =
      offer != NULL ? g_date_time_new_from_unix_local (kerf_recovery_get_time (offer)) : NULL;
  /* Translators: a date and a time, as for strftime. */
  g_autofree char *when = time != NULL ? g_date_time_format (time, _ ("%-d %B, %H:%M")) : NULL;
  /* Translators: the project's name, then a date and a time. */
  g_autofree char *text =
      offer != NULL
          ? g_strdup_printf (_ ("Kerf stopped while “%s” had unsaved changes. They were kept on %s."),
                             kerf_recovery_get_name (offer), when != NULL ? when : "?")
          : NULL;

  kerf_banner_show (self->recovery, KERF_SEVERITY_HINT, text);
}

static void
restore_offer (KerfWindow *self)
{
  kerf_autosave_restore_offer (self->autosave);
}

static void
restore_cb (KerfWindow *self)
{
  kerf_window_leave_work (self, restore_offer);
}

static void
discard_offer (KerfWindow *self)
{
  kerf_autosave_discard_offer (self->autosave);
}

static void
discard_recovered_cb (KerfWindow *self)
{
  kerf_confirm (GTK_WIDGET (self), _ ("Discard the Recovered Work?"), _ ("It cannot be restored afterwards."),
                _ ("_Discard"), G_CALLBACK (discard_offer));
}

void
kerf_window_init_saving (KerfWindow *self)
{
  static const KerfWindowAction actions[] = {
    { "save", G_CALLBACK (save_cb) },
    { "save-as", G_CALLBACK (save_as_cb) },
    { "close-project", G_CALLBACK (close_project_cb) },
    { "restore", G_CALLBACK (restore_cb) },
    { "discard-recovered", G_CALLBACK (discard_recovered_cb) },
    { NULL },
  };

  kerf_window_add_actions (self, actions);
  kerf_connect (self->file, "changed", file_changed_cb, self);
  kerf_connect (self->file, "saved", saved_cb, self);
  kerf_connect (self->file, "changed-on-disk", changed_on_disk_cb, self);
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (session_changed_cb), self);
  kerf_connect (self->autosave, "offer-changed", offer_changed_cb, self);
  g_signal_connect_swapped (kerf_session_get_worker (self->session), "idle", G_CALLBACK (destroy_if_idle),
                            self);
  file_changed_cb (self);
}
