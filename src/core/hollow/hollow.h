/* Hollows a solid to a wall thickness, and drills drains into its cavities. Lengths are millimetres. */
#pragma once

#include "base/param.h"
#include "cutter/drill.h"
#include "mesh/measure.h"
#include "offset/field/deviation.h"

/* For each body, placed and automatic ones together. */
#define KERF_HOLLOW_MAX_DRAINS 500

typedef struct
{
  KerfVec3 point; /* on or near the part's surface */
  double diameter;
} KerfDrain;

typedef struct
{
  double wall;
  double tolerance;      /* 0 for kerf_offset_default_tolerance() */
  gboolean auto_drain;   /* whether to drain each basin at its lowest point, if no given drain does */
  double drain_diameter; /* of those drains; they are made narrower where this does not fit */
} KerfHollowOptions;

extern const KerfParam kerf_hollow_params[];

/* The slow half of the work, which does not depend on the drains. */
typedef struct
{
  KerfMesh *source;
  KerfMesh *solid; /* the source with its shells united */
  double wall, tolerance;
  KerfMesh *surface; /* of the cavities, as a solid of its own */
  KerfMesh *sealed;  /* the part with its cavities */
  guint n_slivers;   /* cavities that were too small to keep */
  KerfDeviation deviation;
} KerfCavities;

typedef struct
{
  KerfDrill drill;
  double length; /* through the wall */
  gboolean is_automatic;
} KerfDrainHole;

typedef struct
{
  KerfCavities *cavities;
  KerfMesh *mesh;
  guint n_cavities;  /* with any that the part had already */
  GArray *holes;     /* of KerfDrainHole: the automatic ones, then those of the given drains */
  GArray *undrained; /* of KerfVec3: the floor of each sealed cavity, and of each basin that took no drain */
} KerfHollow;

/* A wall and automatic drains for a part with these measures. */
KerfHollowOptions kerf_hollow_options_default (KerfMeasures measures);

/* The diameter of a drain for this wall. */
double kerf_hollow_default_drain_diameter (double wall);

gboolean kerf_hollow_options_check (const KerfHollowOptions *options, const KerfDrain *drains, guint n_drains,
                                    GError **error);

/* Fails with KERF_ERROR_IMPOSSIBLE, naming the thickest wall that works, when the wall leaves no cavity. */
KerfCavities *kerf_cavities_new (const KerfMesh *mesh, const KerfHollowOptions *options, const KerfJob *job,
                                 GError **error);
KerfCavities *kerf_cavities_ref (const KerfCavities *cavities);
void kerf_cavities_unref (KerfCavities *cavities);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfCavities, kerf_cavities_unref)

/* Whether kerf_cavities_new() would give just @cavities again. */
gboolean kerf_cavities_match (const KerfCavities *cavities, const KerfMesh *mesh,
                              const KerfHollowOptions *options);

/* Drills the drains. One that cannot be drilled where it is asked for fails with KERF_ERROR_IMPOSSIBLE. */
KerfHollow *kerf_hollow_new (const KerfCavities *cavities, const KerfHollowOptions *options,
                             const KerfDrain *drains, guint n_drains, const KerfJob *job, GError **error);
void kerf_hollow_free (KerfHollow *hollow);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfHollow, kerf_hollow_free)
