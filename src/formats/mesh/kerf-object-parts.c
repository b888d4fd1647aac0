/* Gathers the parts of each 3MF object into one body for each nozzle, unless Kerf wrote them as bodies.
 * Nothing is united or subtracted here: a body keeps its parts, so that this can be done later or left
 * undone. */
#include "mesh/kerf-mesh-file-private.h"

static void
add_part (KerfObject *body, const KerfObject *part)
{
  KerfObject copy = { .name = g_strdup (part->name),
                      .mesh = kerf_mesh_ref (part->mesh),
                      .is_negative = part->is_negative,
                      .repairs = kerf_repair_report_ref (part->repairs) };

  g_array_append_val (body->parts, copy);
}

void
kerf_object_keep_parts (KerfObject *object)
{
  if (object->parts != NULL)
    return;
  object->parts = kerf_objects_new ();
  add_part (object, object);
}

void
kerf_object_take_mesh (KerfObject *object, KerfMesh *mesh, KerfRepairReport *repairs)
{
  kerf_mesh_unref (object->mesh);
  kerf_repair_report_unref (object->repairs);
  object->mesh = mesh;
  object->repairs = repairs;
}

void
kerf_object_merge_parts (KerfObject *object)
{
  if (object->parts == NULL)
    return;

  g_autofree const KerfMesh **meshes = kerf_new (const KerfMesh *, object->parts->len);
  KerfRepairReport *repairs = kerf_repair_report_new ();
  guint n_meshes = 0;

  for (guint i = 0; i < object->parts->len; i++)
    {
      const KerfObject *part = &g_array_index (object->parts, KerfObject, i);

      if (part->is_negative)
        continue;
      meshes[n_meshes++] = part->mesh;
      kerf_repair_report_add (repairs, part->repairs);
    }
  g_assert (n_meshes > 0);
  kerf_object_take_mesh (
      object, n_meshes == 1 ? kerf_mesh_ref (meshes[0]) : kerf_mesh_merge (meshes, n_meshes), repairs);
  if (object->parts->len == 1)
    g_clear_pointer (&object->parts, g_array_unref);
}

/* Equal for parts that are printed alike. Without a slicer's nozzles, only materials and colours tell. */
static char *
dup_nozzle_key (const KerfObject *part, gboolean has_extruders)
{
  if (has_extruders)
    return g_strdup_printf ("%u", MAX (part->extruder, 1));
  return g_strdup_printf ("%d %x %s", part->has_colour, part->colour,
                          part->material != NULL ? part->material : "");
}

/* An open surface stays a body of its own, since it would make its neighbours open too. */
static void
add_bodies (GArray *bodies, KerfObject *parts, guint n_parts, gboolean keeps_apart)
{
  g_autoptr (GHashTable) by_nozzle = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gboolean has_extruders = FALSE;

  for (guint i = 0; i < n_parts; i++)
    has_extruders |= !parts[i].is_negative && parts[i].extruder > 0;
  for (guint i = 0; i < n_parts; i++)
    {
      if (parts[i].is_negative)
        continue;

      g_autofree char *key = !keeps_apart && kerf_mesh_is_closed (parts[i].mesh)
                                 ? dup_nozzle_key (&parts[i], has_extruders)
                                 : NULL;
      gpointer index;

      if (key != NULL && g_hash_table_lookup_extended (by_nozzle, key, NULL, &index))
        {
          KerfObject *body = &g_array_index (bodies, KerfObject, GPOINTER_TO_UINT (index));

          kerf_object_keep_parts (body);
          add_part (body, &parts[i]);
          continue;
        }
      if (key != NULL)
        g_hash_table_insert (by_nozzle, g_steal_pointer (&key), GUINT_TO_POINTER (bodies->len));
      g_array_append_val (bodies, parts[i]);
      parts[i] = (KerfObject){ 0 };
    }
}

/* Gives @negative to each of the bodies that it may reach. */
static gboolean
add_negative (KerfReading *reading, KerfObject *bodies, guint n_bodies, const KerfObject *negative,
              guint64 *n_added, GError **error)
{
  gboolean is_left_out = n_bodies == 0;

  for (guint i = 0; i < n_bodies; i++)
    {
      if (!kerf_box_overlaps (bodies[i].mesh->box, negative->mesh->box))
        continue;
      if (!kerf_mesh_is_closed (bodies[i].mesh) || !kerf_mesh_is_closed (negative->mesh))
        {
          is_left_out = TRUE;
          continue;
        }
      if (!kerf_reading_check_objects (++*n_added, error))
        return FALSE;
      kerf_object_keep_parts (&bodies[i]);
      add_part (&bodies[i], negative);
    }
  if (is_left_out)
    kerf_reading_note (reading,
                       _ ("The negative part “%s” is not subtracted, since it or its object is no solid."),
                       negative->name != NULL ? negative->name : _ ("Unnamed"));
  return TRUE;
}

gboolean
kerf_reading_gather_parts (KerfReading *reading, const KerfJob *job, GError **error)
{
  g_autoptr (GArray) found = g_steal_pointer (&reading->file->objects);
  GArray *gathered = reading->file->objects = kerf_objects_new ();
  KerfObject *parts = (KerfObject *) (void *) found->data;
  guint64 n_negatives = 0;

  for (guint first = 0, end; first < found->len; first = end)
    {
      guint group = parts[first].group, first_body = gathered->len;

      for (end = first + 1; end < found->len && group != 0 && parts[end].group == group;)
        end++;
      add_bodies (gathered, parts + first, end - first, reading->is_own);

      guint n_bodies = gathered->len - first_body;
      KerfObject *bodies = n_bodies > 0 ? &g_array_index (gathered, KerfObject, first_body) : NULL;

      if (n_bodies == 1 && bodies->parts != NULL && reading->group_names->pdata[group - 1] != NULL)
        {
          g_free (bodies->name);
          bodies->name = g_strdup (reading->group_names->pdata[group - 1]);
        }
      for (guint i = 0; i < n_bodies; i++)
        {
          bodies[i].group = n_bodies > 1 ? group : 0;
          kerf_object_merge_parts (&bodies[i]);
        }
      for (guint i = first; i < end; i++)
        if (parts[i].is_negative
            && (!kerf_job_check (job, error)
                || !add_negative (reading, bodies, n_bodies, &parts[i], &n_negatives, error)))
          return FALSE;
    }
  return TRUE;
}
