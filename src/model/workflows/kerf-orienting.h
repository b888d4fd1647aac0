/* From bodies to a survey of their poses, and from the chosen poses to a step.
 *
 * A "part" is a list of bodies that turn as one, and holds their whole groups. Its poses start from how it
 * lies now: in its build if it is packed, and otherwise in the model. */
#pragma once

#include "arrange/kerf-step-orient.h"
#include "document/kerf-body-group.h"
#include "history/kerf-document.h"
#include "machine/kerf-machine.h"
#include "orient/map.h"
#include "orient/score.h"

/* How many poses are offered. */
#define KERF_N_CHOICES 5

typedef struct
{
  KerfSurveyOptions survey; /* a packed part keeps the packing's margin too */
  KerfPoseMapOptions map;
  KerfWeights weights;
} KerfOrientSettings;

/* What a person chooses: the weights and the layout of the map follow from the first two. */
typedef struct
{
  KerfGoal goal;
  gboolean spin_only;
  KerfMeasure measure; /* that the map shows */
} KerfOrientOptions;

extern const KerfParam kerf_orient_params[];

KerfOrientSettings kerf_orient_settings_default (const KerfMachine *machine);
gboolean kerf_orient_settings_check (const KerfOrientSettings *settings, GError **error);

/* Whether the bodies of @part lie together in a build. */
gboolean kerf_part_is_packed (const GPtrArray *part);

/* The rotation from the model to how @part lies now. */
KerfTransform kerf_part_get_attitude (const GPtrArray *part);

/* NULL for a step that lays out no builds. */
KerfPackOptions *kerf_step_get_packing (KerfStep *step);

/* @part is made of bodies of @document. */
KerfSurvey *kerf_orient_survey (const KerfDocument *document, const GPtrArray *part,
                                const KerfOrientSettings *settings, const KerfJob *job, GError **error);

/* The step that gives @part a pose of its survey. For a packed part that packs all the builds again. */
KerfStep *kerf_orient_one (const KerfDocument *document, const GPtrArray *part, const KerfPose *pose,
                           const KerfOrientSettings *settings);

/* The step that gives each part of @document its best pose that fits, and packs them all. A map of spins
 * keeps each part's side. @out_poses, if not NULL, receives a GArray with the KerfPose of each part, in the
 * order of kerf_bodies_list_groups(). Fails if a part fits in no pose. */
KerfStep *kerf_orient_all (const KerfDocument *document, const KerfOrientSettings *settings,
                           const KerfJob *job, GArray **out_poses, GError **error);
