/* Three arrows by which a point is dragged along X, Y and Z. */
#pragma once

#include "viewport/kerf-handles.h"

#define KERF_NO_AXIS (-1)

typedef struct
{
  int axis;       /* under the pointer or held, or KERF_NO_AXIS */
  KerfVec3 start; /* the point at the press */
  KerfVec2 pixel; /* of the press */
  gboolean is_held;
} KerfAxisArrows;

int kerf_axis_arrows_find (const KerfCamera *camera, KerfVec3 point, KerfVec2 pixel);

/* The held point with the pointer at @pixel. With @snap, its coordinate is round or in the middle of @box,
 * which may be empty. */
KerfVec3 kerf_axis_arrows_follow (const KerfAxisArrows *arrows, const KerfCamera *camera, KerfVec2 pixel,
                                  KerfBox box, gboolean snap);

void kerf_axis_arrows_draw (const KerfAxisArrows *arrows, const KerfCamera *camera, KerfVec3 point,
                            KerfScene *scene);
