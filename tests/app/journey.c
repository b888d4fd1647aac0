/* A new user's way through Kerf, from opening a part to reopening the project, by mouse and keyboard. */
#include "arrange/kerf-step-orient.h"
#include "journey-user.h"
#include "kerf-test-app.h"
#include "layers/kerf-layer-file.h"
#include "tools/slice/kerf-slice-tool-private.h"
#include "tools/split/kerf-split-tool.h"

/* Millimetres. The beam fits the default machine in no pose. */
#define LENGTH 360.0
#define WIDTH 60.0
#define HEIGHT 40.0
#define WALL 8.0
#define SHIFT 20.0

#define N_PIECES 2

static const KerfStep *
get_last_step (void)
{
  return kerf_document_get_last_stage (kerf_session_get_document (kerf_user_get_session ()))->step;
}

static GPtrArray *
get_bodies (void)
{
  return kerf_session_get_bodies (kerf_user_get_session ());
}

static double
measure_solids (const GPtrArray *bodies)
{
  double volume = 0;

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      kerf_assert_solid (body->mesh);
      volume += kerf_test_volume (body->mesh);
    }
  return volume;
}

static KerfSplitTool *
get_split_tool (void)
{
  return kerf_user_find_type (KERF_TYPE_SPLIT_TOOL);
}

static const KerfCut *
get_cut (void)
{
  g_assert_cmpuint (kerf_cut_plan_count (kerf_split_tool_get_editor (get_split_tool ())->plan), ==, 1);
  return kerf_cut_plan_get_cut (kerf_split_tool_get_editor (get_split_tool ())->plan, 0);
}

static void
open_file (const char *path)
{
  kerf_user_click ("Open…");
  kerf_user_choose_file (path);
  kerf_user_wait_until (get_bodies ()->len > 0);
}

static void
open_beam (void)
{
  g_autofree char *path = kerf_test_write_box ("beam.stl", LENGTH, WIDTH, HEIGHT);

  open_file (path);
  kerf_assert_near (measure_solids (get_bodies ()), LENGTH * WIDTH * HEIGHT, 1e-6);
  kerf_user_find ("No, too big");
}

/* Without Enter, and with no pause before Apply. */
static void
try_scaling_by_keys (void)
{
  kerf_user_press ("ctrl+t");
  kerf_user_press ("5 0 ctrl+Return");
  kerf_assert_near (measure_solids (get_bodies ()), LENGTH * WIDTH * HEIGHT / 8, 1e-6);
  kerf_user_press ("Escape ctrl+z");
  kerf_user_find ("Split to Fit");
}

static void
hollow (void)
{
  double cavity = (LENGTH - 2 * WALL) * (WIDTH - 2 * WALL) * (HEIGHT - 2 * WALL);
  double drain = G_PI * 2 * 2 * WALL;

  kerf_user_click ("Offset");
  kerf_user_click ("Hollow");
  kerf_user_enter ("Wall", G_STRINGIFY (WALL));
  kerf_user_enter ("Diameter", "0,4 cm");
  kerf_user_click ("Apply");
  kerf_assert_near (measure_solids (get_bodies ()), LENGTH * WIDTH * HEIGHT - cavity - drain, drain / 4);
}

static void
drag_plane (void)
{
  KerfViewport *viewport = kerf_user_find_type (KERF_TYPE_VIEWPORT);
  const KerfCamera *camera = kerf_viewport_get_camera (viewport);
  KerfVec3 grip = kerf_cut_editor_get_sheet (kerf_split_tool_get_editor (get_split_tool ()), 0).pivot;
  double start = get_cut ()->plane.point.x;
  KerfVec2 from, to;

  g_assert_true (kerf_camera_project (camera, grip, &from));
  g_assert_true (kerf_camera_project (camera, kerf_vec3_add (grip, kerf_vec3 (SHIFT, 0, 0)), &to));
  kerf_user_drag (viewport, from, to);
  /* Planes snap to round positions, a few pixels apart. */
  kerf_assert_near (get_cut ()->plane.point.x, start + SHIFT, SHIFT / 4);
}

static void
try_joints (void)
{
  static const KerfJointKind kinds[] = { KERF_JOINT_FLAT, KERF_JOINT_DOVETAIL, KERF_JOINT_TEETH };

  kerf_user_click ("Joint");
  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      kerf_user_click (kerf_joint_kind_get_title (kinds[i]));
      g_assert_cmpint (kerf_cut_editor_get_report (kerf_split_tool_get_editor (get_split_tool ()))
                           ->result->cuts[0]
                           .joint.kind,
                       ==, kinds[i]);
    }
}

static void
remove_plane_by_mistake (void)
{
  double position = get_cut ()->plane.point.x;

  kerf_user_click ("Remove Plane");
  g_assert_cmpuint (kerf_cut_plan_count (kerf_split_tool_get_editor (get_split_tool ())->plan), ==, 0);
  kerf_user_click ("Undo");
  g_assert_cmpfloat (get_cut ()->plane.point.x, ==, position);
}

/* Returns the cut that was applied. */
static KerfCut
split (void)
{
  double whole = measure_solids (get_bodies ()), gap;
  KerfCut cut;

  kerf_user_click ("Split");
  kerf_user_click ("Split to Fit");
  g_assert_cmpint (get_cut ()->joint.kind, !=, KERF_JOINT_TEETH);
  kerf_user_click ("Square to X");
  kerf_user_enter ("X position", "170");
  drag_plane ();
  remove_plane_by_mistake ();
  try_joints ();
  cut = *get_cut ();
  gap = cut.joint.clearance
        * kerf_cut_editor_get_report (kerf_split_tool_get_editor (get_split_tool ()))
              ->result->cuts[0]
              .glue_area;
  kerf_user_click ("Apply");

  g_assert_cmpuint (get_bodies ()->len, ==, N_PIECES);
  kerf_assert_near (measure_solids (get_bodies ()), whole - gap, gap / 4);
  return cut;
}

static void
orient (void)
{
  KerfVec3 room = kerf_session_get_machine (kerf_user_get_session ())->build_volume;

  kerf_user_click ("Orient");
  kerf_user_click ("All Parts");
  kerf_user_click ("Apply");
  g_assert_true (get_last_step ()->kind == &kerf_step_orient_kind);
  for (guint i = 0; i < N_PIECES; i++)
    {
      const KerfBody *piece = get_bodies ()->pdata[i];
      g_autoptr (KerfBody) placed = kerf_body_transform (piece, piece->placement);

      g_assert_cmpuint (piece->build, ==, 1);
      kerf_assert_near (placed->mesh->box.min.z, 0, 1e-3);
      for (int axis = 0; axis < 3; axis++)
        g_assert_cmpfloat (kerf_box_size (placed->mesh->box).at[axis], <=, room.at[axis]);
    }
}

static void
slice (void)
{
  g_autofree char *path = kerf_test_path ("build.slc");
  g_autoptr (KerfLayerFile) file = NULL;
  double volume = measure_solids (get_bodies ());
  const KerfStack *stack;
  KerfSliceTool *tool;

  kerf_user_click ("Slice");
  tool = kerf_user_find_type (KERF_TYPE_SLICE_TOOL);
  kerf_user_click ("Adaptive");
  g_assert_cmpuint (tool->source.build, ==, 1);
  stack = tool->source.stack;
  kerf_assert_near (kerf_stack_get_volume (stack), volume, 0.01 * volume);

  kerf_user_enter ("Layer", "2");
  g_assert_cmpuint (tool->source.layer, ==, 1);
  kerf_user_click_widget (kerf_user_find_type (GTK_TYPE_SCALE), 0.75);
  kerf_assert_near (stack->layers.items[tool->source.layer].top / kerf_stack_get_box (stack).max.z, 0.75,
                    0.1);

  kerf_user_click ("Export Layers…");
  kerf_user_choose_file (path);
  kerf_user_wait_until (g_file_test (path, G_FILE_TEST_EXISTS));
  file = kerf_layer_file_read (path, NULL, NULL);
  g_assert_nonnull (file);
  g_assert_cmpint (file->format, ==, KERF_FORMAT_SLC);
  g_assert_cmpuint (file->stack->layers.count, ==, stack->layers.count);
  kerf_assert_near (kerf_stack_get_volume (file->stack), kerf_stack_get_volume (stack), 1e-4 * volume);
}

static void
export_pieces (const char *folder)
{
  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  kerf_user_press ("ctrl+e");
  kerf_user_find ("2 numbered files in a folder of your choice, in millimetres.");
  kerf_user_click ("Export…");
  kerf_user_choose_file (folder);
}

/* Both pieces are in the one build, so its file has them where they lie on the bed. */
static void
export_build (void)
{
  g_autofree char *folder = kerf_test_path ("builds");
  g_autofree char *path = g_build_filename (folder, "build-1.stl", NULL);
  g_autoptr (GPtrArray) placed = kerf_bodies_place_build (get_bodies (), 1);
  g_autoptr (KerfMeshFile) file = NULL;
  KerfBox box = kerf_box_empty ();

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  kerf_user_press ("ctrl+e");
  kerf_user_click ("As placed on the bed");
  kerf_user_click ("A file for each build");
  kerf_user_find ("1 numbered file in a folder of your choice, in millimetres.");
  kerf_user_click ("Export…");
  kerf_user_choose_file (folder);
  file = kerf_mesh_file_read (path, NULL, NULL);
  g_assert_nonnull (file);
  for (guint i = 0; i < file->objects->len; i++)
    box = kerf_box_union (box, g_array_index (file->objects, KerfObject, i).mesh->box);
  kerf_assert_vec3_near (box.min, kerf_bodies_get_box (placed).min, 1e-3);
  kerf_assert_vec3_near (box.max, kerf_bodies_get_box (placed).max, 1e-3);
}

static void
save_and_quit (const char *project)
{
  kerf_user_press ("ctrl+s");
  kerf_user_choose_file (project);
  kerf_user_wait_until (g_file_test (project, G_FILE_TEST_EXISTS));
  kerf_user_press ("ctrl+q");
  g_assert_null (kerf_user_get_window ());
}

static void
reopen (const char *project, const GPtrArray *pieces, const KerfCut *cut)
{
  const KerfDocument *document;
  const KerfStepCut *step;

  kerf_user_open_window ();
  open_file (project);
  document = kerf_session_get_document (kerf_user_get_session ());
  g_assert_cmpuint (kerf_document_get_n_stages (document), ==, 4);
  step = (const KerfStepCut *) kerf_document_get_stage (document, 2)->step;
  g_assert_true (step->step.kind == &kerf_step_cut_kind);
  g_assert_cmpint (g_array_index (step->cuts, KerfCut, 0).joint.kind, ==, KERF_JOINT_TEETH);
  kerf_assert_vec3_near (g_array_index (step->cuts, KerfCut, 0).plane.point, cut->plane.point, 0);
  for (guint i = 0; i < N_PIECES; i++)
    g_assert_cmphex (kerf_test_hash_mesh (kerf_test_body (kerf_user_get_session (), i)->mesh), ==,
                     kerf_test_hash_mesh (((const KerfBody *) pieces->pdata[i])->mesh));
}

static GBytes *
read_file (const char *folder, const char *name)
{
  g_autoptr (GFile) file = g_file_new_build_filename (folder, name, NULL);
  g_autoptr (GError) error = NULL;
  GBytes *bytes = g_file_load_bytes (file, NULL, NULL, &error);

  g_assert_no_error (error);
  return bytes;
}

static void
assert_replay_matches (const char *project, const char *exported)
{
  g_autofree char *replayed = kerf_test_path ("replayed");
  g_autoptr (GDir) folder = g_dir_open (exported, 0, NULL);
  guint n_meshes = 0;

  kerf_user_run ((const char *[]){ g_test_get_filename (G_TEST_BUILT, "..", "src", "kerf-cli", NULL), "run",
                                   project, "--placed", "-o", replayed, NULL });
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autoptr (GBytes) from_window = read_file (exported, name);
      g_autoptr (GBytes) from_command = read_file (replayed, name);

      g_assert_true (g_bytes_equal (from_window, from_command));
      n_meshes += g_str_has_suffix (name, ".stl");
    }
  g_assert_cmpuint (n_meshes, ==, N_PIECES);
}

static void
test_journey (void)
{
  g_autofree char *project = kerf_test_path ("beam.kerf");
  g_autofree char *exported = kerf_test_path ("exported");
  g_autoptr (GPtrArray) pieces = NULL;
  KerfCut cut;

  kerf_user_start ();
  open_beam ();
  try_scaling_by_keys ();
  hollow ();
  cut = split ();
  orient ();
  slice ();
  export_pieces (exported);
  export_build ();
  pieces = g_ptr_array_ref (get_bodies ());
  save_and_quit (project);
  reopen (project, pieces, &cut);
  assert_replay_matches (project, exported);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/journey/open-to-reopen", test_journey);
  return g_test_run ();
}
