/* In every tool and dialog, each control has an accessible name and Tab reaches it; and the window fits the
 * smallest screen. */
#include "kerf-test-window.h"
#include "sidebar/kerf-body-row.h"
#include "sidebar/kerf-machine-dialog.h"
#include "tools/orient/kerf-heatmap.h"
#include "window/kerf-export-dialog.h"

#define LEAST_WIDTH 1024
#define LEAST_HEIGHT 640

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
} Fixture;

static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  gtk_window_present (GTK_WINDOW (self->window));
  kerf_test_add_box (self->session, "a name that is very much longer than the sidebar is wide, and then some",
                     40, 20, 30);
  kerf_test_settle_fully (self->session);
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
}

static gboolean
is_control (GtkWidget *widget)
{
  return GTK_IS_BUTTON (widget) || GTK_IS_MENU_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget)
         || GTK_IS_SPIN_BUTTON (widget) || GTK_IS_SWITCH (widget) || GTK_IS_SCALE (widget)
         || GTK_IS_DROP_DOWN (widget) || GTK_IS_ENTRY (widget) || ADW_IS_COMBO_ROW (widget)
         || ADW_IS_ENTRY_ROW (widget) || KERF_IS_VIEWPORT (widget) || KERF_IS_HEATMAP (widget)
         || (GTK_IS_DRAWING_AREA (widget) && gtk_widget_get_focusable (widget));
}

/* Also the hidden ones. The toolkit answers for what is inside its own controls. */
static void
gather_controls (GtkWidget *widget, GPtrArray *controls)
{
  /* From libadwaita's own templates, which show them only on request: an expander row's and a preferences
   * window's. */
  static const char *const unused[] = { "enable_switch", "search_button", NULL };
  const char *id = gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget));
  gboolean is_unused = id != NULL && g_strv_contains (unused, id) && !gtk_widget_get_mapped (widget);

  if (is_unused || GTK_IS_POPOVER_MENU (widget) || GTK_IS_WINDOW_CONTROLS (widget)
      || ADW_IS_SPLIT_BUTTON (widget))
    return;
  if (GTK_IS_MENU_BUTTON (widget) && gtk_menu_button_get_popover (GTK_MENU_BUTTON (widget)) != NULL)
    gather_controls (GTK_WIDGET (gtk_menu_button_get_popover (GTK_MENU_BUTTON (widget))), controls);
  if (is_control (widget))
    {
      g_ptr_array_add (controls, widget);
      return;
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    gather_controls (child, controls);
}

static gboolean
has_name (GtkWidget *widget)
{
  g_autofree char *label =
      gtk_test_accessible_check_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, "");

  if (gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL)
      && label != NULL)
    return TRUE;
  return gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

/* The widgets that Tab visits before it comes round, and all that hold them. */
static GHashTable *
tab_through (GtkWidget *window)
{
  g_autoptr (GHashTable) stops = g_hash_table_new (NULL, NULL);
  GHashTable *reached = g_hash_table_new (NULL, NULL);

  gtk_root_set_focus (GTK_ROOT (window), NULL);
  while (gtk_widget_child_focus (window, GTK_DIR_TAB_FORWARD)
         && g_hash_table_add (stops, gtk_root_get_focus (GTK_ROOT (window))))
    for (GtkWidget *widget = gtk_root_get_focus (GTK_ROOT (window)); widget != NULL;
         widget = gtk_widget_get_parent (widget))
      g_hash_table_add (reached, widget);
  return reached;
}

/* Tab stops at one of a group of choices, and the arrows lead on. A part's eye has a key of its own. */
static gboolean
has_other_way (GtkWidget *control, GHashTable *reached)
{
  GtkWidget *parent = gtk_widget_get_parent (control);

  return KERF_IS_BODY_ROW (parent)
         || (GTK_IS_TOGGLE_BUTTON (control) && gtk_widget_has_css_class (parent, "linked")
             && g_hash_table_contains (reached, parent));
}

static void
complain (GtkWidget *control, const char *fault)
{
  g_test_fail ();
  g_test_message ("The %s “%s” in a %s %s", G_OBJECT_TYPE_NAME (control),
                  gtk_buildable_get_buildable_id (GTK_BUILDABLE (control)),
                  G_OBJECT_TYPE_NAME (gtk_widget_get_parent (control)), fault);
}

static void
wait_for_layout (GtkWidget *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (window);
  gint64 frame = gdk_frame_clock_get_frame_counter (clock);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  while (!gtk_widget_get_mapped (window) || gdk_frame_clock_get_frame_counter (clock) == frame)
    g_main_context_iteration (NULL, TRUE);
}

static void
check_window (gpointer window)
{
  g_autoptr (GPtrArray) controls = g_ptr_array_new ();
  g_autoptr (GHashTable) reached = NULL;
  int width, height;

  wait_for_layout (window);
  reached = tab_through (window);
  gather_controls (window, controls);
  g_assert_cmpuint (controls->len, >, 0);
  for (guint i = 0; i < controls->len; i++)
    {
      GtkWidget *control = controls->pdata[i];

      if (!has_name (control))
        complain (control, "has no accessible name");
      if (gtk_widget_get_mapped (control) && gtk_widget_is_sensitive (control)
          && !g_hash_table_contains (reached, control) && !has_other_way (control, reached))
        complain (control, "cannot be reached by Tab");
    }
  gtk_widget_measure (window, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, LEAST_WIDTH);
  gtk_widget_measure (window, GTK_ORIENTATION_VERTICAL, LEAST_WIDTH, &height, NULL, NULL, NULL);
  g_assert_cmpint (height, <=, LEAST_HEIGHT);
}

static void
test_tools (Fixture *self, gconstpointer unused)
{
  static const struct
  {
    const char *action, *text;
  } states[] = {
    { "win.add-plane" },         { "win.apply" },
    { "win.tool", "orient" },    { "win.tool", "offset" },
    { "offset.mode", "hollow" }, { "offset.mode", "toolpath" },
    { "win.tool", "slice" },     { "win.place", "move" },
    { "win.place", "rotate" },   { "win.place", "scale" },
    { "win.place", "mirror" },   { "win.probe", "measure" },
  };

  gtk_toggle_button_set_active (kerf_test_find (self->window, GTK_TYPE_TOGGLE_BUTTON, "Adaptive"), TRUE);
  for (size_t i = 0; i < G_N_ELEMENTS (states); i++)
    {
      g_assert_true (gtk_widget_activate_action_variant (
          GTK_WIDGET (self->window), states[i].action,
          states[i].text != NULL ? g_variant_new_string (states[i].text) : NULL));
      kerf_test_settle_fully (self->session);
      check_window (self->window);
    }
}

static void
test_dialogs (Fixture *self, gconstpointer unused)
{
  GtkWindow *dialogs[] = {
    kerf_export_dialog_new (GTK_WINDOW (self->window), self->session, "box", TRUE),
    kerf_machine_dialog_new (kerf_session_get_machine (self->session), TRUE),
    kerf_preferences_new (NULL),
  };

  for (size_t i = 0; i < G_N_ELEMENTS (dialogs); i++)
    {
      gtk_window_present (dialogs[i]);
      check_window (dialogs[i]);
      gtk_window_destroy (dialogs[i]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/access/tools", Fixture, NULL, set_up, test_tools, tear_down);
  g_test_add ("/access/dialogs", Fixture, NULL, set_up, test_dialogs, tear_down);
  return kerf_test_run_in_application ();
}
