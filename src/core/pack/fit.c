/* extent.c decides whether any turn fits. A pose to build in is then sought side by side: each flat face of
 * the mesh or its hull goes down, the steadiest first, and the convex outline is turned on the bed. */
#include "pack/fit.h"

#include "base/compare.h"
#include "mesh/flats-private.h"
#include "mesh/hull-private.h"
#include "pack/extent-private.h"
#include "planar/convex-private.h"

#define MAX_FLATS 12
#define HULL_SAMPLE 1500     /* vertices; enough to tell the sides on which a rounded shape rests */
#define CONTACT_HEIGHT 0.1   /* mm above the bed within which a face counts as lying on it */
#define SAME_SIDE_COSINE 0.9 /* poses whose down directions are closer than 25 degrees are alike */

/* A direction that could point at the bed. */
typedef struct
{
  KerfVec3 down;
  double area;
} Side;

typedef KERF_ARRAY (Side) Sides;
typedef KERF_ARRAY (KerfVec2) Outline;

KerfVec3
kerf_usable_size (KerfVec3 build_volume, double margin)
{
  return kerf_vec3_sub (build_volume, kerf_vec3 (2 * margin, 2 * margin, margin));
}

static int
compare_sides (const void *a, const void *b, void *data)
{
  double first = ((const Side *) a)->area, second = ((const Side *) b)->area;

  return KERF_COMPARE (second, first);
}

static void
add_flats (const KerfMesh *mesh, const KerfJob *job, Sides *sides)
{
  KerfFlat flats[MAX_FLATS];

  for (guint i = 0, count = kerf_mesh_find_flats (mesh, job, flats, MAX_FLATS); i < count; i++)
    kerf_array_push (sides, (Side){ .down = flats[i].normal, .area = flats[i].area });
}

static double
measure_contact (const KerfMesh *mesh, KerfVec3 down, double *depths)
{
  double bed = -INFINITY, area = 0;

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      depths[v] = kerf_vec3_dot (mesh->vertices[v], down);
      bed = MAX (bed, depths[v]);
    }
  bed -= CONTACT_HEIGHT;
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;

      if (depths[corners[0]] > bed && depths[corners[1]] > bed && depths[corners[2]] > bed)
        area += MAX (0, kerf_vec3_dot (kerf_mesh_area_vector (mesh, t), down));
    }
  return area;
}

static KerfMesh *
make_rough_hull (const KerfExtent *extent, const KerfJob *job)
{
  size_t stride = extent->n_points / HULL_SAMPLE + 1, count = extent->n_corners;
  g_autofree KerfVec3 *sample = kerf_new (KerfVec3, HULL_SAMPLE + count);

  memcpy (sample, extent->corners, count * sizeof (KerfVec3));
  for (size_t i = 0; i < extent->n_points; i += stride)
    sample[count++] = extent->points[i];
  return kerf_convex_hull (sample, count, job);
}

/* The steadiest first: real faces on the bed count in full, and the span between feet a little. */
static Sides
find_sides (const KerfMesh *mesh, const KerfExtent *extent, const KerfJob *job)
{
  g_autoptr (KerfMesh) hull = make_rough_hull (extent, job);
  g_autofree double *depths = kerf_new (double, mesh->n_vertices);
  Sides sides = { 0 };
  size_t n_faces;

  kerf_array_push (&sides, (Side){ .down = kerf_vec3 (0, 0, -1) });
  add_flats (mesh, job, &sides);
  n_faces = sides.count;
  if (hull)
    add_flats (hull, job, &sides);

  for (size_t i = 0; i < sides.count && !kerf_job_is_cancelled (job); i++)
    {
      Side *side = &sides.items[i];

      side->area = measure_contact (mesh, side->down, depths) + (i < n_faces ? 0 : 0.02 * side->area);
    }

  /* The side that is down already wins a tie. */
  sides.items[0].area *= 1.05;
  g_qsort_with_data (sides.items, sides.count, sizeof (Side), compare_sides, NULL);
  return sides;
}

/* The convex outline from above after @turn. Points inside that of the corners are not even sorted. */
static Outline
find_outline (const KerfExtent *extent, const KerfTransform *turn)
{
  Outline outline = { 0 };
  size_t n_inner;

  kerf_array_reserve (&outline, (size_t) extent->n_corners + 1);
  for (guint i = 0; i < extent->n_corners; i++)
    {
      KerfVec3 turned = kerf_transform_direction (turn, extent->corners[i]);

      kerf_array_push (&outline, kerf_vec2 (turned.x, turned.y));
    }
  outline.count = kerf_convex_wrap (outline.items, outline.count);
  n_inner = outline.count;

  for (size_t i = 0; i < extent->n_points; i++)
    {
      KerfVec3 turned = kerf_transform_direction (turn, extent->points[i]);
      KerfVec2 point = kerf_vec2 (turned.x, turned.y);
      gboolean inside = n_inner > 2;

      for (size_t to = 0, from = n_inner - 1; to < n_inner && inside; from = to++)
        inside = kerf_vec2_cross (kerf_vec2_sub (outline.items[to], outline.items[from]),
                                  kerf_vec2_sub (point, outline.items[from]))
                 >= 0;
      if (!inside)
        kerf_array_push (&outline, point);
    }
  outline.count = kerf_convex_wrap (outline.items, outline.count);
  return outline;
}

/* The outline's size after a turn by @angle. */
static KerfVec3
measure_outline (const Outline *outline, double angle)
{
  double cosine = cos (angle), sine = sin (angle);
  KerfBox box = kerf_box_empty ();

  for (size_t i = 0; i < outline->count; i++)
    {
      KerfVec2 p = outline->items[i];

      box = kerf_box_include (box, kerf_vec3 (cosine * p.x - sine * p.y, sine * p.x + cosine * p.y, 0));
    }
  return kerf_box_size (box);
}

/* Of the angles that leave the outline as it is or lay a long edge along a side of the bed, the one that
 * fits with the least rectangle around it. */
static gboolean
find_square_angle (const Outline *outline, KerfVec3 max_size, double *out_angle)
{
  double shortest = kerf_vec3_length (measure_outline (outline, 0)) / 30, least = INFINITY;

  for (size_t i = 0; i <= outline->count; i++)
    {
      KerfVec2 edge = i ? kerf_vec2_sub (outline->items[i % outline->count], outline->items[i - 1])
                        : kerf_vec2 (shortest, 0);

      for (int quarter = 0; quarter < 2 && kerf_vec2_length (edge) >= shortest; quarter++)
        {
          double angle = quarter * G_PI_2 - atan2 (edge.y, edge.x);
          KerfVec3 size = measure_outline (outline, angle);

          if (kerf_size_ratio (size, max_size) <= 1 && size.x * size.y < 0.99 * least)
            {
              least = size.x * size.y;
              *out_angle = angle;
            }
        }
    }
  return least < INFINITY;
}

/* Scans half a turn, then ever more finely around the best angle. */
static gboolean
find_slanted_angle (const Outline *outline, KerfVec3 max_size, double *out_angle)
{
  double least = INFINITY, step = G_PI / 180;

  *out_angle = 0;
  for (int round = 0, n_steps = 90; round < 4 && (round == 0 || least < 1.02);
       round++, n_steps = 8, step /= 8)
    {
      double middle = *out_angle;

      for (int i = -n_steps; i <= n_steps; i++)
        {
          double ratio = kerf_size_ratio (measure_outline (outline, middle + i * step), max_size);

          if (ratio < least)
            {
              least = ratio;
              *out_angle = middle + i * step;
            }
        }
    }
  return least <= 1;
}

static KerfTransform
stand_on_bed (const KerfExtent *extent, KerfTransform turn, KerfVec3 max_size)
{
  KerfExtent scratch = *extent;
  KerfBox box = kerf_extent_measure (&scratch, &turn);

  turn.shift = kerf_vec3_sub (kerf_vec3_scale (max_size, 0.5), kerf_box_centre (box));
  turn.shift.z = -box.min.z;
  return turn;
}

static gboolean
find_pose_on_side (const KerfExtent *extent, KerfVec3 down, KerfVec3 max_size, KerfTransform *out_pose)
{
  KerfTransform turn = kerf_transform_alignment (down, kerf_vec3 (0, 0, -1));
  KerfExtent scratch = *extent;
  Outline outline;
  double angle = 0;
  gboolean found;

  if (kerf_size_ratio (kerf_vec3 (0, 0, kerf_box_size (kerf_extent_measure (&scratch, &turn)).z), max_size)
      > 1)
    return FALSE;

  outline = find_outline (&scratch, &turn);
  found = find_square_angle (&outline, max_size, &angle) || find_slanted_angle (&outline, max_size, &angle);
  g_free (outline.items);
  if (found)
    *out_pose = stand_on_bed (
        extent, kerf_transform_then (turn, kerf_transform_rotation (kerf_vec3_axis (2), angle)), max_size);
  return found;
}

static gboolean
has_side_down (const KerfTransform *poses, guint count, KerfVec3 down)
{
  for (guint i = 0; i < count; i++)
    if (-kerf_vec3_dot (poses[i].rows[2], down) > SAME_SIDE_COSINE)
      return TRUE;
  return FALSE;
}

static guint
list_poses_on_sides (const KerfMesh *mesh, const KerfExtent *extent, KerfVec3 max_size, const KerfJob *job,
                     KerfTransform *out_poses, guint most)
{
  Sides sides = find_sides (mesh, extent, job);
  guint count = 0;

  for (size_t i = 0; i < sides.count && count < most && !kerf_job_is_cancelled (job); i++)
    if (!has_side_down (out_poses, count, sides.items[i].down))
      count += find_pose_on_side (extent, sides.items[i].down, max_size, &out_poses[count]);
  g_free (sides.items);
  return count;
}

gboolean
kerf_mesh_fits_on_a_side (const KerfMesh *mesh, KerfVec3 max_size, const KerfJob *job)
{
  KerfExtent extent;
  KerfTransform pose;

  kerf_extent_init (&extent, mesh->vertices, mesh->n_vertices);
  return list_poses_on_sides (mesh, &extent, max_size, job, &pose, 1) > 0;
}

guint
kerf_mesh_list_poses (const KerfMesh *mesh, KerfVec3 max_size, gboolean keep_up, const KerfJob *job,
                      KerfTransform *out_poses, guint most)
{
  KerfExtent extent;
  KerfTransform any_turn;
  guint count;
  double ratio;

  if (mesh->n_vertices == 0 || most == 0 || !(max_size.x > 0 && max_size.y > 0 && max_size.z > 0))
    return 0;
  kerf_extent_init (&extent, mesh->vertices, mesh->n_vertices);
  if (keep_up)
    return find_pose_on_side (&extent, kerf_vec3 (0, 0, -1), max_size, out_poses);

  /* A near miss is not final: a box as big as the build volume fits only when it lies exactly on a face. */
  ratio = kerf_extent_find_turn (&extent, max_size, NULL, KERF_EFFORT_THOROUGH, job, &any_turn);
  if (ratio > 1.1)
    return 0;

  count = list_poses_on_sides (mesh, &extent, max_size, job, out_poses, most);
  if (count == 0 && ratio <= 1)
    out_poses[count++] = stand_on_bed (&extent, any_turn, max_size);
  return kerf_job_is_cancelled (job) ? 0 : count;
}

KerfFit
kerf_mesh_fit (const KerfMesh *mesh, KerfVec3 max_size, const KerfJob *job, KerfTransform *out_pose,
               GError **error)
{
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  KerfTransform pose;
  KerfFit fit = KERF_FIT_AS_IT_LIES;

  if (max_size.x > 0 && max_size.y > 0 && max_size.z > 0
      && kerf_size_ratio (kerf_box_size (mesh->box), max_size) <= 1)
    {
      pose = kerf_transform_translation (
          kerf_vec3_sub (kerf_vec3_scale (max_size, 0.5), kerf_box_centre (mesh->box)));
      pose.shift.z = -mesh->box.min.z;
    }
  else if (kerf_mesh_list_poses (mesh, max_size, FALSE, &guarded, &pose, 1))
    fit = KERF_FIT_TURNED;
  else
    {
      kerf_job_check (&guarded, error);
      return KERF_FIT_NONE;
    }

  if (out_pose)
    *out_pose = pose;
  return fit;
}
