/* All that the view derives from one mesh. Worker threads fill it in stages while the main thread
 * reads it: a field is complete once the counter or pointer that announces it is set. */
#pragma once

#include "kerf-detail.h"
#include "mesh/bvh.h"

#define KERF_MAX_LEVELS 16

typedef enum
{
  KERF_DISPLAY_EMPTY,
  KERF_DISPLAY_DRAWABLE, /* has a rough stand-in; a small mesh skips this stage */
  KERF_DISPLAY_DETAILED, /* has its full surface and its creases */
  KERF_DISPLAY_COMPLETE,
} KerfDisplayStage;

typedef struct
{
  KerfDetail source;
  KerfPaintKind paint; /* plain unless the paint has data for each vertex or triangle */
  gboolean wires;
  GCancellable *cancellable;

  _Atomic KerfDisplayStage stage;
  KerfSurface *full;
  KerfStrokes *creases;
  KerfSurface *rough; /* with its mesh; both stay NULL for a small one */
  KerfMesh *rough_mesh;

  _Atomic guint n_levels;
  KerfSurface *levels[KERF_MAX_LEVELS]; /* ever lighter */
  KerfBvh *_Atomic bvh;

  guint64 last_wanted; /* for the cache */
} KerfDisplayMesh;

/* What tells one display mesh from another, borrowed from @item. */
void kerf_display_mesh_init_key (KerfDisplayMesh *key, const KerfItem *item, gboolean wires);
guint kerf_display_mesh_hash (gconstpointer key);
gboolean kerf_display_mesh_equal (gconstpointer a, gconstpointer b);

KerfDisplayMesh *kerf_display_mesh_new (const KerfDisplayMesh *key);
KerfDisplayMesh *kerf_display_mesh_ref (KerfDisplayMesh *display);
void kerf_display_mesh_unref (KerfDisplayMesh *display);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDisplayMesh, kerf_display_mesh_unref)

/* Takes it to its next stage, on any one thread; when cancelled, it stays behind for good. On the way to
 * the last stage, calls @levels_ready on that thread as soon as the lighter levels can be drawn. */
void kerf_display_mesh_advance (KerfDisplayMesh *display, void (*levels_ready) (gpointer data),
                                gpointer data);
