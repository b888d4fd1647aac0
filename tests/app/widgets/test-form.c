#include "kerf-test-window.h"
#include "widgets/kerf-form.h"
#include "widgets/kerf-number-row.h"

typedef struct
{
  double wall, tolerance, stored;
  guint method;
  gboolean flag;
} Options;

static const KerfChoice methods[] = { { "quick", "Quick" }, { "exact", "Exact" }, { NULL } };

// clang-format off
static const KerfParam params[] = {
  KERF_LENGTH (Options, wall, "Wall", "What is left", .max = 100, .flags = KERF_PARAM_NOT_ZERO),
  KERF_LENGTH (Options, tolerance, "Tolerance", "How far", .max = 1, .flags = KERF_PARAM_AUTO),
  KERF_LENGTH (Options, stored, NULL),
  KERF_CHOICE (Options, method, methods, "Method", "How"),
  KERF_FLAG (Options, flag, "Flag", "Whether"),
  { 0 },
};
// clang-format on

static GString *edits;

static void
edited_cb (gpointer panel, const KerfParam *param)
{
  g_string_append_printf (edits, "%s ", param->key);
}

static void
test_binding (void)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new ();
  Options options = { .wall = 2, .method = 1, .flag = TRUE };
  KerfNumberRow *wall, *tolerance;
  gpointer group;
  KerfForm *form;

  edits = g_string_new (NULL);
  g_type_ensure (KERF_TYPE_NUMBER_ROW);
  g_assert_true (gtk_builder_add_from_string (
      builder,
      "<interface><object class='AdwPreferencesGroup' id='group'>"
      "<child><object class='KerfNumberRow' id='wall'/></child></object></interface>",
      -1, NULL));
  group = gtk_builder_get_object (builder, "group");
  form = kerf_form_new (group, group, params, &options, edited_cb);
  wall = kerf_form_get_row (form, "wall");
  tolerance = kerf_form_get_row (form, "tolerance");
  g_assert_true (G_OBJECT (wall) == gtk_builder_get_object (builder, "wall"));
  g_assert_cmpstr (adw_preferences_row_get_title (ADW_PREFERENCES_ROW (wall)), ==, "Wall");
  g_assert_null (kerf_form_get_row (form, "stored"));

  kerf_form_show (form, &(Options){ .tolerance = 0.25 });
  g_assert_cmpfloat (kerf_number_row_get_value (tolerance), ==, 0.25);
  g_assert_cmpfloat (options.tolerance, ==, 0);
  g_assert_cmpstr (edits->str, ==, "");

  gtk_editable_set_text (kerf_test_find (wall, GTK_TYPE_SPIN_BUTTON, NULL), "250");
  kerf_form_commit (form);
  adw_combo_row_set_selected (kerf_form_get_row (form, "method"), 0);
  gtk_switch_set_active (kerf_test_find (group, GTK_TYPE_SWITCH, NULL), FALSE);
  g_assert_cmpstr (edits->str, ==, "wall method flag ");
  g_assert_true (kerf_params_equal (params, &options, &(Options){ .wall = 100 }));
  g_string_free (edits, TRUE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/form/binding", test_binding);
  return kerf_test_run_in_application ();
}
