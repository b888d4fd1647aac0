/* What the planning methods share. Heights are whole numbers of units, the thicknesses' common step. */
#pragma once

#include "layer-plan/planner.h"
#include "slice/profile-private.h"

/* A plan as the index of each layer's thickness, its pick. */
typedef struct
{
  KERF_ARRAY (guint8) picks;
  gint64 top;
  guint32 n_runs;
  KerfPlanPoint figures; /* after kerf_sequence_evaluate() */
} KerfSequence;

/* A range of heights with one mean normal. */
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
  double bias;   /* of kerf_plan_get_cut_bias(), likewise */

  KerfProfileRow *rows; /* evenly spaced from 0 to beyond any plan's top */
  guint32 n_rows;
  double rows_per_unit; /* 2 when every boundary and middle has a row of its own */
  double tie_price;     /* of a change of thickness; it only settles ties */

  KERF_ARRAY (KerfZone) zones; /* taguchi: those that matter most come first */
  float *flatness;             /* dolenc and sabourin: the greatest |n_z| in each of n_cells of the height */
  guint32 n_cells;

  GPtrArray *sequences;
  gboolean has_every_count; /* they include the best plan for each number of layers */
  KERF_ARRAY (KerfPlanPoint) curve, uniform_curve;
  KerfIndices curve_sequences;
};

/* Selects one of the family of plans that a method gives. */
typedef struct
{
  double fineness;  /* 0 for the thickest layers, 1 for the least error */
  double smoothing; /* 0 leaves the changes of thickness free; towards 1 they grow rare */
  gboolean by_time; /* whether layers cost their time, or all the same */
} KerfTuning;

/* Each returns an evaluated sequence, or NULL when @job is cancelled. */
KerfSequence *kerf_plan_priced (const KerfPlanner *planner, KerfTuning tuning, const KerfJob *job);
KerfSequence *kerf_plan_taguchi (const KerfPlanner *planner, KerfTuning tuning);
KerfSequence *kerf_plan_by_cusp (const KerfPlanner *planner, KerfTuning tuning);
KerfSequence *kerf_planner_make (const KerfPlanner *planner, KerfTuning tuning, const KerfJob *job);

/* Adds the best sequence for each number of layers. Returns FALSE if the table would be too large. */
gboolean kerf_plan_every_count (KerfPlanner *planner, const KerfJob *job);

void kerf_plan_rank_zones (KerfPlanner *planner);
void kerf_plan_measure_flatness (KerfPlanner *planner, const KerfMesh *mesh, const KerfJob *job);
double kerf_plan_cusp_fineness (const KerfPlanner *planner, double cusp);

void kerf_sequence_free (KerfSequence *sequence);

/* Adds a layer of @pick or, where its middle would be above the part, the thickest that is not. Adds none
 * when the sequence is complete and @pick does not fit. */
void kerf_sequence_add (KerfSequence *sequence, const KerfPlanner *planner, guint pick);

/* Whether the sequence ends within half its last layer of the top. */
gboolean kerf_sequence_is_complete (const KerfSequence *sequence, const KerfPlanner *planner);

/* Adds layers of @pick until the sequence is complete, and evaluates it. */
KerfSequence *kerf_sequence_complete (KerfSequence *sequence, const KerfPlanner *planner, guint pick);

/* Works out the top, the runs and the figures from the picks. */
KerfSequence *kerf_sequence_evaluate (KerfSequence *sequence, const KerfPlanner *planner);

KerfPlan *kerf_sequence_to_plan (const KerfSequence *sequence, const KerfPlanner *planner);

static inline double
kerf_planner_to_mm (const KerfPlanner *planner, double units)
{
  return units * planner->ticks_per_unit / KERF_TICKS_PER_MM;
}

/* One member of the profile, by its offset in a row, at any height. */
static inline double
kerf_planner_sample (const KerfPlanner *planner, size_t member, double z)
{
  double position = z * planner->rows_per_unit;
  const KerfProfileRow *row = planner->rows + (gint64) position;
  double below = G_STRUCT_MEMBER (double, row, member), above = G_STRUCT_MEMBER (double, row + 1, member);

  return below + (above - below) * (position - (double) (gint64) position);
}

#define kerf_planner_get(planner, member, z) \
  kerf_planner_sample ((planner), offsetof (KerfProfileRow, member), (z))

static inline double
kerf_planner_get_projected_area (const KerfPlanner *planner)
{
  return planner->rows[planner->n_rows - 1].projected;
}

/* Errors that differ by less are equal: a mesh in float32 places a face no better within the thinnest layer.
 */
#define KERF_RELATIVE_NOISE 1e-5

static inline double
kerf_planner_get_noise (const KerfPlanner *planner)
{
  return KERF_RELATIVE_NOISE * planner->options.thicknesses[0] * kerf_planner_get_projected_area (planner);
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
  return bottom + thickness / 2 < planner->height - planner->bias;
}

/* Whether a layer that exists may be the last. */
static inline gboolean
kerf_planner_layer_ends (const KerfPlanner *planner, double bottom, double thickness)
{
  return !kerf_planner_layer_exists (planner, bottom + thickness, thickness);
}
