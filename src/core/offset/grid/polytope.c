#include "offset/grid/polytope-private.h"

void
kerf_polytope_reset (KerfPolytope *polytope)
{
  static const guint32 faces[4][3] = { { 1, 3, 2 }, { 0, 2, 3 }, { 0, 3, 1 }, { 0, 1, 2 } };

  polytope->planes.count = polytope->vertices.count = polytope->facets.count = 0;
  polytope->loops.count = polytope->live.count = 0;
  for (guint32 i = 0; i < 4; i++)
    {
      kerf_array_push (&polytope->planes, (KerfLinear){ { i == 0, i == 1, i == 2, i == 3 } });
      kerf_array_push (&polytope->vertices, (KerfPolytopeVertex){ { i == 0, i == 1, i == 2, i == 3 } });
      kerf_array_push (&polytope->facets, (KerfPolytopeFacet){ i, 3 * i, 3 });
      kerf_array_push (&polytope->live, i);
      for (int k = 0; k < 3; k++)
        kerf_array_push (&polytope->loops, faces[i][k]);
    }
}

void
kerf_polytope_clear (KerfPolytope *polytope)
{
  g_free (polytope->planes.items);
  g_free (polytope->vertices.items);
  g_free (polytope->facets.items);
  g_free (polytope->loops.items);
  g_free (polytope->live.items);
  g_free (polytope->crossings.items);
}

static void
intersect_planes (const KerfLinear *a, const KerfLinear *b, const KerfLinear *c, KerfWide *weights)
{
  static const int others[4][3] = { { 1, 2, 3 }, { 0, 3, 2 }, { 0, 1, 3 }, { 0, 2, 1 } };
  KerfWide sum = 0;

  for (int i = 0; i < 4; i++)
    {
      weights[i] = 0;
      for (int k = 0; k < 3; k++)
        {
          int u = others[i][(k + 1) % 3], v = others[i][(k + 2) % 3];

          weights[i] +=
              (KerfWide) a->at[others[i][k]] * ((gint64) b->at[u] * c->at[v] - (gint64) b->at[v] * c->at[u]);
        }
      sum += weights[i];
    }
  for (int i = 0; i < 4 && sum < 0; i++)
    weights[i] = -weights[i];
}

/* The vertex where the newest plane crosses an edge of the facet on @plane. The edge's second facet completes
 * it, because a vertex is always computed from three planes and never from other vertices. */
static guint32
cross_edge (KerfPolytope *polytope, guint32 from, guint32 to, guint32 plane)
{
  const KerfLinear *planes = polytope->planes.items;

  for (size_t i = 0; i < polytope->crossings.count; i++)
    {
      KerfPolytopeCrossing crossing = polytope->crossings.items[i];

      if (crossing.from == to && crossing.to == from)
        {
          intersect_planes (&planes[plane], &planes[crossing.plane], &planes[polytope->planes.count - 1],
                            polytope->vertices.items[crossing.vertex].weights);
          return crossing.vertex;
        }
    }

  guint32 vertex = polytope->vertices.count;

  kerf_array_push (&polytope->vertices, (KerfPolytopeVertex){ .side = 0 });
  kerf_array_push (&polytope->crossings, (KerfPolytopeCrossing){ from, to, plane, vertex });
  kerf_array_push (&polytope->live, vertex);
  return vertex;
}

/* Returns FALSE when nothing of @facet is left. An edge that it has on the plane is linked into the rim of
 * the new facet, and @rim is set to one of its ends. */
static gboolean
clip_facet (KerfPolytope *polytope, KerfPolytopeFacet *facet, guint32 *rim)
{
  guint32 first = polytope->loops.count, n_above = 0;

  for (guint32 i = 0; i < facet->count; i++)
    n_above += polytope->vertices.items[polytope->loops.items[facet->first + i]].side > 0;
  if (n_above == 0 || n_above == facet->count)
    return n_above > 0;

  for (guint32 i = 0; i < facet->count; i++)
    {
      guint32 from = polytope->loops.items[facet->first + i];
      guint32 to = polytope->loops.items[facet->first + (i + 1) % facet->count];
      int side = polytope->vertices.items[from].side;

      if (side >= 0)
        kerf_array_push (&polytope->loops, from);
      if (side * polytope->vertices.items[to].side < 0)
        {
          guint32 vertex = cross_edge (polytope, from, to, facet->plane);

          kerf_array_push (&polytope->loops, vertex);
        }
    }
  facet->first = first;
  facet->count = polytope->loops.count - first;
  for (guint32 i = 0; i < facet->count; i++)
    {
      guint32 from = polytope->loops.items[first + i],
              to = polytope->loops.items[first + (i + 1) % facet->count];

      if (polytope->vertices.items[from].side == 0 && polytope->vertices.items[to].side == 0)
        {
          polytope->vertices.items[to].next = from;
          *rim = to;
        }
    }
  return TRUE;
}

void
kerf_polytope_clip (KerfPolytope *polytope, KerfLinear plane)
{
  size_t n_kept = 0, n_facets = 0;
  guint32 rim = KERF_NONE;

  g_assert (plane.at[0] != 0 && plane.at[1] != 0 && plane.at[2] != 0 && plane.at[3] != 0);
  for (size_t i = 0; i < polytope->live.count; i++)
    {
      KerfPolytopeVertex *vertex = &polytope->vertices.items[polytope->live.items[i]];
      KerfWide value = 0;

      for (int k = 0; k < 4; k++)
        value += vertex->weights[k] * plane.at[k];
      vertex->side = (value > 0) - (value < 0);
      if (vertex->side >= 0)
        polytope->live.items[n_kept++] = polytope->live.items[i];
    }
  if (n_kept == polytope->live.count)
    return;

  polytope->live.count = n_kept;
  polytope->crossings.count = 0;
  kerf_array_push (&polytope->planes, plane);
  for (size_t i = 0; i < polytope->facets.count; i++)
    if (clip_facet (polytope, &polytope->facets.items[i], &rim))
      polytope->facets.items[n_facets++] = polytope->facets.items[i];
  polytope->facets.count = n_facets;
  if (n_facets == 0)
    return;

  KerfPolytopeFacet cap = { polytope->planes.count - 1, polytope->loops.count, 0 };

  for (guint32 vertex = rim; cap.count == 0 || vertex != rim; vertex = polytope->vertices.items[vertex].next)
    {
      kerf_array_push (&polytope->loops, vertex);
      cap.count++;
    }
  kerf_array_push (&polytope->facets, cap);
}
