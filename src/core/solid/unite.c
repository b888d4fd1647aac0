/* Every vertex is nudged outward by a tiny, uneven amount. Shells that touched then overlap, and no two faces
 * share a plane, so doubles can decide every question. The shells are divided where they cross, the buried
 * pieces are dropped, and the nudge is taken back. */
#include "solid/unite-private.h"

#include "base/box-tree.h"
#include "base/hash.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "mesh/float32.h"
#include "mesh/measure.h"
#include "query/geometry-private.h"
#include "query/oriented-tree-private.h"
#include "query/shells.h"
#include "solid/imprint-private.h"

#define GRAIN 1024
#define MAX_ATTEMPTS 3

/* Of a nudge: how far it strays from the normal, on each axis. */
#define JITTER 0.05

typedef struct
{
  guint32 first; /* its first triangle in the whole */
  gboolean is_cavity;
  const KerfOrientedTree *tree; /* of the nudged shell; NULL if it is near no other */
} Shell;

typedef KERF_ARRAY (KerfTriangleCrossing) Crossings;

typedef struct
{
  const KerfMesh *original; /* shell after shell, with no vertex in two */
  const guint32 *labels;
  guint32 n_shells;
  const KerfJob *job;

  KerfMesh *nudged;
  GPtrArray *nudged_shells;
  Shell *shells;
  KerfBoxTree boxes;
  Crossings *ranges;
  atomic_bool is_degenerate;
} Uniting;

typedef struct
{
  Uniting *uniting;
  Crossings *crossings;
  guint32 triangle, other_first;
} Search;

static void
uniting_clear (Uniting *self)
{
  g_free (self->shells);
  g_clear_pointer (&self->nudged, kerf_mesh_unref);
  g_clear_pointer (&self->nudged_shells, g_ptr_array_unref);
  kerf_box_tree_clear (&self->boxes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Uniting, uniting_clear)

/* From 0 to 1. */
static inline double
chance (guint attempt, guint32 index, guint use)
{
  return ldexp ((double) (kerf_hash_number ((guint64) (4 * attempt + use) << 32 | index) >> 11), -53);
}

/* Each shell has a nudge of its own size, so that faces in one plane mostly pass each other by. */
static KerfMesh *
nudge (const Uniting *self, guint attempt)
{
  const KerfMesh *mesh = self->original;
  guint32 n_edges = 3 * mesh->n_triangles;
  KerfVec3 *vertices = kerf_new0 (KerfVec3, mesh->n_vertices);
  g_autofree guint32 *labels = kerf_new0 (guint32, mesh->n_vertices);
  double rounding = kerf_box_epsilon (mesh->box);

  for (guint32 edge = 0; edge < n_edges && !kerf_job_is_cancelled_at (self->job, edge); edge++)
    {
      KerfVec3 out = kerf_mesh_edge_vector (mesh, edge),
               in = kerf_mesh_edge_vector (mesh, kerf_edge_previous (edge));
      KerfVec3 normal = kerf_vec3_cross (in, out), *sum = &vertices[mesh->corners[edge]];
      double area = kerf_vec3_length (normal);

      if (area > rounding * kerf_vec3_length (out))
        *sum = kerf_vec3_step (*sum, normal, atan2 (area, -kerf_vec3_dot (in, out)) / area);
      labels[mesh->corners[edge]] = self->labels[edge / 3];
    }
  for (guint32 v = 0; v < mesh->n_vertices && !kerf_job_is_cancelled_at (self->job, v); v++)
    {
      KerfVec3 direction = kerf_vec3_normalize (vertices[v]);

      for (guint axis = 0; axis < 3; axis++)
        direction.at[axis] += JITTER * (2 * chance (attempt, v, axis) - 1);
      vertices[v] =
          kerf_vec3_step (mesh->vertices[v], direction, rounding * (1 + chance (attempt, labels[v], 3)) / 2);
    }
  return kerf_mesh_new_take (vertices, mesh->n_vertices, kerf_copy (guint32, mesh->corners, n_edges),
                             mesh->n_triangles, kerf_copy (guint32, mesh->twins, n_edges));
}

static gboolean
has_found_few (guint32 item, void *data)
{
  return ++*(guint *) data < 2;
}

static gboolean
has_neighbour (const KerfBoxTree *boxes, const KerfMesh *shell)
{
  guint count = 0;

  return !kerf_box_tree_query (boxes, shell->box, has_found_few, &count);
}

static void
index_boxes (KerfBoxTree *boxes, const GPtrArray *shells, double margin)
{
  for (guint32 i = 0; i < shells->len; i++)
    kerf_box_tree_add (boxes, kerf_box_grow (((const KerfMesh *) shells->pdata[i])->box, margin), i);
  kerf_box_tree_build (boxes);
}

static void
index_shells (Uniting *self)
{
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);

  self->nudged_shells = kerf_mesh_partition (self->nudged, self->labels, self->n_shells);
  self->shells = kerf_new0 (Shell, self->n_shells);
  index_boxes (&self->boxes, self->nudged_shells, 0);
  for (guint32 i = 0, first = 0; i < self->n_shells && !kerf_job_is_cancelled (self->job); i++)
    {
      const KerfMesh *mesh = self->nudged_shells->pdata[i];

      self->shells[i] =
          (Shell){ first, kerf_mesh_measure (mesh).volume < 0,
                   has_neighbour (&self->boxes, mesh) ? kerf_mesh_get_oriented_tree (mesh, &quiet) : NULL };
      first += mesh->n_triangles;
    }
}

static gboolean
cross_triangle (guint32 other, void *data)
{
  Search *search = data;
  KerfTriangleCrossing crossing;
  guint count =
      kerf_crossing_find (search->uniting->nudged, search->triangle, search->other_first + other, &crossing);

  if (count == 2)
    kerf_array_push (search->crossings, crossing);
  else if (count != 0)
    search->uniting->is_degenerate = TRUE;
  return TRUE;
}

static gboolean
cross_shell (guint32 other, void *data)
{
  Search *search = data;
  const Uniting *self = search->uniting;
  KerfVec3 corners[3];

  if (other <= self->labels[search->triangle])
    return TRUE;
  kerf_mesh_get_corners (self->nudged, search->triangle, corners);
  search->other_first = self->shells[other].first;
  kerf_oriented_tree_query (self->shells[other].tree, corners, 3, kerf_box_epsilon (self->nudged->box), NULL,
                            cross_triangle, search);
  return !kerf_job_is_cancelled (self->job);
}

static void
cross_range (size_t begin, size_t end, void *data)
{
  Uniting *self = data;
  Search search = { self, &self->ranges[begin / GRAIN] };

  for (search.triangle = begin; search.triangle < end; search.triangle++)
    if (!kerf_box_tree_query (&self->boxes, kerf_mesh_triangle_box (self->nudged, search.triangle),
                              cross_shell, &search))
      return;
}

static Crossings
find_crossings (Uniting *self, const KerfJob *job)
{
  size_t n_ranges = kerf_parallel_count_ranges (self->nudged->n_triangles, GRAIN);
  g_autofree Crossings *ranges = self->ranges = kerf_new0 (Crossings, n_ranges);
  Crossings all = { 0 };

  kerf_parallel_for (self->nudged->n_triangles, GRAIN, job, cross_range, self);
  for (size_t r = 0; r < n_ranges; r++)
    {
      for (size_t i = 0; i < ranges[r].count; i++)
        kerf_array_push (&all, ranges[r].items[i]);
      g_free (ranges[r].items);
    }
  return all;
}

/* A point of @shell is buried if the space in front of it is material. */
static gboolean
is_buried (const Uniting *self, guint32 shell, KerfVec3 point)
{
  g_auto (KerfIndices) around = { 0 };
  int winding = -self->shells[shell].is_cavity;

  kerf_box_tree_list (&self->boxes, (KerfBox){ point, point }, &around);
  for (size_t i = 0; i < around.count; i++)
    if (around.items[i] != shell && self->shells[around.items[i]].tree)
      winding += kerf_oriented_tree_winding (self->shells[around.items[i]].tree, point);
  return winding > 0;
}

/* For each vertex of the mesh, the least that it is joined to without passing a crossing. */
static guint32 *
find_regions (const KerfIndices *corners, guint32 n_vertices, const KerfJob *job)
{
  guint32 *regions = kerf_sets_new (n_vertices);

  for (guint32 edge = 0; edge < corners->count && !kerf_job_is_cancelled_at (job, edge); edge++)
    if (MAX (corners->items[edge], corners->items[kerf_edge_next (edge)]) < n_vertices)
      kerf_sets_join (regions, corners->items[edge], corners->items[kerf_edge_next (edge)]);
  return regions;
}

/* Returns how many pieces it dropped. */
static size_t
drop_buried (const Uniting *self, KerfImprint *imprint)
{
  KerfIndices *corners = &imprint->pieces.corners;
  const KerfVec3 *vertices = imprint->pieces.vertices.items;
  guint32 n_vertices = self->nudged->n_vertices;
  g_autofree guint32 *regions = find_regions (corners, n_vertices, self->job);
  g_autofree guint32 *verdicts = kerf_new_indices (n_vertices);
  size_t n_kept = 0;

  for (size_t piece = 0; piece < imprint->parents.count && !kerf_job_is_cancelled (self->job); piece++)
    {
      const guint32 *at = corners->items + 3 * piece;
      guint32 shell = self->labels[imprint->parents.items[piece]], least = MIN (at[0], MIN (at[1], at[2]));
      guint32 region = least < n_vertices ? kerf_sets_find (regions, least) : KERF_NONE;
      KerfVec3 middle =
          kerf_vec3_lerp (kerf_vec3_lerp (vertices[at[0]], vertices[at[1]], 0.5), vertices[at[2]], 1.0 / 3);

      if (region != KERF_NONE && verdicts[region] == KERF_NONE)
        verdicts[region] = is_buried (self, shell, vertices[region]);
      if (region != KERF_NONE ? verdicts[region] : (guint32) is_buried (self, shell, middle))
        continue;
      for (int k = 0; k < 3; k++)
        corners->items[3 * n_kept + k] = at[k];
      n_kept++;
    }
  corners->count = 3 * n_kept;
  return imprint->parents.count - n_kept;
}

/* The surface of what is left, with the nudge taken back, or NULL if that is not closed. */
static KerfMesh *
close_up (KerfImprint *imprint, const KerfJob *job)
{
  KerfBuilder *pieces = &imprint->pieces;

  for (size_t v = 0; v < pieces->vertices.count; v++)
    pieces->vertices.items[v] = imprint->originals.items[v];

  g_autoptr (KerfMesh) united = kerf_builder_build (pieces);
  g_autoptr (KerfMesh) finished = kerf_mesh_round_to_float32 (united, job);

  return finished && kerf_mesh_is_closed (united) && kerf_mesh_is_closed (finished)
             ? g_steal_pointer (&finished)
             : NULL;
}

/* Returns NULL if this nudge will not do, and @unchanged if nothing is buried. */
static KerfMesh *
try_uniting (const KerfMesh *sorted, const guint32 *labels, guint32 n_shells, const KerfMesh *unchanged,
             guint attempt, const KerfJob *job)
{
  g_auto (Uniting) self = { sorted, labels, n_shells, job };
  g_auto (KerfImprint) imprint = { 0 };
  KerfJob searching = kerf_job_stage (job, 0.2, 0.8);

  self.nudged = nudge (&self, attempt);
  if (kerf_job_is_cancelled (job))
    return NULL;
  index_shells (&self);

  Crossings crossings = find_crossings (&self, &searching);
  g_autofree KerfTriangleCrossing *items = crossings.items;

  if (self.is_degenerate || !kerf_imprint_fill (&imprint, self.nudged, sorted, items, crossings.count, job))
    return NULL;
  if (drop_buried (&self, &imprint) == 0)
    return kerf_mesh_ref (unchanged);
  return kerf_job_is_cancelled (job) ? NULL : close_up (&imprint, job);
}

static gboolean
has_shells_near (const GPtrArray *shells, double margin)
{
  g_auto (KerfBoxTree) boxes = { 0 };

  index_boxes (&boxes, shells, margin);
  for (guint32 i = 0; i < shells->len; i++)
    if (has_neighbour (&boxes, shells->pdata[i]))
      return TRUE;
  return FALSE;
}

KerfMesh *
kerf_mesh_unite (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);
  g_autoptr (GPtrArray) shells =
      n_shells > 1 && !kerf_job_is_cancelled (job) ? kerf_mesh_partition (mesh, labels, n_shells) : NULL;

  if (kerf_job_is_cancelled (job))
    return NULL;
  if (!shells || !has_shells_near (shells, 2 * kerf_box_epsilon (mesh->box)))
    return kerf_mesh_ref (mesh);

  g_autoptr (KerfMesh) sorted = kerf_mesh_merge ((const KerfMesh *const *) shells->pdata, n_shells);
  KerfMesh *united = NULL;

  for (guint32 i = 0, t = 0; i < n_shells; i++)
    for (guint32 k = 0; k < ((const KerfMesh *) shells->pdata[i])->n_triangles; k++)
      labels[t++] = i;
  for (guint attempt = 0; attempt < MAX_ATTEMPTS && !united && !kerf_job_is_cancelled (job); attempt++)
    united = try_uniting (sorted, labels, n_shells, mesh, attempt, job);
  if (!kerf_job_is_cancelled (job))
    return united ? united : kerf_mesh_ref (mesh);
  g_clear_pointer (&united, kerf_mesh_unref);
  return NULL;
}
