/* Interference, after Kim and Lee, is the intersection of a material with its copy moved by the nozzle
 * offset. Along a ray on the nozzles' axis that is the intersection of the ray's intervals of material with
 * the same intervals shifted, so no Boolean operation on meshes is needed. The gaps between intervals give
 * the support. */
#include "orient/measure/volumes.h"

#include "mesh/builder.h"
#include "orient/measure/pose.h"

/* Rays across the part. A part that is mostly air, or whose volume they miss, gets twice as many and more. */
#define FIRST_DENSITY 100
#define LAST_DENSITY 400
#define FEWEST_CROSSINGS 6000
#define VOLUME_ALLOWANCE 0.005

/* A lattice gives every ray dozens of crossings, and four times as many would cost more than they tell. */
#define PLENTY_OF_CROSSINGS 100000

#define REGION_DENSITY 96

/* Fractions of the part's size. A flat part still gets a grid of some width, and intervals that overlap by
 * only a few float32 steps merely touch. */
#define MIN_GRID_WIDTH 1e-4
#define MIN_OVERLAP 1e-6

typedef struct
{
  float from, to;
} Interval;

typedef KERF_ARRAY (Interval) Intervals;

/* What one ray meets of one material, and the part of that which interferes. */
typedef struct
{
  Intervals solid, common;
} Overlap;

static void
clear_overlap (Overlap *overlap)
{
  g_free (overlap->solid.items);
  g_free (overlap->common.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Overlap, clear_overlap)

/* Each crossing gets the part's own triangle, and as its tag whether that would be an overhang if it faced
 * down along the ray. In the order of the triangles, this reads memory straight through. */
static void
cast (KerfRays *rays, const KerfPart *part, KerfVec3 axis, KerfVec3 across, guint density, gboolean staggered)
{
  KerfTransform frame =
      kerf_transform_into_plane ((KerfPlane){ .point = part->centroid, .normal = axis }, across);
  const float along[3] = { axis.x, axis.y, axis.z };

  kerf_rays_cast (rays, part->proxy, &frame, MIN_GRID_WIDTH * part->size, density, staggered);
  for (size_t i = 0; i < rays->unsorted.count; i++)
    {
      KerfCrossing *crossing = &rays->unsorted.items[i];

      if (part->proxy_sources != NULL)
        crossing->triangle = part->proxy_sources[crossing->triangle];
      crossing->tag =
          fabsf (kerf_facet_cosine (&part->facets[crossing->triangle], along)) > (float) KERF_OVERHANG_COSINE;
    }
  kerf_rays_group (rays);
}

static void
find_solid (Intervals *solid, const KerfPart *part, const KerfCrossing *crossings, size_t count, int nozzle)
{
  int winding = 0;
  float entry = 0;

  solid->count = 0;
  for (size_t i = 0; i < count; i++)
    {
      if ((crossings[i].triangle >= part->second_material) != nozzle)
        continue;
      winding += crossings[i].winding;
      if (winding == 1 && crossings[i].winding > 0)
        entry = crossings[i].depth;
      else if (winding == 0 && crossings[i].winding < 0)
        kerf_array_push (solid, (Interval){ entry, crossings[i].depth });
    }
}

/* While @nozzle builds, the other one is @offset further along for nozzle 0, and back for nozzle 1. */
static void
find_overlap (Overlap *overlap, const KerfPart *part, const KerfCrossing *crossings, size_t count, int nozzle,
              double offset)
{
  float shift = nozzle == 0 ? offset : -offset, rounding = MIN_OVERLAP * part->size;

  overlap->common.count = 0;
  if (count < 2 || crossings[count - 1].depth - crossings[0].depth <= offset)
    return;

  find_solid (&overlap->solid, part, crossings, count, nozzle);
  for (size_t i = 0, j = 0; i < overlap->solid.count && j < overlap->solid.count;)
    {
      Interval still = overlap->solid.items[i];
      Interval moved = { overlap->solid.items[j].from + shift, overlap->solid.items[j].to + shift };
      Interval common = { MAX (still.from, moved.from), MIN (still.to, moved.to) };

      if (common.to - common.from > rounding)
        kerf_array_push (&overlap->common, common);
      if (still.to < moved.to)
        i++;
      else
        j++;
    }
}

/* Each gap of air is support for the overhang that ends it: the face beyond it when the rays point up, and
 * the face before it when they point down. */
static void
add_support (double lengths[2], const KerfRays *rays, const KerfCrossing *crossings, size_t count)
{
  float gap_start = rays->nearest;
  gboolean hangs = FALSE;
  int winding = 0;

  for (size_t i = 0; i < count; i++)
    {
      const KerfCrossing *crossing = &crossings[i];

      winding += crossing->winding;
      if (winding == 1 && crossing->winding > 0)
        {
          if (crossing->tag && crossing->depth > rays->nearest + KERF_CONTACT_HEIGHT)
            lengths[0] += crossing->depth - gap_start;
          if (hangs)
            lengths[1] += crossing->depth - gap_start;
          hangs = FALSE;
        }
      else if (winding == 0 && crossing->winding < 0)
        {
          gap_start = crossing->depth;
          hangs = crossing->tag && crossing->depth < rays->farthest - KERF_CONTACT_HEIGHT;
        }
    }
  if (hangs)
    lengths[1] += rays->farthest - gap_start;
}

/* The normal of the large flat face that the rays graze most nearly, which is what a grid would alias. */
static KerfVec3
choose_across (const KerfPart *part, KerfVec3 axis)
{
  KerfVec3 across = kerf_vec3_perpendicular (axis);
  double most = 0;

  for (guint i = 0; i < MIN (part->n_flats, 6); i++)
    {
      double cosine = kerf_vec3_dot (part->flats[i].normal, axis);
      double risk = part->flats[i].area / (fabs (cosine) + 0.05);

      if (fabs (cosine) < 0.9 && risk > most)
        {
          most = risk;
          across = kerf_vec3_normalize (kerf_vec3_step (part->flats[i].normal, axis, -cosine));
        }
    }
  return across;
}

/* The part's volume as the rays see it, over the true one. */
static double
measure_volume_ratio (const KerfRays *rays, const KerfPart *part)
{
  double length = 0;

  if (!kerf_mesh_is_closed (part->mesh) || !(part->volume > 0))
    return 1;
  for (size_t i = 0; i < rays->crossings.count; i++)
    length -= rays->crossings.items[i].winding * rays->crossings.items[i].depth;
  return length * rays->ray_area / part->volume;
}

/* Returns the volume ratio. */
static double
cast_enough (KerfRays *rays, const KerfPart *part, KerfVec3 axis)
{
  KerfVec3 across = choose_across (part, axis);

  for (guint density = FIRST_DENSITY;; density *= 2)
    {
      cast (rays, part, axis, across, density, TRUE);

      double ratio = measure_volume_ratio (rays, part);

      if (density >= LAST_DENSITY || rays->crossings.count >= PLENTY_OF_CROSSINGS
          || (rays->crossings.count >= FEWEST_CROSSINGS && fabs (ratio - 1) <= VOLUME_ALLOWANCE))
        return ratio;
    }
}

KerfAxisVolumes
kerf_axis_volumes (KerfRays *rays, const KerfPart *part, KerfVec3 axis, double nozzle_offset)
{
  double ratio = cast_enough (rays, part, axis), common = 0, support[2] = { 0 };
  g_auto (Overlap) overlap = { 0 };

  for (guint32 ray = 0; ray < kerf_rays_count (rays); ray++)
    {
      if (rays->starts.items[ray] == rays->starts.items[ray + 1])
        continue;

      size_t count;
      const KerfCrossing *crossings = kerf_rays_follow (rays, ray, &count);

      add_support (support, rays, crossings, count);
      for (int nozzle = 0; nozzle < 2 && nozzle_offset > 0; nozzle++)
        {
          find_overlap (&overlap, part, crossings, count, nozzle, nozzle_offset);
          for (size_t i = 0; i < overlap.common.count; i++)
            common += overlap.common.items[i].to - overlap.common.items[i].from;
        }
    }

  /* The long rays inside thin walls that spoil the volume spoil the interference alike. */
  return (KerfAxisVolumes){ .interference = common * rays->ray_area / CLAMP (ratio, 0.9, 1.1),
                            .support = { support[0] * rays->ray_area, support[1] * rays->ray_area } };
}

static void
add_bar (KerfBuilder *builder, const KerfRays *rays, guint32 ray, KerfVec3 axis, Interval interval)
{
  static const guint8 SIDES[6][4] = { { 0, 2, 3, 1 }, { 4, 5, 7, 6 }, { 0, 1, 5, 4 },
                                      { 2, 6, 7, 3 }, { 0, 4, 6, 2 }, { 1, 3, 7, 5 } };
  guint32 first = builder->vertices.count, column = ray % rays->n_columns, row = ray / rays->n_columns;

  for (int corner = 0; corner < 8; corner++)
    {
      KerfVec3 point = kerf_vec3_step (rays->origin, rays->column_step, column + (corner & 1 ? 0.5 : -0.5));

      point = kerf_vec3_step (point, rays->row_step, row + (corner & 2 ? 0.5 : -0.5));
      kerf_builder_add_vertex (builder,
                               kerf_vec3_step (point, axis, corner & 4 ? interval.to : interval.from));
    }
  for (int side = 0; side < 6; side++)
    kerf_builder_add_quad (builder, first + SIDES[side][0], first + SIDES[side][1], first + SIDES[side][2],
                           first + SIDES[side][3]);
}

KerfMesh *
kerf_interference_region (const KerfPart *part, const KerfTransform *rotation, double nozzle_offset)
{
  g_auto (KerfRays) rays = { 0 };
  g_auto (Overlap) overlap = { 0 };
  g_auto (KerfBuilder) builder = { 0 };

  cast (&rays, part, rotation->rows[0], rotation->rows[1], REGION_DENSITY, FALSE);
  for (guint32 ray = 0; ray < kerf_rays_count (&rays); ray++)
    {
      size_t count;
      const KerfCrossing *crossings = kerf_rays_follow (&rays, ray, &count);

      for (int nozzle = 0; nozzle < 2 && nozzle_offset > 0; nozzle++)
        {
          find_overlap (&overlap, part, crossings, count, nozzle, nozzle_offset);
          for (size_t i = 0; i < overlap.common.count; i++)
            add_bar (&builder, &rays, ray, rotation->rows[0], overlap.common.items[i]);
        }
    }
  return kerf_builder_build (&builder);
}
