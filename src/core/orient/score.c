#include "orient/score.h"

/* How much the balanced weights count beside those that were asked for. */
#define TIE_BREAKING_FRACTION 1e-3

/* Degrees. A part that can lean this far is as steady as any. */
#define STEADY_TIPPING 5.0

/* A part with this fraction of its surface on the bed sticks to it, so a centre of mass beside the
 * base counts much less. */
#define ADHERING_BASE 0.02

/* Degrees between poses that a person would call different. */
#define OTHER_SIDE 30.0
#define OTHER_SPIN 19.0

/* Figures are the same within these fractions: of themselves, which is more for those that rays sample, and
 * of the worst possible. */
#define SAME_SAMPLED_FIGURE 0.01
#define SAME_EXACT_FIGURE 1e-3
#define NEGLIGIBLE_FIGURE 1e-5

#define SAME_UP 1e-6 /* between the up directions of a map of spins, which are made from rounded angles */
#define MIN_THICKNESS 1e-6 /* of the size; gives an open surface a volume to divide by */

// clang-format off
const KerfMeasureInfo kerf_measures[KERF_N_MEASURES + 1] = {
  [KERF_MEASURE_INTERFERENCE] = { { "interference", N_("Interference") }, KERF_QUANTITY_VOLUME },
  [KERF_MEASURE_OVERHANG] = { { "overhang", N_("Overhang") }, KERF_QUANTITY_AREA },
  [KERF_MEASURE_SUPPORT] = { { "support", N_("Support") }, KERF_QUANTITY_VOLUME },
  [KERF_MEASURE_HEIGHT] = { { "height", N_("Height") }, KERF_QUANTITY_LENGTH },
  [KERF_MEASURE_BASE] = { { "base", N_("Bed contact") }, KERF_QUANTITY_AREA },
  [KERF_MEASURE_STABILITY] = { { "stability", N_("Tipping angle") }, KERF_QUANTITY_ANGLE },
  [KERF_MEASURE_FINISH] = { { "finish", N_("Staircase error") }, KERF_QUANTITY_VOLUME },
  [KERF_MEASURE_TIME] = { { "time", N_("Build time") }, KERF_QUANTITY_DURATION },
  [KERF_MEASURE_SCORE] = { { "score", N_("Score") }, KERF_QUANTITY_NUMBER },
};

#define WEIGHT(key, measure, title) \
  [KERF_MEASURE_##measure] = KERF_PARAM_AS (key, KerfWeights, of[KERF_MEASURE_##measure], DOUBLE, NUMBER, title, NULL, .max = KERF_MAX_WEIGHT)

const KerfParam kerf_weight_params[KERF_N_WEIGHTS + 1] = {
  WEIGHT ("interference", INTERFERENCE, N_("Interference")),
  WEIGHT ("overhang", OVERHANG, N_("Overhang")),
  WEIGHT ("support", SUPPORT, N_("Support")),
  WEIGHT ("height", HEIGHT, N_("Height")),
  WEIGHT ("base", BASE, N_("Bed contact")),
  WEIGHT ("stability", STABILITY, N_("Stability")),
  WEIGHT ("finish", FINISH, N_("Staircase error")),
};

const KerfGoalInfo kerf_goals[KERF_N_GOALS + 1] = {
  [KERF_GOAL_BALANCED] = { { "balanced", N_("Balanced") }, { {
    [KERF_MEASURE_INTERFERENCE] = 4, [KERF_MEASURE_OVERHANG] = 9, [KERF_MEASURE_SUPPORT] = 4, [KERF_MEASURE_HEIGHT] = 2,
    [KERF_MEASURE_BASE] = 9, [KERF_MEASURE_STABILITY] = 3, [KERF_MEASURE_FINISH] = 1 } } },
  [KERF_GOAL_INTERFERENCE] = { { "interference", N_("Least interference") }, { { [KERF_MEASURE_INTERFERENCE] = KERF_MAX_WEIGHT } } },
  [KERF_GOAL_SUPPORT] = { { "support", N_("Least support") }, { { [KERF_MEASURE_SUPPORT] = KERF_MAX_WEIGHT } } },
  [KERF_GOAL_HEIGHT] = { { "height", N_("Least height") }, { { [KERF_MEASURE_HEIGHT] = KERF_MAX_WEIGHT } } },
  [KERF_GOAL_FINISH] = { { "finish", N_("Best finish") }, { { [KERF_MEASURE_FINISH] = KERF_MAX_WEIGHT } } },
};
// clang-format on

const char *
kerf_measure_get_title (KerfMeasure measure)
{
  return _ (kerf_measures[measure].choice.title);
}

char *
kerf_measure_format (KerfMeasure measure, double value)
{
  int decimals = fabs (value) >= 100 || value == 0 ? 0 : fabs (value) >= 10 ? 1 : 2;

  switch (kerf_measures[measure].quantity)
    {
    case KERF_QUANTITY_VOLUME:
      return g_strdup_printf (_ ("%.*f mm³"), decimals, value);
    case KERF_QUANTITY_AREA:
      return g_strdup_printf (_ ("%.*f mm²"), decimals, value);
    case KERF_QUANTITY_LENGTH:
      return g_strdup_printf (_ ("%.*f mm"), decimals, value);
    case KERF_QUANTITY_ANGLE:
      return g_strdup_printf ("%.1f°", value);
    case KERF_QUANTITY_DURATION:
      /* Translators: hours, then minutes. */
      return g_strdup_printf (_ ("%.0f h %.0f min"), floor (round (value / 60) / 60),
                              fmod (round (value / 60), 60));
    default:
      return g_strdup_printf ("%.2f", value);
    }
}

gboolean
kerf_measure_is_better_high (KerfMeasure measure)
{
  return measure == KERF_MEASURE_BASE || measure == KERF_MEASURE_STABILITY;
}

/* Scales @fractions to add up to @total, unless they are all 0. */
static void
scale_fractions (double fractions[KERF_N_WEIGHTS], double total)
{
  double sum = 0;

  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    sum += fractions[i];
  for (int i = 0; i < KERF_N_WEIGHTS && sum > 0; i++)
    fractions[i] *= total / sum;
}

static void
add_fractions (KerfScoring *scoring, const KerfWeights *weights, gboolean has_two_nozzles, double total)
{
  double fractions[KERF_N_WEIGHTS];

  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    fractions[i] = i != KERF_MEASURE_INTERFERENCE || has_two_nozzles ? weights->of[i] * weights->of[i] : 0;
  scale_fractions (fractions, total);
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    scoring->fractions[i] += fractions[i];
}

KerfScoring
kerf_scoring_make (const KerfSurvey *survey, const KerfWeights *weights)
{
  const KerfPart *part = survey->part;
  const KerfSurveyOptions *options = &survey->options;
  KerfScoring scoring = { .worst = {
                              [KERF_MEASURE_INTERFERENCE] =
                                  fmax (part->volume, MIN_THICKNESS * part->area * part->size),
                              [KERF_MEASURE_OVERHANG] = part->area,
                              [KERF_MEASURE_SUPPORT] = part->area * part->size / 2,
                              [KERF_MEASURE_HEIGHT] = part->size,
                              [KERF_MEASURE_BASE] = part->area,
                              [KERF_MEASURE_STABILITY] = STEADY_TIPPING,
                              [KERF_MEASURE_FINISH] = part->area * options->layer_thickness / 2,
                          } };

  add_fractions (&scoring, weights, options->nozzle_offset > 0, 1);
  add_fractions (&scoring, &kerf_goals[KERF_GOAL_BALANCED].weights, options->nozzle_offset > 0,
                 TIE_BREAKING_FRACTION);
  scale_fractions (scoring.fractions, 1);
  return scoring;
}

static double
get_figure (const KerfPose *pose, KerfMeasure measure)
{
  const double figures[] = { pose->interference, pose->overhang, pose->support,     pose->height,
                             pose->base,         pose->tipping,  pose->stair_error, pose->time };

  return figures[measure];
}

/* From 0, the best that any pose of any part could do, to 1. */
static double
get_cost (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring)
{
  double fraction = get_figure (pose, measure) / scoring->worst[measure];

  if (measure == KERF_MEASURE_STABILITY)
    return CLAMP (1 - fraction, 0, 1)
           * fmax (1 - pose->base / (ADHERING_BASE * scoring->worst[KERF_MEASURE_BASE]), 0.25);
  return measure == KERF_MEASURE_BASE ? 1 - fraction : fraction;
}

double
kerf_pose_score (const KerfPose *pose, const KerfScoring *scoring)
{
  double score = 0;

  for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
    score += scoring->fractions[measure] * get_cost (pose, measure, scoring);
  return 100 * score;
}

double
kerf_pose_get_measure (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring)
{
  return measure == KERF_MEASURE_SCORE ? kerf_pose_score (pose, scoring) : get_figure (pose, measure);
}

/* As those of a symmetrical part do when it is turned over. */
static gboolean
have_same_figures (const KerfPose *a, const KerfPose *b, const KerfScoring *scoring)
{
  for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
    {
      double p = get_figure (a, measure), q = get_figure (b, measure);
      double fraction = measure == KERF_MEASURE_INTERFERENCE || measure == KERF_MEASURE_SUPPORT
                            ? SAME_SAMPLED_FIGURE
                            : SAME_EXACT_FIGURE;

      if (fabs (p - q) > fraction * fmax (fabs (p), fabs (q)) + NEGLIGIBLE_FIGURE * scoring->worst[measure])
        return FALSE;
    }
  return (a->interference > 0) == (b->interference > 0);
}

static gboolean
is_clearly_different (const KerfPose *a, const KerfPose *b, const KerfScoring *scoring, gboolean only_spins)
{
  double spin_cosine = fabs (kerf_vec3_dot (a->rotation.rows[0], b->rotation.rows[0]));

  if (only_spins ? spin_cosine > cos (kerf_radians (OTHER_SPIN))
                 : kerf_directions_are_within (kerf_pose_up (a), kerf_pose_up (b), OTHER_SIDE))
    return FALSE;
  return !have_same_figures (a, b, scoring);
}

/* Keeping the side that is down counts for more than keeping the spin. */
static double
measure_stillness (const KerfPose *pose)
{
  return 10 * pose->rotation.rows[2].z + pose->rotation.rows[0].x + pose->rotation.rows[1].y;
}

/* Of the poses that are as good as the best, the one that turns the part least. */
static const KerfPose *
find_best (const KerfPose *poses, const double *scores, guint n_poses, const KerfScoring *scoring)
{
  guint best = kerf_find_least (scores, n_poses);
  const KerfPose *chosen = &poses[best];

  if (isinf (scores[best]))
    return NULL;
  for (guint i = 0; i < n_poses; i++)
    if (scores[i] < scores[best] + 0.1
        && measure_stillness (&poses[i]) > measure_stillness (chosen) + KERF_SAME_DIRECTION
        && have_same_figures (&poses[i], &poses[best], scoring))
      chosen = &poses[i];
  return chosen;
}

double *
kerf_poses_score (const KerfPose *poses, guint n_poses, const KerfScoring *scoring)
{
  double *scores = kerf_new (double, n_poses);
  gboolean any_fits = FALSE;

  for (guint i = 0; i < n_poses; i++)
    any_fits |= poses[i].fits;
  for (guint i = 0; i < n_poses; i++)
    scores[i] = poses[i].fits == any_fits ? kerf_pose_score (&poses[i], scoring) : INFINITY;
  return scores;
}

guint
kerf_poses_rank (const GArray *array, const KerfScoring *scoring, KerfPose *out_best, guint most)
{
  const KerfPose *poses = (const KerfPose *) array->data, *best;
  g_autofree double *scores = kerf_poses_score (poses, array->len, scoring);
  gboolean only_spins = TRUE;
  guint count = 0;

  for (guint i = 0; i < array->len; i++)
    only_spins &= kerf_vec3_distance (kerf_pose_up (&poses[i]), kerf_pose_up (poses)) < SAME_UP;
  while (count < MIN (most, array->len) && (best = find_best (poses, scores, array->len, scoring)) != NULL)
    {
      out_best[count++] = *best;
      for (guint i = 0; i < array->len; i++)
        if (isfinite (scores[i]) && !is_clearly_different (best, &poses[i], scoring, only_spins))
          scores[i] = INFINITY;
    }
  return count;
}
