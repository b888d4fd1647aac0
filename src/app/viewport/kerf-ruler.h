/* Measures between two points that are picked in the 3D view. A plain value; start it as { 0 }. */
#pragma once

#include "cache/kerf-pick.h"
#include "document/kerf-body.h"
#include "scene/kerf-scene.h"

typedef struct
{
  KerfVec3 points[2];
  guint n_points;
} KerfRuler;

/* Adds the picked point of @body, or a corner of its triangle that is within a few pixels. A third point
 * starts a new measurement. */
void kerf_ruler_add_point (KerfRuler *ruler, const KerfBody *body, const KerfPick *pick,
                           const KerfCamera *camera);

/* The result, or what to do next. */
char *kerf_ruler_describe (const KerfRuler *ruler);

void kerf_ruler_draw (const KerfRuler *ruler, KerfScene *scene);
