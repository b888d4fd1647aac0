/* Where the machine's build volume is shown. Parts keep the coordinates of their files, so unless those put
 * them on the bed, the bed comes under them and still shows the scale.  */
#pragma once

#include "base/vec.h"

/* With @box on the middle of its floor. */
KerfBox kerf_bed_under (KerfBox box, KerfVec3 build_volume);

/* For parts that now fill @box. The bed that is @shown stays while their middle is over it, so that a move
 * can be seen against it; an empty one is placed afresh. */
KerfBox kerf_bed_follow (KerfBox shown, KerfBox box, KerfVec3 build_volume);
