/* Shells are the disjoint sets of triangles that twins join: first within blocks, in parallel, then between
 * them. A cavity belongs to the smallest solid that winds around a point of it. */
#include "query/shells.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/error.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "query/enclosures-private.h"

#define BLOCK 65536

typedef struct
{
  const KerfMesh *mesh;
  guint32 *labels;
  KerfIndices *leaving; /* for each block, its edges whose twins lie in earlier ones */
} Labelling;

/* Joins only within the block, whose labels no other thread touches. */
static void
join_block (size_t begin, size_t end, void *data)
{
  const Labelling *task = data;
  const guint32 *twins = task->mesh->twins;
  guint32 *labels = task->labels;
  KerfIndices leaving = { 0 };

  for (guint32 t = begin; t < end; t++)
    {
      guint32 root = labels[t] = t;

      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        if (twins[edge] < 3 * begin)
          kerf_array_push (&leaving, edge);
        else if (twins[edge] < 3 * t)
          {
            guint32 other = kerf_sets_find (labels, twins[edge] / 3);

            labels[MAX (root, other)] = MIN (root, other);
            root = MIN (root, other);
          }
    }
  task->leaving[begin / BLOCK] = leaving;
}

guint32 *
kerf_mesh_label_shells (const KerfMesh *mesh, const KerfJob *job, guint32 *out_n_shells)
{
  size_t n_blocks = kerf_parallel_count_ranges (mesh->n_triangles, BLOCK);
  g_autofree KerfIndices *leaving = kerf_new0 (KerfIndices, n_blocks);
  KerfJob silent = kerf_job_stage (job, 0, 0);
  guint32 *labels = kerf_new (guint32, mesh->n_triangles);

  kerf_parallel_for (mesh->n_triangles, BLOCK, &silent, join_block, &(Labelling){ mesh, labels, leaving });
  for (KerfIndices *edges = leaving; edges < leaving + n_blocks; edges++)
    {
      for (size_t i = 0; i < edges->count && !kerf_job_is_cancelled_at (job, i); i++)
        kerf_sets_join (labels, edges->items[i] / 3, mesh->twins[edges->items[i]] / 3);
      kerf_indices_clear (edges);
    }
  if (kerf_job_is_cancelled (job))
    memset (labels, 0, mesh->n_triangles * sizeof *labels);
  *out_n_shells = kerf_sets_number (labels, mesh->n_triangles);
  return labels;
}

/* @ranks gives each triangle's index within its label. @renumbered is all KERF_NONE before and after. */
static KerfMesh *
extract (const KerfMesh *mesh, const guint32 *labels, const guint32 *ranks, const guint32 *triangles,
         guint32 count, guint32 *renumbered)
{
  guint32 *corners = kerf_new (guint32, 3 * (size_t) count), *twins = kerf_new (guint32, 3 * (size_t) count);
  g_autofree guint32 *used = kerf_new (guint32, MIN (3 * count, mesh->n_vertices));
  guint32 n_used = 0;

  for (guint32 i = 0; i < count; i++)
    for (guint32 k = 0; k < 3; k++)
      {
        guint32 vertex = mesh->corners[3 * triangles[i] + k], twin = mesh->twins[3 * triangles[i] + k];

        if (renumbered[vertex] == KERF_NONE)
          {
            renumbered[vertex] = n_used;
            used[n_used++] = vertex;
          }
        corners[3 * i + k] = renumbered[vertex];
        twins[3 * i + k] = twin != KERF_NONE && labels[twin / 3] == labels[triangles[i]]
                               ? 3 * ranks[twin / 3] + twin % 3
                               : KERF_NONE;
      }

  KerfVec3 *vertices = kerf_new (KerfVec3, n_used);

  for (guint32 v = 0; v < n_used; v++)
    {
      vertices[v] = mesh->vertices[used[v]];
      renumbered[used[v]] = KERF_NONE;
    }

  KerfMesh *part = kerf_mesh_new_take (vertices, n_used, corners, count, twins);
  guint32 *tags = mesh->tags != NULL ? kerf_new (guint32, count) : NULL;

  for (guint32 i = 0; tags != NULL && i < count; i++)
    tags[i] = mesh->tags[triangles[i]];
  part->tags = tags;
  kerf_validate (kerf_mesh_is_valid (part));
  return part;
}

GPtrArray *
kerf_mesh_partition (const KerfMesh *mesh, const guint32 *labels, guint32 n_labels)
{
  GPtrArray *parts = kerf_mesh_array_new ();
  g_auto (KerfBuckets) sorted = kerf_buckets_sort (labels, mesh->n_triangles, n_labels);
  g_autofree guint32 *ranks = kerf_new (guint32, mesh->n_triangles);
  g_autofree guint32 *renumbered = kerf_new_indices (mesh->n_vertices);

  for (guint32 label = 0; label < n_labels; label++)
    {
      const guint32 *triangles = sorted.items + sorted.starts[label];
      guint32 count = kerf_buckets_count (&sorted, label);

      for (guint32 i = 0; i < count; i++)
        ranks[triangles[i]] = i;
      g_ptr_array_add (parts, extract (mesh, labels, ranks, triangles, count, renumbered));
    }
  return parts;
}

KerfShell *
kerf_mesh_measure_shells (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells, const KerfJob *job)
{
  KerfShell *shells = kerf_new0 (KerfShell, n_shells);
  g_autofree double *largest_areas = kerf_new0 (double, n_shells);

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfShell *shell = &shells[labels[t]];
      double area = kerf_vec3_length (kerf_shell_add_triangle (shell, mesh->vertices, mesh->corners + 3 * t));

      if (shell->n_triangles == 1 || area > largest_areas[labels[t]])
        {
          largest_areas[labels[t]] = area;
          shell->largest_triangle = t;
        }
    }
  for (guint32 edge = 0; mesh->n_open_edges > 0 && edge < 3 * mesh->n_triangles; edge++)
    shells[labels[edge / 3]].open |= mesh->twins[edge] == KERF_NONE;
  return shells;
}

/* The smallest solid around @probe, or KERF_NONE. */
static guint32
find_host (const KerfShell *shells, const KerfEnclosures *enclosures, guint32 probe)
{
  guint32 host = KERF_NONE;

  for (guint32 i = enclosures->starts[probe]; i < enclosures->starts[probe + 1]; i++)
    {
      KerfEnclosure around = enclosures->items[i];

      if (around.winding > 0 && shells[around.shell].volume > 0
          && (host == KERF_NONE || shells[around.shell].volume < shells[host].volume))
        host = around.shell;
    }
  return host;
}

/* An inward shell outside every solid is a fold of a self-intersecting surface: it goes to the largest
 * solid that it may touch, or else to the @largest of all. */
static guint32
find_neighbour (const KerfShell *shells, const KerfBoxTree *solids, guint32 largest, const KerfShell *fold)
{
  g_auto (KerfIndices) near = { 0 };
  guint32 best = largest;

  kerf_box_tree_list (solids, fold->box, &near);
  for (size_t i = 0; i < near.count; i++)
    if (i == 0 || shells[near.items[i]].volume > shells[best].volume)
      best = near.items[i];
  return best;
}

/* Fills in @solid_of where it is KERF_NONE. */
static void
assign_cavities (const KerfMesh *mesh, const guint32 *labels, const KerfShell *shells, guint32 n_shells,
                 const KerfJob *job, guint32 *solid_of)
{
  g_autofree KerfProbe *probes = kerf_new (KerfProbe, n_shells);
  g_auto (KerfBoxTree) solids = { 0 };
  guint32 n_probes = 0, largest = 0;

  for (guint32 s = 0; s < n_shells; s++)
    {
      if (solid_of[s] == KERF_NONE)
        probes[n_probes++] = (KerfProbe){ kerf_mesh_triangle_centre (mesh, shells[s].largest_triangle), s };
      else
        kerf_box_tree_add (&solids, shells[s].box, s);
      largest = shells[s].volume > shells[largest].volume ? s : largest;
    }
  kerf_box_tree_build (&solids);

  g_auto (KerfEnclosures) enclosures =
      kerf_mesh_find_enclosures (mesh, labels, shells, n_shells, probes, n_probes, job);

  for (guint32 p = 0; p < n_probes; p++)
    {
      guint32 cavity = probes[p].shell, host = find_host (shells, &enclosures, p);

      solid_of[cavity] =
          solid_of[host != KERF_NONE ? host : find_neighbour (shells, &solids, largest, &shells[cavity])];
    }
}

static GPtrArray *
list_one_solid (const KerfMesh *mesh)
{
  GPtrArray *solids = kerf_mesh_array_new ();

  if (mesh->n_triangles > 0)
    g_ptr_array_add (solids, kerf_mesh_ref (mesh));
  return solids;
}

GPtrArray *
kerf_mesh_separate_solids (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells, n_solids = 0;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);

  if (n_shells <= 1)
    return list_one_solid (mesh);

  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  g_autofree guint32 *solid_of = kerf_new (guint32, n_shells);

  for (guint32 s = 0; s < n_shells; s++)
    solid_of[s] = shells[s].volume > 0 ? n_solids++ : KERF_NONE;
  if (n_solids <= 1)
    return list_one_solid (mesh);

  if (n_solids < n_shells)
    assign_cavities (mesh, labels, shells, n_shells, job, solid_of);
  if (kerf_job_is_cancelled (job))
    return kerf_mesh_array_new ();
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = solid_of[labels[t]];
  return kerf_mesh_partition (mesh, labels, n_solids);
}
