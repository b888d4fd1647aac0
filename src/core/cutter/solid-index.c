/* One oriented tree over all the solids, merged. A solid is near another if a triangle of it is near that
 * one's surface, or if one of its shells starts inside it. */
#include "cutter/solid-index-private.h"

#include "query/oriented-tree-private.h"
#include "query/shells.h"

struct KerfSolidIndex
{
  KerfMesh *whole;
  const KerfOrientedTree *tree;
  guint32 *firsts;      /* each solid's first triangle in the whole, and the end of the last */
  guint32 *owners;      /* of each triangle */
  guint8 *starts_shell; /* likewise */

  /* The search at hand. */
  KerfIndices *found, crossed;
  guint8 *is_found; /* of each solid */
  int *windings;    /* likewise */
};

static guint8 *
mark_shell_starts (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  guint8 *starts = kerf_new (guint8, mesh->n_triangles);

  for (guint32 t = 0, next = 0; t < mesh->n_triangles; t++)
    {
      starts[t] = labels[t] == next;
      next += starts[t];
    }
  return starts;
}

KerfSolidIndex *
kerf_solid_index_new (const KerfMesh *const *solids, guint32 n_solids, const KerfJob *job)
{
  g_autoptr (KerfSolidIndex) self = g_new0 (KerfSolidIndex, 1);
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  self->whole = kerf_mesh_merge (solids, n_solids);
  self->tree = kerf_mesh_get_oriented_tree (self->whole, &quiet);
  self->starts_shell = mark_shell_starts (self->whole, job);
  if (kerf_job_is_cancelled (job))
    return NULL;
  self->firsts = kerf_new0 (guint32, n_solids + 1);
  self->owners = kerf_new (guint32, self->whole->n_triangles);
  for (guint32 s = 0; s < n_solids; s++)
    {
      self->firsts[s + 1] = self->firsts[s] + solids[s]->n_triangles;
      for (guint32 t = self->firsts[s]; t < self->firsts[s + 1]; t++)
        self->owners[t] = s;
    }
  self->is_found = kerf_new0 (guint8, n_solids);
  self->windings = kerf_new0 (int, n_solids);
  return g_steal_pointer (&self);
}

void
kerf_solid_index_free (KerfSolidIndex *self)
{
  kerf_mesh_unref (self->whole);
  g_free (self->firsts);
  g_free (self->owners);
  g_free (self->starts_shell);
  g_free (self->crossed.items);
  g_free (self->is_found);
  g_free (self->windings);
  g_free (self);
}

static void
add_solid (KerfSolidIndex *self, guint32 solid)
{
  if (!self->is_found[solid])
    kerf_array_push (self->found, solid);
  self->is_found[solid] = TRUE;
}

static gboolean
add_owner (guint32 triangle, void *data)
{
  KerfSolidIndex *self = data;

  add_solid (self, self->owners[triangle]);
  return TRUE;
}

static void
count_crossing (guint32 triangle, int facing, void *data)
{
  KerfSolidIndex *self = data;

  self->windings[self->owners[triangle]] += facing;
  kerf_array_push (&self->crossed, self->owners[triangle]);
}

static void
add_holders (KerfSolidIndex *self, KerfVec3 point)
{
  self->crossed.count = 0;
  kerf_bvh_query_above (kerf_oriented_tree_get_bvh (self->tree), point, count_crossing, self);
  for (size_t i = 0; i < self->crossed.count; i++)
    {
      guint32 solid = self->crossed.items[i];

      if (self->windings[solid] != 0)
        add_solid (self, solid);
      self->windings[solid] = 0;
    }
}

void
kerf_solid_index_list_near (KerfSolidIndex *self, guint32 solid, double max_distance, const KerfJob *job,
                            KerfIndices *found)
{
  KerfVec3 corners[3];

  found->count = 0;
  self->found = found;
  self->is_found[solid] = TRUE;
  for (guint32 t = self->firsts[solid]; t < self->firsts[solid + 1] && !kerf_job_is_cancelled (job); t++)
    {
      kerf_mesh_get_corners (self->whole, t, corners);
      kerf_oriented_tree_query (self->tree, corners, 3, max_distance, NULL, add_owner, self);

      /* A shell that meets no surface of a solid is all inside that, or all outside. */
      if (self->starts_shell[t])
        add_holders (self, corners[0]);
    }
  self->is_found[solid] = FALSE;
  for (size_t i = 0; i < found->count; i++)
    self->is_found[found->items[i]] = FALSE;
}
