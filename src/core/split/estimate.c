#include "split/estimate-private.h"

#include "base/map.h"
#include "mesh/flats-private.h"
#include "mesh/measure.h"

/* A grid's cells overstate the need, since cuts can slant and pieces turn; the box's fraction of the build
 * volume understates it. The guess lies between the two. */
#define WASTE 1.6
#define THIN_DISCOUNT 0.35 /* what a shape with no thickness saves by lying diagonally */
#define TIE_BREAK 0.1
#define AXIS_TOLERANCE 1e-6 /* of a cosine; normals from float32 vertices stray this far from an axis */

static double
estimate_for_box (KerfVec3 size, const KerfSplitConstraints *target)
{
  double least = INFINITY;

  for (int order = 0; order < 6; order++)
    {
      double cells = 1, fraction = 1, guess;

      for (int axis = 0; axis < 3; axis++)
        {
          double length = size.at[(order + (order < 3 ? axis : 3 - axis)) % 3],
                 side = target->max_size.at[axis];
          double joints = MIN (2 * target->protrusion, side / 2), slabs = (length - joints) / (side - joints);

          cells *= MAX (1, ceil (slabs));
          fraction *= slabs > 1 ? slabs : 1 - THIN_DISCOUNT * (1 - length / side);
        }
      guess = target->grid_weight * cells + (1 - target->grid_weight) * WASTE * fraction;
      least = MIN (least, MAX (2, guess) + TIE_BREAK * MIN (fraction, 2));
    }
  return least;
}

double
kerf_estimate_pieces (KerfExtent *extent, const KerfSplitConstraints *target, const KerfTransform *frames,
                      guint n_frames, KerfEffort effort, const KerfJob *job)
{
  KerfTransform turn;
  double least;

  for (guint i = target->not_on_cut ? n_frames - 1 : 0; i < n_frames && target->upright; i++)
    if (kerf_extent_fits_upright (extent, target->max_size, &frames[i]))
      return 1;
  if (!target->upright && kerf_extent_find_turn (extent, target->max_size, frames, effort, job, &turn) <= 1)
    return 1;
  least = estimate_for_box (kerf_extent_guess_size (extent, &extent->own_frame), target);
  for (guint i = 0; i < n_frames; i++)
    least = fmin (least, estimate_for_box (kerf_box_size (kerf_extent_measure (extent, &frames[i])), target));
  return least;
}

/* Adds the unit cubes that a triangle passes through to the set @cells, until there are @enough. */
static void
add_cells (KerfMap *cells, const KerfVec3 corners[3], guint enough)
{
  guint lines = 1 + (guint) kerf_vec3_distance (corners[1], corners[2]);

  for (guint line = 0; line < lines && cells->count < enough; line++)
    {
      KerfVec3 end = kerf_vec3_lerp (corners[1], corners[2], (double) line / lines);
      guint steps = 1 + (guint) kerf_vec3_distance (corners[0], end);

      for (guint step = 0; step < steps; step++)
        {
          KerfVec3 point = kerf_vec3_lerp (corners[0], end, (double) step / steps);

          kerf_map_insert (cells, (guint64) point.x << 42 | (guint64) point.y << 21 | (guint64) point.z);
        }
    }
}

double
kerf_estimate_fewest_pieces (const KerfMesh *mesh, KerfVec3 max_size, guint enough, const KerfJob *job)
{
  /* A piece can cover about this many of the cells that a thin shape passes through. */
  const guint cells_per_piece = 2;
  KerfVec3 size = kerf_box_size (mesh->box);
  double by_length = size.at[kerf_vec3_longest_axis (size)] / kerf_vec3_length (max_size);
  double fewest = fmax (by_length, kerf_mesh_measure (mesh).volume / (max_size.x * max_size.y * max_size.z));
  double cell = max_size.at[kerf_vec3_longest_axis (max_size)];
  g_auto (KerfMap) cells = { 0 };

  for (guint32 t = 0; t < mesh->n_triangles && fewest < enough; t++)
    {
      KerfVec3 corners[3];

      if (cells.count >= cells_per_piece * enough || kerf_job_is_cancelled_at (job, t))
        break;
      for (int i = 0; i < 3; i++)
        corners[i] = kerf_vec3_scale (kerf_vec3_sub (kerf_mesh_corner (mesh, t, i), mesh->box.min), 1 / cell);
      add_cells (&cells, corners, cells_per_piece * enough);
    }
  return fmax (fewest, (double) cells.count / cells_per_piece);
}

/* Exactly an axis where it is one but for rounding. */
static KerfVec3
snap_to_axis (KerfVec3 direction)
{
  int axis = kerf_vec3_longest_axis (direction);

  return fabs (direction.at[axis]) > 1 - AXIS_TOLERANCE ? kerf_vec3_axis (axis) : direction;
}

KerfTransform
kerf_find_natural_frame (const KerfMesh *mesh, const KerfJob *job)
{
  KerfFlat flats[12];
  guint count = kerf_mesh_find_flats (mesh, job, flats, G_N_ELEMENTS (flats));
  KerfVec3 up, along;

  if (count == 0 || flats[0].area < 0.02 * kerf_mesh_measure (mesh).area)
    return kerf_transform_identity ();

  up = snap_to_axis (flats[0].normal);
  along = kerf_vec3_perpendicular (up);
  for (guint i = count; i-- > 1;)
    if (fabs (kerf_vec3_dot (flats[i].normal, up)) < 0.01 && flats[i].area > 0.05 * flats[0].area)
      along = kerf_vec3_step (snap_to_axis (flats[i].normal), up,
                              -kerf_vec3_dot (snap_to_axis (flats[i].normal), up));
  return kerf_transform_into_plane ((KerfPlane){ .normal = up }, kerf_vec3_normalize (along));
}
