/* A ray straight up from a probe gives the winding. It is the triangles that look for the probes under them,
 * and only within their own shell's box, so the mesh needs no hierarchy and a column of cavities do not all
 * look through each other. */
#include "query/enclosures-private.h"

#include "base/box-tree.h"
#include "base/compare.h"
#include "base/parallel.h"
#include "query/bvh-private.h"

#include <stdlib.h>

#define GRAIN 8192

/* Clear of rounding, so that the other side of a double shell is not taken for a larger one. */
#define LARGER (1 + KERF_DOUBLE_TOLERANCE)

typedef KERF_ARRAY (KerfEnclosure) Crossings;

typedef struct
{
  const KerfMesh *mesh;
  const guint32 *labels;
  const KerfShell *shells;
  const KerfProbe *probes;
  KerfBoxTree tree;     /* of the probes */
  guint8 *may_enclose;  /* for each shell */
  Crossings *crossings; /* for each range of triangles */
} Search;

typedef struct
{
  const Search *search;
  guint32 shell, triangle;
  Crossings found;
} Query;

static gboolean
is_too_large (guint32 probe, void *data)
{
  const Query *query = data;
  const KerfShell *shells = query->search->shells;

  return fabs (shells[query->shell].volume)
         <= LARGER * fabs (shells[query->search->probes[probe].shell].volume);
}

static gboolean
add_if_crossed (guint32 probe, void *data)
{
  Query *query = data;
  int facing = is_too_large (probe, query) ? 0
                                           : kerf_mesh_crossing_above (query->search->mesh, query->triangle,
                                                                       query->search->probes[probe].point);

  if (facing != 0)
    kerf_array_push (&query->found, (KerfEnclosure){ probe, query->shell, facing });
  return TRUE;
}

static void
find_crossings (size_t begin, size_t end, void *data)
{
  const Search *search = data;
  Query query = { .search = search };

  for (query.triangle = begin; query.triangle < end; query.triangle++)
    {
      query.shell = search->labels[query.triangle];
      if (!search->may_enclose[query.shell])
        continue;

      KerfBox column = kerf_mesh_triangle_box (search->mesh, query.triangle);

      column.min.z = search->shells[query.shell].box.min.z;
      kerf_box_tree_query (&search->tree, column, add_if_crossed, &query);
    }
  search->crossings[begin / GRAIN] = query.found;
}

static int
compare_crossings (const void *first, const void *second)
{
  const KerfEnclosure *a = first, *b = second;

  return a->probe != b->probe ? KERF_COMPARE (a->probe, b->probe) : KERF_COMPARE (a->shell, b->shell);
}

/* Takes @all. */
static KerfEnclosures
add_up (Crossings all, guint32 n_probes)
{
  KerfEnclosures enclosures = { all.items, kerf_new0 (guint32, (size_t) n_probes + 1) };
  size_t count = 0;

  qsort (all.items, all.count, sizeof *all.items, compare_crossings);
  for (size_t i = 0; i < all.count;)
    {
      KerfEnclosure sum = all.items[i++];

      for (; i < all.count && compare_crossings (&all.items[i], &sum) == 0; i++)
        sum.winding += all.items[i].winding;
      if (sum.winding != 0)
        {
          enclosures.items[count++] = sum;
          enclosures.starts[sum.probe + 1]++;
        }
    }
  for (guint32 p = 0; p < n_probes; p++)
    enclosures.starts[p + 1] += enclosures.starts[p];
  return enclosures;
}

KerfEnclosures
kerf_mesh_find_enclosures (const KerfMesh *mesh, const guint32 *labels, const KerfShell *shells,
                           guint32 n_shells, const KerfProbe *probes, guint32 n_probes, const KerfJob *job)
{
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, GRAIN);
  g_autofree guint8 *may_enclose = kerf_new0 (guint8, n_shells);
  g_autofree Crossings *crossings = kerf_new0 (Crossings, n_ranges);
  Search search = { .mesh = mesh,
                    .labels = labels,
                    .shells = shells,
                    .probes = probes,
                    .may_enclose = may_enclose,
                    .crossings = crossings };
  KerfJob silent = kerf_job_stage (job, 0, 0);
  Crossings all = { 0 };

  for (guint32 p = 0; p < n_probes; p++)
    kerf_box_tree_add (&search.tree, (KerfBox){ probes[p].point, probes[p].point }, p);
  kerf_box_tree_build (&search.tree);
  for (guint32 s = 0; s < n_shells && !kerf_job_is_cancelled_at (job, s); s++)
    may_enclose[s] = !shells[s].open
                     && !kerf_box_tree_query (&search.tree, shells[s].box, is_too_large,
                                              &(Query){ .search = &search, .shell = s });
  kerf_parallel_for (mesh->n_triangles, GRAIN, &silent, find_crossings, &search);
  kerf_box_tree_clear (&search.tree);

  kerf_array_reserve (&all, 1);
  for (size_t range = 0; range < n_ranges; range++)
    {
      for (size_t i = 0; i < crossings[range].count; i++)
        kerf_array_push (&all, crossings[range].items[i]);
      g_free (crossings[range].items);
    }
  return add_up (all, n_probes);
}

void
kerf_enclosures_clear (KerfEnclosures *enclosures)
{
  g_free (enclosures->items);
  g_free (enclosures->starts);
  *enclosures = (KerfEnclosures){ 0 };
}
