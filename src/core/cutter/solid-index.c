#include "cutter/solid-index-private.h"

#include "query/oriented-tree.h"
#include "query/shells.h"

struct KerfCrowd
{
  KerfMesh *whole;
  KerfOrientedTree *tree;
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

KerfCrowd *
kerf_crowd_new (const KerfMesh *const *solids, guint32 n_solids, const KerfJob *job)
{
  g_autoptr (KerfCrowd) crowd = g_new0 (KerfCrowd, 1);
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  crowd->whole = kerf_mesh_merge (solids, n_solids);
  crowd->tree = kerf_oriented_tree_new (crowd->whole, &quiet);
  crowd->starts_shell = mark_shell_starts (crowd->whole, job);
  if (kerf_job_is_cancelled (job))
    return NULL;
  crowd->firsts = kerf_new0 (guint32, n_solids + 1);
  crowd->owners = kerf_new (guint32, crowd->whole->n_triangles);
  for (guint32 s = 0; s < n_solids; s++)
    {
      crowd->firsts[s + 1] = crowd->firsts[s] + solids[s]->n_triangles;
      for (guint32 t = crowd->firsts[s]; t < crowd->firsts[s + 1]; t++)
        crowd->owners[t] = s;
    }
  crowd->is_found = kerf_new0 (guint8, n_solids);
  crowd->windings = kerf_new0 (int, n_solids);
  return g_steal_pointer (&crowd);
}

void
kerf_crowd_free (KerfCrowd *crowd)
{
  g_clear_pointer (&crowd->tree, kerf_oriented_tree_free);
  kerf_mesh_unref (crowd->whole);
  g_free (crowd->firsts);
  g_free (crowd->owners);
  g_free (crowd->starts_shell);
  g_free (crowd->crossed.items);
  g_free (crowd->is_found);
  g_free (crowd->windings);
  g_free (crowd);
}

static void
add_solid (KerfCrowd *crowd, guint32 solid)
{
  if (!crowd->is_found[solid])
    kerf_array_push (crowd->found, solid);
  crowd->is_found[solid] = TRUE;
}

static gboolean
add_owner (guint32 triangle, void *data)
{
  KerfCrowd *crowd = data;

  add_solid (crowd, crowd->owners[triangle]);
  return TRUE;
}

static void
count_crossing (guint32 triangle, int facing, void *data)
{
  KerfCrowd *crowd = data;

  crowd->windings[crowd->owners[triangle]] += facing;
  kerf_array_push (&crowd->crossed, crowd->owners[triangle]);
}

static void
add_holders (KerfCrowd *crowd, KerfVec3 point)
{
  crowd->crossed.count = 0;
  kerf_bvh_query_above (kerf_oriented_tree_get_bvh (crowd->tree), point, count_crossing, crowd);
  for (size_t i = 0; i < crowd->crossed.count; i++)
    {
      guint32 solid = crowd->crossed.items[i];

      if (crowd->windings[solid] != 0)
        add_solid (crowd, solid);
      crowd->windings[solid] = 0;
    }
}

void
kerf_crowd_list_near (KerfCrowd *crowd, guint32 solid, double reach, const KerfJob *job, KerfIndices *found)
{
  KerfVec3 corners[3];

  found->count = 0;
  crowd->found = found;
  crowd->is_found[solid] = TRUE;
  for (guint32 t = crowd->firsts[solid]; t < crowd->firsts[solid + 1] && !kerf_job_is_cancelled (job); t++)
    {
      kerf_mesh_get_corners (crowd->whole, t, corners);
      kerf_oriented_tree_query (crowd->tree, corners, 3, reach, NULL, add_owner, crowd);

      /* A shell that meets no surface of a solid is all inside that, or all outside. */
      if (crowd->starts_shell[t])
        add_holders (crowd, corners[0]);
    }
  crowd->is_found[solid] = FALSE;
  for (size_t i = 0; i < found->count; i++)
    crowd->is_found[found->items[i]] = FALSE;
}
