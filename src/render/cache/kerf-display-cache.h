/* Prepares the meshes of scenes on threads of its own, and keeps recent ones. For the main thread. */
#pragma once

#include "cache/kerf-prepared-scene.h"

/* What keeping a mesh costs apart from its triangles. */
#define KERF_OVERHEAD_TRIANGLES 200

typedef struct KerfDisplayCache KerfDisplayCache;

/* Keeps the latest meshes that are out of use too, up to @spare_triangles. Calls @progressed from the main
 * loop when there is more to draw. */
KerfDisplayCache *kerf_display_cache_new (size_t spare_triangles, GSourceFunc progressed, gpointer data);
void kerf_display_cache_free (KerfDisplayCache *cache);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDisplayCache, kerf_display_cache_free)

/* Takes @scene and starts on its meshes. Work on any others stops, except on those of @shown, which may
 * be NULL. */
KerfPreparedScene *kerf_display_cache_prepare (KerfDisplayCache *cache, KerfScene *scene, gboolean wires,
                                               const KerfPreparedScene *shown);
