/* The texture in which a paint looks up its colours. */
#pragma once

#include "scene/kerf-scene.h"

#include <epoxy/gl.h>

/* Start it as { 0 }. */
typedef struct
{
  GLuint texture;
  KerfPaint paint; /* that it holds */
} KerfLookup;

void kerf_lookup_bind (KerfLookup *lookup, const KerfPaint *paint);
void kerf_lookup_clear (KerfLookup *lookup);
