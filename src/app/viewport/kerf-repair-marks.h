#pragma once

#include "document/kerf-body.h"
#include "scene/kerf-scene.h"

/* Adds @bodies in grey, with lines where loading mended them and where flaws remain. */
void kerf_repair_marks_draw (const GPtrArray *bodies, KerfScene *scene);
