/* Each stage has threads of its own, so that refining one mesh never delays the first sight of another. */
#include "cache/kerf-display-cache.h"

#include "base/compare.h"
#include "base/parallel.h"
#include "cache/kerf-display-mesh-private.h"
#include "scene/kerf-background.h"

struct KerfDisplayCache
{
  GHashTable *meshes; /* by their keys */
  size_t spare_triangles;
  guint64 generation;
  GSource *source;
  _Atomic gint64
      report_delay; /* µs for which progress is gathered, since acting on it visits every drawing */
  GThreadPool *pools[KERF_DISPLAY_COMPLETE]; /* by the stage that their meshes are at */
  GThreadPool *freeing_pool;
};

static gboolean
dispatch_progress (GSource *source, GSourceFunc callback, gpointer data)
{
  g_source_set_ready_time (source, -1);
  callback (data);
  return G_SOURCE_CONTINUE;
}

static void
report_progress (gpointer data)
{
  KerfDisplayCache *cache = data;

  if (g_source_get_ready_time (cache->source) < 0)
    g_source_set_ready_time (cache->source, g_get_monotonic_time () + cache->report_delay);
}

static void
advance (gpointer task, gpointer data)
{
  g_autoptr (KerfDisplayMesh) display = task;
  KerfDisplayCache *cache = data;
  KerfDisplayStage before = display->stage, after;

  kerf_thread_enter_background ();
  kerf_display_mesh_advance (display, report_progress, cache);
  after = display->stage;
  report_progress (cache);
  if (after != before && after != KERF_DISPLAY_COMPLETE)
    g_thread_pool_push (cache->pools[after], g_steal_pointer (&display), NULL);
}

static void
evicted_free (gpointer evicted, gpointer data)
{
  kerf_thread_enter_background ();
  g_ptr_array_unref (evicted);
}

static void
cached_mesh_free (gpointer data)
{
  KerfDisplayMesh *display = data;

  g_cancellable_cancel (display->cancellable);
  kerf_display_mesh_unref (display);
}

KerfDisplayCache *
kerf_display_cache_new (size_t spare_triangles, GSourceFunc progressed, gpointer data)
{
  static GSourceFuncs funcs = { .dispatch = dispatch_progress };
  KerfDisplayCache *cache = g_new0 (KerfDisplayCache, 1);

  cache->spare_triangles = spare_triangles;
  cache->meshes =
      g_hash_table_new_full (kerf_display_key_hash, kerf_display_key_equal, NULL, cached_mesh_free);
  cache->source = g_source_new (&funcs, sizeof (GSource));
  g_source_set_callback (cache->source, progressed, data, NULL);
  g_source_set_priority (cache->source, G_PRIORITY_DEFAULT_IDLE);
  g_source_attach (cache->source, NULL);
  for (int stage = 0; stage < KERF_DISPLAY_COMPLETE; stage++)
    cache->pools[stage] = g_thread_pool_new (
        advance, cache, stage == KERF_DISPLAY_EMPTY ? kerf_parallel_get_threads () : 1, TRUE, NULL);
  cache->freeing_pool = g_thread_pool_new (evicted_free, NULL, 1, TRUE, NULL);
  return cache;
}

void
kerf_display_cache_free (KerfDisplayCache *cache)
{
  g_hash_table_unref (cache->meshes);
  for (int stage = 0; stage < KERF_DISPLAY_COMPLETE; stage++)
    g_thread_pool_free (cache->pools[stage], FALSE, TRUE);
  g_thread_pool_free (cache->freeing_pool, FALSE, TRUE);
  g_source_destroy (cache->source);
  g_source_unref (cache->source);
  g_free (cache);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const KerfDisplayMesh *one = a, *other = b;

  return KERF_COMPARE (other->last_wanted, one->last_wanted);
}

static void
evict (KerfDisplayCache *cache)
{
  GPtrArray *evicted = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_display_mesh_unref);
  g_autoptr (GList) meshes = NULL;
  GHashTableIter iter;
  size_t spare = 0;
  gpointer value;

  g_hash_table_iter_init (&iter, cache->meshes);
  while (g_hash_table_iter_next (&iter, NULL, &value))
    if (((const KerfDisplayMesh *) value)->last_wanted != cache->generation)
      meshes = g_list_prepend (meshes, value);
  meshes = g_list_sort (meshes, compare_newest_first);

  for (GList *link = meshes; link != NULL; link = link->next)
    {
      KerfDisplayMesh *display = link->data;
      size_t cost = display->n_triangles + KERF_OVERHEAD_TRIANGLES;

      if (display->stage == KERF_DISPLAY_COMPLETE && spare + cost <= cache->spare_triangles)
        spare += cost;
      else
        {
          g_hash_table_steal (cache->meshes, &display->key);
          g_cancellable_cancel (display->cancellable);
          g_ptr_array_add (evicted, display);
        }
    }

  /* Handing large meshes back to the system takes time too. */
  if (evicted->len > 0)
    g_thread_pool_push (cache->freeing_pool, evicted, NULL);
  else
    g_ptr_array_unref (evicted);
}

static KerfDisplayMesh *
provide (const KerfDisplayKey *key, gpointer data)
{
  KerfDisplayCache *cache = data;
  KerfDisplayMesh *display = g_hash_table_lookup (cache->meshes, key);

  if (display == NULL)
    {
      display = kerf_display_mesh_new (key);
      g_hash_table_insert (cache->meshes, &display->key, display);
      g_thread_pool_push (cache->pools[KERF_DISPLAY_EMPTY], kerf_display_mesh_ref (display), NULL);
    }
  display->last_wanted = cache->generation;
  return kerf_display_mesh_ref (display);
}

KerfPreparedScene *
kerf_display_cache_prepare (KerfDisplayCache *cache, KerfScene *scene, gboolean wires,
                            const KerfPreparedScene *shown)
{
  KerfPreparedScene *prepared;

  cache->generation++;
  prepared = kerf_prepared_scene_new (scene, wires, provide, cache);
  cache->report_delay = 5 * (gint64) prepared->drawings.count;
  for (size_t i = 0; shown != NULL && i < shown->drawings.count; i++)
    shown->drawings.items[i].display->last_wanted = cache->generation;
  evict (cache);
  return prepared;
}
