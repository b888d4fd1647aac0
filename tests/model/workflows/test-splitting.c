#include "arrange/kerf-step-pack.h"
#include "import/kerf-example.h"
#include "kerf-test-model.h"
#include "pack/fit.h"
#include "query/bvh.h"
#include "query/shells.h"
#include "workflows/kerf-splitting.h"

static const KerfVec3 volume = { { 250, 210, 210 } };

/* Where surfaces cross, an edge passes through a face, and so does a line just outside that edge. */
static void
test_example (void)
{
  g_autoptr (KerfMesh) mesh = kerf_example_new_mesh ();
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (mesh, NULL);
  guint32 n_shells;

  kerf_assert_solid (mesh);
  g_free (kerf_mesh_label_shells (mesh, NULL, &n_shells));
  g_assert_cmpuint (n_shells, ==, 1);
  g_assert_cmpfloat (mesh->box.min.z, ==, 0);
  g_assert_cmpint (kerf_mesh_fit (mesh, volume, NULL, NULL, NULL), ==, KERF_FIT_NONE);

  /* 24 bolt holes and a chamber with four openings make a genus of 27. */
  g_assert_cmpint ((int) mesh->n_vertices - (int) mesh->n_triangles / 2, ==, 2 - 2 * 27);

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    {
      KerfVec3 from = mesh->vertices[mesh->corners[edge]],
               to = mesh->vertices[mesh->corners[kerf_edge_next (edge)]];
      KerfVec3 normal = kerf_mesh_normal (mesh, edge / 3),
               beside = kerf_mesh_normal (mesh, mesh->twins[edge] / 3);
      KerfVec3 start = kerf_vec3_step (kerf_vec3_lerp (from, to, 0.02), kerf_vec3_add (normal, beside), 1e-5);
      KerfHit hit;

      g_assert_cmpfloat (kerf_vec3_dot (normal, beside), >, -0.7);
      g_assert_false (kerf_bvh_raycast (bvh, start, kerf_vec3_normalize (kerf_vec3_sub (to, from)),
                                        0.96 * kerf_vec3_distance (from, to), &hit));
    }
}

/* Takes @mesh. */
static KerfDocument *
split_mesh (const char *name, KerfMesh *mesh)
{
  KerfDocument *document = kerf_test_document (name, mesh);
  g_autoptr (KerfStep) draft = kerf_step_new (&kerf_step_cut_kind);
  KerfSplitOptions options = kerf_split_options_default (volume);

  kerf_test_append (&document, kerf_split_bodies (kerf_document_get_bodies (document), (KerfStepCut *) draft,
                                                  &options, NULL, NULL));
  return document;
}

static void
test_one_step (void)
{
  g_autoptr (KerfDocument) document = split_mesh ("Housing", kerf_example_new_mesh ());
  const GPtrArray *bodies = kerf_document_get_bodies (document);

  g_assert_cmpuint (kerf_document_get_n_stages (document), ==, 2);
  g_assert_cmpuint (bodies->len, ==, 4);
  g_assert_cmpstr (kerf_document_get_cut_name (document, kerf_document_find_cut (document)), ==, "Housing");
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      g_assert_cmpuint (body->build, >, 0);
      g_assert_cmpfloat (kerf_vec3_length (body->explode), >, 10);
      g_assert_true (kerf_box_contains (kerf_box_grow ((KerfBox){ .max = volume }, 1e-6),
                                        kerf_mesh_box_after (body->mesh, body->placement)));
    }
}

static void
test_builds_are_numbered_without_gaps (void)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();
  g_autoptr (KerfMesh) block = kerf_test_box (0, 0, 0, 200, 200, 200);
  g_autoptr (GPtrArray) first = kerf_bodies_new ();
  KerfStep *again = kerf_step_new (&kerf_step_pack_kind);

  for (int i = 0; i < 3; i++)
    kerf_test_append (&document, kerf_step_import_new ("Block", block));
  kerf_test_append (&document, kerf_step_new (&kerf_step_pack_kind));
  g_ptr_array_add (first, kerf_body_ref (kerf_document_get_bodies (document)->pdata[0]));
  kerf_step_set_targets (again, first);
  kerf_test_append (&document, again);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpuint (kerf_test_body (document, i)->build, ==, i ? i : 3);
}

static void
test_guide (void)
{
  const char *name = "<b>Beam</b> & 100%s";
  g_autoptr (KerfDocument) document = split_mesh (name, kerf_test_box (0, 0, 0, 660, 150, 150));
  const KerfStage *cut = kerf_document_find_cut (document);
  g_autofree char *path = kerf_test_path ("guide.pdf"), *bytes = NULL, *text = NULL;
  g_autofree char *reader = g_find_program_in_path ("pdftotext");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  gsize size;

  g_cancellable_cancel (cancellable);
  g_assert_false (kerf_export_guide (cut, cut->bodies, name, volume, path, &job, NULL));
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));

  g_assert_true (kerf_export_guide (cut, cut->bodies, name, volume, path, NULL, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  g_assert_true (g_str_has_prefix (bytes, "%PDF-"));
  g_assert_cmpstr (bytes + size - 6, ==, "%%EOF\n");

  if (reader)
    {
      g_assert_true (g_spawn_sync (NULL, (char *[]){ reader, path, (char *) "-", NULL }, NULL, 0, NULL, NULL,
                                   &text, NULL, NULL, NULL));
      g_assert_nonnull (strstr (text, name));
      g_assert_nonnull (strstr (text, "660 × 150 × 150 mm · 3 pieces · 3 builds"));
      g_assert_nonnull (strstr (text, "Step 2"));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/splitting/example", test_example);
  g_test_add_func ("/splitting/one-step", test_one_step);
  g_test_add_func ("/splitting/builds-are-numbered-without-gaps", test_builds_are_numbered_without_gaps);
  g_test_add_func ("/splitting/guide", test_guide);
  return g_test_run ();
}
