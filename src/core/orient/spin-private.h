/* Once a side is down, the spin about Z decides only the interference and whether the part fits. */
#pragma once

#include "orient/survey.h"

/* Degrees between the axes of a KerfAxisGrid, and how many there are from one pole to the other. */
#define KERF_GRID_STEP 10
#define KERF_GRID_SIDE (180 / KERF_GRID_STEP + 1)
#define KERF_GRID_SIZE (KERF_GRID_SIDE * KERF_GRID_SIDE)

/* The interference along axes that cover half a sphere, and so every axis. They are the nozzle axes of Kim
 * and Lee's poses, so their map and this grid share their casts. */
typedef struct
{
  double interference[KERF_GRID_SIZE];
} KerfAxisGrid;

KerfVec3 kerf_axis_grid_get_axis (guint index);

/* Check @job afterwards. */
void kerf_axis_grid_fill (KerfAxisGrid *grid, KerfSurvey *survey, const KerfJob *job);

/* The rotation with unit @up up that fits, if any does, and interferes least by the estimate of @grid. Where
 * that leaves a choice, it lays the part square to the bed and turns it as little as it can. With a NULL
 * @grid it measures each spin instead, and stops early if @job is cancelled. */
KerfTransform kerf_spin_choose (KerfSurvey *survey, const KerfAxisGrid *grid, KerfVec3 up,
                                const KerfJob *job);

/* @pose spun by a few degrees, if measuring shows that to interfere less. */
KerfPose kerf_spin_refine (KerfSurvey *survey, const KerfPose *pose, const KerfJob *job);
