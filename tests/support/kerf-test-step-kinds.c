/* A list of kinds that is linked in place of the program's own, with two that have neither a command nor a
 * panel written for them. "cube" adds a cube, and "replace" puts one in place of its targets. */
#include "document/kerf-stage.h"
#include "history/kerf-step-kinds.h"
#include "import/kerf-step-import.h"
#include "kerf-test.h"

typedef struct
{
  double side;
} Options;

typedef struct
{
  KerfStep step;
  Options options;
} Step;

typedef struct
{
  double face_area;
} Report;

// clang-format off
static const KerfParam PARAMS[] = {
  KERF_LENGTH (Options, side, "Side", "The cube’s edge", .min = 1, .max = 100),
  { 0 },
};

static const KerfParam RESULTS[] = {
  KERF_NUMBER (Report, face_area, AREA, "Face area"),
  { 0 },
};
// clang-format on

static void
fill_defaults (void *values, const GPtrArray *bodies)
{
  Options *options = values;

  if (options->side == 0)
    options->side = bodies->len > 0 ? kerf_box_size (kerf_bodies_get_box (bodies)).x : 5;
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  double side = ((const Step *) step)->options.side;
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, side, side, side);
  g_autoptr (GPtrArray) targets =
      step->kind->max_files > 0 ? kerf_stage_dup_targets (stage, error) : kerf_bodies_new ();

  if (targets == NULL)
    return FALSE;
  for (guint i = 0; i < targets->len; i++)
    kerf_stage_remove (stage, ((const KerfBody *) targets->pdata[i])->id);
  kerf_stage_add (stage, kerf_body_new ("cube", cube), 0);
  kerf_stage_take_report (stage, g_memdup2 (&(Report){ .face_area = side * side }, sizeof (Report)), g_free);
  return TRUE;
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (step->kind->title);
}

static char *
dup_warning (const KerfStage *stage)
{
  return ((const Step *) stage->step)->options.side < 2 ? g_strdup ("The cube is tiny.") : NULL;
}

// clang-format off
#define SHARED_MEMBERS \
  .size = sizeof (Step), .params = PARAMS, .options = offsetof (Step, options), .describe = describe, .apply = apply, \
  .usage = "-o OUT", .preview_title = "Working…", .fill_defaults = fill_defaults, .results = RESULTS, .dup_warning = dup_warning

const KerfStepKind *const kerf_step_kinds[] = {
  &kerf_step_import_kind,
  &(const KerfStepKind){ .name = "cube", .title = "Add Cube", .summary = "Write a cube", SHARED_MEMBERS },
  &(const KerfStepKind){ .name = "replace", .title = "Replace", .summary = "Replace parts", .min_files = 1, .max_files = 2, SHARED_MEMBERS },
  NULL,
};
// clang-format on
