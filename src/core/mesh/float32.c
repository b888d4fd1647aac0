#include "mesh/float32.h"

#include "base/compare.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "mesh/splice-private.h"

#include <stdlib.h>

typedef struct
{
  const KerfMesh *mesh;
  atomic_bool found;
} Search;

/* A triangle as its vertices in rising order, and whether they run that way round. */
typedef struct
{
  guint32 vertices[3];
  int turn;
  guint32 tag;
} SortedTriangle;

static inline gboolean
rounds_alike (const KerfVec3 *a, const KerfVec3 *b)
{
  return (float) a->x == (float) b->x && (float) a->y == (float) b->y && (float) a->z == (float) b->z;
}

static void
search_range (size_t begin, size_t end, void *data)
{
  Search *search = data;
  const KerfVec3 *vertices = search->mesh->vertices;

  for (const guint32 *at = search->mesh->corners + 3 * begin; begin < end; begin++, at += 3)
    {
      const KerfVec3 *a = &vertices[at[0]], *b = &vertices[at[1]], *c = &vertices[at[2]];

      if (rounds_alike (a, b) || rounds_alike (b, c) || rounds_alike (c, a))
        atomic_store (&search->found, TRUE);
    }
}

static gboolean
has_collapsed_edge (const KerfMesh *mesh)
{
  Search search = { mesh, FALSE };

  kerf_parallel_for (mesh->n_triangles, 65536, NULL, search_range, &search);
  return search.found;
}

gboolean
kerf_mesh_survives_float32 (const KerfMesh *mesh)
{
  return kerf_mesh_is_closed (mesh) && !has_collapsed_edge (mesh);
}

static SortedTriangle
sort_corners (guint32 a, guint32 b, guint32 c, guint32 tag)
{
  guint32 least = MIN (a, MIN (b, c)), most = MAX (a, MAX (b, c));

  return (SortedTriangle){ { least, a ^ b ^ c ^ least ^ most, most },
                           (a < b) + (b < c) + (c < a) == 2 ? 1 : -1,
                           tag };
}

static int
compare_triangles (const void *first, const void *second)
{
  const guint32 *a = ((const SortedTriangle *) first)->vertices,
                *b = ((const SortedTriangle *) second)->vertices;
  int i = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;

  return KERF_COMPARE (a[i], b[i]);
}

/* Two triangles that a collapse has folded back to back enclose nothing, and both go. Of coincident triangles
 * that stay, all take the greatest tag, so that the order of sorting does not matter. */
static void
add_net_triangles (KerfSplice *splice, SortedTriangle *triangles, size_t count, KerfIndices *tags)
{
  qsort (triangles, count, sizeof *triangles, compare_triangles);
  for (size_t i = 0; i < count;)
    {
      SortedTriangle sum = triangles[i++];
      const guint32 *at = sum.vertices;

      for (; i < count && compare_triangles (&triangles[i], &sum) == 0; i++)
        {
          sum.turn += triangles[i].turn;
          sum.tag = MAX (sum.tag, triangles[i].tag);
        }
      for (int k = 0; k < abs (sum.turn) && at[0] != at[1] && at[1] != at[2]; k++)
        {
          kerf_splice_add_triangle (splice, at[0], at[sum.turn > 0 ? 1 : 2], at[sum.turn > 0 ? 2 : 1]);
          kerf_array_push (tags, sum.tag);
        }
    }
}

KerfMesh *
kerf_mesh_round_to_float32 (const KerfMesh *mesh, const KerfJob *job)
{
  if (kerf_job_is_cancelled (job) || !has_collapsed_edge (mesh))
    return kerf_mesh_ref (mesh);

  g_autofree guint32 *sets = kerf_sets_new (mesh->n_vertices);
  g_autofree guint8 *merged = kerf_new0 (guint8, mesh->n_vertices);
  g_auto (KerfSplice) splice = { 0 };
  g_auto (KerfIndices) tags = { 0 };
  KERF_ARRAY (SortedTriangle) triangles = { 0 };

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles && !kerf_job_is_cancelled_at (job, edge); edge++)
    {
      guint32 from = mesh->corners[edge], to = mesh->corners[kerf_edge_next (edge)];

      if (rounds_alike (&mesh->vertices[from], &mesh->vertices[to]))
        {
          kerf_sets_join (sets, from, to);
          merged[from] = merged[to] = TRUE;
        }
    }

  kerf_array_reserve (&triangles, 1);
  kerf_splice_init (&splice, mesh);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const guint32 *at = mesh->corners + 3 * t;

      splice.dropped[t] = merged[at[0]] || merged[at[1]] || merged[at[2]];
      if (splice.dropped[t])
        kerf_array_push (&triangles,
                         sort_corners (kerf_sets_find (sets, at[0]), kerf_sets_find (sets, at[1]),
                                       kerf_sets_find (sets, at[2]), kerf_mesh_get_tag (mesh, t)));
      else if (mesh->tags != NULL)
        kerf_array_push (&tags, mesh->tags[t]);
    }
  add_net_triangles (&splice, triangles.items, triangles.count, &tags);
  g_free (triangles.items);

  KerfMesh *rounded = kerf_splice_build (&splice, job);

  if (rounded != NULL && mesh->tags != NULL)
    rounded->tags = g_steal_pointer (&tags.items);
  return rounded != NULL ? rounded : kerf_mesh_ref (mesh);
}
