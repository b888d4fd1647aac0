#include "kerf-test-model.h"
#include "offset/kerf-step-hollow.h"
#include "offset/kerf-step-offset.h"

#include <string.h>

static KerfDocument *
two_cubes (void)
{
  KerfDocument *document = kerf_test_document ("big", kerf_test_box (0, 0, 0, 20, 20, 20));
  g_autoptr (KerfMesh) small = kerf_test_box (30, 0, 0, 40, 10, 10);

  kerf_test_append (&document, kerf_step_import_new ("small", small));
  return document;
}

static const KerfHollow *
hollow_of (const KerfDocument *document, guint index)
{
  return ((const KerfHollowReport *) kerf_document_get_last_stage (document)->report)->hollows->pdata[index];
}

static void
test_offset (void)
{
  g_autoptr (KerfDocument) document = two_cubes ();
  KerfStepOffset *step = kerf_step_new (&kerf_step_offset_kind);
  KerfBodyId id = kerf_test_body (document, 1)->id;

  step->options.distance = -1;
  kerf_test_append (&document, kerf_step_copy (&step->step));
  g_assert_cmpuint (kerf_test_body (document, 1)->id, ==, id);
  kerf_assert_near (((const KerfOffsetReport *) kerf_document_get_last_stage (document)->report)->volume,
                    18 * 18 * 18 + 8 * 8 * 8, 1e-4);

  g_autoptr (GError) error = NULL;

  step->options.distance = -5;
  g_assert_null (kerf_document_append (document, &step->step, NULL, &error));
  g_assert_nonnull (strstr (error->message, "small"));
  kerf_step_unref (step);
}

static void
test_hollow (void)
{
  g_autoptr (KerfDocument) document = two_cubes ();
  g_autoptr (KerfDocument) base = kerf_document_ref (document);
  KerfStepHollow *step = kerf_step_new (&kerf_step_hollow_kind);

  step->options = (KerfHollowOptions){ .wall = 2, .drain_diameter = 3 };
  g_array_append_vals (step->drains, &(KerfDrain){ kerf_vec3 (35, 5, 10), 2 }, 1);
  kerf_test_append (&document, kerf_step_copy (&step->step));

  const KerfHollowReport *report = kerf_document_get_last_stage (document)->report;
  g_autofree char *warning = kerf_step_hollow_kind.dup_warning (kerf_document_get_last_stage (document));

  g_assert_cmpuint (report->n_cavities, ==, 2);
  g_assert_true (g_str_has_prefix (warning, "1 cavity has no drain"));
  kerf_assert_near (kerf_test_body (document, 0)->measures.volume, 8000 - 4096, 1e-4);
  kerf_assert_near (kerf_test_body (document, 1)->measures.volume, 1000 - 216 - 2 * G_PI, 0.01);

  step->options.auto_drain = TRUE;
  step->options.drain_diameter = 2;
  kerf_step_hollow_reuse (step, report);
  kerf_test_append (&base, step);
  g_assert_true (hollow_of (base, 0)->cavities == hollow_of (document, 0)->cavities);
  g_assert_null (kerf_step_hollow_kind.dup_warning (kerf_document_get_last_stage (base)));
}

static void
test_defaults (void)
{
  g_autoptr (KerfDocument) document = two_cubes ();
  g_autoptr (KerfStep) step = kerf_step_new (&kerf_step_hollow_kind);
  KerfHollowOptions *options = kerf_step_get_options (step);
  KerfParamSet chosen =
      kerf_params_select (kerf_hollow_params, "wall") | kerf_params_select (kerf_hollow_params, "auto_drain");

  *options = (KerfHollowOptions){ .wall = 1, .tolerance = 7, .drain_diameter = 7 };

  g_autoptr (KerfStep) fitted = kerf_step_update_defaults (step, chosen, kerf_document_get_bodies (document));

  g_assert_true (kerf_params_equal (kerf_hollow_params, options,
                                    &(KerfHollowOptions){ .wall = 1, .drain_diameter = 2 }));
  kerf_assert_near (((const KerfStepHollow *) fitted)->options.tolerance, 0.05, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/offset-steps/offset", test_offset);
  g_test_add_func ("/offset-steps/hollow", test_hollow);
  g_test_add_func ("/offset-steps/defaults", test_defaults);
  return g_test_run ();
}
