/* Files group triangles by name or material. A group may be a whole solid, or just one face of one. */
#pragma once

#include "base/job.h"
#include "mesh/builder.h"

/* Decides which groups make a body together: those whose open borders touch, and a cavity with the solid
 * around it. @labels gives each triangle of welded @faces its group. Returns each group's body, numbered in
 * the order of the groups; every group must have a triangle. */
guint32 *kerf_groups_join (const KerfBuilder *faces, const guint32 *labels, guint32 n_groups,
                           const KerfJob *job, guint32 *out_n_bodies);

/* Moves the triangles of @faces into @n_labels builders, which the caller clears and frees. */
KerfBuilder *kerf_groups_separate (KerfBuilder *faces, const guint32 *labels, guint32 n_labels);

/* Whether some edge of welded @faces has an odd number of triangles. */
gboolean kerf_faces_have_border (const KerfBuilder *faces);
