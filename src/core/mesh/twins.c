/* Half-edges are filed under the lesser of their two vertices, and each vertex then pairs its own few. */
#include "mesh/twins.h"

#include "base/parallel.h"
#include "mesh/mesh.h"

#include <stdlib.h>

/* Up to this many half-edges at a vertex, insertion sort beats qsort(). */
#define FEW_EDGES 32

/* Radians. Of two coincident faces, each must stay with the material behind it despite rounding. */
#define COINCIDENT_ANGLE 1e-6

typedef struct
{
  const KerfVec3 *vertices;
  const guint32 *corners;
  const guint32 *ends;  /* for each vertex, where its run in @filed ends */
  const guint32 *filed; /* half-edges */
  guint32 *twins;
  atomic_uint n_shared, n_collapsed;
} Pairing;

typedef struct
{
  guint32 far; /* the greater vertex */
  guint32 edge;
  double angle;
} Spoke;

static int
compare_spokes (const void *first, const void *second)
{
  const Spoke *a = first, *b = second;

  if (a->far != b->far)
    return a->far < b->far ? -1 : 1;
  if (a->angle != b->angle)
    return a->angle < b->angle ? -1 : 1;
  return (a->edge > b->edge) - (a->edge < b->edge);
}

static void
sort_by_far_vertex (Spoke *spokes, size_t count)
{
  if (count > FEW_EDGES)
    {
      qsort (spokes, count, sizeof *spokes, compare_spokes);
      return;
    }
  for (size_t i = 1; i < count; i++)
    {
      Spoke moving = spokes[i];
      size_t at = i;

      for (; at > 0 && spokes[at - 1].far > moving.far; at--)
        spokes[at] = spokes[at - 1];
      spokes[at] = moving;
    }
}

static void
pair (const Pairing *pairing, guint32 a, guint32 b)
{
  pairing->twins[a] = b;
  pairing->twins[b] = a;
}

/* Turning about the edge, an incoming half-edge's face opens material and an outgoing one's closes it,
 * so they match like brackets on a circle. */
static void
pair_around_edge (const Pairing *pairing, guint32 near, Spoke *spokes, size_t count)
{
  KerfVec3 origin = pairing->vertices[near];
  KerfVec3 axis = kerf_vec3_normalize (kerf_vec3_sub (pairing->vertices[spokes[0].far], origin));
  KerfVec3 across = kerf_vec3_perpendicular (axis), ahead = kerf_vec3_cross (axis, across);
  g_auto (KerfIndices) open = { 0 };

  for (size_t i = 0; i < count; i++)
    {
      guint32 edge = spokes[i].edge;
      KerfVec3 wing = kerf_vec3_sub (pairing->vertices[pairing->corners[kerf_edge_previous (edge)]], origin);
      double angle = atan2 (kerf_vec3_dot (wing, ahead), kerf_vec3_dot (wing, across));

      /* The odd start keeps the circle's seam away from faces that lie along the axes. */
      spokes[i].angle = fmod (angle + 7 + (pairing->corners[edge] == near ? 0 : COINCIDENT_ANGLE), 2 * G_PI);
      pairing->twins[edge] = KERF_NONE;
    }
  qsort (spokes, count, sizeof *spokes, compare_spokes);

  for (size_t i = 0; i < 2 * count; i++)
    {
      guint32 edge = spokes[i % count].edge;

      if (pairing->corners[edge] != near)
        {
          if (i < count)
            kerf_array_push (&open, edge);
        }
      else if (open.count > 0 && pairing->twins[edge] == KERF_NONE)
        pair (pairing, edge, open.items[--open.count]);
    }
}

static void
pair_vertices (size_t begin, size_t end, void *data)
{
  Pairing *pairing = data;
  const guint32 *corners = pairing->corners;
  KERF_ARRAY (Spoke) spokes = { 0 };

  for (size_t v = begin; v < end; v++)
    {
      guint32 first = v > 0 ? pairing->ends[v - 1] : 0;
      size_t count = pairing->ends[v] - first;

      kerf_array_reserve (&spokes, count);
      for (size_t i = 0; i < count; i++)
        {
          guint32 edge = pairing->filed[first + i];

          spokes.items[i] = (Spoke){ MAX (corners[edge], corners[kerf_edge_next (edge)]), edge, 0 };
        }
      sort_by_far_vertex (spokes.items, count);

      for (size_t i = 0, run; i < count; i += run)
        {
          Spoke *same = &spokes.items[i];

          for (run = 1; i + run < count && same[run].far == same[0].far; run++)
            continue;
          if (run > 2)
            pairing->n_shared++;
          if (same[0].far == v)
            pairing->n_collapsed += run;
          if (run == 2 && corners[same[0].edge] != corners[same[1].edge])
            pair (pairing, same[0].edge, same[1].edge);
          else if (run == 1)
            pairing->twins[same[0].edge] = KERF_NONE;
          else
            pair_around_edge (pairing, v, same, run);
        }
    }
  g_free (spokes.items);
}

guint32 *
kerf_twins_survey (const KerfVec3 *vertices, guint32 n_vertices, const guint32 *corners, guint32 n_triangles,
                   const KerfJob *job, KerfSurvey *out_survey)
{
  guint32 n_edges = 3 * n_triangles;
  g_autofree guint32 *ends = kerf_new0 (guint32, (size_t) n_vertices + 1);
  g_autofree guint32 *filed = kerf_new (guint32, n_edges);
  Pairing pairing = { vertices, corners, ends, filed, kerf_new (guint32, n_edges) };

  for (guint32 first = 0; first < n_edges; first += 3)
    for (guint32 k = 0; k < 3; k++)
      ends[MIN (corners[first + k], corners[first + (k + 1) % 3]) + 1]++;
  for (guint32 v = 0; v < n_vertices; v++)
    ends[v + 1] += ends[v];
  for (guint32 first = 0; first < n_edges; first += 3)
    for (guint32 k = 0; k < 3; k++)
      filed[ends[MIN (corners[first + k], corners[first + (k + 1) % 3])]++] = first + k;

  kerf_parallel_for (n_vertices, 16384, NULL, pair_vertices, &pairing);

  g_autofree guint8 *used = kerf_new0 (guint8, n_vertices);

  *out_survey = (KerfSurvey){ 0, pairing.n_shared, pairing.n_collapsed, 0 };
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      out_survey->n_open += pairing.twins[edge] == KERF_NONE;
      used[corners[edge]] = TRUE;
    }
  for (guint32 v = 0; v < n_vertices; v++)
    out_survey->n_unused += !used[v];
  return pairing.twins;
}

guint32 *
kerf_twins_find (const KerfVec3 *vertices, guint32 n_vertices, const guint32 *corners, guint32 n_triangles)
{
  KerfSurvey survey;

  return kerf_twins_survey (vertices, n_vertices, corners, n_triangles, NULL, &survey);
}
