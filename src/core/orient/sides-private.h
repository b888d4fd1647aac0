/* The up directions that put a flat face of a part, or of its hull, exactly on the bed. No grid finds them.
 */
#pragma once

#include "orient/measure/part.h"

#define KERF_MAX_SIDES (3 * KERF_PART_MAX_FLATS)

/* Degrees. A face this near to level was meant to be level. */
#define KERF_SETTLING_ANGLE 1.0

/* Stores different directions, those of the part's own faces first, and returns how many. */
guint kerf_sides_list (const KerfPart *part, KerfVec3 out_ups[KERF_MAX_SIDES]);

/* The one of those that unit @up is, or else the first within KERF_SETTLING_ANGLE of it, or else @up. */
KerfVec3 kerf_sides_settle (const KerfPart *part, KerfVec3 up);
