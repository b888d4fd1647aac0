/* Works the Split tool of a real window through its actions, its rows and the view's pointer signal. */
#include "kerf-test-window.h"
#include "tools/split/kerf-split-tool.h"
#include "widgets/kerf-number-row.h"

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
  KerfSplitTool *tool;
  KerfCutEditor *editor;
  KerfViewport *viewport;
} Fixture;

static gboolean
is_view_busy (Fixture *self)
{
  gboolean busy;

  g_object_get (self->viewport, "busy", &busy, NULL);
  return busy;
}

static void
settle (Fixture *self)
{
  do
    kerf_test_settle (self->session);
  while (g_main_context_iteration (NULL, is_view_busy (self)) || is_view_busy (self));
}

static void
act (Fixture *self, const char *action, GVariant *parameter)
{
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (self->tool), action, parameter));
  settle (self);
}

/* A 100 × 60 × 40 box with a plane at x = 50. */
static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  self->tool = kerf_test_find (self->window, KERF_TYPE_SPLIT_TOOL, NULL);
  self->editor = kerf_split_tool_get_editor (self->tool);
  self->viewport = kerf_tool_get_viewport (KERF_TOOL (self->tool));

  kerf_test_add_box (self->session, "box", 100, 60, 40);
  settle (self);
  act (self, "win.add-plane", NULL);
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
}

static gboolean
point_at (Fixture *self, KerfPointerPhase phase, guint button, double x, double y, double z)
{
  const KerfCamera *camera = kerf_viewport_get_camera (self->viewport);
  KerfPointer pointer = { .phase = phase, .button = button };
  gboolean taken = FALSE;

  g_assert_true (kerf_camera_project (camera, kerf_vec3 (x, y, z), &pointer.pixel));
  pointer.ray = kerf_camera_get_ray (camera, pointer.pixel);
  g_signal_emit_by_name (self->viewport, "pointer", &pointer, &taken);
  settle (self);
  return taken;
}

static void
click_at (Fixture *self, guint button, double x, double y, double z)
{
  g_assert_false (point_at (self, KERF_POINTER_PRESS, button, x, y, z));
  g_assert_true (point_at (self, KERF_POINTER_CLICK, button, x, y, z));
}

static void
type_number (Fixture *self, const char *title, const char *text)
{
  KerfNumberRow *row = kerf_test_find (self->tool, KERF_TYPE_NUMBER_ROW, title);

  gtk_editable_set_text (kerf_test_find (row, GTK_TYPE_SPIN_BUTTON, NULL), text);
  kerf_number_row_commit (row);
  settle (self);
}

static const KerfCut *
get_cut (Fixture *self)
{
  return kerf_cut_plan_get_selected_cut (self->editor->plan);
}

static const KerfCutResult *
get_result (Fixture *self)
{
  g_assert_nonnull (kerf_cut_editor_get_report (self->editor));
  return kerf_cut_editor_get_report (self->editor)->result;
}

static KerfScene *
dup_scene (Fixture *self)
{
  KerfScene *scene = kerf_scene_new ();

  kerf_tool_fill_scene (KERF_TOOL (self->tool), scene);
  return scene;
}

static KerfItem *
get_item (const KerfScene *scene, guint index)
{
  return scene->items->pdata[index];
}

static void
test_drag (Fixture *self, gconstpointer unused)
{
  g_autoptr (KerfScene) sketch = NULL;
  g_autoptr (KerfScene) exact = NULL;

  /* The part itself is the camera's. */
  g_assert_false (point_at (self, KERF_POINTER_PRESS, 1, 95, 0, 3));

  g_assert_true (point_at (self, KERF_POINTER_PRESS, 1, 50, 30, 20));
  point_at (self, KERF_POINTER_DRAG, 1, 70.1, 30, 20);
  sketch = dup_scene (self);
  g_assert_cmpuint (sketch->items->len, ==, 1);
  g_assert_cmpint (get_item (sketch, 0)->paint.kind, ==, KERF_PAINT_SIDES);
  g_assert_cmpfloat (get_item (sketch, 0)->clip_plane.point.x, ==, 70);
  g_assert_cmpfloat (get_result (self)->pieces[0].mesh->box.max.x, ==, 50);

  point_at (self, KERF_POINTER_RELEASE, 1, 70.1, 30, 20);
  exact = dup_scene (self);
  g_assert_cmpfloat (get_item (exact, 0)->mesh->box.max.x, ==, 70);
  for (guint side = 0; side < 2; side++)
    g_assert_cmphex (
        ((const KerfSides *) g_bytes_get_data (get_item (sketch, 0)->paint.data, NULL))->colours[side], ==,
        get_item (exact, side)->colour);

  g_assert_true (point_at (self, KERF_POINTER_PRESS, 1, 70, 30, 20));
  point_at (self, KERF_POINTER_DRAG, 1, 20, 30, 20);
  point_at (self, KERF_POINTER_CANCEL, 1, 20, 30, 20);
  g_assert_cmpfloat (get_cut (self)->plane.point.x, ==, 70);

  act (self, "split.lock", NULL);
  g_assert_false (point_at (self, KERF_POINTER_PRESS, 1, 70, 30, 20));
}

static void
test_typing_and_miss (Fixture *self, gconstpointer unused)
{
  type_number (self, "X position", "140");
  g_assert_null (kerf_tool_get_preview (KERF_TOOL (self->tool)));
  g_assert_false (kerf_tool_can_apply (KERF_TOOL (self->tool)));

  type_number (self, "X position", "25");
  type_number (self, "Tilt", "0");
  type_number (self, "Z position", "10");
  kerf_assert_near (kerf_test_volume (get_result (self)->pieces[0].mesh), 100 * 60 * 10, 1e-6);
}

static void
test_lay_on_face (Fixture *self, gconstpointer unused)
{
  act (self, "split.lay-on-face", NULL);
  click_at (self, 1, 80, 20, 40);
  kerf_assert_vec3_near (get_cut (self)->plane.normal, kerf_vec3 (0, 0, 1), 0);
  kerf_assert_vec3_near (get_cut (self)->plane.point, kerf_vec3 (50, 30, 40), 1e-9);
  g_assert_cmpint (self->editor->mode, ==, KERF_CUT_MODE_PLANES);
}

static void
test_joint (Fixture *self, gconstpointer unused)
{
  KerfCut cut = kerf_cut_default (get_cut (self)->plane, KERF_JOINT_STAIR);

  kerf_cut_plan_set_selected_cut (self->editor->plan, &cut);
  settle (self);
  type_number (self, "Direction", "0");
  type_number (self, "Steps", "3");
  type_number (self, "Width", "15");
  type_number (self, "Height", "4");
  kerf_assert_near (get_result (self)->cuts[0].glue_area, 60 * 40 + 2 * 4 * 40, 1e-6);

  /* A second plane goes elsewhere, with the same kind of joint. */
  act (self, "win.add-plane", NULL);
  g_assert_cmpint (get_cut (self)->joint.kind, ==, KERF_JOINT_STAIR);
  g_assert_cmpuint (get_result (self)->n_pieces, >, 2);
  act (self, "split.remove-plane", NULL);
  g_assert_cmpuint (get_result (self)->n_pieces, ==, 2);
}

static void
test_dowels (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("pins.stl");
  g_autofree char *bytes = NULL;
  g_autoptr (KerfMesh) pin = NULL;
  size_t size;

  act (self, "split.place-dowels", NULL);
  click_at (self, 1, 50, 15, 20);
  click_at (self, 1, 50, 45, 20);
  g_assert_cmpuint (get_result (self)->contacts[0].n_dowels, ==, 2);
  kerf_assert_vec3_near (get_result (self)->cuts[0].dowels[1].centre, kerf_vec3 (50, 45, 20), 1e-6);

  act (self, "split.export-pins-to", g_variant_new_string (path));
  pin = kerf_cut_report_make_pin (&get_result (self)->cuts[0]);
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  g_assert_cmpuint (size, ==, 84 + 2 * 50 * pin->n_triangles);

  g_assert_true (point_at (self, KERF_POINTER_PRESS, 1, 50, 45, 20));
  point_at (self, KERF_POINTER_DRAG, 1, 50, 59, 20);
  point_at (self, KERF_POINTER_RELEASE, 1, 50, 59, 20);
  g_assert_cmpint (get_result (self)->cuts[0].dowels[1].state, !=, KERF_DOWEL_SOUND);

  click_at (self, 3, 50, 15, 20);
  g_assert_cmpuint (get_cut (self)->dowels.count, ==, 1);
  kerf_assert_vec3_near (get_cut (self)->dowels.places[0], kerf_vec3 (50, 59, 20), 1e-6);
}

/* A flag's row and its action follow each other, and showing the panel is never taken for an edit. */
static void
test_flags (Fixture *self, gconstpointer unused)
{
  GtkSwitch *engrave = kerf_test_find (kerf_test_find (self->tool, ADW_TYPE_ACTION_ROW, "Engrave numbers"),
                                       GTK_TYPE_SWITCH, NULL);

  act (self, "split.engrave", NULL);
  g_assert_true (gtk_switch_get_active (engrave) && get_result (self)->pieces[0].engraved);
  gtk_switch_set_active (engrave, FALSE);
  g_assert_false (kerf_cut_plan_get_step (self->editor->plan)->engrave);

  gtk_switch_set_active (kerf_test_find (kerf_test_find (self->tool, ADW_TYPE_ACTION_ROW, "Dowel sockets"),
                                         GTK_TYPE_SWITCH, NULL),
                         TRUE);
  type_number (self, "Number", "3");
  g_assert_cmpuint (get_result (self)->cuts[0].n_dowels, ==, 3);
  type_number (self, "Number", "0");
  g_assert_cmpuint (get_cut (self)->dowels.count, ==, 0);

  for (int edit = 0; edit < 4; edit++)
    act (self, "split.undo", NULL);
  g_assert_cmpint (get_cut (self)->dowels.mode, ==, KERF_DOWELS_NONE);
  g_assert_true (gtk_switch_get_active (engrave));
}

static void
test_targets (Fixture *self, gconstpointer unused)
{
  kerf_test_add_box (self->session, "other", 80, 10, 10);
  settle (self);
  g_assert_cmpuint (get_result (self)->n_pieces, ==, 2);
  g_assert_cmpfloat (get_result (self)->pieces[1].mesh->box.max.x, ==, 80);

  adw_combo_row_set_selected (kerf_test_find (self->tool, ADW_TYPE_COMBO_ROW, "Cut"), 1);
  settle (self);
  g_assert_cmpuint (get_result (self)->n_pieces, ==, 4);
}

static void
test_fit (Fixture *self, gconstpointer unused)
{
  KerfMachine machine = *kerf_session_get_machine (self->session);

  machine.build_volume = kerf_vec3 (62, 62, 62);
  kerf_session_set_machine (self->session, &machine);
  type_number (self, "X position", "8");
  g_assert_false (kerf_cut_editor_is_too_big (self->editor, 0));
  g_assert_true (kerf_cut_editor_is_too_big (self->editor, 1));
}

static void
test_draft_and_editing (Fixture *self, gconstpointer unused)
{
  g_assert_true (kerf_session_get_draft (self->session)
                 == &kerf_cut_plan_get_step (self->editor->plan)->step);
  act (self, "win.apply", NULL);
  g_assert_null (kerf_session_get_draft (self->session));
  g_assert_cmpuint (kerf_cut_plan_count (self->editor->plan), ==, 0);

  act (self, "win.add-plane", NULL);
  type_number (self, "X position", "90");
  act (self, "win.edit-step", g_variant_new_uint32 (1));
  g_assert_cmpfloat (get_cut (self)->plane.point.x, ==, 50);
  type_number (self, "X position", "30");
  act (self, "win.apply", NULL);
  g_assert_cmpuint (kerf_document_get_n_stages (kerf_session_get_document (self->session)), ==, 2);
  g_assert_cmpfloat (kerf_test_body (self->session, 0)->mesh->box.max.x, ==, 30);

  /* The plane that was being placed is back. */
  g_assert_cmpfloat (get_cut (self)->plane.point.x, ==, 90);
  g_assert_cmpuint (get_result (self)->n_pieces, ==, 3);
}

static void
test_image (Fixture *self, gconstpointer unused)
{
  const KerfCamera *camera = kerf_viewport_get_camera (self->viewport);
  g_autoptr (KerfScene) scene = dup_scene (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkTexture) image = NULL;
  g_autofree guint32 *pixels = NULL;
  KerfVec2 place;
  int width;

  gtk_window_present (GTK_WINDOW (self->window));
  while (gtk_widget_get_width (GTK_WIDGET (self->viewport)) == 0)
    g_main_context_iteration (NULL, TRUE);
  settle (self);
  width = 2 * camera->width;
  image = kerf_viewport_render_image (self->viewport, 2, &error);
  g_assert_no_error (error);
  g_assert_cmpint (gdk_texture_get_width (image), ==, width);
  pixels = g_new (guint32, width * gdk_texture_get_height (image));
  gdk_texture_download (image, (guchar *) pixels, 4 * width);

  /* The top of the second piece is lit about fully. */
  kerf_camera_project (camera, kerf_vec3 (92, 50, 40), &place);
  for (int channel = 0; channel < 3; channel++)
    kerf_assert_near (
        kerf_colour_channel (pixels[(int) (2 * place.y) * width + (int) (2 * place.x)], channel),
        kerf_colour_channel (get_item (scene, 1)->colour, channel), 0.12);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Fixture *self, gconstpointer unused);
  } tests[] = {
    { "/split-tool/drag", test_drag },
    { "/split-tool/typing-and-miss", test_typing_and_miss },
    { "/split-tool/lay-on-face", test_lay_on_face },
    { "/split-tool/joint", test_joint },
    { "/split-tool/dowels", test_dowels },
    { "/split-tool/flags", test_flags },
    { "/split-tool/targets", test_targets },
    { "/split-tool/fit", test_fit },
    { "/split-tool/draft-and-editing", test_draft_and_editing },
    { "/split-tool/image", test_image },
  };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return kerf_test_run_in_application ();
}
