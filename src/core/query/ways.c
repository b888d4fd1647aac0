/* Edges vote by length and faces by area, for their direction rounded to a grid. */
#include "query/ways-private.h"

#include "base/compare.h"
#include "query/geometry-private.h"

/* Steps in a unit of each component: coarser than the noise of float32, and finer than the facets of a round.
 */
#define GRID 200

/* Neighbours whose normals are closer than this, 0.1°, are one face. */
#define FLAT_COSINE 0.9999985

/* A larger mesh is sampled. */
#define MAX_VOTERS 100000

typedef struct
{
  int cell;
  KerfVec3 vector; /* its length is its weight */
} Vote;

typedef KERF_ARRAY (Vote) Votes;

static void
add_vote (Votes *votes, KerfVec3 vector)
{
  KerfVec3 unit = kerf_vec3_normalize (vector);
  int cell = 0;

  /* Opposite directions get opposite cells. */
  for (int axis = 0; axis < 3; axis++)
    cell = cell * (2 * GRID + 1) + (int) lround (GRID * unit.at[axis]);
  if (cell != 0)
    kerf_array_push (votes, (Vote){ ABS (cell), kerf_vec3_scale (vector, cell < 0 ? -1 : 1) });
}

static int
compare_cells (const void *a, const void *b, void *data)
{
  return KERF_COMPARE (((const Vote *) a)->cell, ((const Vote *) b)->cell);
}

static int
compare_weights (const void *a, const void *b, void *data)
{
  return KERF_COMPARE (kerf_vec3_length_squared (((const Vote *) b)->vector),
                       kerf_vec3_length_squared (((const Vote *) a)->vector));
}

/* Adds the winners to @ways, and frees the votes. */
static void
elect (Votes *votes, KerfWays *ways)
{
  size_t count = 0;

  g_qsort_with_data (votes->items, votes->count, sizeof (Vote), compare_cells, NULL);
  for (size_t i = 0; i < votes->count; i++)
    if (count > 0 && votes->items[count - 1].cell == votes->items[i].cell)
      votes->items[count - 1].vector = kerf_vec3_add (votes->items[count - 1].vector, votes->items[i].vector);
    else
      votes->items[count++] = votes->items[i];
  g_qsort_with_data (votes->items, count, sizeof (Vote), compare_weights, NULL);
  for (size_t i = 0; i < MIN (count, KERF_MAX_WAYS / 2); i++)
    ways->items[ways->count++] = kerf_vec3_normalize (votes->items[i].vector);
  g_free (votes->items);
}

KerfWays
kerf_mesh_guess_ways (const KerfMesh *mesh)
{
  Votes creases = { 0 }, faces = { 0 };
  KerfWays ways = { 0 };

  for (guint32 t = 0; t < mesh->n_triangles; t += mesh->n_triangles / MAX_VOTERS + 1)
    {
      KerfVec3 normal = kerf_mesh_normal (mesh, t);

      add_vote (&faces, kerf_mesh_area_vector (mesh, t));
      for (guint32 edge = 3 * t; edge < 3 * t + 3; edge++)
        if (mesh->twins[edge] < edge
            && kerf_vec3_dot (normal, kerf_mesh_normal (mesh, mesh->twins[edge] / 3)) < FLAT_COSINE)
          add_vote (&creases, kerf_mesh_edge_vector (mesh, edge));
    }
  elect (&creases, &ways);
  elect (&faces, &ways);
  return ways;
}
