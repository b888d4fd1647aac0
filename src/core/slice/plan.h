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
#define KERF_MAX_COMPENSATION 100.0

/* Thicknesses are whole numbers of ticks, so that heights add up exactly. Those within half a tick are equal.
 */
#define KERF_TICKS_PER_MM 1e6
#define KERF_HALF_TICK (0.5 / KERF_TICKS_PER_MM)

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

/* Whether it starts at 0 and has layers, each of an allowed thickness. */
gboolean kerf_plan_is_valid (const KerfPlan *plan);

/* A run is a series of layers of one thickness. */
guint32 kerf_plan_count_runs (const KerfPlan *plan);

/* How far above its middle a layer is cut: just enough to clear the rounding of a flat face there. */
double kerf_plan_get_cut_bias (const KerfMesh *mesh);

gboolean kerf_thickness_check (double thickness, GError **error);

/* Whether layers of @thickness are allowed, and few enough for @mesh. */
gboolean kerf_plan_check_thickness (const KerfMesh *mesh, double thickness, GError **error);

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
