#include "tools/orient/kerf-pose-text.h"

#include "base/kerf-quantity.h"

#include <glib/gi18n-lib.h>

static double
round_to_tenth (double value)
{
  return round (10 * value) / 10;
}

static char *
format_among (KerfMeasure measure, double value, double largest)
{
  /* Smaller digits would show only rounding and sampling. */
  return measure == KERF_MEASURE_SCORE
             ? g_strdup_printf ("%.2f", value)
             : kerf_quantity_format_among (kerf_measures[measure].quantity, round_to_tenth (value),
                                           round_to_tenth (largest));
}

char *
kerf_pose_text_value (KerfMeasure measure, double value)
{
  return format_among (measure, value, 0);
}

char *
kerf_pose_text_measure (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring, double largest)
{
  if (measure == KERF_MEASURE_STABILITY && !kerf_pose_stands (pose))
    return g_strdup (_ ("Falls over"));
  return format_among (measure, kerf_pose_get_measure (pose, measure, scoring), largest);
}

/* @degrees is from 0 below 360. The map of sides is centred on 0, and the others begin half a cell before. */
static char *
format_turn (double degrees, const KerfPoseMapOptions *map)
{
  double end = map->layout == KERF_MAP_SIDES ? 180 : 360 - map->step / 2;

  return kerf_quantity_format (KERF_QUANTITY_ANGLE,
                               round_to_tenth (degrees) >= end ? degrees - 360 : degrees);
}

char *
kerf_pose_text_angles (const KerfPose *pose, const KerfPoseMapOptions *map)
{
  KerfAngles angles = kerf_angles_from_rotation (&pose->rotation);
  g_autofree char *latitude = format_turn (angles.latitude, map);
  g_autofree char *longitude = format_turn (angles.longitude, map);
  g_autofree char *roll = kerf_quantity_format (KERF_QUANTITY_ANGLE, angles.roll);

  if (map->layout != KERF_MAP_SIDES && round_to_tenth (angles.roll) == 0)
    /* Translators: both are angles, such as “45°”. */
    return g_strdup_printf (_ ("Latitude %s, longitude %s"), latitude, longitude);
  /* Translators: all three are angles, such as “45°”. */
  return g_strdup_printf (_ ("Latitude %s, roll %s, longitude %s"), latitude, roll, longitude);
}

char *
kerf_pose_text_figures (const KerfPose *pose, const KerfScoring *scoring, const KerfPoseMapOptions *map)
{
  g_autofree char *angles = kerf_pose_text_angles (pose, map);
  GString *text = g_string_new (angles);

  for (int measure = scoring->fractions[KERF_MEASURE_INTERFERENCE] > 0 ? 0 : 1; measure < KERF_N_MEASURES;
       measure++)
    {
      g_autofree char *value = kerf_pose_text_measure (pose, measure, scoring, 0);

      g_string_append_c (text, '\n');
      /* Translators: the name of a measure, then its value. */
      g_string_append_printf (text, _ ("%s: %s"), kerf_measure_get_title (measure), value);
    }
  if (!pose->fits)
    g_string_append_printf (text, "\n%s", _ ("Does not fit the machine"));
  return g_string_free (text, FALSE);
}
