#include "mesh/shells.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "mesh/bvh.h"

#define BLOCK 65536

typedef struct
{
  const KerfMesh *mesh;
  guint32 *labels;
  KerfIndices *leaving; /* for each block, its edges whose twins lie in earlier ones */
} Labelling;

typedef struct
{
  double volume;
  KerfBox box;
  guint32 largest_triangle;
  double largest_area;
  int winding; /* around the cavity being placed */
} Shell;

typedef struct
{
  Shell *shells;
  const guint32 *labels;
  KerfIndices crossed; /* shells whose winding was touched */
} Nesting;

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
kerf_mesh_label_shells (const KerfMesh *mesh, guint32 *out_n_shells)
{
  size_t n_blocks = kerf_parallel_count_ranges (mesh->n_triangles, BLOCK);
  g_autofree KerfIndices *leaving = kerf_new (KerfIndices, n_blocks);
  guint32 *labels = kerf_new (guint32, mesh->n_triangles);

  kerf_parallel_for (mesh->n_triangles, BLOCK, NULL, join_block, &(Labelling){ mesh, labels, leaving });
  for (KerfIndices *edges = leaving; edges < leaving + n_blocks; edges++)
    {
      for (size_t i = 0; i < edges->count; i++)
        kerf_sets_join (labels, edges->items[i] / 3, mesh->twins[edges->items[i]] / 3);
      kerf_indices_clear (edges);
    }
  *out_n_shells = kerf_sets_number (labels, mesh->n_triangles);
  return labels;
}

/* @places gives each triangle's index within its label. @renumbered is all KERF_NONE before and after. */
static KerfMesh *
extract (const KerfMesh *mesh, const guint32 *labels, const guint32 *places, const guint32 *triangles,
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
                               ? 3 * places[twin / 3] + twin % 3
                               : KERF_NONE;
      }

  KerfVec3 *vertices = kerf_new (KerfVec3, n_used);

  for (guint32 v = 0; v < n_used; v++)
    {
      vertices[v] = mesh->vertices[used[v]];
      renumbered[used[v]] = KERF_NONE;
    }

  KerfMesh *part = kerf_mesh_new_take (vertices, n_used, corners, count, twins);

  while (part->n_patches < count
         && triangles[count - 1 - part->n_patches] >= mesh->n_triangles - mesh->n_patches)
    part->n_patches++;
  return part;
}

GPtrArray *
kerf_mesh_partition (const KerfMesh *mesh, const guint32 *labels, guint32 n_labels)
{
  GPtrArray *parts = kerf_mesh_array_new ();
  g_autofree guint32 *starts = kerf_new0 (guint32, (size_t) n_labels + 1);
  g_autofree guint32 *places = kerf_new (guint32, mesh->n_triangles);
  g_autofree guint32 *sorted = kerf_new (guint32, mesh->n_triangles);
  g_autofree guint32 *renumbered = kerf_new_indices (mesh->n_vertices);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    places[t] = labels[t] != KERF_NONE ? starts[labels[t] + 1]++ : 0;
  for (guint32 label = 0; label < n_labels; label++)
    starts[label + 1] += starts[label];
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (labels[t] != KERF_NONE)
      sorted[starts[labels[t]] + places[t]] = t;

  for (guint32 label = 0; label < n_labels; label++)
    g_ptr_array_add (parts, extract (mesh, labels, places, sorted + starts[label],
                                     starts[label + 1] - starts[label], renumbered));
  return parts;
}

static Shell *
measure_shells (const KerfMesh *mesh, const guint32 *labels, guint32 n_shells)
{
  Shell *shells = kerf_new (Shell, n_shells);
  g_autofree KerfVec3 *apexes = kerf_new (KerfVec3, n_shells);
  guint32 n_seen = 0;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      Shell *shell = &shells[labels[t]];
      KerfVec3 corner = kerf_mesh_corner (mesh, t, 0), area = kerf_mesh_area_vector (mesh, t);

      if (labels[t] == n_seen)
        {
          *shell = (Shell){ .box = kerf_box_empty (), .largest_triangle = t };
          apexes[n_seen++] = corner;
        }
      shell->volume += kerf_vec3_dot (kerf_vec3_sub (corner, apexes[labels[t]]), area) / 3;
      shell->box = kerf_box_union (shell->box, kerf_mesh_triangle_box (mesh, t));
      if (kerf_vec3_length (area) > shell->largest_area)
        {
          shell->largest_area = kerf_vec3_length (area);
          shell->largest_triangle = t;
        }
    }
  return shells;
}

static void
wind_shell (guint32 triangle, int facing, void *data)
{
  Nesting *nesting = data;

  nesting->shells[nesting->labels[triangle]].winding += facing;
  kerf_array_push (&nesting->crossed, nesting->labels[triangle]);
}

/* The smallest solid around @cavity, or KERF_NONE. */
static guint32
find_host (const KerfBvh *bvh, Nesting *nesting, const Shell *cavity)
{
  Shell *shells = nesting->shells;
  guint32 host = KERF_NONE;

  nesting->crossed.count = 0;
  kerf_bvh_query_above (bvh, kerf_mesh_triangle_centre (kerf_bvh_get_mesh (bvh), cavity->largest_triangle),
                        wind_shell, nesting);
  for (size_t i = 0; i < nesting->crossed.count; i++)
    {
      guint32 s = nesting->crossed.items[i];

      if (shells[s].winding > 0 && shells[s].volume > -cavity->volume
          && (host == KERF_NONE || shells[s].volume < shells[host].volume))
        host = s;
      shells[s].winding = 0;
    }
  return host;
}

/* An inward shell outside every solid is a fold of a self-intersecting surface: it goes to the largest
 * solid that it may touch, or else to the largest of all. */
static guint32
find_neighbour (const Shell *shells, guint32 n_shells, const Shell *fold)
{
  guint32 best = 0;
  gboolean best_touches = FALSE;

  for (guint32 s = 0; s < n_shells; s++)
    {
      gboolean touches = shells[s].volume > 0 && kerf_box_overlaps (shells[s].box, fold->box);

      if (touches != best_touches ? touches : shells[s].volume > shells[best].volume)
        {
          best = s;
          best_touches = touches;
        }
    }
  return best;
}

static GPtrArray *
only (const KerfMesh *mesh)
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
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, &n_shells);

  if (n_shells <= 1)
    return only (mesh);

  g_autofree Shell *shells = measure_shells (mesh, labels, n_shells);
  g_autofree guint32 *solid_of = kerf_new (guint32, n_shells);

  for (guint32 s = 0; s < n_shells; s++)
    solid_of[s] = shells[s].volume > 0 ? n_solids++ : KERF_NONE;
  if (n_solids <= 1)
    return only (mesh);

  KerfJob silent = kerf_job_stage (job, 0, 0);
  g_autoptr (KerfBvh) bvh = n_solids < n_shells ? kerf_bvh_new (mesh, &silent) : NULL;
  Nesting nesting = { shells, labels };

  if (kerf_job_is_cancelled (job))
    return kerf_mesh_array_new ();
  for (guint32 s = 0; s < n_shells; s++)
    if (solid_of[s] == KERF_NONE)
      {
        guint32 host = find_host (bvh, &nesting, &shells[s]);

        solid_of[s] = solid_of[host != KERF_NONE ? host : find_neighbour (shells, n_shells, &shells[s])];
      }
  kerf_indices_clear (&nesting.crossed);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    labels[t] = solid_of[labels[t]];
  return kerf_mesh_partition (mesh, labels, n_solids);
}
