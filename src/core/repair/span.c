/* A short loop gets the triangulation of least area, by dynamic programming (Barequet and Sharir, "Filling
 * gaps in the boundary of a polyhedron", 1995). That is cubic, so a long loop is triangulated in its
 * projection if that does not fold, and otherwise halved along a short chord. */
#include "repair/span-private.h"

#include "planar/triangulate.h"

#define MAX_EXACT 40

/* Breaks the ties on a flat stretch in favour of short chords. */
#define CHORD_WEIGHT 1e-3

typedef struct
{
  double costs[MAX_EXACT][MAX_EXACT];
  guint8 apexes[MAX_EXACT][MAX_EXACT];
} Table;

static void
add_best_triangles (const Table *table, const guint32 *loop, guint first, guint last, KerfIndices *corners)
{
  if (last - first < 2)
    return;

  guint apex = table->apexes[first][last];

  kerf_corners_add_triangle (corners, loop[first], loop[apex], loop[last]);
  add_best_triangles (table, loop, first, apex, corners);
  add_best_triangles (table, loop, apex, last, corners);
}

static void
span_exactly (const KerfVec3 *vertices, const guint32 *loop, guint count, const KerfMap *taken,
              KerfIndices *corners)
{
  KerfVec3 points[MAX_EXACT];
  double perimeter = 0;
  Table table = { 0 };

  for (guint i = 0; i < count; i++)
    {
      points[i] = vertices[loop[i]];
      perimeter += kerf_vec3_distance (points[i], vertices[loop[(i + 1) % count]]);
    }
  for (guint gap = 2; gap < count; gap++)
    for (guint first = 0, last = gap; last < count; first++, last++)
      {
        double least = INFINITY, chord = kerf_vec3_distance (points[first], points[last]);

        table.apexes[first][last] = first + 1;
        for (guint apex = first + 1; apex < last; apex++)
          {
            double cost =
                table.costs[first][apex] + table.costs[apex][last]
                + kerf_vec3_length (kerf_triangle_area_vector (points[first], points[apex], points[last]));

            if (cost < least)
              {
                least = cost;
                table.apexes[first][last] = apex;
              }
          }
        table.costs[first][last] = least + CHORD_WEIGHT * chord * chord;
        if (kerf_map_lookup (taken, kerf_span_key (loop[first], loop[last])) != KERF_NONE)
          table.costs[first][last] += perimeter * perimeter;
      }
  add_best_triangles (&table, loop, 0, count - 1, corners);
}

/* A steep or folded triangle has much more area than its projection. */
static gboolean
span_in_projection (const KerfVec3 *vertices, const guint32 *loop, guint32 count, const KerfMap *taken,
                    KerfIndices *corners)
{
  size_t first = corners->count, n_taken = 0;
  KerfVec3 projection = kerf_vec3 (0, 0, 0);
  double area = 0;

  kerf_triangulate_polygon (vertices, loop, count, corners);
  for (size_t i = first; i < corners->count; i += 3)
    {
      const guint32 *at = corners->items + i;
      KerfVec3 vector = kerf_triangle_area_vector (vertices[at[0]], vertices[at[1]], vertices[at[2]]);

      projection = kerf_vec3_add (projection, vector);
      area += kerf_vec3_length (vector);
      for (int k = 0; k < 3; k++)
        n_taken += kerf_map_lookup (taken, kerf_span_key (at[k], at[(k + 1) % 3])) != KERF_NONE;
    }
  if (area <= 1.2 * kerf_vec3_length (projection) && n_taken <= count)
    return TRUE;
  corners->count = first;
  return FALSE;
}

void
kerf_span_loop (const KerfVec3 *vertices, const guint32 *loop, guint32 count, const KerfMap *taken,
                const KerfJob *job, KerfIndices *corners)
{
  if (count <= MAX_EXACT)
    span_exactly (vertices, loop, count, taken, corners);
  if (count <= MAX_EXACT || kerf_job_is_cancelled (job)
      || span_in_projection (vertices, loop, count, taken, corners))
    return;

  g_autofree guint32 *rotated = kerf_new (guint32, (size_t) count + 1);
  guint32 start = 0, half = count / 2;
  double least = INFINITY;

  for (guint32 i = 0; i < count; i++)
    {
      guint32 a = loop[i], b = loop[(i + half) % count];
      double length = kerf_vec3_distance (vertices[a], vertices[b]);

      if (length < least && kerf_map_lookup (taken, kerf_span_key (a, b)) == KERF_NONE)
        {
          least = length;
          start = i;
        }
    }
  for (guint32 i = 0; i <= count; i++)
    rotated[i] = loop[(start + i) % count];
  kerf_span_loop (vertices, rotated, half + 1, taken, job, corners);
  kerf_span_loop (vertices, rotated + half, count - half + 1, taken, job, corners);
}
