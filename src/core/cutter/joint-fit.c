/* Sizes a joint from the section alone. For each direction worth trying, the section's area is summed in
 * narrow strips across that direction. The glue area of a profile is then the sum, over its segments, of
 * length × mean chord of the section, so many profiles can be scored cheaply. */
#include "cutter/joint.h"

#define N_STRIPS 256

/* mm. A tread, or a wall beside a riser, thinner than this prints badly and snaps. */
#define THINNEST 1.2

/* A joint stands out by at most this many mm, and by this fraction of the part on its shorter side. */
#define USUAL_REACH 15.0
#define MAX_EXTENT_FRACTION 0.4

/* Relative. Differences this small are rounding, which must not add a step or decide a tie. */
#define ROUNDING 1e-6

typedef struct
{
  KerfVec3 along;
  double from, length;        /* of the section, in that direction */
  double areas[N_STRIPS + 1]; /* up to the start of each strip */
  double walls[N_STRIPS];     /* length of outline that runs nearly along each strip */
} Strips;

void
kerf_seam_add_mesh (KerfSeam *seam, const KerfMesh *mesh, KerfPlane plane)
{
  g_autofree guint8 *above = kerf_new (guint8, mesh->n_vertices);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      double height = kerf_plane_distance (plane, mesh->vertices[v]);

      above[v] = height > 0;
      seam->extent_above = MAX (seam->extent_above, height);
      seam->extent_below = MAX (seam->extent_below, -height);
    }
  for (const guint32 *at = mesh->corners; at < mesh->corners + 3 * (size_t) mesh->n_triangles; at += 3)
    {
      if (above[at[0]] == above[at[1]] && above[at[1]] == above[at[2]])
        continue;
      kerf_array_reserve (&seam->ends, seam->ends.count + 2);
      for (int k = 0; k < 3; k++)
        if (above[at[k]] != above[at[(k + 1) % 3]])
          {
            KerfVec3 from = mesh->vertices[at[k]], to = mesh->vertices[at[(k + 1) % 3]];
            double start = kerf_plane_distance (plane, from), end = kerf_plane_distance (plane, to);

            seam->ends.items[seam->ends.count + !above[at[k]]] =
                kerf_vec3_lerp (from, to, start / (start - end));
          }
      seam->ends.count += 2;
    }
}

void
kerf_seam_clear (KerfSeam *seam)
{
  g_free (seam->ends.items);
  *seam = (KerfSeam){ 0 };
}

/* The direction that most of the outline follows or is square to. Taking angles four times over makes
 * all sides of a rectangle agree. */
static KerfVec3
find_dominant_direction (const KerfSeam *seam, KerfVec3 normal)
{
  KerfVec3 across = kerf_vec3_perpendicular (normal), ahead = kerf_vec3_cross (normal, across);
  KerfVec2 sum = { 0, 0 };
  double total = 0;

  for (size_t i = 0; i < seam->ends.count; i += 2)
    {
      KerfVec3 edge = kerf_vec3_sub (seam->ends.items[i + 1], seam->ends.items[i]),
               unit = kerf_vec3_normalize (edge);
      double x = kerf_vec3_dot (unit, across), y = kerf_vec3_dot (unit, ahead),
             length = kerf_vec3_length (edge);

      sum = kerf_vec2_add (
          sum, kerf_vec2_scale (kerf_vec2 (1 - 8 * x * x * y * y, 4 * x * y * (x * x - y * y)), length));
      total += length;
    }

  double angle = atan2 (sum.y, sum.x) / 4;

  /* A round section has no such direction, and a slight lean comes from its details. */
  if (kerf_vec2_length (sum) < 0.1 * total || fabs (angle) < kerf_radians (4))
    return across;
  return kerf_vec3_step (kerf_vec3_scale (across, cos (angle)), ahead, sin (angle));
}

static double
strip_position (const Strips *strips, double x)
{
  return CLAMP ((x - strips->from) / strips->length * N_STRIPS, 0, N_STRIPS);
}

static int
strip_at (double position)
{
  return MIN ((int) position, N_STRIPS - 1);
}

static void
measure_strips (Strips *strips, const KerfSeam *seam, KerfPlane plane, KerfVec3 along)
{
  KerfTransform frame = kerf_transform_into_plane (plane, along);
  double from = INFINITY, to = -INFINITY;

  for (size_t i = 0; i < seam->ends.count; i++)
    {
      double x = kerf_transform_point (&frame, seam->ends.items[i]).x;

      from = MIN (from, x);
      to = MAX (to, x);
    }
  *strips = (Strips){ .along = along, .from = to > from ? from : -0.5, .length = to > from ? to - from : 1 };

  for (size_t i = 0; i < seam->ends.count; i += 2)
    {
      KerfVec3 a = kerf_transform_point (&frame, seam->ends.items[i]),
               b = kerf_transform_point (&frame, seam->ends.items[i + 1]);
      double start = strip_position (strips, a.x), end = strip_position (strips, b.x);
      double low = MIN (start, end), high = MAX (start, end);

      if (fabs (b.x - a.x) < 0.2 * fabs (b.y - a.y))
        strips->walls[strip_at ((low + high) / 2)] += fabs (b.y - a.y);
      for (int s = strip_at (low); s < high && low < high; s++)
        {
          double left = MAX (low, s), right = MIN (high, s + 1);
          double y = a.y + (b.y - a.y) * ((left + right) / 2 - start) / (end - start);

          strips->areas[s + 1] += (end < start ? y : -y) * (right - left) * strips->length / N_STRIPS;
        }
    }
  for (int s = 0; s < N_STRIPS; s++)
    strips->areas[s + 1] += strips->areas[s];
}

static double
area_before (const Strips *strips, double x)
{
  double position = strip_position (strips, x);
  int s = strip_at (position);

  return strips->areas[s] + (position - s) * (strips->areas[s + 1] - strips->areas[s]);
}

/* How much material a line in the direction of the sweep passes, on average between @from and @to. */
static double
mean_chord (const Strips *strips, double from, double to)
{
  double middle = (from + to) / 2, half = MAX (fabs (to - from), strips->length / N_STRIPS) / 2;

  return (area_before (strips, middle + half) - area_before (strips, middle - half)) / (2 * half);
}

/* The length of outline that passes so close to an upright face at @x that it leaves a fin. */
static double
fin_length (const Strips *strips, double x, double thinnest)
{
  double length = 0;

  for (int s = strip_at (strip_position (strips, x - thinnest));
       s <= strip_at (strip_position (strips, x + thinnest)); s++)
    length += strips->walls[s];
  return length;
}

/* Returns the glue area, and stores the area of thin fins. */
static double
measure_glue_area (const KerfJoint *joint, const Strips *strips, double *out_fins)
{
  guint n_points;
  g_autofree KerfVec2 *points = kerf_joint_dup_profile (joint, 0, strips->from - strips->length,
                                                        strips->from + 2 * strips->length, &n_points);
  double glue = 0;

  *out_fins = 0;
  for (guint i = 1; i < n_points; i++)
    {
      KerfVec2 a = points[i - 1], b = points[i];

      glue += kerf_vec2_distance (a, b) * mean_chord (strips, a.x, b.x);
      if (kerf_joint_get_shape (joint)->has_risers && a.y != b.y)
        *out_fins +=
            fabs (b.y - a.y) * fin_length (strips, (a.x + b.x) / 2, MIN (THINNEST, joint->width / 5));
    }
  return glue;
}

static guint
count_steps (const KerfJoint *wanted, const Strips *strips)
{
  double length = strips->length, thickness = fabs (strips->areas[N_STRIPS]) / length, steps;

  if (wanted->width > 0)
    steps =
        ceil (2 * MAX (wanted->shift - strips->from, strips->from + length - wanted->shift) / wanted->width
              - ROUNDING);
  else
    steps = kerf_joint_get_shape (wanted)->count_steps (length, thickness, wanted->clearance);
  return CLAMP (steps, kerf_joint_get_shape (wanted)->min_steps, KERF_MAX_JOINT_STEPS);
}

static double
fit_height (const KerfJoint *joint, const KerfSeam *seam)
{
  double extent = MIN (seam->extent_below, seam->extent_above);
  double reach = joint->max_reach > 0 ? MIN (joint->max_reach, USUAL_REACH) : USUAL_REACH;
  double height = joint->width * kerf_joint_get_shape (joint)->height_per_width;

  if (extent > 0)
    reach = MIN (reach, MAX_EXTENT_FRACTION * extent);
  if (kerf_joint_get_shape (joint)->climbs)
    {
      /* Narrow treads mean a thin plate, which wants a long lap. */
      height = MAX (height, MIN (3 * joint->width, 5));
      reach /= MAX (joint->steps, 2) - 1;
    }
  return CLAMP (MIN (height, 2 * reach), KERF_MIN_JOINT_SIZE, KERF_MAX_JOINT_SIZE);
}

/* Returns the fit's score: the area gained, less what its fins spoil. */
static double
fit_to_strips (const KerfJoint *wanted, const KerfSeam *seam, const Strips *strips, KerfJointFit *fit)
{
  static const double shifts[] = { 0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3 };
  KerfJoint joint = *wanted;
  double flat = strips->areas[N_STRIPS], best = -INFINITY;

  joint.along = strips->along;
  if (wanted->steps == 0)
    joint.steps = count_steps (wanted, strips);
  if (wanted->width == 0)
    joint.width = CLAMP (strips->length / joint.steps, KERF_MIN_JOINT_SIZE, KERF_MAX_JOINT_SIZE);
  if (wanted->height == 0)
    joint.height = fit_height (&joint, seam);

  for (size_t i = 0; i < (wanted->width == 0 ? G_N_ELEMENTS (shifts) : 1); i++)
    {
      if (wanted->width == 0)
        joint.shift = strips->from + strips->length / 2 + shifts[i] * joint.width;

      double fins, glue = measure_glue_area (&joint, strips, &fins);
      double score = (glue - flat) * (1 - fabs (shifts[i]) / 2) - fins;

      if (i == 0 || score > best + ROUNDING * fabs (flat))
        {
          best = score;
          *fit = (KerfJointFit){
            .joint = joint, .reach = kerf_joint_get_reach (&joint), .flat_area = flat, .glue_area = glue
          };
        }
    }
  return joint.width < THINNEST + joint.clearance ? MIN (best, 0) - fabs (flat) / joint.width : best;
}

KerfJointFit
kerf_joint_fit (const KerfJoint *wanted, KerfPlane plane, const KerfSeam *seam)
{
  KerfVec3 normal = plane.normal = kerf_vec3_normalize (plane.normal);
  KerfJointFit fit, turned_fit;
  Strips strips, turned;

  if (kerf_joint_is_flat (wanted))
    {
      measure_strips (&strips, seam, plane, kerf_vec3_perpendicular (normal));
      return (KerfJointFit){ .joint = { .along = strips.along, .clearance = wanted->clearance },
                             .flat_area = strips.areas[N_STRIPS],
                             .glue_area = strips.areas[N_STRIPS] };
    }
  if (kerf_vec3_length (wanted->along) > 0)
    {
      measure_strips (&strips, seam, plane,
                      kerf_vec3_normalize (
                          kerf_vec3_step (wanted->along, normal, -kerf_vec3_dot (wanted->along, normal))));
      fit_to_strips (wanted, seam, &strips, &fit);
      return fit;
    }

  measure_strips (&strips, seam, plane, find_dominant_direction (seam, normal));
  measure_strips (&turned, seam, plane, kerf_vec3_cross (normal, strips.along));

  double score = fit_to_strips (wanted, seam, &strips, &fit),
         turned_score = fit_to_strips (wanted, seam, &turned, &turned_fit);

  /* A stair goes the way that gains most, which laps a plate. The others repeat along the seam. */
  if (kerf_joint_get_shape (wanted)->climbs ? turned_score > score + ROUNDING * fabs (fit.flat_area)
                                            : turned.length > 1.001 * strips.length)
    return turned_fit;
  return fit;
}
