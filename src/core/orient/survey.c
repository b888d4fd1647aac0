#include "orient/survey.h"

#include "orient/measure/footing-private.h"
#include "orient/measure/volumes.h"
#include "slice/stair-error.h"

/* Directions are rounded to this many steps a unit, and measured as rounded: a value then never depends on
 * which of two nearly equal directions was asked for first. */
#define DIRECTION_STEPS 0x1p30

/* Only a flat face within 15° of level makes the staircase error worth a pass of its own. */
#define LEVEL_COSINE 0.966

typedef enum
{
  ENTRY_VOLUMES,
  ENTRY_FOOTING,
  ENTRY_STAIR_ERROR,
} EntryKind;

typedef struct
{
  EntryKind kind;
  gint32 direction[3];
  gboolean is_known;
  union
  {
    KerfAxisVolumes volumes;
    KerfPose footing;
    double stair_error;
  };
} Entry;

/* Buffers that follow the mesh's size are lent out, because fresh pages cost more than filling them. */
typedef struct
{
  KerfRays rays;
  float *heights;
} Scratch;

// clang-format off
const KerfParam kerf_survey_params[] = {
  KERF_LENGTH (KerfSurveyOptions, nozzle_offset, N_("Distance between nozzles"), N_("The distance between two nozzles along X; 0 for a single nozzle"), .max = 1000),
  KERF_LENGTH (KerfSurveyOptions, layer_thickness, N_("Layer"), N_("The layer thickness, for the time and the staircase error"),
               .min = KERF_MIN_THICKNESS, .max = KERF_MAX_THICKNESS, .option = "layer"),
  KERF_NUMBER (KerfSurveyOptions, layer_time, SECONDS, N_("Time per layer"), NULL, .max = INFINITY, .flags = KERF_PARAM_NO_OPTION),
  KERF_SIZE (KerfSurveyOptions, build_volume, N_("Build volume"), N_("Choose only poses that fit; --machine does so too"), .max = INFINITY, .flags = KERF_PARAM_NOT_ZERO),
  { 0 },
};
// clang-format on

static guint
hash_entry (gconstpointer data)
{
  const Entry *entry = data;
  guint hash = entry->kind;

  for (int axis = 0; axis < 3; axis++)
    hash = hash * 0x9e3779b1u + (guint) entry->direction[axis];
  return hash;
}

static gboolean
entries_are_equal (gconstpointer a, gconstpointer b)
{
  const Entry *p = a, *q = b;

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
  KerfSurveyOptions finite = *options;

  finite.build_volume =
      kerf_vec3_min (kerf_vec3 (G_MAXDOUBLE, G_MAXDOUBLE, G_MAXDOUBLE), options->build_volume);
  return kerf_params_check (kerf_survey_params, &finite, error);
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
  pthread_cond_init (&survey->measured, NULL);
  survey->cache = g_hash_table_new_full (hash_entry, entries_are_equal, g_free, NULL);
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
  pthread_cond_destroy (&survey->measured);
  g_hash_table_unref (survey->cache);
  g_ptr_array_unref (survey->idle_scratch);
}

void
kerf_survey_unref (KerfSurvey *survey)
{
  g_atomic_rc_box_release_full (survey, clear_survey);
}

static void
measure_entry (const KerfSurvey *survey, Entry *entry, Scratch *scratch)
{
  KerfVec3 direction =
      kerf_vec3_normalize (kerf_vec3 (entry->direction[0], entry->direction[1], entry->direction[2]));

  switch (entry->kind)
    {
    case ENTRY_VOLUMES:
      entry->volumes =
          kerf_axis_volumes (&scratch->rays, survey->part, direction, survey->options.nozzle_offset);
      break;
    case ENTRY_FOOTING:
      if (scratch->heights == NULL)
        scratch->heights = kerf_new (float, survey->part->mesh->n_vertices);
      entry->footing =
          kerf_footing_measure (survey->part, direction, survey->options.layer_thickness, scratch->heights);
      break;
    case ENTRY_STAIR_ERROR:
      entry->stair_error =
          kerf_stair_error_uniform (survey->part->mesh, direction, survey->options.layer_thickness);
      break;
    }
}

/* Measures what nobody has asked for yet, and waits for what another thread is measuring. */
static const Entry *
look_up (KerfSurvey *survey, EntryKind kind, KerfVec3 direction)
{
  Entry key = { .kind = kind };

  for (int axis = 0; axis < 3; axis++)
    key.direction[axis] = (gint32) lround (direction.at[axis] * DIRECTION_STEPS);

  pthread_mutex_lock (&survey->lock);
  Entry *entry = g_hash_table_lookup (survey->cache, &key);

  if (entry == NULL)
    {
      GPtrArray *idle = survey->idle_scratch;
      Scratch *scratch = idle->len > 0 ? g_ptr_array_steal_index (idle, idle->len - 1) : g_new0 (Scratch, 1);

      entry = g_memdup2 (&key, sizeof key);
      g_hash_table_add (survey->cache, entry);
      pthread_mutex_unlock (&survey->lock);

      measure_entry (survey, entry, scratch);

      pthread_mutex_lock (&survey->lock);
      g_ptr_array_add (idle, scratch);
      entry->is_known = TRUE;
      pthread_cond_broadcast (&survey->measured);
    }
  while (!entry->is_known)
    pthread_cond_wait (&survey->measured, &survey->lock);
  pthread_mutex_unlock (&survey->lock);
  return entry;
}

/* One cast serves a direction and its opposite. An odd slant decides which of them is cast, so that no
 * direction of a grid lies on the border. */
static KerfAxisVolumes
find_volumes (KerfSurvey *survey, KerfVec3 axis)
{
  if (kerf_vec3_dot (axis, kerf_vec3 (0.5377, 0.3188, 0.7806)) >= 0)
    return look_up (survey, ENTRY_VOLUMES, axis)->volumes;

  KerfAxisVolumes opposite = look_up (survey, ENTRY_VOLUMES, kerf_vec3_scale (axis, -1))->volumes;

  return (KerfAxisVolumes){ .interference = opposite.interference,
                            .support = { opposite.support[1], opposite.support[0] } };
}

double
kerf_survey_interference (KerfSurvey *survey, KerfVec3 axis)
{
  double offset = survey->options.nozzle_offset;

  return offset > 0 && offset < survey->part->size ? find_volumes (survey, axis).interference : 0;
}

KerfPose
kerf_survey_estimate (KerfSurvey *survey, KerfVec3 up)
{
  KerfPose pose = look_up (survey, ENTRY_FOOTING, up)->footing;

  pose.rotation = kerf_transform_alignment (up, kerf_vec3_axis (2));
  pose.support = pose.overhang > 0 ? find_volumes (survey, up).support[0] : 0;

  /* A layer exists when its middle is inside the part. */
  pose.time = ceil (pose.height / survey->options.layer_thickness - 0.5) * survey->options.layer_time;
  return pose;
}

static gboolean
has_level_face (const KerfPart *part, KerfVec3 up)
{
  for (guint i = 0; i < part->n_flats; i++)
    if (part->flats[i].area > KERF_MIN_FLAT_FRACTION * part->area
        && fabs (kerf_vec3_dot (part->flats[i].normal, up)) > LEVEL_COSINE)
      return TRUE;
  return FALSE;
}

KerfPose
kerf_survey_measure (KerfSurvey *survey, const KerfTransform *rotation)
{
  KerfPose pose = kerf_survey_estimate (survey, rotation->rows[2]);

  pose.rotation = *rotation;
  pose.interference = kerf_survey_interference (survey, rotation->rows[0]);
  if (has_level_face (survey->part, rotation->rows[2]))
    pose.stair_error = look_up (survey, ENTRY_STAIR_ERROR, rotation->rows[2])->stair_error;
  pose.fits = kerf_part_fits (survey->part, rotation, survey->options.build_volume);
  return pose;
}
