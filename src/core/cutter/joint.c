/* The kinds of joint. A new one is a row in kerf_joint_shapes and the functions that it names. */
#include "cutter/joint.h"

#include "base/number.h"

/* mm. Enough for filament and resin printers to go together, and little enough for glue to bridge. */
#define USUAL_CLEARANCE 0.15

/* A dovetail's flanks lean 1 in 4, or less where that would take over half of its neck. */
#define DOVETAIL_LEAN 0.25

/* The sine below which a direction counts as the plane's normal, and has no part within the plane. */
#define PARALLEL_SINE 1e-6

static void
add_riser (const KerfJoint *joint, guint step, double left, KerfJointCorners *corners)
{
  if (step == 0)
    return;
  kerf_array_push (corners, kerf_vec2 (left, (step - (joint->steps + 1) / 2.0) * joint->height));
  kerf_array_push (corners, kerf_vec2 (left, (step - (joint->steps - 1) / 2.0) * joint->height));
}

static double
count_treads (double length, double thickness, double clearance)
{
  return MIN (round (length / 8), 4);
}

static void
add_tooth (const KerfJoint *joint, guint step, double left, KerfJointCorners *corners)
{
  if (step == 0)
    kerf_array_push (corners, kerf_vec2 (left, -joint->height / 2));
  kerf_array_push (corners, kerf_vec2 (left + joint->width / 2, joint->height / 2));
  kerf_array_push (corners, kerf_vec2 (left + joint->width, -joint->height / 2));
}

static gboolean
tooth_survives (const KerfJoint *joint)
{
  return joint->clearance < joint->width / 2;
}

static double
count_teeth (double length, double thickness, double clearance)
{
  return MAX (round (length / MAX (CLAMP (thickness / 2, 6, 20), 8 * clearance)), 2);
}

static double
get_tail_flare (const KerfJoint *joint)
{
  return MIN (DOVETAIL_LEAN * joint->height / 2, joint->width / 8);
}

static void
add_tail (const KerfJoint *joint, guint step, double left, KerfJointCorners *corners)
{
  double flare = get_tail_flare (joint), width = joint->width, top = joint->height / 2;

  kerf_array_push (corners, kerf_vec2 (left + width / 4 + flare, -top));
  kerf_array_push (corners, kerf_vec2 (left + width / 4 - flare, top));
  kerf_array_push (corners, kerf_vec2 (left + 3 * width / 4 + flare, top));
  kerf_array_push (corners, kerf_vec2 (left + 3 * width / 4 - flare, -top));
}

static gboolean
tail_survives (const KerfJoint *joint)
{
  double flare = get_tail_flare (joint), lean = 2 * flare / joint->height;

  return joint->clearance < joint->height
         && joint->clearance * (hypot (1, lean) + lean) < joint->width / 2 - 2 * flare;
}

static double
count_tails (double length, double thickness, double clearance)
{
  return round (length / MAX (CLAMP (thickness, 16, 40), 16 * clearance));
}

// clang-format off
const KerfJointShape kerf_joint_shapes[] = {
  [KERF_JOINT_FLAT] = {
    .choice = { "flat", N_("Flat") }, .help = N_("A plain cut"),
    .steps_title = NC_("of a joint", "Steps"), .icon = "kerf-joint-flat-symbolic", .takes_dowels = TRUE,
  },
  [KERF_JOINT_STAIR] = {
    .choice = { "stair", N_("Stair") }, .help = N_("Steps that line the pieces up and add glue area"),
    .steps_title = NC_("of a joint", "Steps"), .icon = "kerf-joint-stair-symbolic", .takes_dowels = TRUE,
    .clearance = USUAL_CLEARANCE, .add_step = add_riser, .climbs = TRUE, .has_risers = TRUE,
    .count_steps = count_treads, .min_steps = 2, .height_per_width = 0.5,
  },
  [KERF_JOINT_TEETH] = {
    .choice = { "teeth", N_("Teeth") }, .help = N_("A zigzag, for the most glue area"),
    .steps_title = NC_("of a joint", "Teeth"), .icon = "kerf-joint-teeth-symbolic",
    .clearance = USUAL_CLEARANCE, .add_step = add_tooth, .survives_clearance = tooth_survives,
    .count_steps = count_teeth, .min_steps = 1, .height_per_width = 0.5,
  },
  [KERF_JOINT_DOVETAIL] = {
    .choice = { "dovetail", N_("Dovetail") }, .help = N_("Holds without glue, and slides together from the side"),
    .steps_title = NC_("of a joint", "Tails"), .icon = "kerf-joint-dovetail-symbolic",
    .clearance = USUAL_CLEARANCE, .add_step = add_tail, .survives_clearance = tail_survives, .has_risers = TRUE,
    .count_steps = count_tails, .min_steps = 1, .height_per_width = 0.35,
  },
  { { 0 } },
};

const KerfParam kerf_joint_params[] = {
  KERF_CHOICE (KerfJoint, kind, kerf_joint_shapes, N_("Joints"), N_("The kind of joint"),
               .flags = KERF_PARAM_NO_ROW, .option = "joint"),
  KERF_VECTOR (KerfJoint, along, N_("Direction"), N_("The direction in which the steps follow each other"),
               .flags = KERF_PARAM_AUTO),
  KERF_COUNT (KerfJoint, steps, N_("Number of steps"), N_("The number of treads, teeth or tails"),
              .flags = KERF_PARAM_AUTO, .min = 1, .max = KERF_MAX_JOINT_STEPS),
  KERF_LENGTH (KerfJoint, width, N_("Width"), N_("The width of a tread, or the pitch of teeth and tails"),
               .flags = KERF_PARAM_AUTO, .min = KERF_MIN_JOINT_SIZE, .max = KERF_MAX_JOINT_SIZE, .option = "step-width"),
  KERF_LENGTH (KerfJoint, height, N_("Height"), N_("The height of a riser, a tooth or a tail"), .step = 0.5,
               .flags = KERF_PARAM_AUTO, .min = KERF_MIN_JOINT_SIZE, .max = KERF_MAX_JOINT_SIZE, .option = "step-height"),
  KERF_LENGTH (KerfJoint, shift, N_("Shift"), N_("Moves the joint along its direction"),
               .flags = KERF_PARAM_NO_OPTION, .min = -1e6, .max = 1e6),
  KERF_LENGTH (KerfJoint, clearance, N_("Clearance"), N_("The gap between facing surfaces"),
               .max = KERF_MAX_JOINT_SIZE, .step = 0.05, .digits = 3),
  KERF_LENGTH (KerfJoint, max_reach, NULL, NULL, .max = INFINITY),
  { 0 },
};
// clang-format on

KerfJoint
kerf_joint_default (KerfJointKind kind)
{
  return (KerfJoint){ .kind = kind, .clearance = kerf_joint_shapes[kind].clearance };
}

const char *
kerf_joint_kind_get_title (KerfJointKind kind)
{
  return _ (kerf_joint_shapes[kind].choice.title);
}

gboolean
kerf_joint_check (const KerfJoint *joint, KerfPlane plane, GError **error)
{
  const KerfJointShape *shape = kerf_joint_get_shape (joint);
  double length = kerf_vec3_length (plane.normal), along = kerf_vec3_length (joint->along);

  if (!(length > 0 && isfinite (length) && isfinite (kerf_vec3_length (plane.point))))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A plane needs a point, and a normal that is not zero."));
  if (!kerf_params_check (kerf_joint_params, joint, error))
    return FALSE;
  if (!kerf_joint_is_flat (joint) && along != 0
      && !(kerf_vec3_length (kerf_vec3_cross (joint->along, plane.normal)) > PARALLEL_SINE * along * length))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The joint’s direction is square to the plane. Choose one that runs along it."));
  if (joint->width > 0 && joint->height > 0 && shape->survives_clearance != NULL
      && !shape->survives_clearance (joint))
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("A clearance of %s mm leaves nothing of a joint this small. Lower the clearance, or make the steps larger."),
        kerf_format_significant (joint->clearance, 6).text);
  return TRUE;
}

static KerfVec2
left_normal (KerfVec2 from, KerfVec2 to)
{
  double length = kerf_vec2_distance (from, to);

  return kerf_vec2 ((from.y - to.y) / length, (to.x - from.x) / length);
}

KerfVec2 *
kerf_joint_dup_profile (const KerfJoint *joint, int side, double from, double to, guint *out_n_points)
{
  KerfJointCorners corners = { 0 };
  double spare = joint->clearance + (kerf_joint_is_flat (joint) ? 0 : joint->width / 4);
  double start = joint->shift - joint->steps * joint->width / 2;

  for (guint k = 0; k < joint->steps && !kerf_joint_is_flat (joint); k++)
    kerf_joint_get_shape (joint)->add_step (joint, k, start + k * joint->width, &corners);

  guint last = corners.count + 1;
  KerfVec2 *points = kerf_new (KerfVec2, last + 1), before = { 0, 1 };

  points[0] = kerf_vec2 (from, 0);
  points[last] = kerf_vec2 (to, 0);
  for (guint i = 1; i < last; i++)
    {
      KerfVec2 corner = points[i] = corners.items[i - 1];

      points[0] = kerf_vec2 (MIN (points[0].x, corner.x - spare), points[1].y);
      points[last] = kerf_vec2 (MAX (points[last].x, corner.x + spare), corner.y);
    }
  g_free (corners.items);

  /* Each corner goes where its two moved faces meet, so every face moves by the same distance. */
  for (guint i = 0; i <= last; i++)
    {
      KerfVec2 after = i > 0 && i < last ? left_normal (points[i], points[i + 1]) : kerf_vec2 (0, 1);
      double amount = side * joint->clearance / 2 / (1 + kerf_vec2_dot (before, after));

      points[i] = kerf_vec2_add (points[i], kerf_vec2_scale (kerf_vec2_add (before, after), amount));
      before = after;
    }
  *out_n_points = last + 1;
  return points;
}

double
kerf_joint_get_reach (const KerfJoint *joint)
{
  if (kerf_joint_is_flat (joint))
    return 0;
  return joint->height / 2 * (kerf_joint_get_shape (joint)->climbs ? joint->steps - 1 : 1);
}
