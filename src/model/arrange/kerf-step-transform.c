#include "arrange/kerf-step-transform.h"

#include "document/kerf-grouping.h"

/* Millimetres. Beyond these, float32 files and the tools' tolerances lose their meaning. */
#define MIN_SIZE 1e-4
#define MAX_COORDINATE 1e7

/* A part is scaled to this much under the build volume, so that rounding cannot push it through a wall. */
#define FIT_MARGIN 1e-6

// clang-format off
static const KerfChoice actions[] = {
  { "move", N_("Move") }, { "rotate", N_("Rotate") }, { "scale", N_("Scale") }, { "resize", N_("Scale to a size") },
  { "fit", N_("Scale to fit the machine") }, { "mirror", N_("Mirror") }, { "lay-flat", N_("Lay a face on the bed") },
  { "centre", N_("Centre on the bed") }, { 0 },
};
// clang-format on

static const KerfParam params[] = {
  KERF_CHOICE (KerfStepTransform, action, actions, NULL, NULL),
  KERF_VECTOR (KerfStepTransform, vector, NULL, NULL),
  { 0 },
};

static KerfVec3
foot_of (KerfBox box)
{
  return kerf_vec3 (kerf_box_centre (box).x, kerf_box_centre (box).y, box.min.z);
}

static KerfTransform
rotation (KerfVec3 degrees)
{
  KerfTransform turn = kerf_transform_identity ();

  for (int axis = 0; axis < 3; axis++)
    turn = kerf_transform_then (
        turn, kerf_transform_rotation (kerf_vec3_axis (axis), kerf_radians (fmod (degrees.at[axis], 360))));
  return turn;
}

static KerfTransform
mirroring (KerfVec3 normal)
{
  KerfTransform mirror = kerf_transform_identity ();

  for (int i = 0; i < 3; i++)
    mirror.rows[i] = kerf_vec3_step (mirror.rows[i], normal, -2 * normal.at[i]);
  return mirror;
}

static KerfVec3
resizing_factors (KerfVec3 size, KerfVec3 wanted)
{
  int leading = wanted.x != 0 ? 0 : wanted.y != 0 ? 1 : 2;
  KerfVec3 factors;

  for (int axis = 0; axis < 3; axis++)
    {
      int given = wanted.at[axis] != 0 ? axis : leading;

      factors.at[axis] = wanted.at[given] / size.at[given];
    }
  return factors;
}

static KerfVec3
fitting_factors (KerfVec3 size, KerfVec3 build_volume)
{
  double factor = (1 - FIT_MARGIN)
                  * MIN (build_volume.x / size.x, MIN (build_volume.y / size.y, build_volume.z / size.z));

  return kerf_vec3 (factor, factor, factor);
}

static KerfTransform
onto_bed (KerfBox box, KerfVec3 build_volume)
{
  return kerf_transform_translation (
      kerf_vec3_sub (kerf_vec3 (build_volume.x / 2, build_volume.y / 2, 0), foot_of (box)));
}

static KerfTransform
laying_flat (const GPtrArray *bodies, KerfBox box, KerfVec3 normal)
{
  KerfTransform turn =
      kerf_transform_about (kerf_transform_alignment (normal, kerf_vec3 (0, 0, -1)), kerf_box_centre (box));

  turn.shift.z -= kerf_bodies_box_after (bodies, turn).min.z;
  return turn;
}

static gboolean
find_scaling (const KerfStepTransform *self, KerfBox box, KerfTransform *out_transform, GError **error)
{
  KerfVec3 factors = self->vector;

  if (self->action == KERF_TRANSFORM_RESIZE)
    factors = resizing_factors (kerf_box_size (box), self->vector);
  else if (self->action == KERF_TRANSFORM_FIT)
    factors = fitting_factors (kerf_box_size (box), self->vector);
  if (!(kerf_vec3_is_finite (factors) && factors.x > 0 && factors.y > 0 && factors.z > 0))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("Scaling needs sizes and factors above zero."));

  *out_transform = kerf_transform_about (kerf_transform_scaling (factors), foot_of (box));
  if (self->action == KERF_TRANSFORM_FIT)
    *out_transform = kerf_transform_then (*out_transform, onto_bed (box, self->vector));
  return TRUE;
}

static gboolean
find_transform (const KerfStepTransform *self, const GPtrArray *bodies, KerfTransform *out_transform,
                GError **error)
{
  KerfBox box = kerf_bodies_get_box (bodies);
  KerfVec3 normal = kerf_vec3_normalize (self->vector);

  if ((self->action == KERF_TRANSFORM_MIRROR || self->action == KERF_TRANSFORM_LAY_FLAT)
      && kerf_vec3_length (normal) < 0.5)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The direction must not be zero."));

  switch (self->action)
    {
    case KERF_TRANSFORM_MOVE:
      *out_transform = kerf_transform_translation (self->vector);
      return TRUE;
    case KERF_TRANSFORM_ROTATE:
      *out_transform = kerf_transform_about (rotation (self->vector), kerf_box_centre (box));
      return TRUE;
    case KERF_TRANSFORM_MIRROR:
      *out_transform = kerf_transform_about (mirroring (normal), kerf_box_centre (box));
      return TRUE;
    case KERF_TRANSFORM_LAY_FLAT:
      *out_transform = laying_flat (bodies, box, normal);
      return TRUE;
    case KERF_TRANSFORM_CENTRE:
      *out_transform = onto_bed (box, self->vector);
      return TRUE;
    default:
      return find_scaling (self, box, out_transform, error);
    }
}

static gboolean
check_limits (KerfBox box, GError **error)
{
  if (!kerf_box_contains (kerf_box_grow ((KerfBox){ 0 }, MAX_COORDINATE), box))
    return kerf_fail (error, KERF_ERROR_LIMIT, _ ("The part would reach more than %.0f mm from the origin."),
                      MAX_COORDINATE);
  if (!(kerf_box_diagonal (box) >= MIN_SIZE))
    return kerf_fail (error, KERF_ERROR_LIMIT, _ ("The part would be smaller than %g mm."), MIN_SIZE);
  return TRUE;
}

GPtrArray *
kerf_step_transform_dup_moved (const KerfStepTransform *self, const GPtrArray *bodies, GError **error)
{
  g_autoptr (GPtrArray) targets = kerf_step_dup_targets (&self->step, bodies, error);

  if (targets == NULL || self->without_groups)
    return g_steal_pointer (&targets);
  return kerf_bodies_complete_groups (bodies, targets);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepTransform *self = (const KerfStepTransform *) step;
  g_autoptr (GPtrArray) bodies = kerf_step_transform_dup_moved (self, stage->bodies, error);
  KerfTransform transform;

  if (bodies == NULL || !find_transform (self, bodies, &transform, error)
      || !check_limits (kerf_transform_box (&transform, kerf_bodies_get_box (bodies)), error))
    return FALSE;

  for (guint i = 0; i < bodies->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfBody *moved = kerf_body_transform (body, transform);

      moved->explode = kerf_transform_direction (&transform, body->explode);
      kerf_stage_replace (stage, moved);
      kerf_job_report (job, (i + 1.0) / bodies->len);
    }
  kerf_stage_detach (stage, bodies);
  return TRUE;
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfStepTransform *self = step;

  if (kerf_record_is_reading (record))
    self->without_groups = TRUE;
  kerf_record_flag (record, "without_groups", &self->without_groups);
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (_ (actions[((const KerfStepTransform *) step)->action].title));
}

const KerfStepKind kerf_step_transform_kind = {
  .name = "transform",
  .size = sizeof (KerfStepTransform),
  .params = params,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
};

KerfStep *
kerf_step_transform_new (KerfTransformAction action, KerfVec3 vector)
{
  KerfStepTransform *self = kerf_step_new (&kerf_step_transform_kind);

  self->action = action;
  self->vector = vector;
  return &self->step;
}
