#include "orient/survey.h"

#include "base/error.h"
#include "orient/measure/footing-private.h"
#include "orient/measure/volumes.h"
#include "slice/stair-error.h"

#include <pthread.h>

/* Directions are rounded to this many steps a unit, and measured as rounded: a value then never depends on
 * which of two nearly equal directions was asked for first. */
#define DIRECTION_STEPS 0x1p30

/* Only a face with this share of the surface, within 15° of level, makes the staircase error worth a pass of
 * its own. */
#define NOTABLE_FLAT 1e-3
#define LEVEL_COSINE 0.966

typedef enum
{
  FINDING_VOLUMES,
  FINDING_FOOTING,
  FINDING_STAIR_ERROR,
} FindingKind;

typedef struct
{
  FindingKind kind;
  gint32 direction[3];
  gboolean is_known;
  union
  {
    KerfAxisVolumes volumes;
    KerfFooting footing;
    double stair_error;
  };
} Finding;

/* Buffers that follow the mesh's size are lent out, because fresh pages cost more than filling them. */
typedef struct
{
  KerfRays rays;
  float *heights;
} Scratch;

struct KerfSurvey
{
  KerfPart *part;
  KerfSurveyOptions options;

  pthread_mutex_t lock; /* over the rest */
  pthread_cond_t found;
  GHashTable *findings;
  GPtrArray *idle_scratch;
};

static guint
hash_finding (gconstpointer data)
{
  const Finding *finding = data;
  guint hash = finding->kind;

  for (int axis = 0; axis < 3; axis++)
    hash = hash * 0x9e3779b1u + (guint) finding->direction[axis];
  return hash;
}

static gboolean
findings_are_equal (gconstpointer a, gconstpointer b)
{
  const Finding *p = a, *q = b;

  return p->kind == q->kind && memcmp (p->direction, q->direction, sizeof p->direction) == 0;
}

static void
scratch_free (gpointer data)
{
  Scratch *scratch = data;

  kerf_rays_clear (&scratch->rays);
  g_free (scratch->heights);
  g_free (scratch);
}

gboolean
kerf_survey_options_check (const KerfSurveyOptions *options, GError **error)
{
  if (!(options->nozzle_offset >= 0 && options->nozzle_offset <= KERF_MAX_NOZZLE_OFFSET))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The distance between the nozzles must be from 0, for a single nozzle, to %g mm."),
                      KERF_MAX_NOZZLE_OFFSET);
  if (!kerf_thickness_check (options->layer_thickness, error))
    return FALSE;
  if (!(options->layer_time >= 0 && isfinite (options->layer_time)))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The time for a layer must not be negative."));
  if (!(options->room.x > 0 && options->room.y > 0 && options->room.z > 0))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("Each side of the build volume must be above 0."));
  return TRUE;
}

KerfSurvey *
kerf_survey_new (const KerfPartSolid *solids, guint n_solids, const KerfSurveyOptions *options,
                 const KerfJob *job, GError **error)
{
  KerfPart *part =
      kerf_survey_options_check (options, error) ? kerf_part_new (solids, n_solids, job, error) : NULL;

  if (part == NULL)
    return NULL;

  KerfSurvey *survey = g_atomic_rc_box_new0 (KerfSurvey);

  survey->part = part;
  survey->options = *options;
  pthread_mutex_init (&survey->lock, NULL);
  pthread_cond_init (&survey->found, NULL);
  survey->findings = g_hash_table_new_full (hash_finding, findings_are_equal, g_free, NULL);
  survey->idle_scratch = g_ptr_array_new_with_free_func (scratch_free);
  return survey;
}

KerfSurvey *
kerf_survey_ref (KerfSurvey *survey)
{
  return g_atomic_rc_box_acquire (survey);
}

static void
clear_survey (gpointer data)
{
  KerfSurvey *survey = data;

  kerf_part_free (survey->part);
  pthread_mutex_destroy (&survey->lock);
  pthread_cond_destroy (&survey->found);
  g_hash_table_unref (survey->findings);
  g_ptr_array_unref (survey->idle_scratch);
}

void
kerf_survey_unref (KerfSurvey *survey)
{
  g_atomic_rc_box_release_full (survey, clear_survey);
}

const KerfPart *
kerf_survey_get_part (const KerfSurvey *survey)
{
  return survey->part;
}

const KerfSurveyOptions *
kerf_survey_get_options (const KerfSurvey *survey)
{
  return &survey->options;
}

static void
measure_finding (const KerfSurvey *survey, Finding *finding, Scratch *scratch)
{
  KerfVec3 direction =
      kerf_vec3_normalize (kerf_vec3 (finding->direction[0], finding->direction[1], finding->direction[2]));

  switch (finding->kind)
    {
    case FINDING_VOLUMES:
      finding->volumes =
          kerf_axis_volumes (&scratch->rays, survey->part, direction, survey->options.nozzle_offset);
      break;
    case FINDING_FOOTING:
      if (scratch->heights == NULL)
        scratch->heights = kerf_new (float, survey->part->mesh->n_vertices);
      finding->footing = kerf_footing_measure (survey->part, direction, scratch->heights);
      break;
    case FINDING_STAIR_ERROR:
      finding->stair_error =
          kerf_stair_error_uniform (survey->part->mesh, direction, survey->options.layer_thickness);
      break;
    }
}

/* Measures what nobody has asked for yet, and waits for what another thread is measuring. */
static const Finding *
find (KerfSurvey *survey, FindingKind kind, KerfVec3 direction)
{
  Finding key = { .kind = kind };

  for (int axis = 0; axis < 3; axis++)
    key.direction[axis] = (gint32) lround (direction.at[axis] * DIRECTION_STEPS);

  pthread_mutex_lock (&survey->lock);
  Finding *finding = g_hash_table_lookup (survey->findings, &key);

  if (finding == NULL)
    {
      GPtrArray *idle = survey->idle_scratch;
      Scratch *scratch = idle->len > 0 ? g_ptr_array_steal_index (idle, idle->len - 1) : g_new0 (Scratch, 1);

      finding = g_memdup2 (&key, sizeof key);
      g_hash_table_add (survey->findings, finding);
      pthread_mutex_unlock (&survey->lock);

      measure_finding (survey, finding, scratch);

      pthread_mutex_lock (&survey->lock);
      g_ptr_array_add (idle, scratch);
      finding->is_known = TRUE;
      pthread_cond_broadcast (&survey->found);
    }
  while (!finding->is_known)
    pthread_cond_wait (&survey->found, &survey->lock);
  pthread_mutex_unlock (&survey->lock);
  return finding;
}

/* One cast serves a direction and its opposite. An odd slant decides which of them is cast, so that no
 * direction of a grid lies on the border. */
static KerfAxisVolumes
find_volumes (KerfSurvey *survey, KerfVec3 axis)
{
  if (kerf_vec3_dot (axis, kerf_vec3 (0.5377, 0.3188, 0.7806)) >= 0)
    return find (survey, FINDING_VOLUMES, axis)->volumes;

  KerfAxisVolumes opposite = find (survey, FINDING_VOLUMES, kerf_vec3_scale (axis, -1))->volumes;

  return (KerfAxisVolumes){ opposite.interference, { opposite.support[1], opposite.support[0] } };
}

double
kerf_survey_interference (KerfSurvey *survey, KerfVec3 axis)
{
  double offset = survey->options.nozzle_offset;

  return offset > 0 && offset < survey->part->size ? find_volumes (survey, axis).interference : 0;
}

KerfPose
kerf_survey_glance (KerfSurvey *survey, KerfVec3 up)
{
  KerfFooting footing = find (survey, FINDING_FOOTING, up)->footing;
  double thickness = survey->options.layer_thickness;

  return (KerfPose){
    .rotation = kerf_transform_alignment (up, kerf_vec3_axis (2)),
    .overhang = footing.overhang,
    .support = footing.overhang > 0 ? find_volumes (survey, up).support[0] : 0,
    .height = footing.height,
    /* A layer exists when its middle is inside the part. */
    .time = ceil (footing.height / thickness - 0.5) * survey->options.layer_time,
    .base = footing.base,
    .tipping = footing.tipping,
    .stair_error = footing.shadow * thickness / 4,
  };
}

/* On a slope the layers cut anywhere, and the error averages a quarter of a layer. */
static gboolean
has_level_face (const KerfPart *part, KerfVec3 up)
{
  for (guint i = 0; i < part->n_flats; i++)
    if (part->flats[i].area > NOTABLE_FLAT * part->area
        && fabs (kerf_vec3_dot (part->flats[i].normal, up)) > LEVEL_COSINE)
      return TRUE;
  return FALSE;
}

KerfPose
kerf_survey_measure (KerfSurvey *survey, const KerfTransform *rotation)
{
  KerfPose pose = kerf_survey_glance (survey, rotation->rows[2]);

  pose.rotation = *rotation;
  pose.interference = kerf_survey_interference (survey, rotation->rows[0]);
  if (has_level_face (survey->part, rotation->rows[2]))
    pose.stair_error = find (survey, FINDING_STAIR_ERROR, rotation->rows[2])->stair_error;
  pose.fits = kerf_part_fits (survey->part, rotation, survey->options.room);
  return pose;
}
