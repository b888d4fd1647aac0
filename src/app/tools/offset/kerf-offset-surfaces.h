/* What the 3D view needs to show offsets of some bodies. Each kind is made on the worker. */
#pragma once

#include "base/kerf-worker.h"
#include "offset/offset.h"

#define KERF_OFFSET_COLOUR 0x52dcc0

typedef struct
{
  guint64 id; /* of the body */
  KerfMesh *part;
  KerfMesh *mesh;        /* NULL until a draft or the real one is there */
  KerfDeviationMap *map; /* NULL unless asked for */
} KerfOffsetSurface;

typedef struct
{
  GArray *items; /* of KerfOffsetSurface */
  double distance, tolerance;
} KerfOffsetSurfaces;

KerfOffsetSurfaces *kerf_offset_surfaces_new (double distance, double tolerance);
void kerf_offset_surfaces_free (gpointer surfaces);

/* Takes references of its own. @surface may be NULL. */
void kerf_offset_surfaces_add (KerfOffsetSurfaces *surfaces, guint64 id, const KerfMesh *part,
                               const KerfMesh *surface);

/* The same meshes, without maps. */
KerfOffsetSurfaces *kerf_offset_surfaces_copy (const KerfOffsetSurfaces *surfaces);

/* NULL when @surfaces is, or has none for @id. */
const KerfOffsetSurface *kerf_offset_surfaces_find (const KerfOffsetSurfaces *surfaces, guint64 id);

/* As the run function of a KerfWork whose input is a KerfOffsetSurfaces, these fill in its surfaces with
 * drafts, or its maps. They return NULL. */
gpointer kerf_offset_surfaces_draft (gpointer data, const KerfJob *job, GError **error);
gpointer kerf_offset_surfaces_map (gpointer data, const KerfJob *job, GError **error);
