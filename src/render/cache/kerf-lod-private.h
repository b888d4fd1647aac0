/* Levels of detail: lighter stand-ins for a mesh, to draw while things move. */
#pragma once

#include "cache/kerf-surface-private.h"

/* A mesh and, unless it is NULL, its paint for each vertex or triangle. */
typedef struct
{
  KerfMesh *mesh;
  GBytes *paint;
} KerfLod;

void kerf_lod_clear (KerfLod *lod);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfLod, kerf_lod_clear)

typedef enum
{
  KERF_REDUCE_FAITHFULLY, /* collapses edges, and stops before the shape changes */
  KERF_REDUCE_FREELY,     /* collapses edges, for a mesh that covers few pixels */
  KERF_REDUCE_ROUGHLY, /* merges nearby vertices: ten times quicker, but keeps neither creases nor thin walls
                        */
} KerfReduction;

/* Aims at @n_triangles, and may miss. */
KerfLod kerf_lod_reduce (const KerfLod *lod, KerfPaintKind paint, guint32 n_triangles,
                         KerfReduction reduction);
