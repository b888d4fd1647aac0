/* What the tests and the benchmark that open a real window share. */
#pragma once

#include "kerf-application.h"
#include "kerf-test-app.h"
#include "window/kerf-window-private.h"

/* Becomes the default application, with a home of its own. */
static inline GtkApplication *
kerf_test_application_new (void)
{
  GApplication *application;

  kerf_test_use_own_home ();
  application = G_APPLICATION (kerf_application_new ());
  g_application_set_flags (application, G_APPLICATION_NON_UNIQUE);
  g_assert_true (g_application_register (application, NULL, NULL));
  return GTK_APPLICATION (application);
}

/* In place of g_test_run(). */
static inline int
kerf_test_run_in_application (void)
{
  g_autoptr (GtkApplication) application = kerf_test_application_new ();
  g_autoptr (GError) error = NULL;

  /* Without OpenGL the window works on, and its tests would pass without drawing. */
  gdk_display_prepare_gl (gdk_display_get_default (), &error);
  g_assert_no_error (error);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  return g_test_run ();
}

static inline KerfWindow *
kerf_test_window_new (void)
{
  return g_object_ref (kerf_window_new (GTK_APPLICATION (g_application_get_default ())));
}

/* Until neither the worker nor the main loop has anything left to do. */
static inline void
kerf_test_settle_fully (KerfSession *session)
{
  do
    kerf_test_settle (session);
  while (g_main_context_iteration (NULL, FALSE));
}

/* Takes @window, and checks that it and its session are finalised. */
static inline void
kerf_test_window_close (KerfWindow *window)
{
  KerfSession *session = g_object_ref (kerf_window_get_session (window));

  kerf_project_file_close (window->file);
  kerf_test_settle_fully (session);
  gtk_window_destroy (GTK_WINDOW (window));
  kerf_test_settle_fully (session);
  kerf_assert_finalizes (window);
  kerf_test_settle_fully (session);
  kerf_assert_finalizes (session);
  kerf_worker_finish_discarding ();
}

/* The first widget of @type, shown or not. With @title, @type is that of a button or a row. */
static inline gpointer
kerf_test_find (gpointer widget, GType type, const char *title)
{
  gpointer found = NULL;

  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type)
      && (title == NULL
          || g_strcmp0 (GTK_IS_BUTTON (widget) ? gtk_button_get_label (widget)
                                               : adw_preferences_row_get_title (widget),
                        title)
                 == 0))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = kerf_test_find (child, type, title);
  return found;
}
