/* The half-edges that lack a partner always form closed loops, and capping each loop closes the mesh. Flat
 * loops inside one another get one cap together, as when a plate has lost its top. A sheet is not a solid
 * with a hole, though: where the caps would merely double the surface, it stays open, or goes if it is a
 * scrap. */
#include "base/compare.h"
#include "base/sets.h"
#include "mesh/weld.h"
#include "planar/predicates-private.h"
#include "planar/triangulate.h"
#include "repair/repair-private.h"
#include "repair/span-private.h"

#include <stdlib.h>

/* Of a surface's area, the most that its curved caps may have. A hemisphere's cap has half. */
#define MAX_CURVED_CAPS 0.9

/* Of the whole area, the most that all the sheets together may have to count as scraps. */
#define MAX_SCRAPS 0.1

/* Of an outer loop's area. A larger loop inside it is the same outline again, and no hole in its cap. */
#define MAX_INNER_AREA 0.999

/* Runs the way that its cap will. */
typedef struct
{
  guint32 first, count; /* in the list of rim vertices */
  guint32 triangle;     /* one beside it */
  KerfVec3 normal;
  double area;
  KerfBox box;
  gboolean flat;
  guint32 plane;                   /* shared by flat loops that may be coplanar */
  guint32 outer, next_inner;       /* the loop whose cap it pierces, and the chain of those in one cap */
  size_t first_corner, end_corner; /* of its cap */
} Loop;

/* Triangles that share edges. */
typedef struct
{
  KerfShell shell; /* with its caps */
  double area, curved_caps;
  gboolean open, sheet;
} Surface;

typedef struct
{
  KerfMender *mender;
  const KerfVec3 *vertices;
  guint32 *surfaces; /* sets of triangles */
  KerfIndices rims;
  KERF_ARRAY (Loop) loops;
  KerfIndices caps;
} Filling;

static void
filling_clear (Filling *filling)
{
  g_free (filling->surfaces);
  kerf_indices_clear (&filling->rims);
  g_free (filling->loops.items);
  kerf_indices_clear (&filling->caps);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Filling, filling_clear)

/* Uses up the balances. */
static KerfIndices
take_unpaired (KerfMender *mender)
{
  KerfIndices unpaired = { 0 };

  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    {
      KerfEdge *edge = kerf_mender_edge (mender, half);

      if (edge->balance != 0 && edge->balance * kerf_mender_direction (mender, half) > 0)
        {
          edge->balance -= kerf_mender_direction (mender, half);
          kerf_array_push (&unpaired, half);
        }
    }
  return unpaired;
}

static void
add_loop (Filling *filling, const guint32 *path, guint32 count, guint32 triangle)
{
  Loop loop = { .first = filling->rims.count,
                .count = count,
                .triangle = triangle,
                .box = kerf_box_empty (),
                .outer = KERF_NONE,
                .next_inner = KERF_NONE };
  KerfVec3 origin = filling->vertices[path[0]], area = kerf_vec3 (0, 0, 0);

  for (guint32 i = 0; i < count; i++)
    {
      kerf_array_push (&filling->rims, path[i]);
      loop.box = kerf_box_include (loop.box, filling->vertices[path[i]]);
      area = kerf_vec3_add (area, kerf_triangle_area_vector (origin, filling->vertices[path[i]],
                                                             filling->vertices[path[(i + 1) % count]]));
    }
  loop.area = kerf_vec3_length (area);
  loop.normal = kerf_vec3_normalize (area);
  loop.flat = loop.area > filling->mender->crack_width * kerf_box_diagonal (loop.box);
  for (guint32 i = 0; i < count && loop.flat; i++)
    loop.flat = fabs (kerf_plane_distance ((KerfPlane){ origin, loop.normal }, filling->vertices[path[i]]))
                <= filling->mender->crack_width;
  kerf_array_push (&filling->loops, loop);
}

/* Walks the half-edges backward, and cuts a loop off whenever the path meets itself. @heads and @path_indices
 * are all KERF_NONE before and after. */
static void
walk_loops (Filling *filling, const guint32 *halves, guint32 count, guint32 *heads, guint32 *path_indices)
{
  const KerfMender *mender = filling->mender;
  g_autofree guint32 *links = kerf_new (guint32, count);
  g_autofree guint32 *path = kerf_new (guint32, (size_t) count + 1);

  for (guint32 i = 0; i < count; i++)
    {
      links[i] = heads[kerf_mender_to (mender, halves[i])];
      heads[kerf_mender_to (mender, halves[i])] = i;
    }
  for (guint32 i = 0; i < count; i++)
    {
      guint32 vertex = kerf_mender_to (mender, halves[i]), length = 0;

      while (heads[vertex] != KERF_NONE)
        {
          guint32 half = halves[heads[vertex]];

          heads[vertex] = links[heads[vertex]];
          path_indices[vertex] = length;
          path[length++] = vertex;
          vertex = kerf_mender_from (mender, half);
          if (path_indices[vertex] == KERF_NONE)
            continue;

          guint32 start = path_indices[vertex];

          add_loop (filling, path + start, length - start, half / 3);
          while (length > start)
            path_indices[path[--length]] = KERF_NONE;
        }
    }
}

/* Surface by surface, so that no loop strays to another that touches it at a vertex. */
static void
find_loops (Filling *filling, const KerfIndices *unpaired)
{
  size_t n_vertices = filling->mender->faces->vertices.count;
  g_autofree guint32 *heads = kerf_new_indices (n_vertices);
  g_autofree guint32 *path_indices = kerf_new_indices (n_vertices);
  g_autofree guint32 *first_of = kerf_new_indices (kerf_mender_count_triangles (filling->mender));
  g_autofree guint32 *links = kerf_new (guint32, unpaired->count);
  g_auto (KerfIndices) halves = { 0 };

  for (guint32 i = 0; i < unpaired->count; i++)
    {
      guint32 *first = &first_of[kerf_sets_find (filling->surfaces, unpaired->items[i] / 3)];

      links[i] = *first;
      *first = i;
    }
  for (guint32 t = 0; t < kerf_mender_count_triangles (filling->mender)
                      && !kerf_job_is_cancelled_at (filling->mender->job, t);
       t++)
    {
      halves.count = 0;
      for (guint32 i = first_of[t]; i != KERF_NONE; i = links[i])
        kerf_array_push (&halves, unpaired->items[i]);
      if (halves.count > 0)
        walk_loops (filling, halves.items, halves.count, heads, path_indices);
    }
}

static KerfVec3
rim_point (const Filling *filling, const Loop *loop, guint32 index)
{
  return filling->vertices[filling->rims.items[loop->first + index]];
}

/* A plane is told by the foot of the perpendicular from far away, so that planes can be welded as points. */
static void
number_planes (Filling *filling)
{
  g_autofree KerfVec3 *feet = kerf_new (KerfVec3, filling->loops.count);
  g_auto (KerfIndices) flat = { 0 };
  KerfBox box = kerf_box_empty ();

  for (size_t i = 0; i < filling->loops.count; i++)
    box = kerf_box_union (box, filling->loops.items[i].box);
  for (guint32 i = 0; i < filling->loops.count; i++)
    {
      Loop *loop = &filling->loops.items[i];
      KerfVec3 normal = kerf_vec3_scale (
          loop->normal, kerf_vec3_dot (loop->normal, kerf_vec3 (G_E, G_PI, G_SQRT2)) < 0 ? -1 : 1);

      feet[i] = kerf_vec3_scale (
          normal,
          kerf_box_diagonal (box)
              + kerf_vec3_dot (normal, kerf_vec3_sub (rim_point (filling, loop, 0), kerf_box_centre (box))));
      loop->plane = KERF_NONE;
      if (loop->flat)
        kerf_array_push (&flat, i);
    }

  g_autofree guint32 *leaders = kerf_weld_find_leaders (
      feet, flat.items, flat.count, 100 * filling->mender->crack_width, filling->mender->job);

  for (size_t i = 0; i < flat.count; i++)
    filling->loops.items[flat.items[i]].plane = leaders[i];
}

static gboolean
surrounds (const Filling *filling, const Loop *outer, const Loop *inner)
{
  double crack_width = filling->mender->crack_width;
  KerfPlane plane = { rim_point (filling, outer, 0), outer->normal };
  int u = (kerf_vec3_longest_axis (outer->normal) + 1) % 3, v = (u + 1) % 3;
  KerfVec3 point = kerf_vec3_lerp (rim_point (filling, inner, 0), rim_point (filling, inner, 1), 0.5);
  gboolean inside = FALSE;

  if (inner->area > MAX_INNER_AREA * outer->area
      || !kerf_box_contains (kerf_box_grow (outer->box, crack_width), inner->box))
    return FALSE;
  for (guint32 i = 0; i < inner->count; i++)
    if (fabs (kerf_plane_distance (plane, rim_point (filling, inner, i))) > 2 * crack_width)
      return FALSE;
  for (guint32 i = 0; i < outer->count; i++)
    {
      KerfVec3 a = rim_point (filling, outer, i), b = rim_point (filling, outer, (i + 1) % outer->count);

      inside ^= kerf_segment_winding (kerf_vec2 (a.at[u], a.at[v]), kerf_vec2 (b.at[u], b.at[v]),
                                      kerf_vec2 (point.at[u], point.at[v]))
                != 0;
    }
  return inside;
}

static int
compare_loops (const void *first, const void *second)
{
  const Loop *a = first, *b = second;

  if (a->plane != b->plane)
    return KERF_COMPARE (a->plane, b->plane);
  if (a->area != b->area)
    return KERF_COMPARE (b->area, a->area);
  return KERF_COMPARE (a->first, b->first);
}

/* Each loop tries the larger ones of its plane that face the other way, smallest first. The budget keeps
 * thousands of those from taking quadratic time; a loop left over gets a cap of its own, which is valid too.
 */
static void
nest_loops (Filling *filling)
{
  Loop *loops = filling->loops.items;
  gint64 budget = 5000000 + 100 * (gint64) filling->rims.count;
  KerfIndices outers[2] = { { 0 }, { 0 } };

  number_planes (filling);
  qsort (loops, filling->loops.count, sizeof *loops, compare_loops);
  for (guint32 i = 0, largest = 0;
       i < filling->loops.count && loops[i].flat && !kerf_job_is_cancelled_at (filling->mender->job, i); i++)
    {
      if (loops[i].plane != loops[largest].plane)
        {
          largest = i;
          outers[0].count = outers[1].count = 0;
        }

      int side = kerf_vec3_dot (loops[i].normal, loops[largest].normal) < 0;

      for (size_t j = outers[!side].count; j > 0 && loops[i].outer == KERF_NONE && budget-- > 0; j--)
        if (surrounds (filling, &loops[outers[!side].items[j - 1]], &loops[i]))
          loops[i].outer = outers[!side].items[j - 1];
      if (loops[i].outer == KERF_NONE)
        {
          kerf_array_push (&outers[side], i);
          continue;
        }
      loops[i].next_inner = loops[loops[i].outer].next_inner;
      loops[loops[i].outer].next_inner = i;
      kerf_sets_join (filling->surfaces, loops[i].triangle, loops[loops[i].outer].triangle);
    }
  kerf_indices_clear (&outers[0]);
  kerf_indices_clear (&outers[1]);
}

static void
cap_flat_loops (Filling *filling, guint32 outer)
{
  const Loop *loops = filling->loops.items;
  KerfSegments edges = { 0 };
  g_auto (KerfIndices) used = { 0 };

  for (guint32 i = outer; i != KERF_NONE; i = loops[i].next_inner)
    for (guint32 k = 0, first = used.count; k < loops[i].count; k++)
      {
        kerf_array_push (&edges, (KerfSegment){ first + k, first + (k + 1) % loops[i].count });
        kerf_array_push (&used, filling->rims.items[loops[i].first + k]);
      }
  kerf_triangulate_projected (filling->vertices, used.items, edges.items, used.count,
                              (KerfPlane){ .normal = loops[outer].normal }, filling->mender->job,
                              &filling->caps);
  g_free (edges.items);
}

/* The edges that already join two vertices of the curved loops. */
static KerfMap
find_taken_chords (const Filling *filling)
{
  const KerfMender *mender = filling->mender;
  g_autofree guint8 *on_rim = kerf_new0 (guint8, mender->faces->vertices.count);
  KerfMap taken = { 0 };

  for (size_t i = 0; i < filling->loops.count; i++)
    {
      const Loop *loop = &filling->loops.items[i];

      for (guint32 k = 0; !loop->flat && loop->count > 3 && k < loop->count; k++)
        on_rim[filling->rims.items[loop->first + k]] = TRUE;
    }
  for (guint32 half = 0; half < mender->faces->corners.count && !kerf_job_is_cancelled_at (mender->job, half);
       half++)
    if (on_rim[kerf_mender_from (mender, half)] && on_rim[kerf_mender_to (mender, half)])
      *kerf_map_insert (
          &taken, kerf_span_key (kerf_mender_from (mender, half), kerf_mender_to (mender, half))) = half;
  return taken;
}

static void
cap_loops (Filling *filling)
{
  g_auto (KerfMap) taken = find_taken_chords (filling);

  for (guint32 i = 0; i < filling->loops.count && !kerf_job_is_cancelled (filling->mender->job); i++)
    {
      Loop *loop = &filling->loops.items[i];

      loop->first_corner = filling->caps.count;
      if (!loop->flat || (loop->count == 3 && loop->outer == KERF_NONE && loop->next_inner == KERF_NONE))
        kerf_span_loop (filling->vertices, filling->rims.items + loop->first, loop->count, &taken,
                        filling->mender->job, &filling->caps);
      else if (loop->outer == KERF_NONE)
        cap_flat_loops (filling, i);
      loop->end_corner = filling->caps.count;
    }
}

/* Turns the sets of triangles into labels. */
static Surface *
classify_surfaces (Filling *filling, gboolean *out_sheets_are_scraps)
{
  const KerfMender *mender = filling->mender;
  guint32 count = kerf_mender_count_triangles (mender),
          n_surfaces = kerf_sets_number (filling->surfaces, count);
  Surface *surfaces = kerf_new0 (Surface, n_surfaces);
  double whole_area = 0, sheet_area = 0;

  for (guint32 t = 0; t < count; t++)
    {
      Surface *surface = &surfaces[filling->surfaces[t]];

      kerf_mender_add_to_shell (mender, t, &surface->shell);
      surface->area = surface->shell.area;
    }
  for (size_t i = 0; i < filling->loops.count; i++)
    {
      const Loop *loop = &filling->loops.items[i];
      Surface *surface = &surfaces[filling->surfaces[loop->triangle]];

      surface->open = TRUE;
      for (size_t corner = loop->first_corner; corner < loop->end_corner; corner += 3)
        surface->curved_caps += kerf_vec3_length (kerf_shell_add_triangle (&surface->shell, filling->vertices,
                                                                           filling->caps.items + corner))
                                * !loop->flat;
    }
  for (guint32 s = 0; s < n_surfaces; s++)
    {
      Surface *surface = &surfaces[s];

      surface->sheet = surface->open
                       && (fabs (surface->shell.volume) <= mender->crack_width * surface->area
                           || surface->curved_caps > MAX_CURVED_CAPS * surface->area);
      whole_area += surface->area;
      sheet_area += surface->sheet * surface->area;
    }
  *out_sheets_are_scraps = sheet_area < MAX_SCRAPS * whole_area;
  return surfaces;
}

static void
add_cap (Filling *filling, const Loop *loop)
{
  KerfMender *mender = filling->mender;

  mender->report->counts[KERF_FLAW_HOLE] += loop->outer == KERF_NONE;
  for (guint32 k = 0; k < loop->count; k++)
    kerf_repair_report_mark (mender->report, KERF_FLAW_HOLE, rim_point (filling, loop, k),
                             rim_point (filling, loop, (k + 1) % loop->count));
  for (size_t corner = loop->first_corner; corner < loop->end_corner; corner++)
    kerf_array_push (&mender->faces->corners, filling->caps.items[corner]);
  mender->n_filled += (loop->end_corner - loop->first_corner) / 3;
}

void
kerf_mender_fill_holes (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender))
    return;

  g_auto (KerfIndices) unpaired = take_unpaired (mender);

  if (unpaired.count == 0)
    return;

  g_auto (Filling) filling = { .mender = mender,
                               .vertices = mender->faces->vertices.items,
                               .surfaces = kerf_mender_join_surfaces (mender) };

  kerf_mender_forget_edges (mender);
  kerf_array_reserve (&filling.rims, unpaired.count);
  kerf_array_reserve (&filling.loops, 1);
  kerf_array_reserve (&filling.caps, 3);
  find_loops (&filling, &unpaired);
  if (kerf_job_is_cancelled (mender->job))
    return;
  nest_loops (&filling);
  cap_loops (&filling);
  if (kerf_job_is_cancelled (mender->job))
    return;

  gboolean sheets_are_scraps;
  guint32 count = kerf_mender_count_triangles (mender);
  g_autofree Surface *surfaces = classify_surfaces (&filling, &sheets_are_scraps);
  g_autofree guint8 *dropped = kerf_new (guint8, count);

  for (guint32 t = 0; t < count; t++)
    dropped[t] = sheets_are_scraps && surfaces[filling.surfaces[t]].sheet;
  kerf_mender_drop (mender, dropped, KERF_FLAW_STRAY);
  for (size_t i = 0; i < filling.loops.count; i++)
    if (!surfaces[filling.surfaces[filling.loops.items[i].triangle]].sheet)
      add_cap (&filling, &filling.loops.items[i]);
}
