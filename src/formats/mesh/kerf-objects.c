/* The lists of objects that readers make and writers go through. */
#include "mesh/kerf-mesh-file-private.h"

static void
clear_object (gpointer data)
{
  KerfObject *object = data;

  g_free (object->name);
  g_free (object->material);
  g_clear_pointer (&object->mesh, kerf_mesh_unref);
  g_clear_pointer (&object->repairs, kerf_repair_report_unref);
}

GArray *
kerf_objects_new (void)
{
  GArray *objects = g_array_new (FALSE, TRUE, sizeof (KerfObject));

  g_array_set_clear_func (objects, clear_object);
  return objects;
}

guint64
kerf_objects_count_triangles (const GArray *objects)
{
  guint64 count = 0;

  for (guint i = 0; i < objects->len; i++)
    count += g_array_index (objects, KerfObject, i).mesh->n_triangles;
  return count;
}

KerfJob
kerf_job_for_mesh (const KerfJob *job, const KerfMesh *mesh, guint64 *done, guint64 total)
{
  double from = (double) *done / MAX (total, 1);

  *done += mesh->n_triangles;
  return kerf_job_stage (job, from, (double) *done / MAX (total, 1));
}
