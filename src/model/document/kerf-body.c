#include "document/kerf-body.h"

#include "base/name.h"

#include <string.h>

KerfBody *
kerf_body_new (const char *name, const KerfMesh *mesh)
{
  KerfBody *body = g_atomic_rc_box_new0 (KerfBody);

  kerf_body_set_name (body, name);
  body->mesh = kerf_mesh_ref (mesh);
  body->measures = kerf_mesh_measure (mesh);
  body->placement = kerf_transform_identity ();
  return body;
}

KerfBody *
kerf_body_copy (const KerfBody *body)
{
  KerfBody *copy = g_atomic_rc_box_dup (sizeof *body, (KerfBody *) body);

  copy->name = g_strdup (body->name);
  copy->mesh = kerf_mesh_ref (body->mesh);
  copy->material = g_strdup (body->material);
  copy->repairs = body->repairs != NULL ? kerf_repair_report_ref (body->repairs) : NULL;
  return copy;
}

KerfBody *
kerf_body_with_mesh (const KerfBody *body, const KerfMesh *mesh)
{
  KerfBody *changed = kerf_body_new (body->name, mesh);

  changed->id = body->id;
  changed->colour = body->colour;
  changed->has_own_colour = body->has_own_colour;
  changed->material = g_strdup (body->material);
  changed->nozzle = body->nozzle;
  changed->group = body->group;
  return changed;
}

KerfBody *
kerf_body_transform (const KerfBody *body, KerfTransform transform)
{
  g_autoptr (KerfMesh) mesh = kerf_mesh_transform (body->mesh, transform);
  KerfBody *moved = kerf_body_with_mesh (body, mesh);

  if (body->repairs != NULL)
    moved->repairs = kerf_repair_report_transform (body->repairs, transform);
  return moved;
}

void
kerf_body_set_name (KerfBody *body, const char *name)
{
  char *clean = kerf_name_clean (name);

  g_free (body->name);
  body->name = clean;
}

KerfBody *
kerf_body_ref (const KerfBody *body)
{
  return g_atomic_rc_box_acquire ((KerfBody *) body);
}

static void
body_clear (gpointer data)
{
  KerfBody *body = data;

  g_free (body->name);
  g_free (body->material);
  g_clear_pointer (&body->repairs, kerf_repair_report_unref);
  kerf_mesh_unref (body->mesh);
}

void
kerf_body_unref (KerfBody *body)
{
  g_atomic_rc_box_release_full (body, body_clear);
}

GPtrArray *
kerf_bodies_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_body_unref);
}

const KerfBody *
kerf_bodies_find (const GPtrArray *bodies, KerfBodyId id)
{
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (body->id == id)
        return body;
    }
  return NULL;
}

KerfBox
kerf_bodies_get_box (const GPtrArray *bodies)
{
  KerfBox box = kerf_box_empty ();

  for (guint i = 0; i < bodies->len; i++)
    box = kerf_box_union (box, ((const KerfBody *) bodies->pdata[i])->mesh->box);
  return box;
}

KerfBox
kerf_bodies_box_after (const GPtrArray *bodies, KerfTransform transform)
{
  KerfBox box = kerf_box_empty ();

  for (guint i = 0; i < bodies->len; i++)
    box = kerf_box_union (box, kerf_mesh_box_after (((const KerfBody *) bodies->pdata[i])->mesh, transform));
  return box;
}

const KerfMesh **
kerf_bodies_list_meshes (const GPtrArray *bodies)
{
  const KerfMesh **meshes = kerf_new (const KerfMesh *, bodies->len);

  for (guint i = 0; i < bodies->len; i++)
    meshes[i] = ((const KerfBody *) bodies->pdata[i])->mesh;
  return meshes;
}

KerfMesh *
kerf_bodies_merge_meshes (const GPtrArray *bodies)
{
  g_autofree const KerfMesh **meshes = kerf_bodies_list_meshes (bodies);

  return kerf_mesh_merge (meshes, bodies->len);
}

GHashTable *
kerf_bodies_index (const GPtrArray *bodies)
{
  GHashTable *by_id = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint i = 0; i < bodies->len; i++)
    g_hash_table_insert (by_id, &((KerfBody *) bodies->pdata[i])->id, bodies->pdata[i]);
  return by_id;
}

GArray *
kerf_bodies_dup_ids (const GPtrArray *bodies)
{
  GArray *ids = g_array_sized_new (FALSE, FALSE, sizeof (KerfBodyId), bodies->len);

  for (guint i = 0; i < bodies->len; i++)
    g_array_append_val (ids, ((const KerfBody *) bodies->pdata[i])->id);
  return ids;
}

gboolean
kerf_ids_equal (const GArray *a, const GArray *b)
{
  return a->len == b->len && (a->len == 0 || memcmp (a->data, b->data, a->len * sizeof (KerfBodyId)) == 0);
}

guint32
kerf_palette_colour (guint index)
{
  /* After Paul Tol's "light" qualitative scheme, ordered so that neighbours differ most. */
  static const guint32 colours[] = { 0x77aadd, 0xee8866, 0x44bb99, 0xeedd88, 0xffaabb,
                                     0x99ddff, 0xaaaa00, 0xdddddd, 0xbbcc33 };

  return colours[index % G_N_ELEMENTS (colours)];
}
