/* Dowels that a person places by hand, on a cut whose last result is known. That result is a @report, which
 * may be older than the dowels. */
#pragma once

#include "cut/cut.h"

/* Where each of @dowels is, and how many there are. One that @report does not know yet counts as sound.
 * @report may be NULL. */
guint kerf_dowels_list (const KerfDowels *dowels, const KerfCutReport *report,
                        KerfDowel out_dowels[KERF_MAX_DOWELS]);

/* For placed @dowels. Each returns FALSE, and changes nothing, if there is no room or no such dowel. */
gboolean kerf_dowels_add (KerfDowels *dowels, KerfVec3 place);
gboolean kerf_dowels_remove (KerfDowels *dowels, guint index);

/* Whether @face, a point of a piece with its unit normal, is on a tread of the joint, where dowels go. */
gboolean kerf_face_is_tread (KerfPlane face, const KerfCutReport *report);
