#pragma once

#include "slice/stack.h"

/* Marks each outline whose area neither overlaps nor touches the layer below, and its layer. The first of
 * @layers stands on the bed. */
void kerf_layers_mark_islands (KerfLayer *layers, size_t n_layers, const KerfJob *job);
