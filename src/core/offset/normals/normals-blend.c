#include "offset/normals/normals-blend-private.h"

#include "query/geometry-private.h"

/* A corner that is half a sphere does not shrink by being divided; this many more levels end it all the same.
 */
#define SPARE_LEVELS 4

/* Unit vectors with a shorter sum are opposite, and its direction is noise. */
#define MIN_SUM 1e-6

static KerfVec3
get_direction (const KerfBlender *blender, guint32 point)
{
  return blender->points.items[point].direction;
}

guint32
kerf_blender_add_point (KerfBlender *blender, KerfVec3 origin, KerfVec3 direction)
{
  kerf_array_push (&blender->points, (KerfVertexNormal){ origin, direction });
  return blender->points.count - 1;
}

static guint32
count_pieces (KerfArc arc)
{
  return arc.from == arc.to ? 0 : 1u << arc.depth;
}

static guint32
get_point (KerfArc arc, guint32 index)
{
  return index == 0 ? arc.from : index == 1u << arc.depth ? arc.to : arc.inner + (index - 1) * arc.stride;
}

KerfArc
kerf_arc_reverse (KerfArc arc)
{
  return (KerfArc){ arc.to, arc.from, get_point (arc, (1u << arc.depth) - 1), -arc.stride, arc.depth };
}

/* The first half of @arc for @half 0, and the second for 1. */
static KerfArc
get_half (KerfArc arc, guint32 half)
{
  guint32 length = 1u << (arc.depth - 1), start = half * length;

  return (KerfArc){ get_point (arc, start), get_point (arc, start + length), get_point (arc, start + 1),
                    arc.stride, arc.depth - 1 };
}

/* Each dividing vector is the sum of the two around it, made a unit vector again. */
static void
divide_arc (KerfBlender *blender, KerfArc arc, KerfVec3 detour)
{
  if (arc.depth == 0)
    return;

  KerfVec3 sum = kerf_vec3_add (get_direction (blender, arc.from), get_direction (blender, arc.to));

  blender->points.items[get_half (arc, 0).to].direction =
      kerf_vec3_length (sum) > MIN_SUM ? kerf_vec3_normalize (sum) : detour;
  divide_arc (blender, get_half (arc, 0), detour);
  divide_arc (blender, get_half (arc, 1), detour);
}

KerfArc
kerf_blender_add_arc (KerfBlender *blender, guint32 from, guint32 to, double widest, KerfVec3 detour)
{
  KerfVec3 origin = blender->points.items[from].origin;
  KerfArc arc = { .from = from, .to = to, .inner = blender->points.count, .stride = 1 };

  for (double angle = kerf_angle_between (get_direction (blender, from), get_direction (blender, to));
       angle > widest; angle /= 2)
    arc.depth++;
  for (guint32 i = 1; i < 1u << arc.depth; i++)
    kerf_blender_add_point (blender, origin, detour);
  divide_arc (blender, arc, detour);
  return arc;
}

static KerfVec3
get_piece_middle (const KerfBlender *blender, KerfArc arc, guint32 piece)
{
  return kerf_vec3_add (get_direction (blender, get_point (arc, piece)),
                        get_direction (blender, get_point (arc, piece + 1)));
}

/* Equal arcs give the paper's quadrilaterals. In general each piece is joined to the point of the other arc
 * that is nearest round the edge, so that no triangle is twisted further than a piece is wide. */
void
kerf_blender_fill_edge (KerfBlender *blender, KerfArc start, KerfArc end, KerfVec3 along)
{
  guint32 n_start = count_pieces (start), n_end = count_pieces (end), i = 0, k = 0;
  KerfArc guide = n_start > 0 ? start : end;
  KerfVec3 turn =
      kerf_vec3_cross (get_direction (blender, guide.from), get_direction (blender, get_point (guide, 1)));
  KerfVec3 axis = kerf_vec3_dot (turn, along) < 0 ? kerf_vec3_scale (along, -1) : along;

  while (i < n_start || k < n_end)
    {
      gboolean start_leads = k == n_end
                             || (i < n_start
                                 && kerf_vec3_dot (kerf_vec3_cross (get_piece_middle (blender, start, i),
                                                                    get_piece_middle (blender, end, k)),
                                                   axis)
                                        >= 0);
      guint32 here = get_point (start, i), there = get_point (end, k);

      kerf_corners_add_triangle (&blender->corners, here, there,
                                 start_leads ? get_point (start, ++i) : get_point (end, ++k));
    }
}

double
kerf_blender_get_corner_arc (const KerfBlender *blender)
{
  /* The side of an equilateral triangle is √3 times the radius of the circle around it. */
  return 2 * asin (sin (blender->allowed) * sqrt (3) / 2);
}

/* What is left of a corner's freedom to divide. */
typedef struct
{
  double widest; /* radians */
  int levels;
} Fineness;

static Fineness
descend (Fineness fineness, int levels)
{
  return (Fineness){ fineness.levels > levels ? fineness.widest : INFINITY, fineness.levels - levels };
}

static KerfArc
add_inner_arc (KerfBlender *blender, guint32 from, guint32 to, Fineness fineness)
{
  return kerf_blender_add_arc (blender, from, to, fineness.widest,
                               kerf_vec3_perpendicular (get_direction (blender, from)));
}

static double
measure_chord (const KerfBlender *blender, KerfArc arc)
{
  return kerf_vec3_distance (get_direction (blender, arc.from), get_direction (blender, arc.to));
}

/* A triangle whose sides are alike is divided in four, as in the paper. Any other is halved across its
 * longest divided side, so that each side is used just as its neighbour uses it. */
static void
fill_triangle (KerfBlender *blender, KerfArc a, KerfArc b, KerfArc c, Fineness fineness)
{
  if (a.depth + b.depth + c.depth == 0)
    kerf_corners_add_triangle (&blender->corners, a.from, b.from, c.from);
  else if (a.depth == b.depth && b.depth == c.depth)
    {
      KerfArc halves[3][2] = { { get_half (a, 0), get_half (a, 1) },
                               { get_half (b, 0), get_half (b, 1) },
                               { get_half (c, 0), get_half (c, 1) } },
              inner[3];

      for (int i = 0; i < 3; i++)
        inner[i] = add_inner_arc (blender, halves[i][0].to, halves[(i + 1) % 3][0].to, fineness);
      for (int i = 0; i < 3; i++)
        fill_triangle (blender, halves[i][1], halves[(i + 1) % 3][0], kerf_arc_reverse (inner[i]),
                       descend (fineness, 2));
      fill_triangle (blender, inner[0], inner[1], inner[2], descend (fineness, 2));
    }
  else
    {
      KerfArc sides[3] = { a, b, c };
      int cut = a.depth > 0 ? 0 : b.depth > 0 ? 1 : 2;

      for (int i = cut + 1; i < 3; i++)
        if (sides[i].depth > 0 && measure_chord (blender, sides[i]) > measure_chord (blender, sides[cut]))
          cut = i;

      KerfArc first = get_half (sides[cut], 0), after = sides[(cut + 1) % 3], before = sides[(cut + 2) % 3];
      KerfArc median = add_inner_arc (blender, first.to, after.to, fineness);

      fill_triangle (blender, first, median, before, descend (fineness, 1));
      fill_triangle (blender, get_half (sides[cut], 1), after, kerf_arc_reverse (median),
                     descend (fineness, 1));
    }
}

/* A direction inside the polygon of @arcs. At the tip of a needle its corners cancel, and its area tells. */
static KerfVec3
find_middle (const KerfBlender *blender, const KerfArc *arcs, size_t n_arcs)
{
  KerfVec3 sum = kerf_vec3 (0, 0, 0), area = sum;
  double length = 0;

  for (size_t i = 0; i < n_arcs; i++)
    for (guint32 piece = 0; piece < count_pieces (arcs[i]); piece++)
      {
        KerfVec3 from = get_direction (blender, get_point (arcs[i], piece));
        KerfVec3 to = get_direction (blender, get_point (arcs[i], piece + 1));
        double chord = kerf_vec3_distance (from, to);

        sum = kerf_vec3_step (sum, kerf_vec3_add (from, to), chord / 2);
        area = kerf_vec3_add (area, kerf_vec3_cross (from, to));
        length += chord;
      }

  KerfVec3 middle = kerf_vec3_length (sum) > 0.1 * length ? sum : area;

  return kerf_vec3_length (middle) > 0 ? kerf_vec3_normalize (middle) : get_direction (blender, arcs[0].from);
}

void
kerf_blender_fill_corner (KerfBlender *blender, const KerfArc *arcs, size_t n_arcs)
{
  double widest = kerf_blender_get_corner_arc (blender);
  Fineness fineness = { widest, 2 * ((int) ceil (log2 (G_PI / widest)) + SPARE_LEVELS) };
  double longest = 0;

  for (size_t i = 0; i < n_arcs; i++)
    longest = fmax (longest, measure_chord (blender, arcs[i]));
  if (n_arcs == 3 && longest < 1.6)
    {
      fill_triangle (blender, arcs[0], arcs[1], arcs[2], fineness);
      return;
    }

  KerfVec3 middle = find_middle (blender, arcs, n_arcs);
  guint32 hub = kerf_blender_add_point (blender, blender->points.items[arcs[0].from].origin, middle);
  KerfArc first_spoke = add_inner_arc (blender, hub, arcs[0].from, fineness), spoke = first_spoke;

  for (size_t i = 0; i < n_arcs; i++)
    {
      KerfArc next = i + 1 < n_arcs ? add_inner_arc (blender, hub, arcs[i].to, fineness) : first_spoke;

      fill_triangle (blender, spoke, arcs[i], kerf_arc_reverse (next), fineness);
      spoke = next;
    }
}
