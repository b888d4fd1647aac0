/* As in Kim and Yang, "Offset of STL Model Generated from Solid Model", the ball's centre runs on the part's
 * offset by multiple normals, whose overlaps are removed in 2D. A level outlines the shadow of that surface
 * from above, not its section, or the shank would hit overhangs.
 *
 * Each approximation gets a fraction of the tolerance, and all of them err on the side of the air. */
#include "toolpath/toolpath.h"

#include "base/compare.h"
#include "base/error.h"
#include "base/number.h"
#include "base/parallel.h"
#include "offset/normals/normals.h"
#include "toolpath/shadows-private.h"

#include <stdlib.h>

/* Fractions of the tolerance. */
#define OFFSET_EXCESS 0.65 /* by which the offset's vertices lie beyond the cutter's radius */
#define OFFSET_ERROR 0.55  /* by which its faces may sag */
#define SEAM_OVERLAP 0.1   /* by which shadows grow, closing the hairlines between them */
#define PIECE_ERROR 0.02   /* by which each piece of a level's shadow moves in losing points */
#define SUM_ERROR 0.02     /* by which the shadow of all levels so far does, in all */
#define FINAL_ERROR 0.08   /* by which an outline does */

#define LEVELS_AT_ONCE 16
#define MAX_POINTS 50000000u

/* The levels of the rough path that estimates a long one's points, and how far that must pass the limit. */
#define ROUGH_LEVELS 64
#define ESTIMATE_MARGIN 1.1

/* Millimetres above the part at which the plunge feed takes over. */
#define ENTRY_HEIGHT 1.0

/* Relative. A height that is a whole number of steps but for float32 rounding gets no extra level. */
#define HEIGHT_EPSILON 1e-6

// clang-format off
const KerfParam kerf_toolpath_params[] = {
  KERF_LENGTH (KerfToolpathOptions, tool_diameter, N_("Ball diameter"), N_("The diameter of the ball-end cutter and of its shank"),
               .flags = KERF_PARAM_REQUIRED, .min = 0.02, .max = 1000, .step = 0.5, .digits = 3),
  KERF_LENGTH (KerfToolpathOptions, step_down, N_("Step-down"), N_("The greatest distance between two levels (default: a quarter of the diameter)"),
               .min = 0.001, .max = 1000, .step = 0.1, .digits = 3),
  KERF_LENGTH (KerfToolpathOptions, tolerance, N_("Tolerance"), N_("The greatest thickness of material to leave standing (default: 1/200 of the diameter)"),
               .min = KERF_TOOLPATH_FINEST_TOLERANCE, .max = 500, .step = 0.005, .digits = 3),
  KERF_NUMBER (KerfToolpathOptions, feed, NUMBER, N_("Feed"), N_("The feed along outlines, in mm/min"), .min = 1, .max = 1e5, .step = 50),
  KERF_NUMBER (KerfToolpathOptions, plunge_feed, NUMBER, N_("Plunge feed"), N_("The feed downward, in mm/min"), .min = 1, .max = 1e5, .step = 25),
  KERF_NUMBER (KerfToolpathOptions, rapid_feed, NUMBER, N_("Rapid feed"), N_("The machine’s rapid rate in mm/min, for the estimate of time"),
               .flags = KERF_PARAM_NO_ROW, .min = 1, .max = 1e5),
  KERF_NUMBER (KerfToolpathOptions, spindle_speed, NUMBER, N_("Spindle speed"), N_("The speed of the spindle, in revolutions a minute"),
               .min = 1, .max = 2e5, .step = 500),
  KERF_LENGTH (KerfToolpathOptions, safe_height, N_("Safe height"), N_("How far above the part’s top the cutter travels"), .min = 0.1, .max = 1000, .digits = 1),
  { 0 },
};
// clang-format on

typedef struct
{
  KerfToolpath *path;
  const KerfOrientedTree *part;
  const KerfJob *job;
  double step;
  KerfShadows shadows;

  /* The current levels, from first_level on. */
  guint first_level;
  KerfRegion *regions[LEVELS_AT_ONCE];
  atomic_bool gouges;

  KerfRegion *shadow; /* down to the last level done */
  KERF_ARRAY (KerfToolpathOutline) outlines;
  KERF_ARRAY (KerfVec2) points;
  KerfVec2 position;
} Planner;

typedef struct
{
  guint32 ring;
  double strip, along;
} RingOrder;

static void
clear_planner (Planner *planner)
{
  kerf_shadows_clear (&planner->shadows);
  for (int i = 0; i < LEVELS_AT_ONCE; i++)
    g_clear_pointer (&planner->regions[i], kerf_region_free);
  g_clear_pointer (&planner->shadow, kerf_region_free);
  g_free (planner->outlines.items);
  g_free (planner->points.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Planner, clear_planner)

KerfToolpathOptions
kerf_toolpath_options_default (KerfBox box)
{
  static const double stocked[] = { 1, 2, 3, 4, 6, 8, 10, 12, 16, 20 };
  KerfToolpathOptions options = { .tool_diameter = stocked[0],
                                  .feed = 600,
                                  .plunge_feed = 200,
                                  .rapid_feed = 3000,
                                  .spindle_speed = 10000,
                                  .safe_height = 5 };

  for (size_t i = 0; i < G_N_ELEMENTS (stocked); i++)
    if (stocked[i] <= kerf_box_diagonal (box) / 20)
      options.tool_diameter = stocked[i];
  kerf_toolpath_options_update_defaults (&options);
  return options;
}

void
kerf_toolpath_options_update_defaults (KerfToolpathOptions *options)
{
  options->step_down = options->tool_diameter / 4;
  options->tolerance = fmax (options->tool_diameter / 200, KERF_TOOLPATH_FINEST_TOLERANCE);
}

gboolean
kerf_toolpath_options_check (const KerfToolpathOptions *options, GError **error)
{
  if (!kerf_params_check (kerf_toolpath_params, options, error))
    return FALSE;
  if (options->tolerance > options->tool_diameter / 2)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The tolerance must be from %g mm to the tool’s radius, %g mm."),
                      KERF_TOOLPATH_FINEST_TOLERANCE, options->tool_diameter / 2);
  return TRUE;
}

static double
get_tip_height (const Planner *planner, guint level)
{
  return planner->path->top_z - (level + 1) * planner->step;
}

static void
replace_region (KerfRegion **region, KerfRegion *next)
{
  g_clear_pointer (region, kerf_region_free);
  *region = next;
}

static void
shade_range (size_t begin, size_t end, void *data)
{
  Planner *planner = data;

  for (size_t i = begin; i < end; i++)
    replace_region (&planner->regions[i],
                    kerf_shadows_shade (&planner->shadows, planner->first_level + i, planner->job));
}

static void
found_cb (guint32 triangle, int facing, void *found)
{
  *(gboolean *) found = TRUE;
}

/* Asks the part itself, as a last guard for the machine: the ball must clear it at every point, and no
 * outline may lie under it. */
static gboolean
is_clear (const Planner *planner, const KerfRegion *region, guint level)
{
  double radius = planner->path->options.tool_diameter / 2, z = get_tip_height (planner, level) + radius;
  gboolean hits = FALSE;
  KerfHit hit = { 0 };

  for (size_t i = 0; i < region->points.count && !hits && !kerf_job_is_cancelled (planner->job); i++)
    {
      KerfVec2 point = region->points.items[i];

      hit = kerf_oriented_tree_nearest (planner->part, kerf_vec3 (point.x, point.y, z), hit.triangle);
      hits = hit.distance < radius - 0.1 * planner->path->options.tolerance;
    }
  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (region) && !hits; ring++)
    {
      KerfVec2 point = *kerf_region_get_ring (region, ring, &n_points);

      kerf_bvh_query_above (kerf_oriented_tree_get_bvh (planner->part), kerf_vec3 (point.x, point.y, z),
                            found_cb, &hits);
    }
  return !hits;
}

static void
simplify_range (size_t begin, size_t end, void *data)
{
  Planner *planner = data;

  for (size_t i = begin; i < end; i++)
    {
      replace_region (&planner->regions[i],
                      kerf_region_simplify (planner->regions[i],
                                            FINAL_ERROR * planner->path->options.tolerance, planner->job));
      if (!is_clear (planner, planner->regions[i], planner->first_level + i))
        atomic_store (&planner->gouges, TRUE);
    }
}

/* Reverses the ring, which has the material on its left, and starts it where the cutter is nearest. */
static void
add_outline (Planner *planner, const KerfVec2 *ring, guint32 n_points, guint level)
{
  KerfToolpath *path = planner->path;
  double z = get_tip_height (planner, level);
  guint32 nearest = 0;

  for (guint32 i = 1; i < n_points; i++)
    if (kerf_vec2_distance (ring[i], planner->position)
        < kerf_vec2_distance (ring[nearest], planner->position))
      nearest = i;
  for (guint32 i = 0; i < n_points; i++)
    kerf_array_push (&planner->points, ring[(nearest + n_points - i) % n_points]);

  if (planner->outlines.count > 0)
    path->rapid_length += kerf_vec2_distance (planner->position, ring[nearest]);
  path->rapid_length += (path->safe_z - path->entry_z) + (path->safe_z - z);
  path->plunge_length += path->entry_z - z;
  path->length += kerf_ring_perimeter (ring, n_points);
  planner->position = ring[nearest];
  kerf_array_push (&planner->outlines, (KerfToolpathOutline){ .level = level, .z = z, .n_points = n_points });
}

static int
compare_rings (const void *a, const void *b)
{
  const RingOrder *p = a, *q = b;

  if (p->strip != q->strip)
    return KERF_COMPARE (p->strip, q->strip);
  return p->along != q->along ? KERF_COMPARE (p->along, q->along) : KERF_COMPARE (p->ring, q->ring);
}

/* Visits the rings to and fro in strips, and every other level backwards, which keeps the travel short. A
 * pocket that is smaller than the tolerance holds nothing to cut. */
static void
add_level (Planner *planner, const KerfRegion *region, guint level)
{
  guint32 n_rings = kerf_region_count_rings (region), n_points;
  g_autofree RingOrder *order = kerf_new (RingOrder, n_rings);
  KerfRect bounds = kerf_region_bounds (region);
  double strip_width = (bounds.max.y - bounds.min.y) / ceil (sqrt (n_rings / 2.0));

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      KerfVec2 point = *kerf_region_get_ring (region, ring, &n_points);
      double strip = floor ((point.y - bounds.min.y) / strip_width);

      order[ring] = (RingOrder){ ring, strip, fmod (strip, 2) == 0 ? point.x : -point.x };
    }
  qsort (order, n_rings, sizeof *order, compare_rings);

  for (guint32 i = 0; i < n_rings; i++)
    {
      const KerfVec2 *ring =
          kerf_region_get_ring (region, order[level % 2 == 0 ? i : n_rings - 1 - i].ring, &n_points);

      if (kerf_ring_perimeter (ring, n_points) > 2 * planner->path->options.tolerance)
        add_outline (planner, ring, n_points, level);
    }
}

/* On a twisted wall every level leaves its own scallops, which all later ones would carry along. The errors
 * of the simplifications add up, so they divide one allowance by the ruler sequence 1, 2, 1, 4, 1, 2, 1, 8.
 */
static void
simplify_shadow (Planner *planner)
{
  guint n_rounds = kerf_parallel_count_ranges (planner->path->n_levels, LEVELS_AT_ONCE);
  guint round = planner->first_level / LEVELS_AT_ONCE + 1, strength = round & -round;
  double fraction = SUM_ERROR * strength / (n_rounds * (1 + log2 (n_rounds) / 2));

  if (round < n_rounds)
    replace_region (
        &planner->shadow,
        kerf_region_simplify (planner->shadow, fraction * planner->path->options.tolerance, planner->job));
}

static gboolean
check_point_count (double n_points, GError **error)
{
  return n_points <= MAX_POINTS
         || kerf_fail (error, KERF_ERROR_LIMIT,
                       _ ("The path would have more than %'u moves. Choose a larger step-down or tolerance."),
                       MAX_POINTS);
}

static gboolean
plan_levels (Planner *planner, guint count, const KerfJob *job, GError **error)
{
  KerfJob shading = kerf_job_stage (job, 0, 0.5), simplifying = kerf_job_stage (job, 0.7, 1);

  kerf_shadows_advance (&planner->shadows, planner->first_level, planner->first_level + count);
  kerf_parallel_for (count, 1, &shading, shade_range, planner);
  for (guint i = 0; i < count && !kerf_job_is_cancelled (job); i++)
    {
      replace_region (&planner->shadow, kerf_region_union (planner->shadow, planner->regions[i], job));
      replace_region (&planner->regions[i], kerf_region_copy (planner->shadow));
    }
  simplify_shadow (planner);
  kerf_parallel_for (count, 1, &simplifying, simplify_range, planner);
  if (!kerf_job_check (job, error))
    return FALSE;
  if (atomic_load (&planner->gouges))
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("The path failed its check against the part, so none was made. Try another tolerance."));

  for (guint i = 0; i < count && !kerf_job_is_cancelled (job); i++)
    add_level (planner, planner->regions[i], planner->first_level + i);
  return check_point_count (planner->points.count, error) && kerf_job_check (job, error);
}

static void
finish_path (Planner *planner)
{
  KerfToolpath *path = planner->path;

  path->n_outlines = planner->outlines.count;
  path->outlines = g_steal_pointer (&planner->outlines.items);
  path->points = g_steal_pointer (&planner->points.items);
  for (size_t i = 0; i < path->n_outlines; i++)
    {
      path->outlines[i].points = path->points + path->n_points;
      path->n_points += path->outlines[i].n_points;
    }
  g_assert (path->n_points == planner->points.count);
  path->time = 60
               * (path->length / path->options.feed + path->plunge_length / path->options.plunge_feed
                  + path->rapid_length / path->options.rapid_feed);
}

/* Those faces of the surface on which the ball's centre runs that may add to its shadow. */
static KerfMesh *
find_shadow_casters (const KerfOrientedTree *part, const KerfMesh *mesh, const KerfToolpathOptions *options,
                     const KerfJob *job, GError **error)
{
  double radius = options->tool_diameter / 2, tolerance = options->tolerance;
  double distance = radius + OFFSET_EXCESS * tolerance;
  /* A wall too steep to count leaves a crack that the seams' overlap closes. */
  KerfShadowCull cull = { .part = mesh,
                          .tree = part,
                          .radius = radius + (OFFSET_EXCESS - OFFSET_ERROR) * tolerance / 2,
                          .least_slope =
                              SEAM_OVERLAP * tolerance / (4 * (kerf_box_size (mesh->box).z + 2 * distance)) };

  return kerf_normals_offset_from_above (mesh, distance, OFFSET_ERROR * tolerance,
                                         &(KerfFilter){ kerf_shadows_cull, &cull }, job, error);
}

static gboolean trace (KerfToolpath *path, const KerfOrientedTree *part, const KerfMesh *casters,
                       double height, const KerfJob *job, GError **error);

/* Lower levels may be far simpler, so only a rough path over the whole height can refuse the real one. */
static gboolean
check_estimate (const Planner *planner, const KerfMesh *casters, double height, GError **error)
{
  KerfJob quiet = kerf_job_stage (planner->job, 0, 0);
  KerfToolpath rough = { .options = planner->path->options,
                         .n_levels = ROUGH_LEVELS,
                         .top_z = planner->path->top_z };

  if (!trace (&rough, planner->part, casters, height, &quiet, error))
    return FALSE;
  g_free (rough.outlines);
  g_free (rough.points);
  return check_point_count (
      (double) rough.n_points * planner->path->n_levels / ROUGH_LEVELS / ESTIMATE_MARGIN, error);
}

static gboolean
trace (KerfToolpath *path, const KerfOrientedTree *part, const KerfMesh *casters, double height,
       const KerfJob *job, GError **error)
{
  KerfJob sorting = kerf_job_stage (job, 0, 0.04), levelling = kerf_job_stage (job, 0.04, 1);
  double tolerance = path->options.tolerance;
  gboolean may_estimate = path->n_levels > 8 * ROUGH_LEVELS;
  g_auto (Planner) planner = {
    .path = path, .part = part, .job = job, .step = height / path->n_levels, .shadow = kerf_region_new ()
  };

  planner.shadows = (KerfShadows){ .mesh = casters,
                                   .first = get_tip_height (&planner, 0) + path->options.tool_diameter / 2,
                                   .step = planner.step,
                                   .n_levels = path->n_levels,
                                   .growth = SEAM_OVERLAP * tolerance,
                                   .tolerance = PIECE_ERROR * tolerance };
  kerf_shadows_init (&planner.shadows, &sorting);
  if (!kerf_job_check (job, error))
    return FALSE;
  for (; planner.first_level < path->n_levels; planner.first_level += LEVELS_AT_ONCE)
    {
      guint count = MIN (LEVELS_AT_ONCE, path->n_levels - planner.first_level);
      KerfJob stage = kerf_job_stage (&levelling, (double) planner.first_level / path->n_levels,
                                      (double) (planner.first_level + count) / path->n_levels);

      if (!plan_levels (&planner, count, &stage, error))
        return FALSE;

      /* The points in all, if the levels still to come were like the last. */
      double n_points = planner.points.count
                        + (double) (path->n_levels - planner.first_level - count)
                              * planner.regions[count - 1]->points.count;

      if (may_estimate && n_points > ESTIMATE_MARGIN * MAX_POINTS)
        {
          may_estimate = FALSE;
          if (!check_estimate (&planner, casters, height, error))
            return FALSE;
        }
    }
  finish_path (&planner);
  return TRUE;
}

static gboolean
check_part (const KerfMesh *mesh, double n_levels, GError **error)
{
  if (!kerf_mesh_is_closed (mesh) || !(n_levels >= 1))
    return kerf_fail (error, KERF_ERROR_NOT_SOLID, _ ("A tool path needs a closed solid."));
  if (n_levels > KERF_TOOLPATH_MAX_LEVELS)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("The path would have more than %u levels. Choose a larger step-down."),
                      KERF_TOOLPATH_MAX_LEVELS);
  return TRUE;
}

KerfToolpath *
kerf_toolpath_new (const KerfMesh *mesh, const KerfToolpathOptions *options, const KerfJob *job,
                   GError **error)
{
  double n_levels = ceil (kerf_box_size (mesh->box).z / options->step_down * (1 - HEIGHT_EPSILON));

  if (!kerf_toolpath_options_check (options, error) || !check_part (mesh, n_levels, error))
    return NULL;

  g_autoptr (KerfToolpath) path = g_atomic_rc_box_new0 (KerfToolpath);
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure), indexing = kerf_job_stage (&guarded, 0, 0.1);
  KerfJob offsetting = kerf_job_stage (&guarded, 0.1, 0.48), tracing = kerf_job_stage (&guarded, 0.48, 1);

  path->options = *options;
  path->n_levels = (guint) n_levels;
  path->top_z = mesh->box.max.z;
  path->safe_z = path->top_z + options->safe_height;
  path->entry_z = path->top_z + fmin (ENTRY_HEIGHT, options->safe_height);

  const KerfOrientedTree *part = kerf_mesh_get_oriented_tree (mesh, &indexing);
  g_autoptr (KerfMesh) casters =
      kerf_job_check (&guarded, error) ? find_shadow_casters (part, mesh, options, &offsetting, error) : NULL;

  if (casters == NULL || !trace (path, part, casters, kerf_box_size (mesh->box).z, &tracing, error))
    return NULL;
  return g_steal_pointer (&path);
}

KerfToolpath *
kerf_toolpath_ref (const KerfToolpath *toolpath)
{
  return g_atomic_rc_box_acquire ((KerfToolpath *) toolpath);
}

static void
clear_toolpath (gpointer data)
{
  KerfToolpath *toolpath = data;

  g_free (toolpath->outlines);
  g_free (toolpath->points);
}

void
kerf_toolpath_unref (KerfToolpath *toolpath)
{
  g_atomic_rc_box_release_full (toolpath, clear_toolpath);
}
