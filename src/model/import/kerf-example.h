/* The part that the empty window offers: a pump housing too big for the default machine. */
#pragma once

#include "mesh/mesh.h"

/* One closed shell that stands on z = 0. */
KerfMesh *kerf_example_new_mesh (void);

/* Translated. */
const char *kerf_example_get_name (void);
