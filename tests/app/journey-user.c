#include "journey-user.h"

#include "base/kerf-settings.h"
#include "kerf-application.h"
#include "kerf-test.h"

#include <gdk/x11/gdkx.h>

/* Only there to turn a hang into a message; a loaded machine must never reach it. */
#define PATIENCE (240 * G_TIME_SPAN_SECOND)
#define DRAG_STEPS 4

static GtkApplication *application;
static KerfWindow *window;

KerfWindow *
kerf_user_get_window (void)
{
  return window != NULL && gtk_widget_get_visible (GTK_WIDGET (window)) ? window : NULL;
}

KerfSession *
kerf_user_get_session (void)
{
  return kerf_window_get_session (window);
}

void
kerf_user_pass_time (gint64 since, const char *awaited)
{
  if (g_get_monotonic_time () - since > PATIENCE)
    g_error ("Gave up waiting for %s", awaited);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (2 * G_TIME_SPAN_MILLISECOND);
}

/* The dialog that takes the input, or else the window. */
static GtkWidget *
get_front (void)
{
  GListModel *windows = gtk_window_get_toplevels ();

  for (guint i = g_list_model_get_n_items (windows); i-- > 0;)
    {
      g_autoptr (GtkWidget) other = g_list_model_get_item (windows, i);

      if (gtk_widget_get_mapped (other))
        return other;
    }
  return NULL;
}

static GdkSurface *
get_surface (GtkWidget *widget)
{
  return gtk_native_get_surface (gtk_widget_get_native (widget));
}

static gboolean
has_words (GtkWidget *widget, const char *words)
{
  return (GTK_IS_LABEL (widget) && g_str_equal (gtk_label_get_text (GTK_LABEL (widget)), words))
         || g_strcmp0 (gtk_widget_get_tooltip_text (widget), words) == 0;
}

/* With NULL @words, by type alone. */
static gpointer
search (GtkWidget *widget, GType type, const char *words)
{
  gpointer found = NULL;

  if (widget == NULL || !gtk_widget_get_mapped (widget))
    return NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type) && (words == NULL || has_words (widget, words)))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = search (child, type, words);
  return found;
}

/* An open menu hides what is behind it. */
static gpointer
wait_for (GType type, const char *words)
{
  for (gint64 since = g_get_monotonic_time ();;
       kerf_user_pass_time (since, words != NULL ? words : g_type_name (type)))
    {
      GtkWidget *menu = search (get_front (), GTK_TYPE_POPOVER, NULL);
      gpointer found = search (menu != NULL ? menu : get_front (), type, words);

      if (found != NULL)
        return found;
    }
}

GtkWidget *
kerf_user_find (const char *words)
{
  return wait_for (GTK_TYPE_WIDGET, words);
}

gpointer
kerf_user_find_type (GType type)
{
  return wait_for (type, NULL);
}

gpointer
kerf_user_look_for_type (GType type)
{
  return search (get_front (), type, NULL);
}

gpointer
kerf_user_find_beside (const char *words, GType type)
{
  gpointer found = NULL;

  for (GtkWidget *around = kerf_user_find (words); around != NULL && found == NULL;
       around = gtk_widget_get_parent (around))
    found = search (around, type, NULL);
  g_assert_nonnull (found);
  return found;
}

static gboolean
is_working (void)
{
  KerfViewport *viewport = search (GTK_WIDGET (window), KERF_TYPE_VIEWPORT, NULL);

  return kerf_user_get_window () != NULL
         && (kerf_worker_get_busy (kerf_session_get_worker (kerf_user_get_session ()))
             || (viewport != NULL && kerf_viewport_is_behind (viewport)));
}

/* Positions are only right once a frame has been laid out. */
static void
wait_for_frame (void)
{
  GtkWidget *front = get_front ();
  g_autoptr (GdkFrameClock) clock = front != NULL ? g_object_ref (gtk_widget_get_frame_clock (front)) : NULL;
  gint64 frame;

  if (clock == NULL)
    return;
  frame = gdk_frame_clock_get_frame_counter (clock);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  kerf_user_wait_until (get_front () != front || gdk_frame_clock_get_frame_counter (clock) > frame);
}

static void
settle (void)
{
  gdk_display_sync (gdk_display_get_default ());
  do
    {
      kerf_user_wait_until (!is_working ());
      wait_for_frame ();
      kerf_user_wait_until (!g_main_context_pending (NULL));
    }
  while (is_working ());
}

void
kerf_user_run (const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) process = g_subprocess_newv (argv, G_SUBPROCESS_FLAGS_STDOUT_SILENCE, &error);

  g_assert_no_error (error);
  kerf_user_wait_until (g_subprocess_get_identifier (process) == NULL);
  g_subprocess_wait_check (process, NULL, &error);
  g_assert_no_error (error);
}

static void G_GNUC_PRINTF (1, 2) xdotool (const char *format, ...)
{
  g_autoptr (GString) line = g_string_new ("xdotool ");
  g_auto (GStrv) argv = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_string_append_vprintf (line, format, arguments);
  va_end (arguments);
  g_assert_true (g_shell_parse_argv (line->str, NULL, &argv, NULL));
  gdk_display_sync (gdk_display_get_default ());
  kerf_user_run ((const char *const *) argv);
  settle ();
}

static void
point_at (GtkWidget *widget, KerfVec2 pixel)
{
  GtkNative *native = gtk_widget_get_native (widget);
  int scale = gtk_widget_get_scale_factor (widget);
  double x, y, left, top;

  g_assert_true (gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), pixel.x, pixel.y, &x, &y));
  gtk_native_get_surface_transform (native, &left, &top);
  xdotool ("mousemove --window %lu %ld %ld", gdk_x11_surface_get_xid (get_surface (widget)),
           lround ((x + left) * scale), lround ((y + top) * scale));
}

static void
scroll_to (GtkWidget *widget)
{
  GtkWidget *port = gtk_widget_get_ancestor (widget, GTK_TYPE_VIEWPORT);
  graphene_rect_t bounds;

  if (port != NULL && gtk_widget_get_native (port) == gtk_widget_get_native (widget)
      && gtk_widget_compute_bounds (widget, gtk_viewport_get_child (GTK_VIEWPORT (port)), &bounds))
    gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (port)),
                               bounds.origin.y - bounds.size.height,
                               bounds.origin.y + 2 * bounds.size.height);
  settle ();
}

static KerfVec2
locate (GtkWidget *widget, double across)
{
  return (KerfVec2){ .x = across * gtk_widget_get_width (widget), .y = gtk_widget_get_height (widget) / 2.0 };
}

/* Not so while it is disabled, or under a toast. */
static gboolean
is_within_reach (GtkWidget *widget, double across)
{
  GtkWidget *native = GTK_WIDGET (gtk_widget_get_native (widget)), *hit;
  KerfVec2 pixel = locate (widget, across);

  gtk_widget_translate_coordinates (widget, native, pixel.x, pixel.y, &pixel.x, &pixel.y);
  hit = gtk_widget_pick (native, pixel.x, pixel.y, GTK_PICK_NON_TARGETABLE);
  return gtk_widget_is_sensitive (widget) && hit != NULL
         && (hit == widget || gtk_widget_is_ancestor (hit, widget));
}

void
kerf_user_click_widget (gpointer widget, double across)
{
  scroll_to (widget);
  kerf_user_wait_until (is_within_reach (widget, across));
  point_at (widget, locate (widget, across));
  xdotool ("click 1");
}

void
kerf_user_click (const char *words)
{
  kerf_user_click_widget (kerf_user_find (words), 0.5);
}

void
kerf_user_drag_with (gpointer widget, KerfVec2 from, KerfVec2 to, guint button, const char *key)
{
  point_at (widget, from);
  if (key != NULL)
    xdotool ("keydown %s", key);
  xdotool ("mousedown %u", button);
  for (int i = 1; i <= DRAG_STEPS; i++)
    point_at (widget, kerf_vec2_lerp (from, to, (double) i / DRAG_STEPS));
  xdotool ("mouseup %u", button);
  if (key != NULL)
    xdotool ("keyup %s", key);
}

void
kerf_user_drag (gpointer widget, KerfVec2 from, KerfVec2 to)
{
  kerf_user_drag_with (widget, from, to, GDK_BUTTON_PRIMARY, NULL);
}

void
kerf_user_turn_wheel_up (gpointer widget)
{
  point_at (widget, locate (widget, 0.5));
  xdotool ("click 4");
}

void
kerf_user_point_away (void)
{
  xdotool ("mousemove 0 0");
}

/* A window manager would do this. */
static void
focus_front (void)
{
  if (!gtk_window_is_active (GTK_WINDOW (get_front ())))
    xdotool ("windowfocus --sync %lu", gdk_x11_surface_get_xid (get_surface (get_front ())));
}

void
kerf_user_press (const char *keys)
{
  focus_front ();
  xdotool ("key %s", keys);
}

void
kerf_user_enter (const char *words, const char *text)
{
  g_autofree char *quoted = g_shell_quote (text);

  kerf_user_click_widget (kerf_user_find_beside (words, GTK_TYPE_TEXT), 0.5);
  kerf_user_press ("ctrl+a");
  xdotool ("type -- %s", quoted);
  kerf_user_press ("Return");
}

/* The path is pasted, since the dialog's completion races with typing. */
void
kerf_user_choose_file (const char *path)
{
  GtkWidget *dialog;

  kerf_user_wait_until (GTK_IS_FILE_CHOOSER_DIALOG (get_front ()));
  dialog = get_front ();
  settle ();
  if (gtk_file_chooser_get_action (GTK_FILE_CHOOSER (dialog)) != GTK_FILE_CHOOSER_ACTION_SAVE)
    kerf_user_press ("ctrl+l");
  kerf_user_wait_until (GTK_IS_TEXT (gtk_root_get_focus (GTK_ROOT (dialog))));
  gtk_editable_set_text (GTK_EDITABLE (gtk_root_get_focus (GTK_ROOT (dialog))), path);
  kerf_user_wait_until (gtk_widget_is_sensitive (
      gtk_dialog_get_widget_for_response (GTK_DIALOG (dialog), GTK_RESPONSE_ACCEPT)));
  kerf_user_press ("Return");
  kerf_user_wait_until (get_front () != dialog);
  settle ();
}

void
kerf_user_open_window (void)
{
  g_autoptr (GdkMonitor) monitor =
      g_list_model_get_item (gdk_display_get_monitors (gdk_display_get_default ()), 0);
  GdkRectangle screen;

  gdk_monitor_get_geometry (monitor, &screen);
  g_settings_set_int (kerf_settings_get (), "window-width", screen.width);
  g_settings_set_int (kerf_settings_get (), "window-height", screen.height);
  g_application_activate (G_APPLICATION (application));
  g_set_weak_pointer (&window, KERF_WINDOW (gtk_application_get_active_window (application)));
  kerf_user_wait_until (get_front () == GTK_WIDGET (window));
  settle ();
  focus_front ();
}

void
kerf_user_start (void)
{
  g_autofree char *home = kerf_test_path ("home");

  g_mkdir_with_parents (home, 0700);
  g_setenv ("XDG_CONFIG_HOME", home, TRUE);
  g_setenv ("XDG_DATA_HOME", home, TRUE);
  g_setenv ("XDG_STATE_HOME", home, TRUE);
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_setenv ("GDK_BACKEND", "x11", TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_setenv ("GTK_A11Y", "none", TRUE);
  g_setenv ("ADW_DISABLE_PORTAL", "1", TRUE);

  application = GTK_APPLICATION (kerf_application_new ());
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  /* Nothing may depend on how quickly one event follows another. */
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE,
                "gtk-double-click-time", G_MAXINT / 4, "gtk-long-press-time", G_MAXINT / 4, "gtk-font-name",
                "Cantarell 11", NULL);
  kerf_user_open_window ();
}
