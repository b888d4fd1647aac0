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

/* From 0 to KERF_MAX_WEIGHT. A weight counts by its square, so that small ones can be set finely. */
typedef struct
{
  double of[KERF_N_WEIGHTS];
} KerfWeights;

typedef struct
{
  KerfChoice choice;
  KerfQuantity quantity;
} KerfMeasureInfo;

typedef struct
{
  KerfChoice choice;
  KerfWeights weights;
} KerfGoalInfo;

/* By KerfMeasure, by KerfGoal, and by KerfMeasure again. Each ends on { 0 }. */
extern const KerfMeasureInfo kerf_measures[];
extern const KerfGoalInfo kerf_goals[];
extern const KerfParam kerf_weight_params[];

/* Turns a pose into a score. */
typedef struct
{
  double fractions[KERF_N_WEIGHTS]; /* they add up to 1 */
  double worst[KERF_N_WEIGHTS];     /* the value of each measure that counts in full */
} KerfScoring;

/* Translated. */
const char *kerf_measure_get_title (KerfMeasure measure);

/* @value with its unit, for showing. */
char *kerf_measure_format (KerfMeasure measure, double value);

gboolean kerf_measure_is_better_high (KerfMeasure measure);

/* The balanced weights always count a little, and so decide between poses that @weights find equal. With a
 * single nozzle the interference does not count. */
KerfScoring kerf_scoring_make (const KerfSurvey *survey, const KerfWeights *weights);

/* From 0 to 100; the lower the better. */
double kerf_pose_score (const KerfPose *pose, const KerfScoring *scoring);

/* In the unit that KerfPose gives. */
double kerf_pose_get_measure (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring);

/* The score of each pose, or INFINITY for one that does not fit unless none does. */
double *kerf_poses_score (const KerfPose *poses, guint n_poses, const KerfScoring *scoring);

/* Stores up to @most of @array, a GArray of KerfPose, the best first, and returns how many. Each has other
 * figures than those before it, and another side down or, if all have the same, another spin. Poses that do
 * not fit are passed over unless none does. */
guint kerf_poses_rank (const GArray *array, const KerfScoring *scoring, KerfPose *out_best, guint most);

/* The index of the first of the least. */
static inline guint
kerf_find_least (const double *values, guint count)
{
  guint least = 0;

  for (guint i = 1; i < count; i++)
    if (values[i] < values[least])
      least = i;
  return least;
}
