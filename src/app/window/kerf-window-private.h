/* The window's files: kerf-window.c lays it out and switches tools, -actions.c holds the commands,
 * -parts.c those that change parts, -opening.c opens files, -saving.c keeps work from being lost,
 * and -export.c exports. */
#pragma once

#include "session/kerf-autosave.h"
#include "session/kerf-machine-store.h"
#include "window/kerf-units-prompt.h"
#include "window/kerf-window.h"
#include "window/kerf-workbench.h"

/* What is to happen once unsaved work has been saved or given up. */
typedef void (*KerfWindowContinuation) (KerfWindow *self);

struct _KerfWindow
{
  AdwApplicationWindow parent_instance;

  KerfSession *session;
  KerfProjectFile *file;
  KerfAutosave *autosave;
  KerfMachineStore *machine_store;

  GPtrArray *tools;
  KerfTool *tool, *place_tool;
  KerfTool *main_tool;      /* the last that was no passing panel */
  KerfStep *saved_draft;    /* of a project that is being taken up */
  gboolean shows_tool_file; /* a tool has opened a file of its own */

  GtkWidget *unsaved_question;
  KerfWindowContinuation asked_continuation; /* what that question is about */
  KerfWindowContinuation continuation;       /* follows the save that is under way */
  GtkWidget *overwrite_question;
  KerfWindowContinuation held_continuation; /* follows the save that this question holds up */
  GStrv paths_to_open;
  gboolean has_obstacle; /* a step of the document no longer works */
  gboolean is_closing;

  KerfWorkbench *workbench;
  KerfUnitsPrompt *units_prompt;
  GtkStack *pages, *panels;
  GtkSpinner *spinner;
  GtkBox *switcher, *sidebar_box;
  AdwBin *workbench_bin, *welcome_bin;
  KerfBanner *message, *recovery, *machines_problem;
  GtkWidget *status_bar, *work_box;
  GtkLabel *status, *activity;
  GtkProgressBar *progress;
  guint progress_source;
  GtkListBox *recent_list;
  GMenu *recent_menu;
};

KerfTool *kerf_window_find_tool (KerfWindow *self, const char *name);

/* Choosing another tool ends the editing of an earlier step. */
void kerf_window_show_tool (KerfWindow *self, KerfTool *tool);

/* NULL if no tool can edit @step. */
KerfTool *kerf_window_find_tool_for_step (KerfWindow *self, const KerfStep *step);

/* NULL if no tool opens, or exports, files with the extension of @path. */
KerfTool *kerf_window_find_tool_for_path (KerfWindow *self, const char *path, gboolean to_export);

/* For a file of @tool's own, which leaves the document alone. */
void kerf_window_open_in_tool (KerfWindow *self, KerfTool *tool, const char *path);

/* The project's name; never NULL. */
char *kerf_window_dup_name (KerfWindow *self);

void kerf_window_clear_message (KerfWindow *self);

/* Adds what the reader left out or assumed, if anything, to the message. */
void kerf_window_show_import_notes (KerfWindow *self, const KerfStepImport *import);

/* An action whose function takes the window, and then, if it needs them, the parameter and the action. */
typedef struct
{
  const char *name;
  GCallback activate;
  const char *parameter_type, *state; /* as in a GActionEntry */
} KerfWindowAction;

/* @actions ends with one that has no name. */
void kerf_window_add_actions (KerfWindow *self, const KerfWindowAction *actions);

void kerf_window_init_actions (KerfWindow *self);
void kerf_window_init_parts (KerfWindow *self);
void kerf_window_init_opening (KerfWindow *self);
void kerf_window_init_saving (KerfWindow *self);
void kerf_window_init_export (KerfWindow *self);

/* Derives from the present state which actions are enabled. */
void kerf_window_update_actions (KerfWindow *self);

/* Calls @continuation at once, or else asks what is to become of unsaved work. */
void kerf_window_leave_work (KerfWindow *self, KerfWindowContinuation continuation);

gboolean kerf_window_request_close (GtkWindow *window);
