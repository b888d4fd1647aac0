#pragma once

#include "offset/normals/normals-blend-private.h"

/* Drops those of the blender's triangles from @first below @end that @sieve does not keep; the later ones
 * move up. Once @job is cancelled it drops none. */
void kerf_blender_sift (KerfBlender *blender, double distance, size_t first, size_t end,
                        const KerfSieve *sieve, const KerfJob *job);
