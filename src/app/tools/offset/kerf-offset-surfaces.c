#include "tools/offset/kerf-offset-surfaces.h"

static void
surface_clear (gpointer data)
{
  KerfOffsetSurface *surface = data;

  kerf_mesh_unref (surface->part);
  g_clear_pointer (&surface->mesh, kerf_mesh_unref);
  g_clear_pointer (&surface->map, kerf_deviation_map_free);
}

KerfOffsetSurfaces *
kerf_offset_surfaces_new (double distance, double tolerance)
{
  KerfOffsetSurfaces *surfaces = g_new (KerfOffsetSurfaces, 1);

  *surfaces = (KerfOffsetSurfaces){ .items = g_array_new (FALSE, FALSE, sizeof (KerfOffsetSurface)),
                                    .distance = distance,
                                    .tolerance = tolerance };
  g_array_set_clear_func (surfaces->items, surface_clear);
  return surfaces;
}

void
kerf_offset_surfaces_free (gpointer surfaces)
{
  g_array_unref (((KerfOffsetSurfaces *) surfaces)->items);
  g_free (surfaces);
}

static int
compare_ids (const void *a, const void *b)
{
  guint64 first = ((const KerfOffsetSurface *) a)->id, second = ((const KerfOffsetSurface *) b)->id;

  return (first > second) - (first < second);
}

/* Keeps the surfaces in order of their ids, in which they nearly always come. */
void
kerf_offset_surfaces_add (KerfOffsetSurfaces *surfaces, guint64 id, const KerfMesh *part,
                          const KerfMesh *surface)
{
  KerfOffsetSurface added = { .id = id,
                              .part = kerf_mesh_ref (part),
                              .mesh = surface != NULL ? kerf_mesh_ref (surface) : NULL };
  guint index = surfaces->items->len;

  while (index > 0 && g_array_index (surfaces->items, KerfOffsetSurface, index - 1).id > id)
    index--;
  g_array_insert_val (surfaces->items, index, added);
}

KerfOffsetSurfaces *
kerf_offset_surfaces_copy (const KerfOffsetSurfaces *surfaces)
{
  KerfOffsetSurfaces *copy = kerf_offset_surfaces_new (surfaces->distance, surfaces->tolerance);

  for (guint i = 0; i < surfaces->items->len; i++)
    {
      const KerfOffsetSurface *surface = &g_array_index (surfaces->items, KerfOffsetSurface, i);

      kerf_offset_surfaces_add (copy, surface->id, surface->part, surface->mesh);
    }
  return copy;
}

const KerfOffsetSurface *
kerf_offset_surfaces_find (const KerfOffsetSurfaces *surfaces, guint64 id)
{
  guint index;

  if (surfaces == NULL
      || !g_array_binary_search (surfaces->items, &(KerfOffsetSurface){ .id = id }, compare_ids, &index))
    return NULL;
  return &g_array_index (surfaces->items, KerfOffsetSurface, index);
}

gpointer
kerf_offset_surfaces_draft (gpointer data, const KerfJob *job, GError **error)
{
  const KerfOffsetSurfaces *surfaces = data;
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  /* A part that has no draft still gets the real offset, or its error. */
  for (guint i = 0; i < surfaces->items->len && kerf_job_check (job, error); i++)
    {
      KerfOffsetSurface *surface = &g_array_index (surfaces->items, KerfOffsetSurface, i);

      surface->mesh = kerf_offset_draft (surface->part, surfaces->distance, &quiet, NULL);
    }
  return NULL;
}

gpointer
kerf_offset_surfaces_map (gpointer data, const KerfJob *job, GError **error)
{
  const KerfOffsetSurfaces *surfaces = data;
  guint count = surfaces->items->len;

  for (guint i = 0; i < count; i++)
    {
      KerfOffsetSurface *surface = &g_array_index (surfaces->items, KerfOffsetSurface, i);
      KerfJob part_job = kerf_job_stage (job, (double) i / count, (i + 1.0) / count);

      surface->map = kerf_deviation_map_new (surface->part, surface->mesh, surfaces->distance, &part_job);
      if (!kerf_job_check (job, error))
        break;
    }
  return NULL;
}
