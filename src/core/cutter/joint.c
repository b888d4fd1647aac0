#include "cutter/joint.h"

#include "base/number.h"

/* mm. Enough for filament and resin printers to go together, and little enough for glue to bridge. */
#define USUAL_CLEARANCE 0.15

/* A dovetail's flanks lean 1 in 4, or less where that would take over half of its neck. */
#define DOVETAIL_LEAN 0.25

typedef KERF_ARRAY (KerfVec2) Points;

const char *const kerf_joint_names[] = { "flat", "stair", "teeth", "dovetail", NULL };

KerfJoint
kerf_joint_default (KerfJointKind kind)
{
  return (KerfJoint){ .kind = kind, .clearance = kind == KERF_JOINT_FLAT ? 0 : USUAL_CLEARANCE };
}

const char *
kerf_joint_kind_get_title (KerfJointKind kind)
{
  static const char *const titles[] = { NC_ ("joint", "Flat"), NC_ ("joint", "Stair"), NC_ ("joint", "Teeth"),
                                        NC_ ("joint", "Dovetail") };

  return g_dpgettext2 (GETTEXT_PACKAGE, "joint", titles[kind]);
}

static double
dovetail_flare (const KerfJoint *joint)
{
  return MIN (DOVETAIL_LEAN * joint->height / 2, joint->width / 8);
}

static gboolean
clearance_leaves_joint (const KerfJoint *joint)
{
  if (joint->kind == KERF_JOINT_TEETH)
    return joint->clearance < joint->width / 2;
  if (joint->kind != KERF_JOINT_DOVETAIL)
    return TRUE;

  double flare = dovetail_flare (joint), lean = 2 * flare / joint->height;

  return joint->clearance < joint->height
         && joint->clearance * (hypot (1, lean) + lean) < joint->width / 2 - 2 * flare;
}

static gboolean
is_size (double size)
{
  return size == 0 || (size >= KERF_MIN_JOINT_SIZE && size <= KERF_MAX_JOINT_SIZE);
}

gboolean
kerf_joint_check (const KerfJoint *joint, KerfPlane plane, GError **error)
{
  double length = kerf_vec3_length (plane.normal), along = kerf_vec3_length (joint->along);

  if (!(length > 0 && isfinite (length) && isfinite (kerf_vec3_length (plane.point))))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A plane needs a point, and a normal that is not zero."));
  if (!(joint->clearance >= 0 && joint->clearance <= KERF_MAX_JOINT_SIZE))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The clearance must be from 0 to %g mm."),
                      KERF_MAX_JOINT_SIZE);
  if (joint->kind == KERF_JOINT_FLAT)
    return TRUE;

  if (joint->steps > KERF_MAX_JOINT_STEPS)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A joint can have at most %d steps."),
                      KERF_MAX_JOINT_STEPS);
  if (!is_size (joint->width) || !is_size (joint->height) || !(joint->max_reach >= 0)
      || !(fabs (joint->shift) <= KERF_MAX_JOINT_SIZE))
    /* Translators: the least and the greatest length. */
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A step’s width and height must be from %g to %g mm."),
                      KERF_MIN_JOINT_SIZE, KERF_MAX_JOINT_SIZE);
  if (along != 0
      && !(kerf_vec3_length (kerf_vec3_cross (joint->along, plane.normal)) > 1e-6 * along * length))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The joint’s direction is square to the plane. Choose one that runs along it."));
  if (joint->width > 0 && joint->height > 0 && !clearance_leaves_joint (joint))
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("A clearance of %s mm leaves nothing of a joint this small. Lower the clearance, or make the steps larger."),
        kerf_format_significant (joint->clearance, 6).text);
  return TRUE;
}

static void
add_corners (const KerfJoint *joint, Points *points)
{
  double width = joint->width, top = joint->height / 2, start = joint->shift - joint->steps * width / 2;

  for (guint k = 0; k < joint->steps; k++)
    {
      double left = start + k * width, tread = (k - (joint->steps - 1) / 2.0) * joint->height;

      if (joint->kind == KERF_JOINT_STAIR && k > 0)
        {
          kerf_array_push (points, kerf_vec2 (left, (k - (joint->steps + 1) / 2.0) * joint->height));
          kerf_array_push (points, kerf_vec2 (left, tread));
        }
      else if (joint->kind == KERF_JOINT_TEETH)
        {
          if (k == 0)
            kerf_array_push (points, kerf_vec2 (left, -top));
          kerf_array_push (points, kerf_vec2 (left + width / 2, top));
          kerf_array_push (points, kerf_vec2 (left + width, -top));
        }
      else if (joint->kind == KERF_JOINT_DOVETAIL)
        {
          double flare = dovetail_flare (joint);

          kerf_array_push (points, kerf_vec2 (left + width / 4 + flare, -top));
          kerf_array_push (points, kerf_vec2 (left + width / 4 - flare, top));
          kerf_array_push (points, kerf_vec2 (left + 3 * width / 4 + flare, top));
          kerf_array_push (points, kerf_vec2 (left + 3 * width / 4 - flare, -top));
        }
    }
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
  Points corners = { 0 };
  double spare = joint->clearance + (joint->kind == KERF_JOINT_FLAT ? 0 : joint->width / 4);

  add_corners (joint, &corners);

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
  if (joint->kind == KERF_JOINT_FLAT)
    return 0;
  return joint->height / 2 * (joint->kind == KERF_JOINT_STAIR ? joint->steps - 1 : 1);
}
