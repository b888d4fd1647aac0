#include "solid/kerf-step-shape.h"

#include "offset/offset.h"

/* Millimetres. */
#define MIN_SIZE 0.01
#define MAX_SIZE 1e4
#define LONE_SIZE 20 /* where there is no part to go by */
#define OVERSHOOT 1  /* of each end beyond the part, so that a hole goes right through */

// clang-format off
static const KerfChoice SHAPES[] = {
  [KERF_SHAPE_CYLINDER] = { "cylinder", N_("Cylinder") },
  [KERF_SHAPE_BOX] = { "box", N_("Box") },
  [KERF_SHAPE_SPHERE] = { "sphere", N_("Sphere") },
  [KERF_SHAPE_CONE] = { "cone", N_("Cone") },
  { 0 },
};

static const KerfChoice ANCHORS[] = {
  [KERF_ANCHOR_MIDDLE] = { "middle", N_("Middle") },
  [KERF_ANCHOR_TOP] = { "top", N_("Top (hole)") },
  [KERF_ANCHOR_BASE] = { "base", N_("Base (boss)") },
  { 0 },
};

#define SIZE(field, title, help, least) KERF_PARAM_AS (#field, KerfShapeOptions, shape.field, DOUBLE, LENGTH, title, help, .min = (least), .max = MAX_SIZE)
#define COORDINATE(axis, title, help) KERF_PARAM_AS (#axis, KerfShapeOptions, position.axis, DOUBLE, LENGTH, title, help, .min = -1e6, .max = 1e6)

static const KerfParam PARAMS[] = {
  KERF_PARAM_AS ("shape", KerfShapeOptions, shape.kind, CHOICE, NUMBER, N_("Shape"), N_("The kind of solid"), .choices = SHAPES, .choice_size = sizeof *SHAPES),
  SIZE (width, N_("Width"), N_("A box’s side along X, before it is turned"), MIN_SIZE),
  SIZE (depth, N_("Depth"), N_("A box’s side along Y, before it is turned"), MIN_SIZE),
  SIZE (diameter, N_("Diameter"), N_("Across the flats, so that a hole is never too small; of a cone, at its base"), 0),
  SIZE (top_diameter, N_("Top diameter"), N_("Of a cone; 0 for a point"), 0),
  SIZE (height, N_("Height"), N_("The length along the axis"), MIN_SIZE),
  KERF_CHOICE (KerfShapeOptions, anchor, ANCHORS, N_("Anchor"), N_("The point of the axis that lies at X, Y and Z")),
  COORDINATE (x, N_("X"), N_("The anchor’s X")),
  COORDINATE (y, N_("Y"), N_("The anchor’s Y")),
  COORDINATE (z, N_("Z"), N_("The anchor’s Z")),
  KERF_NUMBER (KerfShapeOptions, tilt, ANGLE, N_("Tilt"), N_("How far the axis leans from Z towards X"), .min = -180, .max = 180, .step = 15),
  KERF_NUMBER (KerfShapeOptions, turn, ANGLE, N_("Turn"), N_("About Z, after tilting"), .min = -360, .max = 360, .step = 15),
  { 0 },
};

static const KerfParam RESULTS[] = {
  KERF_NUMBER (KerfMeasures, volume, VOLUME, N_("Volume")),
  { 0 },
};
// clang-format on

static KerfTransform
get_rotation (const KerfShapeOptions *options)
{
  return kerf_transform_then (kerf_transform_rotation (kerf_vec3_axis (1), kerf_radians (options->tilt)),
                              kerf_transform_rotation (kerf_vec3_axis (2), kerf_radians (options->turn)));
}

void
kerf_shape_options_aim (KerfShapeOptions *options, KerfVec3 direction)
{
  double level = hypot (direction.x, direction.y);

  options->tilt = kerf_degrees (atan2 (level, direction.z));
  options->turn = level > 0 ? kerf_degrees (atan2 (direction.y + 0.0, direction.x)) : 0;
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfShapeOptions *options = kerf_step_get_options (step);
  const KerfShape *shape = &options->shape;

  if (shape->kind != KERF_SHAPE_BOX
      && MAX (shape->diameter, shape->kind == KERF_SHAPE_CONE ? shape->top_diameter : 0) < MIN_SIZE)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The diameter must be at least %g mm."), MIN_SIZE);

  g_autoptr (KerfMesh) upright = kerf_shape_build (shape);
  double anchor = options->anchor == KERF_ANCHOR_TOP    ? upright->box.max.z
                  : options->anchor == KERF_ANCHOR_BASE ? upright->box.min.z
                                                        : 0;
  KerfTransform pose =
      kerf_transform_then (kerf_transform_translation (kerf_vec3 (0, 0, -anchor)), get_rotation (options));
  g_autoptr (KerfMesh) mesh = kerf_mesh_transform (
      upright, kerf_transform_then (pose, kerf_transform_translation (options->position)));
  /* Not translated: a project must export the same files in every language. */
  KerfBody *body = kerf_body_new (SHAPES[shape->kind].name, mesh);

  kerf_stage_take_report (stage, g_memdup2 (&body->measures, sizeof body->measures), g_free);
  kerf_stage_add (stage, body, 0);
  return TRUE;
}

static char *
describe (const KerfStep *step)
{
  static const char *const titles[] = { [KERF_SHAPE_CYLINDER] = N_ ("Add a cylinder"),
                                        [KERF_SHAPE_BOX] = N_ ("Add a box"),
                                        [KERF_SHAPE_SPHERE] = N_ ("Add a sphere"),
                                        [KERF_SHAPE_CONE] = N_ ("Add a cone") };

  return g_strdup (_ (titles[((const KerfStepShape *) step)->options.shape.kind]));
}

static void
fill_size (double *size, double value)
{
  if (*size == 0)
    *size = CLAMP (value, MIN_SIZE, MAX_SIZE);
}

/* A shape starts in the middle of the parts, long enough to pierce them. A boss is as tall as it is wide. */
static void
fill_defaults (void *values, const GPtrArray *bodies)
{
  KerfShapeOptions *options = values;
  KerfShape *shape = &options->shape;
  double width = LONE_SIZE, height = LONE_SIZE;

  if (bodies->len > 0)
    {
      KerfBox box = kerf_bodies_get_box (bodies);
      KerfVec3 size = kerf_box_size (box);
      KerfTransform rotation = get_rotation (options);
      KerfVec3 axis = kerf_transform_direction (&rotation, kerf_vec3_axis (2));
      double across = fabs (axis.x) * size.x + fabs (axis.y) * size.y + fabs (axis.z) * size.z;

      width = kerf_round_length (MAX (MIN (size.x, size.y) / 4, MIN_SIZE));
      height = options->anchor == KERF_ANCHOR_BASE ? width : ceil (across) + 2 * OVERSHOOT;
      for (int i = 0; i < 3; i++)
        if (options->position.at[i] == 0)
          options->position.at[i] =
              i == 2 && options->anchor != KERF_ANCHOR_MIDDLE ? box.max.z : kerf_box_centre (box).at[i];
    }
  fill_size (&shape->width, width);
  fill_size (&shape->depth, width);
  fill_size (&shape->diameter, width);
  fill_size (&shape->height, height);
}

static KerfParamSet
find_unused (const void *values)
{
  KerfShapeKind kind = ((const KerfShapeOptions *) values)->shape.kind;
  KerfParamSet sides = kerf_params_select (PARAMS, "width") | kerf_params_select (PARAMS, "depth");

  return (kind == KERF_SHAPE_BOX ? kerf_params_select (PARAMS, "diameter") : sides)
         | (kind != KERF_SHAPE_CONE ? kerf_params_select (PARAMS, "top_diameter") : 0)
         | (kind == KERF_SHAPE_SPHERE ? kerf_params_select (PARAMS, "height") : 0);
}

const KerfStepKind kerf_step_shape_kind = {
  .name = "shape",
  .format = 2,
  .size = sizeof (KerfStepShape),
  .params = PARAMS,
  .options = offsetof (KerfStepShape, options),
  .describe = describe,
  .apply = apply,
  .summary = N_ ("Write a box, cylinder, sphere or cone"),
  .usage = "--shape SHAPE -o OUT",
  .fill_defaults = fill_defaults,
  .find_unused = find_unused,
  .results = RESULTS,
};
