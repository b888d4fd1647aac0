/* A plane parts the sketch's surface into connected patches. Each patch, closed along its seam, encloses
 * either material or a pocket in another patch, and the sign of the area inside its seam tells which. So
 * connected pieces are counted, and their hulls known, without making any cap. */
#include "split/trial-private.h"

#include "base/box-tree.h"
#include "base/sets.h"
#include "split/split.h"

#define MAX_PATCHES 512
#define PARALLEL_COSINE 0.9 /* a face within 25 degrees of the plane is grazed, or left as a fin */
#define FIN_THICKNESS 3.0   /* mm */
#define SMALL_FRACTION 0.25 /* of the build volume's diagonal; a shorter piece is a nuisance */
#define MIN_FRACTION 1e-4   /* keeps a joint's strength above zero, since its logarithm is taken */
#define AREA_TOLERANCE 1e-6 /* mm²; the seam round a thin rod encloses nothing, and is no pocket */

typedef struct
{
  KerfBox box;
  double depth; /* of the point farthest from the plane */
  double area;  /* inside the seam; negative for a pocket */
  guint32 n_points, first_point;
  gboolean above, on_seam, solid;
} Patch;

/* A triangle that faces along the normal, either way. */
typedef struct
{
  double low, high, area;
} Ledge;

struct KerfSweep
{
  const KerfSketch *sketch;
  KerfVec3 normal;
  KerfTransform frames[2];
  double *heights;
  KERF_ARRAY (Ledge) ledges;

  guint8 *above;
  guint32 *labels; /* each point's patch */
  KerfIndices crossing;
  KERF_ARRAY (KerfVec3) points;
  Patch patches[MAX_PATCHES];
  guint32 n_patches;
};

KerfSweep *
kerf_sweep_new (const KerfSketch *sketch, KerfVec3 normal, const KerfTransform *natural)
{
  KerfSweep *sweep = g_new0 (KerfSweep, 1);
  KerfTransform back = kerf_transform_inverse (*natural);
  KerfVec3 along = kerf_vec3_perpendicular (kerf_transform_direction (natural, normal));

  sweep->sketch = sketch;
  sweep->normal = normal;
  sweep->frames[0] =
      kerf_transform_into_plane ((KerfPlane){ .normal = normal }, kerf_transform_direction (&back, along));
  sweep->frames[1] = *natural;
  sweep->heights = kerf_new (double, sketch->n_points);
  sweep->above = kerf_new (guint8, sketch->n_points);
  sweep->labels = kerf_new (guint32, sketch->n_points);
  for (guint32 i = 0; i < sketch->n_points; i++)
    sweep->heights[i] = kerf_vec3_dot (sketch->points[i], normal);

  for (size_t t = 0; t < sketch->corners.count / 3; t++)
    if (fabs (kerf_vec3_dot (sketch->normals[t], normal)) > PARALLEL_COSINE)
      {
        const guint32 *corner = sketch->corners.items + 3 * t;
        double a = sweep->heights[corner[0]], b = sweep->heights[corner[1]], c = sweep->heights[corner[2]];

        kerf_array_push (
            &sweep->ledges,
            (Ledge){ .low = MIN (a, MIN (b, c)), .high = MAX (a, MAX (b, c)), .area = sketch->areas[t] });
      }
  return sweep;
}

void
kerf_sweep_free (KerfSweep *sweep)
{
  g_free (sweep->heights);
  g_free (sweep->above);
  g_free (sweep->labels);
  g_free (sweep->ledges.items);
  g_free (sweep->crossing.items);
  g_free (sweep->points.items);
  g_free (sweep);
}

KerfBox
kerf_sweep_get_box (const KerfSweep *sweep)
{
  KerfBox box = kerf_box_empty ();

  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    box = kerf_box_include (box, kerf_transform_direction (&sweep->frames[0], sweep->sketch->points[i]));
  return box;
}

static KerfVec3
crossing_point (const KerfSweep *sweep, guint32 from, guint32 to, double height)
{
  return kerf_vec3_lerp (sweep->sketch->points[from], sweep->sketch->points[to],
                         (height - sweep->heights[from]) / (sweep->heights[to] - sweep->heights[from]));
}

static void
label_patches (KerfSweep *sweep, double height)
{
  const KerfIndices *edges = &sweep->sketch->edges;

  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    {
      sweep->above[i] = sweep->heights[i] > height;
      sweep->labels[i] = i;
    }
  sweep->crossing.count = 0;
  for (const guint32 *edge = edges->items; edge < edges->items + edges->count; edge += 2)
    if (sweep->above[edge[0]] == sweep->above[edge[1]])
      {
        if (sweep->labels[edge[0]] != sweep->labels[edge[1]])
          kerf_sets_join (sweep->labels, edge[0], edge[1]);
      }
    else
      {
        kerf_array_push (&sweep->crossing, edge[0]);
        kerf_array_push (&sweep->crossing, edge[1]);
      }
  sweep->n_patches = kerf_sets_number (sweep->labels, sweep->sketch->n_points);
}

/* The shells of one piece hold together by extending into or around each other. Boxes that meet are taken for
 * that. */
static void
join_shells (KerfSweep *sweep, double height)
{
  g_autofree guint32 *sets = kerf_sets_new (sweep->n_patches);
  g_autofree guint32 *members = kerf_new0 (guint32, sweep->n_patches); /* a point of each */
  g_autofree KerfBox *boxes = kerf_new (KerfBox, sweep->n_patches);
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (guint32 p = 0; p < sweep->n_patches; p++)
    boxes[p] = kerf_box_empty ();
  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    {
      boxes[sweep->labels[i]] = kerf_box_include (boxes[sweep->labels[i]], sweep->sketch->points[i]);
      members[sweep->labels[i]] = i;
    }
  for (size_t i = 0; i < sweep->crossing.count; i++)
    {
      guint32 own = sweep->crossing.items[i];

      boxes[sweep->labels[own]] = kerf_box_include (
          boxes[sweep->labels[own]], crossing_point (sweep, own, sweep->crossing.items[i ^ 1], height));
    }
  for (guint32 p = 0; p < sweep->n_patches; p++)
    kerf_box_tree_add (&tree, boxes[p], p);
  kerf_box_tree_build (&tree);
  for (guint32 p = 0; p < sweep->n_patches; p++)
    {
      kerf_box_tree_list (&tree, boxes[p], &near);
      for (size_t i = 0; i < near.count; i++)
        if (sweep->sketch->shells[members[p]] != sweep->sketch->shells[members[near.items[i]]]
            && sweep->above[members[p]] == sweep->above[members[near.items[i]]])
          kerf_sets_join (sets, p, near.items[i]);
    }
  sweep->n_patches = kerf_sets_number (sets, sweep->n_patches);
  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    sweep->labels[i] = sets[sweep->labels[i]];
}

static void
add_point (KerfSweep *sweep, Patch *patch, KerfVec3 point)
{
  sweep->points.items[patch->first_point + patch->n_points++] = point;
  patch->box = kerf_box_include (patch->box, point);
}

/* Each patch's own points, and those of its seam moved out as far as the joint may protrude. */
static void
gather_points (KerfSweep *sweep, double height, double protrusion)
{
  guint32 total = 0;

  for (guint32 i = 0; i < sweep->n_patches; i++)
    sweep->patches[i] = (Patch){ .box = kerf_box_empty () };
  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    sweep->patches[sweep->labels[i]].first_point++;
  for (size_t i = 0; i < sweep->crossing.count; i++)
    sweep->patches[sweep->labels[sweep->crossing.items[i]]].first_point++;
  for (guint32 i = 0; i < sweep->n_patches; i++)
    {
      guint32 count = sweep->patches[i].first_point;

      sweep->patches[i].first_point = total;
      total += count;
    }
  kerf_array_reserve (&sweep->points, total);

  for (guint32 i = 0; i < sweep->sketch->n_points; i++)
    {
      Patch *patch = &sweep->patches[sweep->labels[i]];

      add_point (sweep, patch, sweep->sketch->points[i]);
      patch->depth = MAX (patch->depth, fabs (sweep->heights[i] - height));
    }
  for (size_t i = 0; i < sweep->crossing.count; i++)
    {
      guint32 own = sweep->crossing.items[i], other = sweep->crossing.items[i ^ 1];
      Patch *patch = &sweep->patches[sweep->labels[own]];
      double fraction = (fabs (sweep->heights[own] - height) + protrusion)
                        / fabs (sweep->heights[other] - sweep->heights[own]);

      /* The joint follows the surface as far as this edge goes, and then runs straight on. */
      KerfVec3 point =
          kerf_vec3_lerp (sweep->sketch->points[own], sweep->sketch->points[other], MIN (fraction, 1));

      if (fraction > 1)
        point =
            kerf_vec3_step (point, sweep->normal,
                            height + (sweep->above[own] ? -protrusion : protrusion) - sweep->heights[other]);
      add_point (sweep, patch, point);
      patch->above = sweep->above[own];
      patch->on_seam = TRUE;
    }
}

/* Adds up the areas inside the seams, and returns the fraction of their length that grazes the surface. */
static double
measure_seams (KerfSweep *sweep, double height, KerfTrial *trial)
{
  const KerfSketch *sketch = sweep->sketch;
  KerfBox bounds = kerf_box_empty ();
  double length = 0, grazing = 0, leaning = 0;

  for (size_t t = 0; t < sketch->corners.count / 3; t++)
    {
      const guint32 *corner = sketch->corners.items + 3 * t;
      int n_above = sweep->above[corner[0]] + sweep->above[corner[1]] + sweep->above[corner[2]], lone = 0;
      KerfVec3 from, to;
      double area;

      if (n_above == 0 || n_above == 3)
        continue;
      while (sweep->above[corner[lone]] != (n_above == 1))
        lone++;
      from = crossing_point (sweep, corner[lone], corner[(lone + 1) % 3], height);
      to = crossing_point (sweep, corner[lone], corner[(lone + 2) % 3], height);
      area = kerf_vec3_dot (kerf_triangle_area_vector (sketch->points[0], from, to), sweep->normal)
             * (n_above == 1 ? 1 : -1);

      sweep->patches[sweep->labels[corner[lone]]].area += area;
      sweep->patches[sweep->labels[corner[(lone + 1) % 3]]].area += area;
      trial->area += area;
      bounds = kerf_box_include (bounds, from);

      double segment = kerf_vec3_distance (from, to),
             cosine = kerf_vec3_dot (sketch->normals[t], sweep->normal);

      length += segment;
      leaning += segment * cosine * cosine;
      grazing += fabs (cosine) > PARALLEL_COSINE ? segment : 0;
    }

  trial->squareness = length > 0 ? fmax (1 - leaning / length, MIN_FRACTION) : 1;

  trial->plane.point = length > 0 ? kerf_box_centre (bounds) : sketch->points[0];
  trial->plane.point = kerf_vec3_step (trial->plane.point, sweep->normal,
                                       height - kerf_vec3_dot (trial->plane.point, sweep->normal));
  return length > 0 ? grazing / length : 1;
}

/* Takes each pocket's area from the smallest patch around it. A patch without a seam is a closed cavity. */
static void
find_solids (KerfSweep *sweep)
{
  Patch *patches = sweep->patches, *end = patches + sweep->n_patches;

  for (Patch *patch = patches; patch < end; patch++)
    patch->solid = patch->on_seam && patch->area > -AREA_TOLERANCE;
  for (const Patch *pocket = patches; pocket < end; pocket++)
    {
      Patch *owner = NULL;

      for (Patch *patch = patches; patch < end && pocket->on_seam && !pocket->solid; patch++)
        if (patch->solid && patch->above == pocket->above
            && kerf_box_contains (patch->box,
                                  (KerfBox){ kerf_box_centre (pocket->box), kerf_box_centre (pocket->box) })
            && patch->area > -pocket->area && (!owner || patch->area < owner->area))
          owner = patch;
      if (owner)
        owner->area += pocket->area;
    }
}

static double
measure_fins (const KerfSweep *sweep, double height, double protrusion)
{
  double area = 0, low = height - protrusion - FIN_THICKNESS, high = height + protrusion + FIN_THICKNESS;

  for (const Ledge *ledge = sweep->ledges.items; ledge < sweep->ledges.items + sweep->ledges.count; ledge++)
    if (ledge->low < high && ledge->high > low)
      area += ledge->area * (MIN (ledge->high, high) - MAX (ledge->low, low) + 0.1)
              / (ledge->high - ledge->low + 0.1);
  return area;
}

static double
estimate_patch (const KerfSweep *sweep, const Patch *patch, const KerfSplitConstraints *target)
{
  KerfExtent extent;

  if (kerf_size_ratio (kerf_box_size (patch->box), target->max_size) <= 1)
    return 1;
  kerf_extent_init (&extent, sweep->points.items + patch->first_point, patch->n_points);
  return kerf_estimate_pieces (&extent, target, sweep->frames, G_N_ELEMENTS (sweep->frames),
                               KERF_EFFORT_QUICK, NULL);
}

KerfTrial
kerf_sweep_try (KerfSweep *sweep, double height, const KerfSplitConstraints *target)
{
  KerfTrial trial = { .plane.normal = sweep->normal, .estimate = INFINITY, .weakest_fraction = 1 };
  double grazing, fins, smallness = 0, small = SMALL_FRACTION * kerf_vec3_length (target->max_size);

  label_patches (sweep, height);
  if (sweep->crossing.count == 0)
    return trial;
  if (sweep->sketch->n_shells > 1)
    join_shells (sweep, height);
  if (sweep->n_patches > MAX_PATCHES)
    return trial;
  gather_points (sweep, height, target->protrusion);
  grazing = measure_seams (sweep, height, &trial);
  find_solids (sweep);

  trial.estimate = trial.area > 0 ? 0 : INFINITY;
  for (const Patch *patch = sweep->patches; patch < sweep->patches + sweep->n_patches; patch++)
    if (patch->solid)
      {
        KerfVec3 size = kerf_box_size (patch->box);
        double estimate = estimate_patch (sweep, patch, target);

        if (size.at[kerf_vec3_longest_axis (size)] <= KERF_CRUMB_SIZE + target->protrusion
            || patch->depth < target->protrusion + MIN (FIN_THICKNESS, small / 10))
          trial.estimate = INFINITY;
        trial.estimate += estimate;
        trial.n_parts++;
        trial.n_misfits[patch->above] += estimate > 1;
        trial.weakest_fraction = MIN (trial.weakest_fraction, MAX (patch->area / trial.area, MIN_FRACTION));
        smallness = MAX (smallness, 1 - MIN (kerf_vec3_length (size), 3 * patch->depth) / small);
      }

  fins = measure_fins (sweep, height, target->protrusion);
  trial.flaw = trial.area > 0 ? 1 - (1 - grazing) * (1 - smallness) * trial.area / (trial.area + fins) : 1;
  return trial;
}
