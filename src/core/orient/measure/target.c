/* A long sliver costs a span for each row of rays, though hardly any ray meets it. Closing the edges that are
 * far shorter than the rays are apart removes most slivers, and keeps the surface closed. */
#include "orient/measure/target.h"

#include "base/sets.h"
#include "mesh/builder.h"
#include "mesh/measure.h"

/* The share by which the volume or the area may change. More means that thin walls have closed up. */
#define MOST_CHANGE 5e-4

#define N_ATTEMPTS 3

/* A smaller mesh is quick enough as it is. */
#define FEWEST_TRIANGLES 100000

static KerfVec3
find_cell (const KerfMesh *mesh, guint32 vertex, double side)
{
  KerfVec3 place = kerf_vec3_scale (kerf_vec3_sub (mesh->vertices[vertex], mesh->box.min), 1 / side);

  return kerf_vec3 ((guint32) place.x, (guint32) place.y, (guint32) place.z);
}

/* Joins the ends of each edge that stays within one cell of a grid. */
static guint32 *
join_short_edges (const KerfMesh *mesh, double side, const KerfJob *job)
{
  guint32 *sets = kerf_sets_new (mesh->n_vertices);

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles && !kerf_job_is_cancelled_at (job, edge); edge++)
    {
      guint32 from = mesh->corners[edge], to = mesh->corners[kerf_edge_next (edge)];

      if (from < to && kerf_vec3_equal (find_cell (mesh, from, side), find_cell (mesh, to, side)))
        kerf_sets_join (sets, from, to);
    }
  return sets;
}

/* Returns FALSE, leaving @target alone, unless at least half of the triangles go. */
static gboolean
thin_out (KerfFitTarget *target, const KerfMesh *mesh, double side, const KerfJob *job)
{
  g_autofree guint32 *sets = join_short_edges (mesh, side, job);
  g_auto (KerfBuilder) builder = { 0 };
  g_auto (KerfIndices) sources = { 0 };

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;

      kerf_builder_add_triangle (&builder, kerf_sets_find (sets, corners[0]),
                                 kerf_sets_find (sets, corners[1]), kerf_sets_find (sets, corners[2]));
      if (builder.corners.count > 3 * sources.count)
        kerf_array_push (&sources, t);
      if (sources.count > mesh->n_triangles / 2 || kerf_job_is_cancelled_at (job, t))
        return FALSE;
    }
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    kerf_builder_add_vertex (&builder, mesh->vertices[v]);
  *target = (KerfFitTarget){ kerf_builder_finish (&builder), g_steal_pointer (&sources.items) };
  return TRUE;
}

void
kerf_target_init (KerfFitTarget *target, const KerfMesh *mesh, double reach, const KerfJob *job)
{
  for (int i = 0; i < N_ATTEMPTS && mesh->n_triangles >= FEWEST_TRIANGLES
                  && thin_out (target, mesh, ldexp (reach / sqrt (3), -i), job);
       i++)
    {
      KerfMeasures before = kerf_mesh_measure (mesh), after = kerf_mesh_measure (target->mesh);

      if (fabs (after.volume - before.volume) <= MOST_CHANGE * fabs (before.volume)
          && fabs (after.area - before.area) <= MOST_CHANGE * before.area)
        return;
      kerf_target_clear (target);
    }
  *target = (KerfFitTarget){ kerf_mesh_ref (mesh), NULL };
}

void
kerf_target_clear (KerfFitTarget *target)
{
  g_clear_pointer (&target->mesh, kerf_mesh_unref);
  g_clear_pointer (&target->sources, g_free);
}
