/* The assembly guide: a PDF with an exploded picture, the pieces, the builds, the joints and the order in
 * which it all goes together. */
#pragma once

#include "assembly/assembly.h"
#include "pack/pack.h"

typedef struct
{
  const char *name;
  guint32 colour; /* 0xRRGGBB */
  KerfPlacement placement;
  const KerfMesh *built; /* the piece as it is printed, which the placement moves */
} KerfGuidePiece;

typedef struct
{
  const char *title;
  const KerfCutResult *result;
  const KerfAssembly *assembly;
  const KerfGuidePiece *pieces; /* one for each of the result's, then whatever shares their builds */
  guint n_pieces;
  KerfVec3 build_volume;
} KerfGuide;

/* Replaces any file at @path whole or not at all. Needs no display, and is safe on any thread. */
gboolean kerf_guide_write (const KerfGuide *guide, const char *path, const KerfJob *job, GError **error);
