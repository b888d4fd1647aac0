/* Lighter stand-ins for a mesh, to draw while things move. */
#pragma once

#include "kerf-surface.h"

/* A mesh and, unless it is NULL, its paint for each vertex or triangle. */
typedef struct
{
  KerfMesh *mesh;
  GBytes *paint;
} KerfDetail;

void kerf_detail_clear (KerfDetail *detail);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfDetail, kerf_detail_clear)

/* Aims at @n_triangles, and may miss. A @rough reduction merges nearby vertices; it is ten times quicker
 * than collapsing edges, but keeps neither creases nor thin walls. */
KerfDetail kerf_detail_reduce (const KerfDetail *detail, KerfPaintKind paint, guint32 n_triangles,
                               gboolean rough);
