/* What the 3D view needs to show offsets of some bodies. Each kind is made on the worker. */
#pragma once

#include "base/kerf-worker.h"
#include "offset/offset.h"
#include "scene/kerf-strokes.h"

#define KERF_SKIN_COLOUR 0x52dcc0
#define KERF_BLEND_COLOUR 0xff8a1f

typedef struct
{
  guint64 id; /* of the body */
  KerfMesh *part;
  KerfMesh *skin;        /* NULL until a draft or the real one is there */
  KerfDeviationMap *map; /* NULL unless asked for */
} KerfSkin;

typedef struct
{
  GArray *skins; /* of KerfSkin */
  double distance, tolerance;
} KerfSkins;

KerfSkins *kerf_skins_new (double distance, double tolerance);
void kerf_skins_free (gpointer skins);

/* Takes references of its own. @skin may be NULL. */
void kerf_skins_add (KerfSkins *skins, guint64 id, const KerfMesh *part, const KerfMesh *skin);

/* The same meshes, without maps. */
KerfSkins *kerf_skins_copy (const KerfSkins *skins);

/* NULL when @skins is, or has none for @id. */
const KerfSkin *kerf_skins_find (const KerfSkins *skins, guint64 id);

/* As the run function of a KerfWork whose input is a KerfSkins, these fill in its skins with drafts, or its
 * maps. They return NULL. */
gpointer kerf_skins_draft (gpointer data, const KerfJob *job, GError **error);
gpointer kerf_skins_map (gpointer data, const KerfJob *job, GError **error);

/* A line from each vertex along each of its normals, thinned out when there are very many. */
void kerf_strokes_add_normals (KerfStrokes *strokes, const KerfNormalsOffset *offset, double distance);

/* A KerfColour for each triangle of the offset's mesh. */
GBytes *kerf_tint_blends (const KerfNormalsOffset *offset);
