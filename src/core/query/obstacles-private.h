/* What a solid runs into when it travels straight on for ever. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct KerfSolidObstacles KerfSolidObstacles;

/* Whether @other counts as an obstacle to @moving. */
typedef gboolean (*KerfObstacleFunc) (guint32 moving, guint32 other, void *data);

/* Borrows @solids, of which those that are NULL are left out. Returns NULL only when @job is cancelled. */
KerfSolidObstacles *kerf_solid_obstacles_new (const KerfMesh *const *solids, guint32 n_solids,
                                              const KerfJob *job);
void kerf_solid_obstacles_free (KerfSolidObstacles *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSolidObstacles, kerf_solid_obstacles_free)

void kerf_solid_obstacles_remove (KerfSolidObstacles *self, guint32 solid);

/* A solid that @counts and that @moving hits along unit @direction, or KERF_NONE. Sliding along a face is no
 * hit. Unless @only is KERF_NONE, no other solid is tried. Adds the boxes and triangles that it tried to
 * @work. */
guint32 kerf_solid_obstacles_find (KerfSolidObstacles *self, guint32 moving, KerfVec3 direction, guint32 only,
                                   KerfObstacleFunc counts, void *data, guint64 *work);
