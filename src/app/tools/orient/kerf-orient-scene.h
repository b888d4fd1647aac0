/* What the Orient tool shows in 3D: one part in the chosen pose, or all the builds side by side. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/orient/kerf-pose-search.h"

typedef struct
{
  KerfTool *tool;
  const KerfPoseSearch *search;
  gboolean shows_region;
  KerfMesh *nozzle;      /* owned; made when first needed */
  guint n_framed_builds; /* those that the camera was last moved to */
} KerfOrientScene;

void kerf_orient_scene_fill (KerfOrientScene *self, KerfScene *scene);

/* The bodies that show in builds, and how many builds they fill. */
const GPtrArray *kerf_orient_scene_get_packed (KerfOrientScene *self, guint *out_n_builds);

/* Moves the camera to the builds, or back to the model, if what shows has changed. */
void kerf_orient_scene_frame (KerfOrientScene *self);

/* Draws the camera back from a part that is smaller than the distance between the nozzles. */
void kerf_orient_scene_frame_nozzles (KerfOrientScene *self);
