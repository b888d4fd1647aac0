#include "tools/offset/kerf-offset-surfaces.h"

#define MAX_NORMALS 100000

static void
skin_clear (gpointer data)
{
  KerfSkin *skin = data;

  kerf_mesh_unref (skin->part);
  g_clear_pointer (&skin->skin, kerf_mesh_unref);
  g_clear_pointer (&skin->map, kerf_deviation_map_free);
}

KerfSkins *
kerf_skins_new (double distance, double tolerance)
{
  KerfSkins *skins = g_new (KerfSkins, 1);

  *skins = (KerfSkins){ g_array_new (FALSE, FALSE, sizeof (KerfSkin)), distance, tolerance };
  g_array_set_clear_func (skins->skins, skin_clear);
  return skins;
}

void
kerf_skins_free (gpointer skins)
{
  g_array_unref (((KerfSkins *) skins)->skins);
  g_free (skins);
}

static int
compare_ids (const void *a, const void *b)
{
  guint64 first = ((const KerfSkin *) a)->id, second = ((const KerfSkin *) b)->id;

  return (first > second) - (first < second);
}

/* Keeps the skins in order of their ids, in which they nearly always come. */
void
kerf_skins_add (KerfSkins *skins, guint64 id, const KerfMesh *part, const KerfMesh *skin)
{
  KerfSkin added = { id, kerf_mesh_ref (part), skin != NULL ? kerf_mesh_ref (skin) : NULL };
  guint place = skins->skins->len;

  while (place > 0 && g_array_index (skins->skins, KerfSkin, place - 1).id > id)
    place--;
  g_array_insert_val (skins->skins, place, added);
}

KerfSkins *
kerf_skins_copy (const KerfSkins *skins)
{
  KerfSkins *copy = kerf_skins_new (skins->distance, skins->tolerance);

  for (guint i = 0; i < skins->skins->len; i++)
    {
      const KerfSkin *skin = &g_array_index (skins->skins, KerfSkin, i);

      kerf_skins_add (copy, skin->id, skin->part, skin->skin);
    }
  return copy;
}

const KerfSkin *
kerf_skins_find (const KerfSkins *skins, guint64 id)
{
  guint place;

  if (skins == NULL || !g_array_binary_search (skins->skins, &(KerfSkin){ id }, compare_ids, &place))
    return NULL;
  return &g_array_index (skins->skins, KerfSkin, place);
}

gpointer
kerf_skins_draft (gpointer data, const KerfJob *job, GError **error)
{
  const KerfSkins *skins = data;
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  /* A part that has no draft still gets the real offset, or its error. */
  for (guint i = 0; i < skins->skins->len && kerf_job_check (job, error); i++)
    {
      KerfSkin *skin = &g_array_index (skins->skins, KerfSkin, i);

      skin->skin = kerf_offset_draft (skin->part, skins->distance, &quiet, NULL);
    }
  return NULL;
}

gpointer
kerf_skins_map (gpointer data, const KerfJob *job, GError **error)
{
  const KerfSkins *skins = data;
  guint count = skins->skins->len;

  for (guint i = 0; i < count; i++)
    {
      KerfSkin *skin = &g_array_index (skins->skins, KerfSkin, i);
      KerfJob share = kerf_job_stage (job, (double) i / count, (i + 1.0) / count);

      skin->map = kerf_deviation_map_new (skin->part, skin->skin, skins->distance, &share);
      if (!kerf_job_check (job, error))
        break;
    }
  return NULL;
}

void
kerf_strokes_add_normals (KerfStrokes *strokes, const KerfNormalsOffset *offset, double distance)
{
  for (guint32 i = 0; i < offset->n_normals; i += 1 + offset->n_normals / MAX_NORMALS)
    {
      KerfVertexNormal normal = offset->normals[i];

      kerf_strokes_add_line (strokes, normal.origin,
                             kerf_vec3_step (normal.origin, normal.direction, distance), KERF_COLOUR_INK);
    }
}

GBytes *
kerf_tint_blends (const KerfNormalsOffset *offset)
{
  guint32 count = offset->mesh->n_triangles;
  KerfColour *colours = kerf_new (KerfColour, count);

  for (guint32 t = 0; t < count; t++)
    colours[t] = t < offset->first_blend ? KERF_SKIN_COLOUR : KERF_BLEND_COLOUR;
  return g_bytes_new_take (colours, count * sizeof (KerfColour));
}
