#include "document/kerf-export.h"

#include "base/compare.h"
#include "document/kerf-body-group.h"
#include "io/kerf-output.h"
#include "io/kerf-path.h"
#include "mesh/float32.h"

gboolean
kerf_export_check_path (const char *path, gboolean overwrite, GError **error)
{
  /* A trial that is never committed finds a missing or read-only folder before the work is done. */
  g_autoptr (KerfOutput) trial = kerf_output_new (path, error);

  return trial != NULL && kerf_path_check_free (path, overwrite, error);
}

gboolean
kerf_export_check_mesh_path (const char *path, gboolean overwrite, GError **error)
{
  return kerf_mesh_file_check_extension (path, error) && kerf_export_check_path (path, overwrite, error);
}

static gboolean
check_bodies (const GPtrArray *bodies, const KerfExportOptions *options, GError **error)
{
  if (bodies->len == 0)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, _ ("There is no part to export."));
  for (guint i = 0; i < bodies->len && !options->allow_open; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (!kerf_mesh_is_closed (body->mesh))
        return kerf_fail (error, KERF_ERROR_NOT_SOLID,
                          _ ("“%s” is not a closed solid, so a printer may not build it as it looks."),
                          body->name);
    }
  return TRUE;
}

static gboolean
add_object (GArray *objects, const KerfBody *body, gboolean placed, gboolean with_nozzle, const KerfJob *job,
            GError **error)
{
  g_autoptr (KerfMesh) posed = placed && body->build > 0 ? kerf_mesh_transform (body->mesh, body->placement)
                                                         : kerf_mesh_ref (body->mesh);

  if (!kerf_box_contains (kerf_box_grow ((KerfBox){ 0 }, KERF_FILE_MAX_COORDINATE), posed->box))
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("“%s” is too large or too far from the origin for a mesh file."), body->name);

  g_autoptr (KerfMesh) rounded = kerf_mesh_round_to_float32 (posed, job);

  if (!kerf_job_check (job, error))
    return FALSE;
  if (rounded->n_triangles == 0
      || (kerf_mesh_is_closed (posed) && rounded != posed && !kerf_mesh_survives_float32 (rounded)))
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("“%s” is too small to stay closed in a mesh file. Enlarge it, or move it nearer to the origin."),
        body->name);

  KerfObject object = { .name = g_strdup (body->name),
                        .mesh = g_steal_pointer (&rounded),
                        .colour = body->colour,
                        .has_colour = TRUE,
                        .material = g_strdup (body->material),
                        .extruder = with_nozzle ? body->nozzle + 1 : 0 };

  g_array_append_val (objects, object);
  return TRUE;
}

static gboolean
write_bodies (KerfBody *const *bodies, guint count, const char *path, const KerfExportOptions *options,
              const KerfJob *job, GError **error)
{
  g_autoptr (GArray) objects = kerf_objects_new ();
  g_autoptr (GPtrArray) listed = g_ptr_array_new ();
  gboolean several_nozzles = FALSE;

  for (guint i = 0; i < count; i++)
    {
      several_nozzles |= bodies[i]->nozzle > 0;
      g_ptr_array_add (listed, bodies[i]);
    }

  g_autofree guint32 *groups = kerf_bodies_number_groups (listed, NULL);

  for (guint i = 0; i < count; i++)
    {
      if (!add_object (objects, bodies[i], options->placed, several_nozzles, job, error))
        return FALSE;
      g_array_index (objects, KerfObject, i).group = groups[i] + 1;
    }
  return kerf_mesh_file_write (path, objects,
                               &(KerfWriteOptions){ .ascii = options->ascii,
                                                    .attachments = options->attachments,
                                                    .compensation = options->compensation },
                               job, error);
}

gboolean
kerf_export_file (const GPtrArray *bodies, const char *path, const KerfExportOptions *options,
                  const KerfJob *job, GError **error)
{
  return check_bodies (bodies, options, error)
         && kerf_export_check_mesh_path (path, options->overwrite, error)
         && write_bodies ((KerfBody *const *) bodies->pdata, bodies->len, path, options, job, error);
}

static GStrv
name_pieces (const GPtrArray *bodies)
{
  GStrv names = g_new0 (char *, bodies->len + 1);
  int digits = 2;

  for (guint rest = bodies->len; rest >= 100; rest /= 10)
    digits++;
  for (guint i = 0; i < bodies->len; i++)
    {
      g_autofree char *stem = kerf_safe_file_name (((const KerfBody *) bodies->pdata[i])->name);

      names[i] = g_strdup_printf ("%0*u-%s.stl", digits, i + 1, stem);
    }
  return names;
}

static gboolean
add_file (KerfFolder *folder, const char *name, KerfBody *const *bodies, guint count,
          const KerfExportOptions *options, const KerfJob *job, GError **error)
{
  g_autofree char *path = kerf_folder_add (folder, name);

  if (write_bodies (bodies, count, path, options, job, error))
    return TRUE;
  kerf_folder_blame (folder, error);
  return FALSE;
}

GStrv
kerf_export_add_pieces (KerfFolder *folder, const GPtrArray *bodies, const KerfExportOptions *options,
                        const KerfJob *job, GError **error)
{
  g_auto (GStrv) names = name_pieces (bodies);

  if (!check_bodies (bodies, options, error))
    return NULL;
  for (guint i = 0; i < bodies->len; i++)
    {
      KerfJob part = kerf_job_stage (job, (double) i / bodies->len, (i + 1.0) / bodies->len);

      if (!add_file (folder, names[i], (KerfBody *const *) bodies->pdata + i, 1, options, &part, error))
        return NULL;
    }
  return g_steal_pointer (&names);
}

static int
compare_builds (gconstpointer first, gconstpointer second)
{
  const KerfBody *a = *(KerfBody *const *) first, *b = *(KerfBody *const *) second;

  return KERF_COMPARE (a->build, b->build);
}

GStrv
kerf_export_add_builds (KerfFolder *folder, const GPtrArray *bodies, KerfFormat format,
                        const KerfExportOptions *options, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) packed = g_ptr_array_new ();
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  KerfExportOptions placed = *options;

  placed.placed = TRUE;
  for (guint i = 0; i < bodies->len; i++)
    if (((const KerfBody *) bodies->pdata[i])->build > 0)
      g_ptr_array_add (packed, bodies->pdata[i]);
  if (packed->len > 0 && !check_bodies (packed, options, error))
    return NULL;
  g_ptr_array_sort (packed, compare_builds);

  KerfBody *const *sorted = (KerfBody *const *) packed->pdata;

  for (guint first = 0, end = 0; first < packed->len; first = end)
    {
      while (end < packed->len && sorted[end]->build == sorted[first]->build)
        end++;

      g_autofree char *name =
          g_strdup_printf ("build-%u.%s", sorted[first]->build, kerf_formats[format].extensions[0]);
      KerfJob part = kerf_job_stage (job, (double) first / packed->len, (double) end / packed->len);

      if (!add_file (folder, name, sorted + first, end - first, &placed, &part, error))
        return NULL;
      g_strv_builder_add (names, name);
    }
  return g_strv_builder_end (names);
}

GStrv
kerf_export_folder (const GPtrArray *bodies, const char *path, const KerfExportOptions *options,
                    const KerfJob *job, GError **error)
{
  g_autoptr (KerfFolder) folder = kerf_folder_new (path, options->overwrite, error);
  g_auto (GStrv) names = folder != NULL ? kerf_export_add_pieces (folder, bodies, options, job, error) : NULL;

  return names != NULL && kerf_folder_commit (folder, error) ? g_steal_pointer (&names) : NULL;
}
