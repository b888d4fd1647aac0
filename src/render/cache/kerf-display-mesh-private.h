/* All that the view derives from one mesh or one batch. Worker threads fill it in stages while the main
 * thread reads it: a field is complete once the counter or pointer that announces it is set. */
#pragma once

#include "cache/kerf-batch-private.h"
#include "cache/kerf-lod-private.h"
#include "cache/kerf-prepared-scene.h"
#include "query/bvh.h"

#define KERF_MAX_LEVELS 16

/* What tells one display mesh from another. */
struct KerfDisplayKey
{
  KerfMesh *const *meshes;
  guint n_meshes;
  gboolean is_batch;   /* then its paint is a value for each vertex: the number of the member */
  KerfPaintKind paint; /* plain unless the paint has data for each vertex or triangle */
  GBytes *paint_data;  /* of an item */
  gboolean wires;
};

/* Both borrow from their argument. */
KerfDisplayKey kerf_display_key_for_item (const KerfItem *item, gboolean wires);
KerfDisplayKey kerf_display_key_for_batch (const KerfBatch *batch, gboolean wires);
guint kerf_display_key_hash (gconstpointer data);
gboolean kerf_display_key_equal (gconstpointer a, gconstpointer b);

struct KerfDisplayMesh
{
  KerfDisplayKey key; /* with references of its own */
  size_t n_triangles;
  GCancellable *cancellable;

  _Atomic KerfDisplayStage stage;
  KerfSurface *full;
  KerfStrokes *creases;
  KerfSurface *rough; /* with its mesh; both stay NULL for a small one */
  KerfMesh *rough_mesh;

  _Atomic guint n_levels;
  KerfSurface *levels[KERF_MAX_LEVELS]; /* ever lighter */
  const KerfBvh *_Atomic bvh;           /* the mesh's own, once it is built; a batch has none */

  guint64 last_wanted; /* for the cache */
};

KerfDisplayMesh *kerf_display_mesh_new (const KerfDisplayKey *key);
KerfDisplayMesh *kerf_display_mesh_ref (KerfDisplayMesh *display);
void kerf_display_mesh_unref (KerfDisplayMesh *display);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDisplayMesh, kerf_display_mesh_unref)

/* Takes it to its next stage, on any one thread; when cancelled, it stays behind for good. On the way to
 * the last stage, calls @levels_ready on that thread as soon as the lighter levels can be drawn. */
void kerf_display_mesh_advance (KerfDisplayMesh *display, void (*levels_ready) (gpointer data),
                                gpointer data);
