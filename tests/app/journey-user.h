/* A person at the window. The application runs in this process, so that controls can be found by the words
 * on them and results can be read; xdotool supplies real pointer and key events. Needs an X server of its
 * own, with no window manager. Every function returns once the window has come to rest. */
#pragma once

#include "viewport/kerf-viewport.h"
#include "window/kerf-window.h"

/* Starts the application with empty settings, and shows a window as large as the screen. */
void kerf_user_start (void);
void kerf_user_open_window (void);

/* NULL after the window was closed. */
KerfWindow *kerf_user_get_window (void);
KerfSession *kerf_user_get_session (void);

/* Runs the application until @condition holds, and aborts if it never does. */
#define kerf_user_wait_until(condition) \
  for (gint64 since = g_get_monotonic_time (); !(condition);) \
  kerf_user_pass_time (since, #condition)

void kerf_user_pass_time (gint64 since, const char *awaited);

/* Waits for the control on screen that has @words as its label or tooltip. */
GtkWidget *kerf_user_find (const char *words);

/* The widget of @type on screen that is nearest to @words in the tree, such as the slider beside a label. */
gpointer kerf_user_find_beside (const char *words, GType type);

/* The first on screen. One waits for it; the other may return NULL. */
gpointer kerf_user_find_type (GType type);
gpointer kerf_user_look_for_type (GType type);

void kerf_user_click (const char *words);

/* @across runs from 0 at the widget's left edge to 1 at its right. */
void kerf_user_click_widget (gpointer widget, double across);

/* Between two of the widget's pixels. */
void kerf_user_drag (gpointer widget, KerfVec2 from, KerfVec2 to);

/* The same with any @button, while @key, such as "shift", is held. It may be NULL. */
void kerf_user_drag_with (gpointer widget, KerfVec2 from, KerfVec2 to, guint button, const char *key);

/* By one notch. */
void kerf_user_turn_wheel_up (gpointer widget);

/* To the screen's corner, where the pointer lights nothing up. */
void kerf_user_point_away (void);

/* As xdotool names them, such as "ctrl+s". */
void kerf_user_press (const char *keys);

/* Types @text over the number beside @words. */
void kerf_user_enter (const char *words, const char *text);

/* Answers the file dialog that is open or about to be. */
void kerf_user_choose_file (const char *path);

/* Runs a program, which must succeed, while the window stays alive. */
void kerf_user_run (const char *const *argv);
