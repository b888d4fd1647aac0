/* Tells tests and benchmarks whether something holds on to old meshes. */
#pragma once

#include <stddef.h>

/* How many meshes exist in the whole program. */
size_t kerf_mesh_count_alive (void);
