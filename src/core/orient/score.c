#include "orient/score.h"

#include "base/error.h"

#define TIE_BREAKING_SHARE 1e-3

/* Degrees. A part that can lean this far is as steady as any. */
#define STEADY_TIPPING 5.0

/* A part with this share of its surface on the bed sticks to it, so a centre of mass beside the
 * base counts much less. */
#define ADHERING_BASE 0.02

/* Degrees between poses that a person would call different. */
#define OTHER_SIDE 30.0
#define OTHER_SPIN 19.0

/* Figures that differ by less than this share are the same, but for the sampling by rays. */
#define SAME_FIGURE 0.01

const char *const kerf_measure_names[] = { "interference", "overhang", "support", "height", "base",
                                           "stability",    "finish",   "time",    "score",  NULL };
const char *const kerf_goal_names[] = { "balanced", "interference", "support", "height", "finish", NULL };

const char *
kerf_measure_get_title (KerfMeasure measure)
{
  // clang-format off
  static const char *const titles[KERF_N_MEASURES] = {
    N_("Interference"), N_("Overhang"), N_("Support"), N_("Height"), N_("Bed contact"), N_("Tipping angle"),
    N_("Staircase error"), N_("Build time"), N_("Score"),
  };
  // clang-format on

  return _ (titles[measure]);
}

char *
kerf_measure_format (KerfMeasure measure, double value)
{
  int decimals = fabs (value) >= 100 || value == 0 ? 0 : fabs (value) >= 10 ? 1 : 2;

  switch (measure)
    {
    case KERF_MEASURE_INTERFERENCE:
    case KERF_MEASURE_SUPPORT:
    case KERF_MEASURE_FINISH:
      return g_strdup_printf (_ ("%.*f mm³"), decimals, value);
    case KERF_MEASURE_OVERHANG:
    case KERF_MEASURE_BASE:
      return g_strdup_printf (_ ("%.*f mm²"), decimals, value);
    case KERF_MEASURE_HEIGHT:
      return g_strdup_printf (_ ("%.*f mm"), decimals, value);
    case KERF_MEASURE_STABILITY:
      return g_strdup_printf ("%.1f°", value);
    case KERF_MEASURE_TIME:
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

KerfWeights
kerf_weights_for_goal (KerfGoal goal)
{
  static const KerfWeights weights[KERF_N_GOALS] = {
    [KERF_GOAL_BALANCED] = { {
        [KERF_MEASURE_INTERFERENCE] = 4,
        [KERF_MEASURE_OVERHANG] = 9,
        [KERF_MEASURE_SUPPORT] = 4,
        [KERF_MEASURE_HEIGHT] = 2,
        [KERF_MEASURE_BASE] = 9,
        [KERF_MEASURE_STABILITY] = 3,
        [KERF_MEASURE_FINISH] = 1,
    } },
    [KERF_GOAL_INTERFERENCE] = { { [KERF_MEASURE_INTERFERENCE] = KERF_MAX_WEIGHT } },
    [KERF_GOAL_SUPPORT] = { { [KERF_MEASURE_SUPPORT] = KERF_MAX_WEIGHT } },
    [KERF_GOAL_HEIGHT] = { { [KERF_MEASURE_HEIGHT] = KERF_MAX_WEIGHT } },
    [KERF_GOAL_FINISH] = { { [KERF_MEASURE_FINISH] = KERF_MAX_WEIGHT } },
  };

  return weights[goal];
}

gboolean
kerf_weights_check (const KerfWeights *weights, GError **error)
{
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    if (!(weights->of[i] >= 0 && weights->of[i] <= KERF_MAX_WEIGHT))
      return kerf_fail (error, KERF_ERROR_SETTING, _ ("Each weight must be from 0 to %g."), KERF_MAX_WEIGHT);
  return TRUE;
}

/* Scales @shares to add up to @total, unless they are all 0. */
static void
scale_shares (double shares[KERF_N_WEIGHTS], double total)
{
  double sum = 0;

  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    sum += shares[i];
  for (int i = 0; i < KERF_N_WEIGHTS && sum > 0; i++)
    shares[i] *= total / sum;
}

static void
add_shares (KerfScoring *scoring, const KerfWeights *weights, gboolean has_two_nozzles, double total)
{
  double shares[KERF_N_WEIGHTS];

  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    shares[i] = i != KERF_MEASURE_INTERFERENCE || has_two_nozzles ? weights->of[i] * weights->of[i] : 0;
  scale_shares (shares, total);
  for (int i = 0; i < KERF_N_WEIGHTS; i++)
    scoring->shares[i] += shares[i];
}

KerfScoring
kerf_scoring_make (const KerfSurvey *survey, const KerfWeights *weights)
{
  const KerfPart *part = kerf_survey_get_part (survey);
  const KerfSurveyOptions *options = kerf_survey_get_options (survey);
  KerfWeights balanced = kerf_weights_for_goal (KERF_GOAL_BALANCED);
  KerfScoring scoring = { .worst = {
                              [KERF_MEASURE_INTERFERENCE] =
                                  fmax (part->volume, 1e-6 * part->area * part->size),
                              [KERF_MEASURE_OVERHANG] = part->area,
                              [KERF_MEASURE_SUPPORT] = part->area * part->size / 2,
                              [KERF_MEASURE_HEIGHT] = part->size,
                              [KERF_MEASURE_BASE] = part->area,
                              [KERF_MEASURE_STABILITY] = STEADY_TIPPING,
                              [KERF_MEASURE_FINISH] = part->area * options->layer_thickness / 2,
                          } };

  add_shares (&scoring, weights, options->nozzle_offset > 0, 1);
  add_shares (&scoring, &balanced, options->nozzle_offset > 0, TIE_BREAKING_SHARE);
  scale_shares (scoring.shares, 1);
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
get_fault (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring)
{
  double share = get_figure (pose, measure) / scoring->worst[measure];

  if (measure == KERF_MEASURE_STABILITY)
    return CLAMP (1 - share, 0, 1)
           * fmax (1 - pose->base / (ADHERING_BASE * scoring->worst[KERF_MEASURE_BASE]), 0.25);
  return measure == KERF_MEASURE_BASE ? 1 - share : share;
}

double
kerf_pose_score (const KerfPose *pose, const KerfScoring *scoring)
{
  double score = 0;

  for (int measure = 0; measure < KERF_N_WEIGHTS; measure++)
    score += scoring->shares[measure] * get_fault (pose, measure, scoring);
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
      double share =
          measure == KERF_MEASURE_INTERFERENCE || measure == KERF_MEASURE_SUPPORT ? SAME_FIGURE : 1e-3;

      if (fabs (p - q) > share * fmax (fabs (p), fabs (q)) + 1e-5 * scoring->worst[measure])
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

typedef struct
{
  const KerfPose *poses;
  guint n_poses;
  const KerfScoring *scoring;
  gboolean only_spins;
  double *scores; /* INFINITY for a pose that is out of the running */
} Ranking;

/* Keeping the side that is down counts for more than keeping the spin. */
static double
measure_stillness (const KerfPose *pose)
{
  return 10 * pose->rotation.rows[2].z + pose->rotation.rows[0].x + pose->rotation.rows[1].y;
}

/* Of the poses that are as good as the best, the one that turns the part least. */
static const KerfPose *
find_best (const Ranking *ranking)
{
  guint best = 0;

  for (guint i = 1; i < ranking->n_poses; i++)
    if (ranking->scores[i] < ranking->scores[best])
      best = i;
  if (isinf (ranking->scores[best]))
    return NULL;

  const KerfPose *chosen = &ranking->poses[best];

  for (guint i = 0; i < ranking->n_poses; i++)
    if (ranking->scores[i] < ranking->scores[best] + 0.1
        && measure_stillness (&ranking->poses[i]) > measure_stillness (chosen) + 1e-9
        && have_same_figures (&ranking->poses[i], &ranking->poses[best], ranking->scoring))
      chosen = &ranking->poses[i];
  return chosen;
}

guint
kerf_poses_rank (const GArray *poses, const KerfScoring *scoring, KerfPose *out_best, guint most)
{
  g_autofree double *scores = kerf_new (double, poses->len);
  Ranking ranking = { (const KerfPose *) poses->data, poses->len, scoring, TRUE, scores };
  gboolean any_fits = FALSE;
  guint count = 0;

  for (guint i = 0; i < poses->len; i++)
    {
      any_fits |= ranking.poses[i].fits;
      ranking.only_spins &=
          kerf_vec3_distance (kerf_pose_up (&ranking.poses[i]), kerf_pose_up (ranking.poses)) < 1e-6;
    }
  for (guint i = 0; i < poses->len; i++)
    scores[i] = ranking.poses[i].fits == any_fits ? kerf_pose_score (&ranking.poses[i], scoring) : INFINITY;

  for (const KerfPose *best; count < MIN (most, poses->len) && (best = find_best (&ranking)) != NULL;)
    {
      out_best[count++] = *best;
      for (guint i = 0; i < poses->len; i++)
        if (isfinite (scores[i])
            && !is_clearly_different (best, &ranking.poses[i], scoring, ranking.only_spins))
          scores[i] = INFINITY;
    }
  return count;
}
