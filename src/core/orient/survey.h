/* Measures poses of one part on one machine, and remembers what it found. Interference depends only on the
 * nozzles' axis in the part, and all the rest only on the direction that points up, so a pose is put
 * together from two directions that other poses share. Any number of threads may use one survey. */
#pragma once

#include "orient/measure/part.h"
#include "orient/measure/pose.h"

#define KERF_MAX_NOZZLE_OFFSET 1000.0

typedef struct
{
  double nozzle_offset;   /* mm along the machine's X; 0 with a single nozzle */
  double layer_thickness; /* mm */
  double layer_time;      /* seconds */
  KerfVec3 room;          /* the size that a pose must fit; it may be infinite */
} KerfSurveyOptions;

typedef struct KerfSurvey KerfSurvey;

gboolean kerf_survey_options_check (const KerfSurveyOptions *options, GError **error);

/* The solids turn as one. Measures nothing yet. */
KerfSurvey *kerf_survey_new (const KerfPartSolid *solids, guint n_solids, const KerfSurveyOptions *options,
                             const KerfJob *job, GError **error);

KerfSurvey *kerf_survey_ref (KerfSurvey *survey);
void kerf_survey_unref (KerfSurvey *survey);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSurvey, kerf_survey_unref)

const KerfPart *kerf_survey_get_part (const KerfSurvey *survey);
const KerfSurveyOptions *kerf_survey_get_options (const KerfSurvey *survey);

/* Each of these may take a few passes over the mesh. */
KerfPose kerf_survey_measure (KerfSurvey *survey, const KerfTransform *rotation);
double kerf_survey_interference (KerfSurvey *survey, KerfVec3 axis);

/* A quick look at unit @up, with any spin. It leaves out the interference and the fit, and takes the
 * staircase error as if no face were level. */
KerfPose kerf_survey_glance (KerfSurvey *survey, KerfVec3 up);
