/* Every curved surface is a profile turned about an axis, and is left open where it meets another. Those
 * openings are then filled by triangulation, so no Boolean operation is needed. Sizes are millimetres. */
#include "import/kerf-example.h"

#include "base/error.h"
#include "mesh/builder.h"
#include "mesh/twins.h"
#include "planar/triangulate.h"

#define PLATE_TOP 22.0
#define BELLY_HEIGHT 84.0
#define FLANGE_BOTTOM 178.0
#define FLANGE_TOP 198.0
#define PORT_HEIGHT 100.0
#define PORT_FLANGE_BACK 192.0
#define PORT_FLANGE_FACE 212.0
#define RIB_THICKNESS 14.0
#define CASING_SIDES 96
#define PORT_SIDES 64
#define BOLT_SIDES 32

/* Points of (radius, height), with the material on their left. */
typedef struct
{
  KerfVec2 points[48];
  guint count;
} Profile;

typedef struct
{
  double degrees; /* about Z */
  double foot_radius;
} Rib;

static const Rib ribs[] = {
  { 38, 170 }, { 90, 141 }, { 142, 170 }, { 218, 170 }, { 270, 141 }, { 322, 170 }
};

static void
add_point (Profile *profile, double radius, double height)
{
  profile->points[profile->count++] = kerf_vec2 (radius, height);
}

static void
add_arc (Profile *profile, KerfVec2 centre, KerfVec2 radii, double from_degrees, double to_degrees,
         guint steps)
{
  for (guint i = 0; i <= steps; i++)
    {
      double angle = kerf_radians (from_degrees + (to_degrees - from_degrees) * i / steps);

      add_point (profile, centre.x + radii.x * cos (angle), centre.y + radii.y * sin (angle));
    }
}

#define PROFILE(...) ((Profile){ { __VA_ARGS__ }, sizeof ((KerfVec2[]){ __VA_ARGS__ }) / sizeof (KerfVec2) })

/* Joins @n_rings rings of @sides vertices each, which start at vertex @first. */
static void
join_rings (KerfBuilder *builder, guint32 first, guint n_rings, guint sides)
{
  for (guint32 ring = first; ring < first + (n_rings - 1) * sides; ring += sides)
    for (guint side = 0; side < sides; side++)
      kerf_builder_add_quad (builder, ring + side, ring + (side + 1) % sides,
                             ring + sides + (side + 1) % sides, ring + sides + side);
}

/* Turns @profile about Z, then moves it by @frame. Returns the first vertex. */
static guint32
add_turned (KerfBuilder *builder, Profile profile, guint sides, KerfTransform frame)
{
  guint32 first = builder->vertices.count;

  for (guint i = 0; i < profile.count; i++)
    for (guint side = 0; side < sides; side++)
      {
        KerfVec2 p = profile.points[i];
        double angle = 2 * G_PI * side / sides;

        kerf_builder_add_vertex (
            builder, kerf_transform_point (&frame, kerf_vec3 (p.x * cos (angle), p.x * sin (angle), p.y)));
      }
  join_rings (builder, first, profile.count, sides);
  return first;
}

/* Closes the openings that lie between two heights in @frame, seen from above if @facing is 1 and from
 * below if it is −1. Unless the heights are equal, only openings near the Z axis count. */
static void
fill_between (KerfBuilder *builder, KerfTransform frame, double low, double high, int facing)
{
  guint32 n_vertices = builder->vertices.count, *corners = builder->corners.items;
  g_autofree guint32 *twins =
      kerf_twins_find (builder->vertices.items, n_vertices, corners, builder->corners.count / 3, NULL, NULL);
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, n_vertices);
  g_autofree gboolean *inside = kerf_new (gboolean, n_vertices);
  KerfSegments edges = { 0 };

  for (guint32 v = 0; v < n_vertices; v++)
    {
      KerfVec3 p = kerf_transform_point (&frame, builder->vertices.items[v]);

      points[v] = kerf_vec2 (facing * p.x, p.y);
      inside[v] = p.z > low - 0.01 && p.z < high + 0.01 && (low == high || hypot (p.x, p.y) < 70);
    }
  for (guint32 edge = 0; edge < builder->corners.count; edge++)
    if (twins[edge] == KERF_NONE && inside[corners[edge]] && inside[corners[kerf_edge_next (edge)]])
      kerf_array_push (&edges, (KerfSegment){ corners[kerf_edge_next (edge)], corners[edge] });

  kerf_triangulate (&(KerfOutline){ points, n_vertices, edges.items, edges.count }, NULL, &builder->corners);
  g_free (edges.items);
}

static void
fill_face (KerfBuilder *builder, KerfTransform frame, double height, int facing)
{
  fill_between (builder, frame, height, height, facing);
}

static void
add_bolt_circle (KerfBuilder *builder, KerfTransform frame, guint count, double radius, double from,
                 double to)
{
  for (guint i = 0; i < count; i++)
    {
      double angle = 2 * G_PI * (i + 0.5) / count;
      KerfVec3 centre = kerf_vec3 (radius * cos (angle), radius * sin (angle), 0);

      add_turned (builder, PROFILE ({ 7, to }, { 6, to - 1 }, { 6, from }), BOLT_SIDES,
                  kerf_transform_then (kerf_transform_translation (centre), frame));
    }
}

/* From the frame of port 0 or 1, whose Z runs out along its axis, into the model. */
static KerfTransform
port_frame (int port)
{
  KerfPlane middle = { kerf_vec3 (0, 0, PORT_HEIGHT), kerf_vec3 (port ? -1 : 1, 0, 0) };

  return kerf_transform_inverse (kerf_transform_into_plane (middle, kerf_vec3_axis (1)));
}

static double
radius_at (const Profile *wall, double height)
{
  guint i = 1;

  while (i + 1 < wall->count && (wall->points[i - 1].y < height) == (wall->points[i].y < height))
    i++;
  return kerf_vec2_lerp (wall->points[i - 1], wall->points[i],
                         (height - wall->points[i - 1].y) / (wall->points[i].y - wall->points[i - 1].y))
      .x;
}

/* Drops the triangles from @first_corner on that come within @radius of the ports' axis. */
static void
open_ports (KerfBuilder *builder, size_t first_corner, double radius)
{
  guint32 *corners = builder->corners.items;
  size_t kept = first_corner;

  for (size_t quad = first_corner; quad < builder->corners.count; quad += 6)
    {
      gboolean clear = TRUE;

      for (int i = 0; i < 6; i++)
        {
          KerfVec3 p = builder->vertices.items[corners[quad + i]];

          clear &= hypot (p.y, p.z - PORT_HEIGHT) > radius + 0.5;
        }
      if (clear)
        {
          memmove (corners + kept, corners + quad, 6 * sizeof *corners);
          kept += 6;
        }
    }
  builder->corners.count = kept;
}

/* Turns @pipe about each port's axis and joins it to @wall. The heights of its points from @from to @to
 * count from that wall. */
static void
add_ports (KerfBuilder *builder, const Profile *wall, Profile pipe, guint from, guint to, int facing)
{
  for (int port = 0; port < 2; port++)
    {
      guint32 first = add_turned (builder, pipe, PORT_SIDES, port_frame (port));

      for (guint32 v = first + from * PORT_SIDES; v < first + (to + 1) * PORT_SIDES; v++)
        {
          KerfVec3 *p = &builder->vertices.items[v];

          p->x += (port ? -1 : 1) * sqrt (pow (radius_at (wall, p->z), 2) - p->y * p->y);
        }
      fill_between (builder, kerf_transform_inverse (port_frame (port)), 20, 150, facing);
    }
}

static void
add_inside (KerfBuilder *builder)
{
  Profile wall =
      PROFILE ({ 68, FLANGE_TOP }, { 66, FLANGE_TOP + 3 }, { 54, FLANGE_TOP + 3 }, { 50, FLANGE_TOP - 1 });
  Profile pipe = PROFILE ({ 46, PORT_FLANGE_FACE }, { 44, PORT_FLANGE_FACE + 3 },
                          { 31, PORT_FLANGE_FACE + 3 }, { 28, PORT_FLANGE_FACE }, { 28, 0 });
  size_t first_corner = builder->corners.count;

  add_arc (&wall, kerf_vec2 (44, BELLY_HEIGHT), kerf_vec2 (56, 66), 83.85, -62, 30);
  add_point (&wall, wall.points[wall.count - 1].x, 3);
  add_point (&wall, wall.points[wall.count - 1].x + 3, 0);
  add_turned (builder, wall, CASING_SIDES, kerf_transform_identity ());
  open_ports (builder, first_corner, 28);
  add_ports (builder, &wall, pipe, 4, 4, -1);
}

/* A point of a side of @rib, which is −1 or 1, that lies @point.x from the axis. */
static KerfVec3
rib_point (Rib rib, int side, KerfVec2 point)
{
  double angle = kerf_radians (rib.degrees) + asin (side * RIB_THICKNESS / 2 / point.x);

  return kerf_vec3 (point.x * cos (angle), point.x * sin (angle), point.y);
}

/* The casing between two ribs. Stores its vertices along each of them. */
static void
add_sector (KerfBuilder *builder, const Profile *wall, Rib from, Rib to, guint32 *start, guint32 *end)
{
  guint sides = (guint) (fmod (to.degrees - from.degrees + 360, 360) * CASING_SIDES / 360);

  for (guint i = 0; i < wall->count; i++)
    {
      KerfVec3 first = rib_point (from, 1, wall->points[i]), last = rib_point (to, -1, wall->points[i]);
      double span = fmod (atan2 (last.y, last.x) - atan2 (first.y, first.x) + 2 * G_PI, 2 * G_PI);

      start[i] = builder->vertices.count;
      end[i] = start[i] + sides;
      for (guint side = 0; side <= sides; side++)
        {
          KerfTransform turn = kerf_transform_rotation (kerf_vec3_axis (2), span * side / sides);

          kerf_builder_add_vertex (builder, kerf_transform_point (&turn, first));
          if (i > 0 && side > 0)
            kerf_builder_add_quad (builder, start[i - 1] + side - 1, start[i - 1] + side, start[i] + side,
                                   start[i] + side - 1);
        }
    }
}

/* @feet holds the casing's vertices, bottom to top, along the rib's two sides. */
static void
add_rib (KerfBuilder *builder, Rib rib, const guint32 *feet[2], guint n_feet)
{
  Profile edge = PROFILE ({ rib.foot_radius, PLATE_TOP }, { rib.foot_radius, PLATE_TOP + 12 }, { 132, 112 },
                          { 98, FLANGE_BOTTOM - 6 }, { 98, FLANGE_BOTTOM });
  guint32 first = builder->vertices.count;

  for (int side = 0; side < 2; side++)
    {
      g_auto (KerfIndices) loop = { 0 };

      for (guint i = 0; i < edge.count; i++)
        kerf_builder_add_vertex (builder, rib_point (rib, 2 * side - 1, edge.points[i]));
      for (guint i = 0; i < edge.count; i++)
        kerf_array_push (&loop, side ? first + 2 * edge.count - 1 - i : first + i);
      for (guint i = 0; i < n_feet; i++)
        kerf_array_push (&loop, feet[side][side ? i : n_feet - 1 - i]);
      kerf_triangulate_polygon (builder->vertices.items, loop.items, loop.count, &builder->corners);
    }
  for (guint32 v = first; v + 1 < first + edge.count; v++)
    kerf_builder_add_quad (builder, v, v + edge.count, v + edge.count + 1, v + 1);
}

static void
add_outside (KerfBuilder *builder)
{
  enum
  {
    N_RIBS = G_N_ELEMENTS (ribs)
  };
  Profile wall = { 0 }, pipe = { 0 };
  guint32 starts[N_RIBS][G_N_ELEMENTS (wall.points)], ends[N_RIBS][G_N_ELEMENTS (wall.points)];
  size_t first_corner = builder->corners.count;

  add_arc (&wall, kerf_vec2 (112, PLATE_TOP + 6), kerf_vec2 (6, 6), 270, 170, 4);
  add_arc (&wall, kerf_vec2 (44, BELLY_HEIGHT), kerf_vec2 (76, 86), -33, 66, 30);
  add_arc (&wall, kerf_vec2 (76, 170), kerf_vec2 (6, 6), 225, 180, 2);
  add_point (&wall, 70, FLANGE_BOTTOM);
  for (guint i = 0; i < N_RIBS; i++)
    add_sector (builder, &wall, ribs[i], ribs[(i + 1) % N_RIBS], starts[i], ends[(i + 1) % N_RIBS]);
  open_ports (builder, first_corner, 51);
  for (guint i = 0; i < N_RIBS; i++)
    add_rib (builder, ribs[i], (const guint32 *[]){ ends[i], starts[i] }, wall.count);

  /* A fillet leaves the casing, and the pipe runs on to its flange. */
  add_arc (&pipe, kerf_vec2 (51, 7), kerf_vec2 (7, 7), 270, 180, 5);
  add_arc (&pipe, kerf_vec2 (49, PORT_FLANGE_BACK - 5), kerf_vec2 (5, 5), 180, 90, 4);
  add_ports (builder, &wall, pipe, 0, 5, 1);
}

/* A disc between two heights of @frame, with its bolt holes, that closes the openings at those heights. */
static void
add_flange (KerfBuilder *builder, KerfTransform frame, double radius, double from, double to, guint n_bolts)
{
  KerfTransform inverse = kerf_transform_inverse (frame);

  add_turned (builder,
              PROFILE ({ radius - 2, from }, { radius, from + 2 }, { radius, to - 2 }, { radius - 2, to }),
              CASING_SIDES, frame);
  add_bolt_circle (builder, frame, n_bolts, radius - 14, from, to);
  fill_face (builder, inverse, from, -1);
  fill_face (builder, inverse, to, 1);
}

static void
add_plate (KerfBuilder *builder)
{
  enum
  {
    CORNER_STEPS = 12
  };
  const KerfVec2 bolts[] = { { 158, 123 }, { -158, 123 }, { -158, -123 }, { 158, -123 } };
  const Profile rim = PROFILE ({ 28, 0 }, { 28, PLATE_TOP - 3 }, { 25, PLATE_TOP });
  const Profile boss = PROFILE ({ 21, PLATE_TOP }, { 19, PLATE_TOP + 9 }, { 17, PLATE_TOP + 11 },
                                { 10, PLATE_TOP + 11 }, { 9, PLATE_TOP + 10 }, { 9, 0 });
  guint32 first = builder->vertices.count;

  for (guint i = 0; i < rim.count; i++)
    for (guint corner = 0; corner < 4; corner++)
      for (guint step = 0; step <= CORNER_STEPS; step++)
        {
          double angle = G_PI_2 * (corner + (double) step / CORNER_STEPS);

          kerf_builder_add_vertex (builder, kerf_vec3 (bolts[corner].x + rim.points[i].x * cos (angle),
                                                       bolts[corner].y + rim.points[i].x * sin (angle),
                                                       rim.points[i].y));
        }
  join_rings (builder, first, rim.count, 4 * (CORNER_STEPS + 1));
  for (guint corner = 0; corner < 4; corner++)
    add_turned (builder, boss, BOLT_SIDES,
                kerf_transform_translation (kerf_vec3 (bolts[corner].x, bolts[corner].y, 0)));
  fill_face (builder, kerf_transform_identity (), 0, -1);
  fill_face (builder, kerf_transform_identity (), PLATE_TOP, 1);
}

KerfMesh *
kerf_example_new_mesh (void)
{
  g_auto (KerfBuilder) builder = { 0 };

  add_inside (&builder);
  add_outside (&builder);
  add_flange (&builder, kerf_transform_identity (), 104, FLANGE_BOTTOM, FLANGE_TOP, 8);
  for (int port = 0; port < 2; port++)
    add_flange (&builder, port_frame (port), 72, PORT_FLANGE_BACK, PORT_FLANGE_FACE, 6);
  add_plate (&builder);
  return kerf_builder_build (&builder);
}

const char *
kerf_example_get_name (void)
{
  return _ ("Pump housing");
}
