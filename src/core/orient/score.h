/* Weighs the measures of a pose against each other, and ranks poses. None of it touches the mesh. */
#pragma once

#include "orient/survey.h"

#define KERF_MAX_WEIGHT 10.0

typedef enum
{
  KERF_MEASURE_INTERFERENCE,
  KERF_MEASURE_OVERHANG,
  KERF_MEASURE_SUPPORT,
  KERF_MEASURE_HEIGHT,
  KERF_MEASURE_BASE,
  KERF_MEASURE_STABILITY,
  KERF_MEASURE_FINISH,
  KERF_MEASURE_TIME, /* follows the height, and has no weight of its own */
  KERF_MEASURE_SCORE,
  KERF_N_MEASURES,
} KerfMeasure;

#define KERF_N_WEIGHTS KERF_MEASURE_TIME

typedef enum
{
  KERF_GOAL_BALANCED,
  KERF_GOAL_INTERFERENCE,
  KERF_GOAL_SUPPORT,
  KERF_GOAL_HEIGHT,
  KERF_GOAL_FINISH,
  KERF_N_GOALS,
} KerfGoal;

/* For options and files; both end on NULL. */
extern const char *const kerf_measure_names[];
extern const char *const kerf_goal_names[];

/* From 0 to KERF_MAX_WEIGHT. A weight counts by its square, so that small ones can be set finely. */
typedef struct
{
  double of[KERF_N_WEIGHTS];
} KerfWeights;

/* Turns a pose into a score. */
typedef struct
{
  double shares[KERF_N_WEIGHTS]; /* they add up to 1 */
  double worst[KERF_N_WEIGHTS];  /* the value of each measure that counts in full */
} KerfScoring;

/* Translated. */
const char *kerf_measure_get_title (KerfMeasure measure);

/* @value with its unit, for showing. */
char *kerf_measure_format (KerfMeasure measure, double value);

gboolean kerf_measure_is_better_high (KerfMeasure measure);

KerfWeights kerf_weights_for_goal (KerfGoal goal);
gboolean kerf_weights_check (const KerfWeights *weights, GError **error);

/* The balanced weights always count a little, and so decide between poses that @weights find equal. With a
 * single nozzle the interference does not count. */
KerfScoring kerf_scoring_make (const KerfSurvey *survey, const KerfWeights *weights);

/* From 0 to 100; the lower the better. */
double kerf_pose_score (const KerfPose *pose, const KerfScoring *scoring);

/* In the unit that KerfPose gives. */
double kerf_pose_get_measure (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring);

/* Stores up to @most of @poses, a GArray of KerfPose, the best first, and returns how many. Each has other
 * figures than those before it, and another side down or, if all have the same, another spin. Poses that do
 * not fit are passed over unless none does. */
guint kerf_poses_rank (const GArray *poses, const KerfScoring *scoring, KerfPose *out_best, guint most);
