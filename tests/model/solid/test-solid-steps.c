#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-transform.h"
#include "cut/kerf-step-cut.h"
#include "kerf-test-model.h"
#include "project/kerf-project.h"
#include "query/bvh.h"
#include "solid/kerf-step-combine.h"
#include "solid/kerf-step-separate.h"
#include "solid/kerf-step-shape.h"

#include <string.h>

static KerfStep *
new_box (double x0, double y0, double z0, double x1, double y1, double z1)
{
  KerfStepShape *step = kerf_step_new (&kerf_step_shape_kind);

  step->options = (KerfShapeOptions){
    .shape = { .kind = KERF_SHAPE_BOX, .width = x1 - x0, .depth = y1 - y0, .height = z1 - z0 },
    .position = kerf_vec3 ((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2),
  };
  return &step->step;
}

/* A cube of 20 mm, and the box that @tool adds. */
static KerfDocument *
cube_and (KerfStep *tool)
{
  KerfDocument *document = kerf_test_document ("cube", kerf_test_box (0, 0, 0, 20, 20, 20));

  kerf_test_append (&document, tool);
  return document;
}

/* Each body is an operand, from the one at @kept on. */
static KerfStep *
new_combine (const KerfDocument *document, guint kept, KerfCombineOptions options)
{
  KerfStepCombine *step = kerf_step_new (&kerf_step_combine_kind);
  const GPtrArray *bodies = kerf_document_get_bodies (document);

  step->options = options;
  for (guint i = 0; i < bodies->len; i++)
    {
      g_autoptr (GPtrArray) operand = g_ptr_array_new ();

      g_ptr_array_add (operand, bodies->pdata[(kept + i) % bodies->len]);
      kerf_step_combine_add_operand (&step->step, operand);
    }
  return &step->step;
}

static void
combine (KerfDocument **document, KerfOperation operation)
{
  kerf_test_append (document, new_combine (*document, 0, (KerfCombineOptions){ .operation = operation }));
}

/* With NULL @words there must be no warning. */
static void
assert_result (const KerfDocument *document, guint n_bodies, double volume, const char *words)
{
  const KerfStage *stage = kerf_document_get_last_stage (document);
  g_autofree char *warning = stage->step->kind->dup_warning (stage);

  g_assert_cmpuint (stage->bodies->len, ==, n_bodies);
  kerf_assert_solid (kerf_test_body (document, 0)->mesh);
  kerf_assert_near (kerf_test_body (document, 0)->measures.volume, volume, 1e-2);
  if (words == NULL)
    g_assert_cmpstr (warning, ==, NULL);
  else
    g_assert_true (warning != NULL && strstr (warning, words) != NULL);
}

/* Takes @step. */
static void
assert_refused (const KerfDocument *document, KerfStep *step, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_document_append (document, step, NULL, &error));
  g_assert_nonnull (strstr (error->message, words));
  kerf_step_unref (step);
}

static void
test_operations (void)
{
  static const double volumes[] = { 8000 + 500 - 125, 8000 - 125, 125 };

  for (KerfOperation operation = 0; operation < G_N_ELEMENTS (volumes); operation++)
    {
      g_autoptr (KerfDocument) document = cube_and (new_box (15, 15, 15, 20, 25, 25));
      KerfBodyId id = kerf_test_body (document, 0)->id;

      combine (&document, operation);
      assert_result (document, 1, volumes[operation], NULL);
      g_assert_cmpuint (kerf_test_body (document, 0)->id, ==, id);
      g_assert_cmpstr (kerf_test_body (document, 0)->name, ==, "cube");
    }
}

static void
test_clearance_and_kept_tool (void)
{
  g_autoptr (KerfDocument) document = cube_and (new_box (8, 8, -5, 12, 12, 25));
  KerfCombineOptions options = { .operation = KERF_OPERATION_SUBTRACT, .clearance = 0.3, .keep_tools = TRUE };
  KerfHit hit;

  kerf_test_append (&document, new_combine (document, 0, options));
  g_assert_true (kerf_bvh_nearest (kerf_mesh_get_bvh (kerf_test_body (document, 0)->mesh, NULL),
                                   kerf_vec3 (10, 10, 10), INFINITY, &hit));
  kerf_assert_near (hit.distance, 2.3, 0.02);
  kerf_assert_near (kerf_test_body (document, 1)->measures.volume, 4 * 4 * 30, 1e-9);
}

static void
test_warnings (void)
{
  static const struct
  {
    double box[6];
    KerfOperation operation;
    double volume;
    const char *words;
  } cases[] = {
    { { 20, 0, 0, 30, 10, 10 }, KERF_OPERATION_UNION, 9000, NULL },
    { { 20.25, 0, 0, 30.25, 10, 10 }, KERF_OPERATION_UNION, 9000, "do not all touch" },
    { { 20, 0, 0, 30, 10, 10 }, KERF_OPERATION_SUBTRACT, 8000, "Nothing is removed" },
    { { 40, 0, 0, 50, 10, 10 }, KERF_OPERATION_SUBTRACT, 8000, "Nothing is removed" },
    { { 19.9, 5, 5, 30, 5.1, 5.1 }, KERF_OPERATION_SUBTRACT, 8000, NULL },
    { { 9, -1, -1, 11, 21, 21 }, KERF_OPERATION_SUBTRACT, 7200, "2 loose pieces" },
    { { 5, 5, 5, 15, 15, 15 }, KERF_OPERATION_SUBTRACT, 7000, "sealed cavity" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const double *at = cases[i].box;
      g_autoptr (KerfDocument) document = cube_and (new_box (at[0], at[1], at[2], at[3], at[4], at[5]));

      combine (&document, cases[i].operation);
      assert_result (document, 1, cases[i].volume, cases[i].words);
    }
}

static void
test_refusals (void)
{
  g_autoptr (KerfDocument) inside = cube_and (new_box (5, 5, 5, 15, 15, 15));
  g_autoptr (KerfDocument) apart = cube_and (new_box (30, 0, 0, 40, 10, 10));
  g_autoptr (KerfDocument) alone = kerf_document_truncate (apart, 1);
  const KerfVec3 corners[] = { kerf_vec3 (0, 0, 0), kerf_vec3 (9, 0, 0), kerf_vec3 (0, 9, 0) };
  g_autoptr (KerfMesh) sheet =
      kerf_mesh_new_take (g_memdup2 (corners, sizeof corners), 3,
                          g_memdup2 ((guint32[]){ 0, 1, 2 }, 3 * sizeof (guint32)), 1, NULL);
  g_autoptr (KerfDocument) open = cube_and (&kerf_step_import_new ("sheet", sheet)->step);

  assert_refused (inside,
                  new_combine (inside, 1, (KerfCombineOptions){ .operation = KERF_OPERATION_SUBTRACT }),
                  "Nothing would be left");
  assert_refused (apart,
                  new_combine (apart, 0, (KerfCombineOptions){ .operation = KERF_OPERATION_INTERSECT }),
                  "share no material");
  assert_refused (alone, new_combine (alone, 0, (KerfCombineOptions){ 0 }), "at least one more");
  assert_refused (open, new_combine (open, 0, (KerfCombineOptions){ 0 }), "“sheet” is an open surface");
}

static void
test_nozzles (void)
{
  g_autoptr (KerfDocument) document = cube_and (new_box (20, 0, 0, 40, 20, 20));
  KerfStep *assign = kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, 1);
  KerfStepCombine *drill = kerf_step_new (&kerf_step_combine_kind);
  g_autoptr (GPtrArray) tools = g_ptr_array_new ();

  g_array_append_val (assign->targets, kerf_test_body (document, 1)->id);
  kerf_test_append (&document, assign);
  drill->options.operation = KERF_OPERATION_SUBTRACT;
  kerf_step_combine_add_operand (&drill->step, kerf_document_get_bodies (document));
  kerf_test_append (&document, new_box (-5, 5, 5, 45, 15, 15));
  g_ptr_array_add (tools, kerf_document_get_bodies (document)->pdata[2]);
  kerf_step_combine_add_operand (&drill->step, tools);
  kerf_test_append (&document, drill);
  assert_result (document, 2, 6000, NULL);
  kerf_assert_near (kerf_test_body (document, 1)->measures.volume, 6000, 1e-2);
  g_assert_cmpuint (kerf_test_body (document, 1)->nozzle, ==, 1);

  combine (&document, KERF_OPERATION_UNION);
  assert_result (document, 1, 12000, "different nozzles");
}

static void
test_rejoin (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("ring", kerf_shape_torus (20, 6, 32));
  double volume = kerf_test_body (document, 0)->measures.volume;
  KerfStepCut *cut = kerf_step_new (&kerf_step_cut_kind);
  KerfCut flat = { .plane = { kerf_vec3 (1, 2, 0), kerf_vec3 (3, 1, 2) } };

  g_array_append_val (cut->cuts, flat);
  kerf_test_append (&document, cut);
  g_assert_cmpuint (kerf_document_get_bodies (document)->len, ==, 2);
  combine (&document, KERF_OPERATION_UNION);
  assert_result (document, 1, volume, NULL);
}

static void
test_replay_and_save (void)
{
  g_autoptr (KerfDocument) document = cube_and (new_box (5, 5, -5, 15, 15, 25));
  g_autoptr (KerfStep) narrower = new_box (5, 5, -5, 10, 10, 25);
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (GError) error = NULL;
  KerfMachine machine = kerf_machine_preset (0);

  combine (&document, KERF_OPERATION_SUBTRACT);

  g_autoptr (KerfDocument) edited = kerf_document_replace (document, 1, narrower, NULL, NULL);
  g_autoptr (KerfProject) project = kerf_project_new (edited, NULL, &machine);
  g_autoptr (JsonObject) index = kerf_project_to_index (project, meshes);
  g_autoptr (KerfProject) reopened = kerf_project_from_index (index, meshes, NULL, NULL);
  g_autoptr (KerfDocument) plain = kerf_document_truncate (document, 1);
  g_autoptr (KerfProject) plain_project = kerf_project_new (plain, NULL, &machine);
  g_autoptr (JsonObject) plain_index = kerf_project_to_index (plain_project, meshes);

  g_assert_cmpint (json_object_get_int_member (index, "version"), ==, 2);
  g_assert_cmpint (json_object_get_int_member (plain_index, "version"), ==, 1);
  assert_result (edited, 1, 7500, NULL);
  g_assert_cmpuint (kerf_test_hash_mesh (kerf_test_body (reopened->document, 0)->mesh), ==,
                    kerf_test_hash_mesh (kerf_test_body (edited, 0)->mesh));

  /* Neither the tool nor the kept part may go unnoticed. */
  for (guint i = 0; i < 2; i++)
    {
      g_assert_null (kerf_document_replace (document, i, NULL, NULL, &error));
      g_assert_nonnull (strstr (error->message, "(Subtract) no longer works"));
      g_clear_error (&error);
    }
}

static void
test_round_shapes (void)
{
  static const struct
  {
    KerfShape shape;
    double volume;
  } cases[] = {
    { { KERF_SHAPE_CYLINDER, .diameter = 3, .height = 8 }, G_PI * 2.25 * 8 },
    { { KERF_SHAPE_CYLINDER, .diameter = 400, .height = 8 }, G_PI * 40000 * 8 },
    { { KERF_SHAPE_SPHERE, .diameter = 30, .height = 30 }, G_PI * 4500 },
    { { KERF_SHAPE_CONE, .diameter = 10, .height = 12 }, G_PI * 100 },
    { { KERF_SHAPE_CONE, .top_diameter = 10, .height = 12 }, G_PI * 100 },
    { { KERF_SHAPE_CONE, .diameter = 10, .top_diameter = 4, .height = 3 }, G_PI * 39 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const KerfShape *shape = &cases[i].shape;
      g_autoptr (KerfMesh) mesh = kerf_shape_build (shape);
      KerfMeasures measures = kerf_mesh_measure (mesh);
      double width = MAX (shape->diameter, shape->top_diameter);

      kerf_assert_solid (mesh);
      kerf_assert_vec3_near (kerf_box_size (mesh->box), kerf_vec3 (width, width, shape->height), 1e-9);
      g_assert_cmpfloat (measures.volume, >, cases[i].volume);
      g_assert_cmpfloat (measures.volume, <, cases[i].volume + measures.area * KERF_SHAPE_TOLERANCE);
      for (guint32 v = 0; v < mesh->n_vertices; v++)
        {
          KerfVec3 point = mesh->vertices[v];

          point.z *= shape->kind == KERF_SHAPE_SPHERE;
          g_assert_cmpfloat (kerf_vec3_length (point), <=, width / 2 + KERF_SHAPE_TOLERANCE);
        }
    }
}

static void
test_shape_pose (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("bar", kerf_test_box (10, 10, 0, 50, 30, 6));
  KerfStepShape *step = kerf_step_new (&kerf_step_shape_kind);

  kerf_step_unref (kerf_step_update_defaults (&step->step, 0, kerf_document_get_bodies (document)));
  kerf_test_append (&document, kerf_step_copy (&step->step));
  kerf_assert_vec3_near (kerf_test_body (document, 1)->mesh->box.min, kerf_vec3 (27.5, 17.5, -1), 1e-9);
  kerf_assert_vec3_near (kerf_test_body (document, 1)->mesh->box.max, kerf_vec3 (32.5, 22.5, 7), 1e-9);

  step->options.anchor = KERF_ANCHOR_TOP;
  step->options.position = kerf_vec3 (30, 10, 3);
  kerf_shape_options_aim (&step->options, kerf_vec3 (0, -1, 0));
  kerf_test_append (&document, step);
  kerf_assert_vec3_near (kerf_test_body (document, 2)->mesh->box.min, kerf_vec3 (27.5, 10, 0.5), 1e-9);
  kerf_assert_vec3_near (kerf_test_body (document, 2)->mesh->box.max, kerf_vec3 (32.5, 18, 5.5), 1e-9);
}

static void
test_separate (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("column", kerf_shape_column (3));

  kerf_test_append (&document, kerf_step_new (&kerf_step_separate_kind));
  assert_result (document, 3, 26, NULL);
  kerf_assert_near (kerf_test_body (document, 2)->measures.volume, 26, 1e-9);
  g_assert_cmpstr (kerf_test_body (document, 2)->name, ==, "column-3");
  assert_refused (document, kerf_step_new (&kerf_step_separate_kind), "nothing to separate");
}

static void
test_separate_captive (void)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (10, 2, 16);
  KerfTransform linking = kerf_transform_then (kerf_transform_rotation (kerf_vec3_axis (0), G_PI / 2),
                                               kerf_transform_translation (kerf_vec3 (10, 0, 0)));
  g_autoptr (KerfMesh) link = kerf_mesh_transform (ring, linking);
  g_autoptr (KerfDocument) shells =
      kerf_test_document ("chain", kerf_test_join (kerf_mesh_ref (ring), kerf_mesh_ref (link)));
  g_autoptr (KerfDocument) bodies = kerf_test_document ("ring", kerf_mesh_ref (ring));

  kerf_test_append (&shells, kerf_step_new (&kerf_step_separate_kind));
  assert_result (shells, 2, kerf_test_volume (ring), "hold each other");

  kerf_test_append (&bodies, kerf_step_import_new ("link", link));
  g_assert_cmpuint (kerf_test_body (bodies, 0)->group, !=, KERF_NO_GROUP);
  kerf_test_append (&bodies, kerf_step_new (&kerf_step_separate_kind));
  assert_result (bodies, 2, kerf_test_volume (ring), "hold each other");
  g_assert_cmpuint (kerf_test_body (bodies, 0)->group, ==, KERF_NO_GROUP);
}

/* The last step gives the smaller of two shells to the other nozzle. */
static void
test_separate_replay (void)
{
  g_autoptr (KerfDocument) document = cube_and (new_box (30, 0, 0, 40, 20, 20));
  g_autoptr (KerfStep) longer = new_box (30, 0, 0, 42, 20, 20);
  KerfStep *assign = kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, 1);
  g_autoptr (GError) error = NULL;

  combine (&document, KERF_OPERATION_UNION);
  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_ROTATE, kerf_vec3 (0, 0, 0)));
  kerf_test_append (&document, kerf_step_new (&kerf_step_separate_kind));
  for (guint i = 0; i < 2; i++)
    if (kerf_test_body (document, i)->measures.volume < 5000)
      g_array_append_val (assign->targets, kerf_test_body (document, i)->id);
  kerf_test_append (&document, assign);

  g_autoptr (KerfStep) tilted = kerf_step_transform_new (KERF_TRANSFORM_ROTATE, kerf_vec3 (90, 0, 0));
  g_autoptr (KerfDocument) grown = kerf_document_replace (document, 1, longer, NULL, NULL);
  g_autoptr (KerfDocument) turned = kerf_document_replace (document, 3, tilted, NULL, NULL);

  for (guint i = 0; i < 2; i++)
    {
      g_assert_cmpuint (kerf_test_body (grown, i)->nozzle == 1, ==,
                        kerf_test_body (grown, i)->measures.volume < 5000);
      g_assert_cmpuint (kerf_test_body (turned, i)->nozzle == 1, ==,
                        kerf_test_body (turned, i)->measures.volume < 5000);
    }

  /* The cube comes to lie where the small block was. */
  g_autoptr (KerfStep) reversed = kerf_step_transform_new (KERF_TRANSFORM_ROTATE, kerf_vec3 (0, 0, 180));

  g_assert_null (kerf_document_replace (document, 3, reversed, NULL, &error));
  g_assert_nonnull (strstr (error->message, "none of the new pieces is clearly that one"));
  g_assert_null (kerf_document_replace (document, 4, NULL, NULL, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/combine/operations", test_operations);
  g_test_add_func ("/combine/clearance-and-kept-tool", test_clearance_and_kept_tool);
  g_test_add_func ("/combine/warnings", test_warnings);
  g_test_add_func ("/combine/refusals", test_refusals);
  g_test_add_func ("/combine/nozzles", test_nozzles);
  g_test_add_func ("/combine/rejoin", test_rejoin);
  g_test_add_func ("/combine/replay-and-save", test_replay_and_save);
  g_test_add_func ("/shape/round", test_round_shapes);
  g_test_add_func ("/shape/pose", test_shape_pose);
  g_test_add_func ("/separate/shells", test_separate);
  g_test_add_func ("/separate/captive", test_separate_captive);
  g_test_add_func ("/separate/replay", test_separate_replay);
  return g_test_run ();
}
