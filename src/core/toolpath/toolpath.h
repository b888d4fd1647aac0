/* Waterline tool paths for a ball-end cutter on three axes. Positions are those of the cutter's tip, in the
 * part's coordinates. Lengths are millimetres. */
#pragma once

#include "base/job.h"
#include "base/param.h"
#include "mesh/mesh.h"

#define KERF_TOOLPATH_MAX_LEVELS 100000u
#define KERF_TOOLPATH_FINEST_TOLERANCE 0.001

typedef struct
{
  double tool_diameter;
  double step_down;     /* the most between two levels */
  double tolerance;     /* the most that the cutter may leave standing; it never cuts into the part */
  double feed;          /* mm/min */
  double plunge_feed;   /* mm/min */
  double rapid_feed;    /* mm/min; only for the estimate of time */
  double spindle_speed; /* revolutions a minute */
  double safe_height;   /* of travel, above the part's top */
} KerfToolpathOptions;

extern const KerfParam kerf_toolpath_params[];

/* A closed loop, whose last point is followed by its first. The part lies on its right, so a cutter that
 * turns clockwise climbs. */
typedef struct
{
  guint level; /* from 0 at the top */
  double z;
  const KerfVec2 *points;
  size_t n_points;
} KerfToolpathOutline;

/* For each outline in turn the cutter travels at safe_z, plunges at the first point, goes round, and rises.
 */
typedef struct
{
  KerfToolpathOptions options;
  KerfToolpathOutline *outlines;
  size_t n_outlines;
  KerfVec2 *points; /* of all outlines */
  size_t n_points;
  guint n_levels;
  double top_z;   /* the part's highest point */
  double entry_z; /* where a rapid descent ends and the plunge feed takes over */
  double safe_z;

  double length;        /* of the outlines */
  double plunge_length; /* at the plunge feed */
  double rapid_length;
  double time; /* seconds, with no allowance for acceleration */
} KerfToolpath;

/* Settings for a part of this size. */
KerfToolpathOptions kerf_toolpath_options_default (KerfBox box);

/* The step-down and tolerance for options->tool_diameter. */
void kerf_toolpath_options_update_defaults (KerfToolpathOptions *options);

gboolean kerf_toolpath_options_check (const KerfToolpathOptions *options, GError **error);

/* Outlines closed @mesh from its top to its bottom. Neither the ball nor a shank of its diameter enters the
 * part. */
KerfToolpath *kerf_toolpath_new (const KerfMesh *mesh, const KerfToolpathOptions *options, const KerfJob *job,
                                 GError **error);

KerfToolpath *kerf_toolpath_ref (const KerfToolpath *toolpath);
void kerf_toolpath_unref (KerfToolpath *toolpath);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfToolpath, kerf_toolpath_unref)
