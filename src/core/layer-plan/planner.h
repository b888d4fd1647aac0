/* Arranges a machine's few thicknesses so that a part is built well within a limit. */
#pragma once

#include "base/param.h"
#include "slice/plan.h"

#define KERF_MAX_THICKNESSES 16

typedef enum
{
  KERF_METHOD_OPTIMAL,  /* the least volume error */
  KERF_METHOD_TAGUCHI,  /* Kim and Kim, "Slicing Using Orthogonal Arrays for Rapid Prototyping" */
  KERF_METHOD_DOLENC,   /* Dolenc and Mäkelä: each layer from the cusp height at its bottom */
  KERF_METHOD_SABOURIN, /* Sabourin, Houser and Bøhn: thick slabs, divided where the cusp height asks */
} KerfMethod;

extern const KerfChoice kerf_methods[];

typedef struct
{
  KerfMethod method;
  double thicknesses[KERF_MAX_THICKNESSES]; /* in any order */
  guint n_thicknesses;
  KerfTiming timing;
  double compensation; /* how far each layer's region grows, which changes its time */
  double merge_angle;  /* degrees; taguchi joins bands whose mean n_z differ by less than its sine */
} KerfPlanOptions;

extern const KerfParam kerf_plan_params[];

typedef enum
{
  KERF_LIMIT_TIME,   /* the least error within so many seconds */
  KERF_LIMIT_LAYERS, /* the least error within so many layers */
  KERF_LIMIT_ERROR,  /* the fewest layers within so many mm³ */
  KERF_LIMIT_CUSP,   /* dolenc and sabourin only: the cusp height in mm */
} KerfLimitKind;

typedef struct
{
  KerfLimitKind kind;
  double value;
  guint32 max_runs; /* of equal thickness; 0 for any number */
  double margin;    /* the fraction by which a plan's real time or error is taken to exceed its estimate */
} KerfLimit;

/* A row for each KerfLimitKind. All describe the same field, the value, so only one holds at a time. */
extern const KerfParam kerf_limit_params[];

/* A plan's figures. The time is estimated from the surface, and is exact without scan terms. */
typedef struct
{
  guint32 n_layers;
  double build_time, volume_error;
} KerfPlanPoint;

/* What a limit on runs cost, against the plan without it; all 0 when that one had few enough. */
typedef struct
{
  guint32 unlimited_runs;
  int added_layers;
  double added_error;
} KerfRunCost;

/* Knows a part's profile and the plans that are worth choosing from. It never changes once made. */
typedef struct KerfPlanner KerfPlanner;

/* No thicknesses and no times. */
KerfPlanOptions kerf_plan_options_default (void);
gboolean kerf_plan_options_equal (const KerfPlanOptions *a, const KerfPlanOptions *b);

static inline gboolean
kerf_method_uses_cusp (KerfMethod method)
{
  return method == KERF_METHOD_DOLENC || method == KERF_METHOD_SABOURIN;
}

/* Whether @figure is within the limit, but for the rounding of its sum over the layers. */
gboolean kerf_limit_admits (KerfLimit limit, double figure);

/* Keeps nothing of @mesh. */
KerfPlanner *kerf_planner_new (const KerfMesh *mesh, const KerfPlanOptions *options, const KerfJob *job,
                               GError **error);
KerfPlanner *kerf_planner_ref (const KerfPlanner *planner);
void kerf_planner_unref (KerfPlanner *planner);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPlanner, kerf_planner_unref)

/* Those that the part can have, ascending. */
const double *kerf_planner_get_thicknesses (const KerfPlanner *planner, guint *out_count);

/* Whether its plans' volume errors are exact. With a tiny common step they are close estimates. */
gboolean kerf_planner_is_exact (const KerfPlanner *planner);

/* The plans that no quicker one beats, quickest first; by layers when no time is known. Never empty. */
const KerfPlanPoint *kerf_planner_get_curve (const KerfPlanner *planner, guint *out_n_points);

/* The plan of a point of that curve, at once. */
KerfPlan *kerf_planner_dup_curve_plan (const KerfPlanner *planner, guint point);

/* Uniform layers of each allowed thickness, thickest first. */
const KerfPlanPoint *kerf_planner_get_uniform_curve (const KerfPlanner *planner, guint *out_n_points);

/* The best plan within @limit. When there is none, the error says what limit would do. @out_run_cost may be
 * NULL. */
KerfPlan *kerf_planner_choose (const KerfPlanner *planner, KerfLimit limit, const KerfJob *job,
                               KerfRunCost *out_run_cost, GError **error);
