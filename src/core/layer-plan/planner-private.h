/* What the planning methods share. Heights are whole numbers of units, the thicknesses' common step. */
#pragma once

#include "layer-plan/planner.h"
#include "slice/profile-private.h"

/* A plan as each layer's pick among the thicknesses. */
typedef struct
{
  KERF_ARRAY (guint8) picks;
  gint64 top;
  guint32 n_runs;
  KerfPlanPoint figures; /* after kerf_recipe_judge() */
} KerfRecipe;

/* A stretch of the part with one mean normal. */
typedef struct
{
  double bottom, top;
} KerfZone;

struct KerfPlanner
{
  KerfPlanOptions options; /* with the thicknesses ascending and distinct */
  guint n_steps;
  gint64 steps[KERF_MAX_THICKNESSES]; /* the thicknesses in units */
  double ticks_per_unit;
  double height; /* in units */
  double lift;   /* likewise */

  KerfProfileRow *rows; /* evenly spaced from 0 to beyond any plan's top */
  guint32 n_rows;
  double rows_per_unit; /* 2 when every boundary and middle has a row of its own */
  double tie_price;     /* of a change of thickness; it only settles ties */

  KERF_ARRAY (KerfZone) zones; /* taguchi: those that matter most come first */
  float *flatness;             /* dolenc and sabourin: the greatest |n_z| in each of n_cells of the height */
  guint32 n_cells;

  GPtrArray *recipes;
  gboolean has_every_count; /* they include the best plan for each number of layers */
  KERF_ARRAY (KerfPlanPoint) curve, uniform_curve;
  KerfIndices curve_recipes;
};

/* A method gives a family of plans. */
typedef struct
{
  double fineness;  /* 0 for the thickest layers, 1 for the least error */
  double smoothing; /* 0 leaves the changes of thickness free; towards 1 they grow rare */
  gboolean by_time; /* whether layers cost their time, or all the same */
} KerfDial;

/* Each returns a judged recipe, or NULL when @job is cancelled. */
KerfRecipe *kerf_plan_priced (const KerfPlanner *planner, KerfDial dial, const KerfJob *job);
KerfRecipe *kerf_plan_taguchi (const KerfPlanner *planner, KerfDial dial);
KerfRecipe *kerf_plan_by_cusp (const KerfPlanner *planner, KerfDial dial);
KerfRecipe *kerf_planner_make (const KerfPlanner *planner, KerfDial dial, const KerfJob *job);

/* Adds the best recipe for each number of layers. Returns FALSE if the table would be too large. */
gboolean kerf_plan_every_count (KerfPlanner *planner, const KerfJob *job);

void kerf_plan_rank_zones (KerfPlanner *planner);
void kerf_plan_measure_flatness (KerfPlanner *planner, const KerfMesh *mesh, const KerfJob *job);
double kerf_plan_cusp_fineness (const KerfPlanner *planner, double cusp);

KerfRecipe *kerf_recipe_new (void);
void kerf_recipe_free (KerfRecipe *recipe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfRecipe, kerf_recipe_free)

/* Adds a layer of @pick or, where its middle would be above the part, the thickest that is not. Returns
 * FALSE, adding none, when the recipe is complete and @pick does not fit. */
gboolean kerf_recipe_add (KerfRecipe *recipe, const KerfPlanner *planner, guint pick);

/* Whether the recipe ends within half its last layer of the top. */
gboolean kerf_recipe_is_complete (const KerfRecipe *recipe, const KerfPlanner *planner);

/* Works out the top, the runs and the figures from the picks. */
KerfRecipe *kerf_recipe_judge (KerfRecipe *recipe, const KerfPlanner *planner);

KerfPlan *kerf_recipe_to_plan (const KerfRecipe *recipe, const KerfPlanner *planner);

static inline double
kerf_planner_to_mm (const KerfPlanner *planner, double units)
{
  return units * planner->ticks_per_unit / KERF_TICKS_PER_MM;
}

/* One member of the profile, by its offset in a row, at any height. */
static inline double
kerf_planner_sample (const KerfPlanner *planner, size_t member, double z)
{
  double place = z * planner->rows_per_unit;
  const KerfProfileRow *row = planner->rows + (gint64) place;
  double below = G_STRUCT_MEMBER (double, row, member), above = G_STRUCT_MEMBER (double, row + 1, member);

  return below + (above - below) * (place - (double) (gint64) place);
}

#define kerf_planner_get(planner, member, z) \
  kerf_planner_sample ((planner), offsetof (KerfProfileRow, member), (z))

static inline double
kerf_planner_get_total_shadow (const KerfPlanner *planner)
{
  return planner->rows[planner->n_rows - 1].shadow;
}

/* Errors that differ by less are equal: a mesh in float32 says no more. */
static inline double
kerf_planner_get_noise (const KerfPlanner *planner)
{
  return 1e-5 * planner->options.thicknesses[0] * kerf_planner_get_total_shadow (planner);
}

static inline double
kerf_planner_layer_error (const KerfPlanner *planner, double bottom, double thickness)
{
  return kerf_planner_get (planner, moment, bottom)
         - 2 * kerf_planner_get (planner, moment, bottom + thickness / 2)
         + kerf_planner_get (planner, moment, bottom + thickness);
}

/* The error of what stands above @top. */
double kerf_planner_unbuilt_error (const KerfPlanner *planner, double top);

/* The mean perimeter between two heights, in mm. */
double kerf_planner_get_perimeter (const KerfPlanner *planner, double bottom, double top);

double kerf_planner_layer_time (const KerfPlanner *planner, double bottom, double thickness);

/* Whether the layer's middle is inside the part. */
static inline gboolean
kerf_planner_layer_exists (const KerfPlanner *planner, double bottom, double thickness)
{
  return bottom + thickness / 2 < planner->height - planner->lift;
}

/* Whether a layer that exists may be the last. */
static inline gboolean
kerf_planner_layer_ends (const KerfPlanner *planner, double bottom, double thickness)
{
  return !kerf_planner_layer_exists (planner, bottom + thickness, thickness);
}
