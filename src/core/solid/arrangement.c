/* After Zhou et al., "Mesh Arrangements for Solid Geometry".
 *
 * 1. Triangles that meet others are divided into subtriangles, one plane at a time. The rest stay whole. Both
 *    kinds are "faces" here: the mesh's triangles first, then the subtriangles.
 * 2. Faces joined by edges that have no third face form a patch. The winding number is the same all along one
 *    side of a patch, so one ray for each decides it.
 * 3. A patch is kept if it has material on just one side, and faces away from that.
 *
 * Until the last step rounds them, points are exact, and so the kept faces are closed. */
#include "solid/arrangement-private.h"

#include "base/buckets-private.h"
#include "base/map.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "mesh/weld.h"
#include "solid/overlay-private.h"
#include "solid/solid.h"
#include "solid/winding-private.h"

/* In grid steps. New points this close become one, since rounding could turn the triangles between them over.
 */
#define MERGE_DISTANCE 3

/* The crossings among fewer lines than this many ends make are too few to be worth counting. */
#define FEW_ENDS 24

typedef struct
{
  const KerfMesh *mesh;
  const KerfPairs *pairs;
  const KerfJob *job;

  guint8 *is_divided;   /* for each triangle */
  KerfBuckets members;  /* the triangles of each overlay */
  KerfBuckets contacts; /* the pairs of each overlay, as twice their index or one more */
  KerfOverlay *overlays;
  guint32 n_overlays;
  atomic_size_t n_crossings;

  guint32 *vertices;     /* for each vertex of the mesh, the first at its position */
  GPtrArray *new_points; /* numbered after those; the overlays own them */
  KerfSubtriangles subtriangles;
} Arrangement;

/* The faces along an edge of a subtriangle. */
typedef struct
{
  guint32 faces[2], count;
} Hinge;

typedef struct
{
  guint32 largest; /* face */
  double largest_area, area;
  gboolean is_whole_shell;
  int facing; /* 1 to keep it, -1 to turn it over, 0 to drop it */
} Patch;

static void
arrangement_clear (Arrangement *self)
{
  for (guint32 i = 0; i < self->n_overlays; i++)
    {
      g_free (self->overlays[i].points.items);
      g_free (self->overlays[i].subtriangles.items);
    }
  g_free (self->overlays);
  g_free (self->is_divided);
  kerf_buckets_clear (&self->members);
  kerf_buckets_clear (&self->contacts);
  g_free (self->vertices);
  g_clear_pointer (&self->new_points, g_ptr_array_unref);
  g_free (self->subtriangles.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arrangement, arrangement_clear)

/* A triangle with no area is in no overlay, and so it vanishes. Its neighbours meet in its place. */
static void
group_by_plane (Arrangement *self)
{
  const KerfMesh *mesh = self->mesh;
  const KerfPair *pairs = self->pairs->items;
  size_t n_pairs = self->pairs->count;
  g_autofree guint32 *sets = kerf_sets_new (mesh->n_triangles),
                     *labels = kerf_new_indices (mesh->n_triangles);
  g_autofree guint32 *contact_labels = kerf_new_indices (2 * n_pairs);

  self->is_divided = kerf_new0 (guint8, mesh->n_triangles);
  for (const KerfPair *pair = pairs; pair != kerf_array_end (self->pairs); pair++)
    {
      if (pair->intersection.kind == KERF_INTERSECTION_NONE)
        continue;
      self->is_divided[pair->first] = self->is_divided[pair->second] = TRUE;
      if (pair->intersection.is_coplanar)
        kerf_sets_join (sets, pair->first, pair->second);
      for (guint32 k = 0; k < 3 && pair->first == pair->second; k++)
        self->is_divided[mesh->twins[3 * pair->first + k] / 3] = TRUE;
    }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (self->is_divided[t] && kerf_vec3_length (kerf_mesh_area_vector (mesh, t)) > 0)
      labels[t] = sets[t] == t ? self->n_overlays++ : labels[kerf_sets_find (sets, t)];
  for (size_t i = 0; i < n_pairs; i++)
    if (pairs[i].intersection.kind >= KERF_INTERSECTION_TOUCH && !pairs[i].intersection.is_coplanar)
      {
        contact_labels[2 * i] = labels[pairs[i].first];
        contact_labels[2 * i + 1] = labels[pairs[i].second];
      }
  self->members = kerf_buckets_sort (labels, mesh->n_triangles, self->n_overlays);
  self->contacts = kerf_buckets_sort (contact_labels, 2 * n_pairs, self->n_overlays);
  self->overlays = kerf_new0 (KerfOverlay, self->n_overlays);
}

static void
estimate_range (size_t begin, size_t end, void *data)
{
  Arrangement *self = data;

  for (size_t i = begin; i < end && self->n_crossings <= KERF_MAX_CROSSINGS; i++)
    {
      const guint32 *members = &self->members.items[self->members.starts[i]];
      size_t n_given = 2 * (size_t) kerf_buckets_count (&self->contacts, i),
             n_ends = n_given + 6 * (size_t) kerf_buckets_count (&self->members, i);

      if (n_ends < FEW_ENDS)
        continue;

      g_autofree KerfVec3 *ends = kerf_new (KerfVec3, n_ends);

      for (size_t k = 0; k < n_given; k += 2)
        kerf_pair_estimate_ends (
            &self->pairs->items[self->contacts.items[self->contacts.starts[i] + k / 2] / 2], self->mesh,
            &ends[k]);
      for (size_t k = 0; n_given + k < n_ends; k++)
        ends[n_given + k] = kerf_mesh_corner (self->mesh, members[k / 6], (k + 1) / 2 % 3);
      self->n_crossings += kerf_overlay_estimate_crossings (
          ends, n_ends, kerf_mesh_area_vector (self->mesh, members[0]), self->job);
    }
}

static void
divide_range (size_t begin, size_t end, void *data)
{
  Arrangement *self = data;

  for (size_t i = begin; i < end; i++)
    {
      for (guint32 k = self->contacts.starts[i];
           k < self->contacts.starts[i + 1] && !kerf_job_is_cancelled_at (self->job, k); k++)
        {
          const KerfPair *pair = &self->pairs->items[self->contacts.items[k] / 2];
          KerfVec3 corners[2][3];

          kerf_mesh_get_corners (self->mesh, pair->first, corners[0]);
          kerf_mesh_get_corners (self->mesh, pair->second, corners[1]);
          for (const KerfPiercing *at = pair->intersection.ends; at < pair->intersection.ends + 2; at++)
            kerf_array_push (&self->overlays[i].points,
                             kerf_exact_pierce (corners[at->triangle][at->corner],
                                                corners[at->triangle][(at->corner + 1) % 3],
                                                corners[!at->triangle]));
        }
      kerf_overlay_fill (&self->overlays[i], self->mesh, &self->members.items[self->members.starts[i]],
                         kerf_buckets_count (&self->members, i), self->job);
    }
}

static gboolean
points_equal (gconstpointer a, gconstpointer b)
{
  return kerf_exact_compare (a, b) == 0;
}

/* @own_numbers is scratch memory. */
static void
gather_overlay (Arrangement *self, const KerfOverlay *overlay, GHashTable *numbers, KerfIndices *own_numbers)
{
  kerf_array_reserve (own_numbers, overlay->points.count + 1);
  g_assert (own_numbers->items != NULL);
  for (size_t i = 0; i < overlay->points.count; i++)
    {
      KerfExactPoint *point = &overlay->points.items[i];
      guint32 number = GPOINTER_TO_UINT (g_hash_table_lookup (numbers, point));

      if (number == 0)
        {
          g_ptr_array_add (self->new_points, point);
          number = self->mesh->n_vertices + self->new_points->len;
          g_hash_table_insert (numbers, point, GUINT_TO_POINTER (number));
        }
      own_numbers->items[i] = number - 1;
    }
  for (size_t i = 0; i < overlay->subtriangles.count; i++)
    {
      KerfSubtriangle subtriangle = overlay->subtriangles.items[i];

      for (int k = 0; k < 3; k++)
        subtriangle.corners[k] = own_numbers->items[subtriangle.corners[k]];
      kerf_array_push (&self->subtriangles, subtriangle);
    }
}

/* Gives equal points one number, and gathers the subtriangles with those numbers. */
static void
number_points (Arrangement *self)
{
  const KerfMesh *mesh = self->mesh;
  g_autoptr (GHashTable) numbers = g_hash_table_new (kerf_exact_hash, points_equal); /* plus one */
  g_autofree KerfExactPoint *corners = NULL;
  g_autofree guint8 *is_used = kerf_new0 (guint8, mesh->n_vertices);
  g_auto (KerfIndices) own_numbers = { 0 };
  size_t n_corners = 0;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    for (guint32 k = 0; k < 3 && self->is_divided[t]; k++)
      {
        n_corners += !is_used[mesh->corners[3 * t + k]];
        is_used[mesh->corners[3 * t + k]] = TRUE;
      }
  corners = kerf_new (KerfExactPoint, n_corners);
  self->vertices = kerf_sets_new (mesh->n_vertices);
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    if (is_used[v])
      {
        KerfExactPoint *point = &corners[--n_corners];

        *point = kerf_exact_from_grid (mesh->vertices[v]);
        if (!g_hash_table_contains (numbers, point))
          g_hash_table_insert (numbers, point, GUINT_TO_POINTER (v + 1));
        self->vertices[v] = GPOINTER_TO_UINT (g_hash_table_lookup (numbers, point)) - 1;
      }

  self->new_points = g_ptr_array_new ();
  for (guint32 i = 0; i < self->n_overlays && !kerf_job_is_cancelled_at (self->job, i); i++)
    gather_overlay (self, &self->overlays[i], numbers, &own_numbers);
}

static guint32
count_faces (const Arrangement *self)
{
  return self->mesh->n_triangles + self->subtriangles.count;
}

/* A divided triangle has no jump, since its subtriangles stand for it. */
static inline KerfSubtriangle
get_face (const Arrangement *self, guint32 face)
{
  if (face >= self->mesh->n_triangles)
    return self->subtriangles.items[face - self->mesh->n_triangles];

  const guint32 *corners = &self->mesh->corners[3 * face];

  return (KerfSubtriangle){ .corners = { self->vertices[corners[0]], self->vertices[corners[1]],
                                         self->vertices[corners[2]] },
                            .source = face,
                            .jump = !self->is_divided[face] };
}

static inline KerfVec3
get_position (const Arrangement *self, guint32 vertex)
{
  if (vertex < self->mesh->n_vertices)
    return self->mesh->vertices[vertex];
  return ((const KerfExactPoint *) self->new_points->pdata[vertex - self->mesh->n_vertices])->approximation;
}

/* Returns the patch of each face. One without a jump is a patch of its own. */
static guint32 *
label_patches (const Arrangement *self, guint32 *out_n_patches)
{
  guint32 *sets = kerf_sets_new (count_faces (self));
  KERF_ARRAY (Hinge) hinges = { 0 };
  g_auto (KerfMap) by_ends = { 0 };

  kerf_array_reserve (&hinges, 2 * self->subtriangles.count + 1);
  for (guint32 f = 0; f < count_faces (self) && !kerf_job_is_cancelled_at (self->job, f); f++)
    {
      KerfSubtriangle face = get_face (self, f);

      for (guint32 k = 0; k < 3 && face.jump > 0; k++)
        {
          guint32 neighbour = f < self->mesh->n_triangles ? self->mesh->twins[3 * f + k] / 3 : KERF_NONE;
          guint32 from = face.corners[k], to = face.corners[(k + 1) % 3], *index;

          if (neighbour != KERF_NONE && !self->is_divided[neighbour])
            {
              if (neighbour < f)
                kerf_sets_join (sets, f, neighbour);
              continue;
            }
          index = kerf_map_insert (&by_ends, kerf_map_pair (MIN (from, to), MAX (from, to)));
          if (*index == KERF_NONE)
            {
              *index = hinges.count;
              kerf_array_push (&hinges, (Hinge){ 0 });
            }
          hinges.items[*index].faces[hinges.items[*index].count++ % 2] = f;
        }
    }
  for (size_t i = 0; i < hinges.count; i++)
    if (hinges.items[i].count == 2)
      kerf_sets_join (sets, hinges.items[i].faces[0], hinges.items[i].faces[1]);
  g_free (hinges.items);
  *out_n_patches = kerf_sets_number (sets, count_faces (self));
  return sets;
}

static Patch *
measure_patches (const Arrangement *self, const guint32 *labels, guint32 n_patches)
{
  Patch *patches = kerf_new (Patch, n_patches);

  for (guint32 p = 0; p < n_patches; p++)
    patches[p] = (Patch){ .largest = KERF_NONE, .largest_area = -1, .is_whole_shell = TRUE };
  for (guint32 f = 0; f < count_faces (self); f++)
    {
      KerfSubtriangle face = get_face (self, f);
      Patch *patch = &patches[labels[f]];
      double area = kerf_vec3_length (kerf_triangle_area_vector (get_position (self, face.corners[0]),
                                                                 get_position (self, face.corners[1]),
                                                                 get_position (self, face.corners[2])));

      patch->is_whole_shell &= f < self->mesh->n_triangles && face.jump > 0;
      patch->area += f >= self->mesh->n_triangles || face.jump > 0 ? area : 0;
      if (face.jump > 0 && area > patch->largest_area)
        {
          patch->largest = f;
          patch->largest_area = area;
        }
    }
  return patches;
}

static void
fill_query (const Arrangement *self, guint32 f, KerfWindingQuery *query)
{
  KerfSubtriangle face = get_face (self, f);
  KerfVec3 normal = kerf_mesh_area_vector (self->mesh, face.source);
  int axis = kerf_vec3_longest_axis (normal);

  for (int k = 0; k < 3; k++)
    query->corners[k] =
        face.corners[k] < self->mesh->n_vertices
            ? kerf_exact_from_grid (self->mesh->vertices[face.corners[k]])
            : *(const KerfExactPoint *) self->new_points->pdata[face.corners[k] - self->mesh->n_vertices];
  query->normal = kerf_vec3_scale (
      normal,
      normal.at[axis] * kerf_exact_orient (&query->corners[0], &query->corners[1], &query->corners[2], axis));
  query->jump = face.jump;
}

static gboolean
is_material (KerfWindingRule rule, int winding)
{
  return winding >= rule.min_winding || (rule.takes_negative && winding < 0);
}

static void
choose_patches (const Arrangement *self, Patch *patches, guint32 n_patches, KerfWindingRule rule,
                KerfArrangementReport *report, const KerfJob *job)
{
  KERF_ARRAY (KerfWindingQuery) queries = { 0 };
  size_t next = 0;

  for (const Patch *patch = patches; patch < patches + n_patches; patch++)
    if (patch->largest != KERF_NONE)
      {
        kerf_array_reserve (&queries, queries.count + 1);
        fill_query (self, patch->largest, &queries.items[queries.count++]);
      }
  kerf_windings_find (self->mesh, queries.items, queries.count, job);
  for (Patch *patch = patches; patch < patches + n_patches; patch++)
    {
      const KerfWindingQuery *query = patch->largest != KERF_NONE ? &queries.items[next++] : NULL;

      if (query != NULL)
        patch->facing = is_material (rule, query->winding + query->jump) - is_material (rule, query->winding);
      if (!patch->is_whole_shell)
        report->changed_area += patch->facing == 1 && query->jump == 1 ? 0 : patch->area;
      else if (patch->facing == 0)
        for (guint32 k = 0; k < 2; k++)
          kerf_array_push (&report->buried, kerf_mesh_corner (self->mesh, patch->largest, k));
      else
        report->has_turned_shell |= patch->facing < 0;
    }
  g_free (queries.items);
}

/* Adds every vertex to @builder, rounded. Returns the one that each becomes: the mesh's own vertices lead. */
static guint32 *
round_vertices (const Arrangement *self, const guint32 *labels, const Patch *patches, KerfBuilder *builder)
{
  guint32 count = self->mesh->n_vertices + self->new_points->len, *merged = kerf_sets_new (count);
  g_autofree guint8 *is_kept = kerf_new0 (guint8, count);
  g_auto (KerfIndices) kept = { 0 };

  for (guint32 f = self->mesh->n_triangles; f < count_faces (self); f++)
    for (int k = 0; k < 3 && patches[labels[f]].facing != 0; k++)
      is_kept[get_face (self, f).corners[k]] = TRUE;
  kerf_array_reserve (&builder->vertices, count);
  for (guint32 v = 0; v < count; v++)
    {
      KerfVec3 position = get_position (self, v);

      kerf_builder_add_vertex (builder, is_kept[v] ? kerf_vec3_round (position) : position);
      if (is_kept[v])
        kerf_array_push (&kept, v);
    }

  g_autofree guint32 *leaders =
      kerf_weld_find_leaders (builder->vertices.items, kept.items, kept.count, MERGE_DISTANCE, self->job);

  for (size_t i = 0; i < kept.count && !kerf_job_is_cancelled_at (self->job, i); i++)
    merged[kept.items[i]] = kept.items[leaders[i]];
  return merged;
}

static KerfMesh *
build_mesh (const Arrangement *self, const guint32 *labels, const Patch *patches)
{
  g_auto (KerfBuilder) builder = { 0 };
  g_autofree guint32 *merged = round_vertices (self, labels, patches, &builder);

  kerf_array_reserve (&builder.corners, 3 * (size_t) count_faces (self));
  for (guint32 f = 0; f < count_faces (self); f++)
    {
      int facing = patches[labels[f]].facing;

      if (facing == 0)
        continue;

      KerfSubtriangle face = get_face (self, f);

      kerf_builder_add_from (&builder, self->mesh, face.source, merged[face.corners[0]],
                             merged[face.corners[facing > 0 ? 1 : 2]],
                             merged[face.corners[facing > 0 ? 2 : 1]]);
    }
  return kerf_builder_try_build (&builder, self->job);
}

KerfMesh *
kerf_arrangement_extract (const KerfMesh *mesh, const KerfPairs *pairs, KerfWindingRule rule,
                          KerfArrangementReport *report, const KerfJob *job, GError **error)
{
  KerfJob dividing = kerf_job_stage (job, 0, 0.6), casting = kerf_job_stage (job, 0.7, 0.85),
          quiet = kerf_job_stage (job, 0, 0);
  g_auto (Arrangement) self = { .mesh = mesh, .pairs = pairs, .job = &quiet };
  guint32 n_patches;

  group_by_plane (&self);
  kerf_parallel_for (self.n_overlays, 16, &quiet, estimate_range, &self);
  if (self.n_crossings > KERF_MAX_CROSSINGS)
    {
      kerf_fail_for_crossings (error);
      return NULL;
    }
  kerf_parallel_for (self.n_overlays, 16, &dividing, divide_range, &self);
  number_points (&self);

  g_autofree guint32 *labels = label_patches (&self, &n_patches);

  if (!kerf_job_check (job, error))
    return NULL;

  g_autofree Patch *patches = measure_patches (&self, labels, n_patches);

  choose_patches (&self, patches, n_patches, rule, report, &casting);

  g_autoptr (KerfMesh) result = build_mesh (&self, labels, patches);

  return kerf_job_check (job, error) ? g_steal_pointer (&result) : NULL;
}
