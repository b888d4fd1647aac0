/* Where the layers of a part begin and end. Heights are measured from its lowest point.
 *
 * A layer is the section at its mid-height, and exists when that height is inside the part. A plan
 * therefore ends within half its last layer of the top. */
#pragma once

#include "base/error.h"
#include "base/job.h"
#include "mesh/mesh.h"

#define KERF_MAX_LAYERS 200000
#define KERF_MIN_THICKNESS 0.001
#define KERF_MAX_THICKNESS 100.0

/* Thicknesses are whole numbers of these, so that heights add up exactly. */
#define KERF_TICKS_PER_MM 1e6

/* The seconds that a machine takes. */
typedef struct
{
  double per_layer;
  double per_area;   /* for each mm² of a layer */
  double per_length; /* for each mm of its contours */
} KerfTiming;

typedef struct
{
  guint32 n_layers;
  double *boundaries;  /* from 0; one more than the layers */
  double volume_error; /* mm³; see stair-error.h */
  double build_time;   /* seconds */
} KerfPlan;

/* With every boundary still 0. */
KerfPlan *kerf_plan_new (guint32 n_layers);
void kerf_plan_free (KerfPlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPlan, kerf_plan_free)

/* Layers of one @thickness through @mesh. The error and the time are left at 0. */
KerfPlan *kerf_plan_new_uniform (const KerfMesh *mesh, double thickness, GError **error);

/* How many stretches of equal thickness there are. */
guint32 kerf_plan_count_runs (const KerfPlan *plan);

/* How far above its middle a layer is cut: just enough to clear the rounding in a flat face that lies there.
 */
double kerf_plan_get_lift (const KerfMesh *mesh);

gboolean kerf_thickness_check (double thickness, GError **error);

/* Whether layers of @thickness are allowed, and few enough for @mesh. */
gboolean kerf_plan_check_thickness (const KerfMesh *mesh, double thickness, GError **error);

gboolean kerf_timing_check (const KerfTiming *timing, GError **error);

static inline gboolean
kerf_timing_has_scan (const KerfTiming *timing)
{
  return timing->per_area > 0 || timing->per_length > 0;
}

static inline gboolean
kerf_timing_is_known (const KerfTiming *timing)
{
  return timing->per_layer > 0 || kerf_timing_has_scan (timing);
}

static inline double
kerf_timing_apply (const KerfTiming *timing, double area, double perimeter)
{
  return timing->per_layer + timing->per_area * area + timing->per_length * perimeter;
}

/* Such as "4 h 30 min 5 s", rounded up to a second. The symbols are those of SI in every language. */
char *kerf_duration_describe (double seconds);

/* Reads such as "4h30m", "1.5 h", "90 min" or "45s". A number alone is seconds. */
gboolean kerf_duration_parse (const char *text, double *out_seconds);
