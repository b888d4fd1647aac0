/* A grid of measured poses, for a heatmap. One thread fills it, coarse to fine, while others read. */
#pragma once

#include "orient/survey.h"

#define KERF_MAP_DEFAULT_STEP 10.0 /* degrees between two cells */

typedef enum
{
  KERF_MAP_TURNS, /* Kim and Lee's: latitude down, longitude across. A row has one side down. */
  KERF_MAP_SIDES, /* roll down, latitude across: every side down, each with its best spin */
  KERF_MAP_SPINS, /* one side down, longitude across */
} KerfPoseMapLayout;

typedef struct
{
  KerfPoseMapLayout layout;
  double step;
  KerfVec3 up; /* for KERF_MAP_SPINS: unit. If a flat face is within a degree of down, that one is meant. */
} KerfPoseMapOptions;

/* Row or column i lies at first + i · step degrees. */
typedef struct
{
  guint count;
  double first;
} KerfPoseMapAxis;

typedef struct
{
  guint row, column;
} KerfPoseMapCell;

typedef struct
{
  KerfPoseMapOptions options;
  KerfPoseMapAxis rows, columns;
  KerfPose *poses;
  atomic_bool *is_measured;
} KerfPoseMap;

extern const KerfParam kerf_pose_map_params[];

/* With nothing measured yet. */
KerfPoseMap *kerf_pose_map_new (const KerfPoseMapOptions *options, GError **error);
KerfPoseMap *kerf_pose_map_ref (const KerfPoseMap *map);
void kerf_pose_map_unref (KerfPoseMap *map);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPoseMap, kerf_pose_map_unref)

gboolean kerf_pose_map_fill (KerfPoseMap *map, KerfSurvey *survey, const KerfJob *job, GError **error);

/* NULL until the cell is measured. */
const KerfPose *kerf_pose_map_get_pose (const KerfPoseMap *map, KerfPoseMapCell cell);

/* That pose or, while it is missing, the one of a coarser pass that stands in for it; or NULL. */
const KerfPose *kerf_pose_map_get_nearest_pose (const KerfPoseMap *map, KerfPoseMapCell cell);

/* Where @rotation lies, in columns (x) and rows (y) from the middle of the first cell. Returns FALSE when it
 * is not within half a cell of the map. */
gboolean kerf_pose_map_locate (const KerfPoseMap *map, const KerfTransform *rotation, KerfVec2 *out_position);

static inline double
kerf_pose_map_get_angle (const KerfPoseMap *map, const KerfPoseMapAxis *axis, guint index)
{
  return axis->first + index * map->options.step;
}
