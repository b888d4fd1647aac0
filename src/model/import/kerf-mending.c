#include "import/kerf-mending.h"

#include "mesh/twins.h"
#include "solid/solid.h"

static void
note_fault (KerfFault fault, KerfVec3 from, KerfVec3 to, void *data)
{
  static const KerfFlaw flaws[KERF_N_FAULTS] = {
    [KERF_FAULT_CROSSING] = KERF_FLAW_CROSSING,
    [KERF_FAULT_OVERLAP] = KERF_FLAW_OVERLAP,
    [KERF_FAULT_BURIED] = KERF_FLAW_BURIED,
  };
  KerfRepairReport *repairs = data;

  repairs->counts[flaws[fault]]++;
  kerf_repair_report_mark (repairs, flaws[fault], from, to);
}

/* Adds the repairs of @part, old and new, to @repairs. */
static KerfMesh *
mend_part (const KerfObject *part, KerfRepairReport *repairs, const KerfJob *job, GError **error)
{
  kerf_repair_report_add (repairs, part->repairs);
  return kerf_solid_mend (part->mesh, note_fault, repairs, job, error);
}

static KerfMesh *
combine (const GPtrArray *meshes, KerfOperation operation, KerfJob job, GError **error)
{
  if (meshes->len == 1)
    return kerf_mesh_ref (meshes->pdata[0]);
  return kerf_solid_combine ((const KerfMesh *const *) meshes->pdata, meshes->len, operation, &job, error);
}

static KerfMesh *
combine_parts (const GArray *parts, KerfRepairReport *repairs, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new (), negatives = kerf_mesh_array_new ();

  for (guint i = 0; i < parts->len; i++)
    {
      const KerfObject *part = &g_array_index (parts, KerfObject, i);
      KerfJob mending = kerf_job_stage (job, 0.3 * i / parts->len, 0.3 * (i + 1) / parts->len);
      KerfMesh *mesh = mend_part (part, repairs, &mending, error);

      if (mesh == NULL)
        return NULL;
      g_ptr_array_add (part->is_negative ? negatives : solids, mesh);
    }

  KerfMesh *whole = combine (solids, KERF_OPERATION_UNION, kerf_job_stage (job, 0.3, 0.65), error);

  if (whole == NULL)
    return NULL;
  g_ptr_array_insert (negatives, 0, whole);
  return combine (negatives, KERF_OPERATION_SUBTRACT, kerf_job_stage (job, 0.65, 1), error);
}

/* Edges that several surfaces shared have gone with a buried face, or have been parted. */
static void
update_shared_edges (KerfRepairReport *repairs, const KerfMesh *mesh, const KerfJob *job)
{
  guint n_before = repairs->counts[KERF_FLAW_SHARED_EDGE];
  KerfEdgeCensus census = { 0 };

  if (n_before == 0)
    return;
  g_free (kerf_twins_find (mesh->vertices, mesh->n_vertices, mesh->corners, mesh->n_triangles, job, &census));
  repairs->counts[KERF_FLAW_SHARED_EDGE] = census.n_shared;
  if (census.n_shared > 0)
    return;

  GArray *marks = repairs->marks[KERF_FLAW_SHARED_EDGE];

  repairs->counts[KERF_FLAW_TOUCHING] = n_before;
  repairs->marks[KERF_FLAW_SHARED_EDGE] = repairs->marks[KERF_FLAW_TOUCHING];
  repairs->marks[KERF_FLAW_TOUCHING] = marks;
}

gboolean
kerf_object_mend (KerfObject *object, const KerfJob *job, GError **error)
{
  if (!kerf_mesh_is_closed (object->mesh))
    return TRUE;

  g_autoptr (KerfRepairReport) repairs = kerf_repair_report_new ();
  g_autoptr (KerfMesh) solid = object->parts != NULL ? combine_parts (object->parts, repairs, job, error)
                                                     : mend_part (object, repairs, job, error);

  if (solid == NULL || solid == object->mesh)
    return solid != NULL;
  update_shared_edges (repairs, solid, job);
  if (!kerf_job_check (job, error))
    return FALSE;
  kerf_object_keep_parts (object);
  kerf_object_take_mesh (object, g_steal_pointer (&solid), g_steal_pointer (&repairs));
  return TRUE;
}
