/* Measures poses of one part on one machine, and remembers what it found. Interference depends only on the
 * nozzles' axis in the part, and all the rest only on the direction that points up, so a pose is put
 * together from two directions that other poses share. Any number of threads may use one survey. */
#pragma once

#include "base/param.h"
#include "orient/measure/part.h"
#include "orient/measure/pose.h"

#include <pthread.h>

typedef struct
{
  double nozzle_offset, layer_thickness, layer_time;
  KerfVec3 build_volume; /* the size that a pose must fit; infinite if any will do */
} KerfSurveyOptions;

typedef struct
{
  KerfPart *part;
  KerfSurveyOptions options;

  pthread_mutex_t lock; /* over the rest, which is private */
  pthread_cond_t measured;
  GHashTable *cache;
  GPtrArray *idle_scratch;
} KerfSurvey;

extern const KerfParam kerf_survey_params[];

gboolean kerf_survey_options_check (const KerfSurveyOptions *options, GError **error);

/* The solids turn as one. Measures nothing yet. */
KerfSurvey *kerf_survey_new (const KerfPartSolid *solids, guint n_solids, const KerfSurveyOptions *options,
                             const KerfJob *job, GError **error);

KerfSurvey *kerf_survey_ref (KerfSurvey *survey);
void kerf_survey_unref (KerfSurvey *survey);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSurvey, kerf_survey_unref)

/* Each of these may take a few passes over the mesh. */
KerfPose kerf_survey_measure (KerfSurvey *survey, const KerfTransform *rotation);
double kerf_survey_interference (KerfSurvey *survey, KerfVec3 axis);

/* A quick look at unit @up, with any spin. It leaves out the interference and the fit, and takes the
 * staircase error as if no face were level. */
KerfPose kerf_survey_estimate (KerfSurvey *survey, KerfVec3 up);
