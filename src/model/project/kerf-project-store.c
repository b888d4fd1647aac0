/* The index lists packs, which are archives of meshes alone. Their meshes, one pack after another, are the
 * project's. Steps are mostly added at the end, so a save keeps the packs with which its meshes start. */
#include "project/kerf-project-store-private.h"

#include "project/kerf-project-archive-private.h"

#include <glib/gstdio.h>
#include <string.h>

typedef struct
{
  guint number;
  guint end; /* of its meshes, among those of all packs */
} Pack;

struct KerfProjectStore
{
  char *folder;
  GArray *packs; /* that the index on the disk lists */
  GPtrArray *meshes;
};

KerfProjectStore *
kerf_project_store_new (const char *folder)
{
  KerfProjectStore *store = g_new (KerfProjectStore, 1);

  *store = (KerfProjectStore){ .folder = g_strdup (folder),
                               .packs = g_array_new (FALSE, FALSE, sizeof (Pack)),
                               .meshes = kerf_mesh_array_new () };
  return store;
}

void
kerf_project_store_free (KerfProjectStore *store)
{
  g_free (store->folder);
  g_array_unref (store->packs);
  g_ptr_array_unref (store->meshes);
  g_free (store);
}

static char *
dup_pack_path (const KerfProjectStore *store, Pack pack)
{
  return g_strdup_printf ("%s/meshes-%u.zip", store->folder, pack.number);
}

static void
serialize_pack (KerfRecord *record, void *pack)
{
  kerf_record_uint (record, NULL, &((Pack *) pack)->number);
}

static void
serialize_packs (KerfRecord *record, void *packs)
{
  kerf_record_array (record, "packs", serialize_pack, packs, NULL);
}

static void
adopt (KerfProjectStore *store, GArray *packs, GPtrArray *meshes)
{
  g_array_unref (store->packs);
  g_ptr_array_unref (store->meshes);
  store->packs = g_array_ref (packs);
  store->meshes = g_ptr_array_ref (meshes);
}

/* A pack whose file has gone, as by a cleaning of the folder, is written again. */
static gboolean
is_reusable (const KerfProjectStore *store, Pack pack, const GPtrArray *meshes)
{
  g_autofree char *path = dup_pack_path (store, pack);

  return pack.end > 0 && pack.end <= meshes->len
         && memcmp (meshes->pdata, store->meshes->pdata, pack.end * sizeof (gpointer)) == 0
         && g_file_test (path, G_FILE_TEST_EXISTS);
}

static gboolean
write_index (const KerfProjectStore *store, JsonObject *index, GArray *packs, GError **error)
{
  g_autofree char *path = g_build_filename (store->folder, KERF_STORE_INDEX, NULL);
  g_autoptr (JsonObject) list = kerf_record_write (serialize_packs, packs, NULL);

  json_object_set_member (index, "packs", json_object_dup_member (list, "packs"));
  return kerf_project_archive_write (path, index, NULL, 0, NULL, error);
}

gboolean
kerf_project_store_save (KerfProjectStore *store, const KerfProject *project, const KerfJob *job,
                         GError **error)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) index = kerf_project_to_index (project, meshes);
  g_autoptr (GArray) packs = g_array_new (FALSE, FALSE, sizeof (Pack));
  const Pack *earlier = (const Pack *) store->packs->data;
  guint n_kept = 0, n_packed = 0;

  while (n_kept < store->packs->len && is_reusable (store, earlier[n_kept], meshes))
    n_packed = earlier[n_kept++].end;
  g_array_append_vals (packs, earlier, n_kept);

  if (n_packed < meshes->len)
    {
      Pack pack = { .number = store->packs->len > 0 ? earlier[store->packs->len - 1].number + 1 : 1,
                    .end = meshes->len };
      g_autofree char *path = dup_pack_path (store, pack);
      g_autoptr (JsonObject) blank = json_object_new ();

      if (!kerf_project_archive_write (path, blank, (KerfMesh *const *) meshes->pdata + n_packed,
                                       meshes->len - n_packed, job, error))
        return FALSE;
      g_array_append_val (packs, pack);
    }
  if (!write_index (store, index, packs, error))
    return FALSE;

  for (guint i = n_kept; i < store->packs->len; i++)
    {
      g_autofree char *path = dup_pack_path (store, earlier[i]);

      g_unlink (path);
    }
  adopt (store, packs, meshes);
  return TRUE;
}

KerfProject *
kerf_project_store_open (KerfProjectStore *store, const KerfJob *job, GError **error)
{
  g_autofree char *index_path = g_build_filename (store->folder, KERF_STORE_INDEX, NULL);
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) index = kerf_project_archive_read (index_path, meshes, NULL, error);
  g_autoptr (GArray) packs = g_array_new (FALSE, FALSE, sizeof (Pack));
  KerfJob computing = kerf_job_stage (job, 0.3, 1);

  if (index == NULL || !kerf_record_read (serialize_packs, packs, index, NULL, error))
    return NULL;
  for (guint i = 0; i < packs->len; i++)
    {
      KerfJob reading = kerf_job_stage (job, 0.3 * i / packs->len, 0.3 * (i + 1) / packs->len);
      g_autofree char *path = dup_pack_path (store, g_array_index (packs, Pack, i));
      g_autoptr (JsonObject) blank = kerf_project_archive_read (path, meshes, &reading, error);

      if (blank == NULL)
        return NULL;
      g_array_index (packs, Pack, i).end = meshes->len;
    }
  adopt (store, packs, meshes);
  return kerf_project_from_index (index, meshes, &computing, error);
}
