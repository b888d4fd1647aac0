#pragma once

#include "tool/kerf-tool.h"
#include "tools/slice/kerf-layer-source.h"

/* A stack as the 3D view shows it. */
typedef struct
{
  KerfStack *stack;
  KerfMesh *staircase;
  KerfStrokes *open_lines;
  size_t *line_ends; /* for each layer, how many of those segments are in it or below */
} KerfLayerSolid;

/* Of a KerfStack, as the run function of a KerfWork. */
gpointer kerf_layer_solid_new (gpointer input, const KerfJob *job, GError **error);
void kerf_layer_solid_free (KerfLayerSolid *solid);

/* Shows @solid, which is of the source's stack, or with NULL the bodies. */
void kerf_slice_fill_scene (KerfTool *tool, const KerfLayerSource *source, const KerfLayerSolid *solid,
                            KerfScene *scene);
