/* Works the window faster than its animations and its worker can follow. */
#include "base/kerf-settings.h"
#include "kerf-test-window.h"

#define N_ROUNDS 2

static KerfWindow *
open_saved_cube (void)
{
  g_autofree char *cube = kerf_test_write_box ("cube.stl", 20, 20, 20), *path = kerf_test_path ("cube.kerf");
  KerfWindow *window = kerf_test_window_new ();

  gtk_window_present (GTK_WINDOW (window));
  kerf_window_open (window, (const char *[]){ cube, NULL });
  kerf_test_settle (window->session);
  kerf_project_file_save (window->file, path);
  kerf_test_settle (window->session);
  return window;
}

static void
wait_for_frame (KerfWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 frame = gdk_frame_clock_get_frame_counter (clock);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_UPDATE);
  while (gdk_frame_clock_get_frame_counter (clock) == frame)
    g_main_context_iteration (NULL, TRUE);
}

static guint
count_labels (GtkWidget *widget, const char *prefix)
{
  guint count = GTK_IS_LABEL (widget) && gtk_widget_get_mapped (widget)
                && g_str_has_prefix (gtk_label_get_text (GTK_LABEL (widget)), prefix);

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    count += count_labels (child, prefix);
  return count;
}

static void
test_held_key (void)
{
  KerfWindow *window = open_saved_cube ();

  for (guint i = 0; i < 12; i++)
    {
      g_action_group_activate_action (G_ACTION_GROUP (window), "save", NULL);
      kerf_test_settle (window->session);
      wait_for_frame (window);
    }
  g_assert_cmpuint (count_labels (GTK_WIDGET (window), "Saved “cube.kerf”"), ==, 1);
  kerf_session_notice (window->session, "Newer");
  g_assert_cmpuint (count_labels (GTK_WIDGET (window), "Saved"), ==, 0);
  g_assert_cmpuint (count_labels (GTK_WIDGET (window), "Newer"), ==, 1);
  kerf_test_window_close (window);
}

static GVariant *
pick_word (GRand *random, const char *words)
{
  g_auto (GStrv) list = g_strsplit (words, " ", 0);

  return g_variant_new_string (list[g_rand_int_range (random, 0, (int) g_strv_length (list))]);
}

static GVariant *
pick_parameter (GAction *action, GRand *random)
{
  const GVariantType *type = g_action_get_parameter_type (action);
  const char *name = g_action_get_name (action);
  g_autofree char *new_name = g_strdup_printf ("out-%u", g_rand_int (random));
  g_autofree char *new_path = kerf_test_path (new_name), *project = kerf_test_path ("cube.kerf");

  if (type == NULL)
    return NULL;
  if (g_variant_type_equal (type, G_VARIANT_TYPE_INT32))
    return g_variant_new_int32 (g_rand_int_range (random, 0, 3));
  if (g_variant_type_equal (type, G_VARIANT_TYPE_UINT32))
    return g_variant_new_uint32 (g_rand_int_range (random, 0, 3));
  if (g_variant_type_equal (type, G_VARIANT_TYPE_BYTESTRING))
    return g_variant_new_bytestring (project);
  if (g_str_equal (name, "tool"))
    return pick_word (random, "split orient offset slice");
  if (g_str_equal (name, "place"))
    return pick_word (random, "move rotate scale mirror");
  if (g_str_equal (name, "mode"))
    return pick_word (random, "offset hollow toolpath");
  if (g_str_equal (name, "probe"))
    return pick_word (random, "measure lay-face repairs");
  g_assert_true (g_str_has_prefix (name, "export"));
  return g_variant_new_string (new_path);
}

/* GTK's own chooser reports an error if it is hidden before it has a folder, and in GTK 4.22 it crashes if it
 * is destroyed while it still reads that. So it is waited for, and only hidden. */
static void
put_chooser_away (GtkFileChooser *chooser)
{
  GFile *folder;

  while ((folder = gtk_file_chooser_get_current_folder (chooser)) == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_object_unref (folder);
  gtk_widget_set_visible (GTK_WIDGET (chooser), FALSE);
}

/* Dialogs are modal, so a person can do nothing else before they are gone. Returns whether there were any. */
static gboolean
close_dialogs (KerfWindow *window, GRand *random)
{
  g_autolist (GtkWindow) windows = gtk_window_list_toplevels ();
  gboolean found = FALSE;

  g_list_foreach (windows, (GFunc) (GCallback) g_object_ref, NULL);
  for (GList *link = windows; link != NULL; link = link->next)
    if (link->data != window && gtk_widget_get_visible (link->data))
      {
        if (ADW_IS_MESSAGE_DIALOG (link->data) && adw_message_dialog_has_response (link->data, "discard")
            && g_rand_boolean (random))
          adw_message_dialog_response (link->data, "discard");
        if (GTK_IS_FILE_CHOOSER (link->data))
          put_chooser_away (link->data);
        else
          gtk_window_close (link->data);
        found = TRUE;
      }
  return found;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static void
add_actions (GPtrArray *actions, gpointer map, KerfTool *tool)
{
  g_auto (GStrv) names = g_action_group_list_actions (map);

  qsort (names, g_strv_length (names), sizeof *names, compare_names);
  for (guint i = 0; names[i] != NULL; i++)
    {
      GAction *action = g_action_map_lookup_action (map, names[i]);

      g_object_set_data (G_OBJECT (action), "tool", tool);
      g_ptr_array_add (actions, action);
    }
}

/* Gives a window that was emptied something to work on again. */
static void
keep_a_part (KerfWindow *window)
{
  if (kerf_session_get_bodies (window->session)->len > 0)
    return;
  kerf_test_add_box (window->session, "cube", 20, 20, 20);
  kerf_test_settle (window->session);
}

/* Warnings are fatal in a test, so it also fails on any that GTK or Kerf logs. */
static void
test_every_action (gconstpointer seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (GPOINTER_TO_UINT (seed));
  g_autoptr (GPtrArray) actions = g_ptr_array_new ();
  g_autofree char *path = kerf_test_path ("after.kerf");
  g_autoptr (KerfProject) saved = NULL;
  KerfWindow *window = open_saved_cube ();
  guint n_fired = 0;

  add_actions (actions, window, NULL);
  for (guint i = 0; i < window->tools->len; i++)
    add_actions (actions, kerf_tool_get_actions (window->tools->pdata[i]), window->tools->pdata[i]);
  for (guint turn = 0; turn < N_ROUNDS * actions->len; turn++)
    {
      /* Each round is a shuffle of all the actions. */
      guint first = turn % actions->len, chosen = g_rand_int_range (random, (int) first, (int) actions->len);
      GAction *action = actions->pdata[chosen];
      KerfTool *tool = g_object_get_data (G_OBJECT (action), "tool");

      actions->pdata[chosen] = actions->pdata[first];
      actions->pdata[first] = action;
      keep_a_part (window);
      /* The buttons of a tool are in reach only while it is shown. */
      if (tool != NULL)
        kerf_window_show_tool (window, tool);
      for (int n_left = g_rand_int_range (random, 1, 4); n_left > 0; n_left--)
        {
          g_test_message ("%s", g_action_get_name (action));
          n_fired += g_action_get_enabled (action);
          g_action_activate (action, pick_parameter (action, random));
          for (int n_events = g_rand_int_range (random, 0, 4); n_events > 0; n_events--)
            g_main_context_iteration (NULL, FALSE);
          if (close_dialogs (window, random))
            break;
        }
      /* Some actions are enabled only once a preview has arrived. */
      if (g_rand_int_range (random, 0, 8) == 0)
        kerf_test_settle (window->session);
    }
  g_assert_cmpuint (n_fired, >, actions->len);

  kerf_test_settle (window->session);
  close_dialogs (window, random);
  kerf_test_settle (window->session);
  keep_a_part (window);
  kerf_project_file_save (window->file, path);
  kerf_test_settle (window->session);
  saved = kerf_project_open (path, NULL, NULL);
  g_assert_cmpuint (kerf_document_get_n_steps (saved->document), ==,
                    kerf_document_get_n_steps (kerf_session_get_document (window->session)));
  kerf_test_window_close (window);
}

int
main (int argc, char **argv)
{
  g_autoptr (GtkApplication) application = NULL;
  g_autofree char *folder = kerf_test_path ("chosen");

  g_test_init (&argc, &argv, NULL);
  application = kerf_test_application_new ();
  g_assert_nonnull (application);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  g_settings_set_value (kerf_settings_get (), "last-folder", g_variant_new_bytestring (folder));
  g_test_add_func ("/haste/held-key", test_held_key);
  for (guint seed = 1; seed <= (g_test_thorough () ? 40 : 1); seed++)
    {
      g_autofree char *name = g_strdup_printf ("/haste/every-action/%u", seed);

      g_test_add_data_func (name, GUINT_TO_POINTER (seed), test_every_action);
    }
  return g_test_run ();
}
