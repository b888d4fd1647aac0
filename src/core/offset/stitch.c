/* Two offsets agree only within the tolerance, so they cannot be welded. Each is clipped just short of a
 * plane between them, and a band of triangles joins the two rims, as in Turk and Levoy, "Zippered Polygon
 * Meshes from Range Images":
 *
 *   ──── below ────┤╲╱╲╱├──── above ────→ axis
 *
 * A seam is kept only if each edge of both rims is in one triangle of the band, the band is within the
 * tolerance, and nothing at the seam intersects once rounded to float32. Otherwise the plane moves. */
#include "offset/stitch-private.h"

#include "base/box-tree.h"
#include "base/compare.h"
#include "base/error.h"
#include "base/map.h"
#include "mesh/float32.h"
#include "offset/field/proof-private.h"
#include "planar/triangulate.h"
#include "solid/intersect-private.h"

#include <stdlib.h>

/* A seam fails where a detail begins or ends in its plane, so it is tried in several. */
#define MAX_ATTEMPTS 24

/* Comparisons that a seam may take, in all and for each triangle. Among long slivers they would be quadratic.
 */
#define SPARE_COMPARISONS 2e7
#define COMPARISONS_PER_TRIANGLE 50

/* Of the tolerance. */
#define BAND_FRACTION 0.15

/* Of the band: a vertex this near a cut counts as on it. */
#define SNAP_FRACTION 0.25

/* What is kept of one offset. */
typedef struct
{
  KerfIndices far, near; /* corners: of triangles that are clear of the cut, and of those that touch it */
  KerfSegments rim;      /* sorted */
  guint32 *nexts;        /* along the rim */
  guint8 *is_sewn;
} Side;

typedef struct
{
  KerfStitching *stitching;
  const KerfJob *job;
  Side sides[2]; /* below and above; both rims run as the one above does */
  KerfIndices band;
  KerfMap cut_edges; /* from an edge's two vertices to the new one between */
  KerfBoxTree rim_boxes, boxes;
  KerfIndices found;
} Seam;

static void
seam_clear (Seam *seam)
{
  for (Side *side = seam->sides; side < seam->sides + 2; side++)
    {
      g_free (side->far.items);
      g_free (side->near.items);
      g_free (side->rim.items);
      g_free (side->nexts);
      g_free (side->is_sewn);
    }
  g_free (seam->band.items);
  kerf_map_clear (&seam->cut_edges);
  kerf_box_tree_clear (&seam->rim_boxes);
  kerf_box_tree_clear (&seam->boxes);
  g_free (seam->found.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Seam, seam_clear)

void
kerf_stitching_clear (KerfStitching *stitching)
{
  kerf_builder_clear (&stitching->whole);
  kerf_indices_clear (&stitching->front);
}

static inline KerfVec3
position_of (const Seam *seam, guint32 vertex)
{
  return seam->stitching->whole.vertices.items[vertex];
}

static void
append (KerfIndices *corners, const KerfIndices *more)
{
  for (size_t i = 0; i < more->count; i++)
    kerf_array_push (corners, more->items[i]);
}

/* Keeps what has positive @heights. */
static void
cut_triangle (Seam *seam, Side *side, const guint32 *corners, const double *heights)
{
  guint32 kept[4] = { 0 }, count = 0, on_cut = 0;

  for (int k = 0; k < 3; k++)
    {
      double next = heights[(k + 1) % 3];

      on_cut |= (guint32) (heights[k] == 0) << count;
      if (heights[k] >= 0)
        kept[count++] = corners[k];
      if (heights[k] * next < 0)
        {
          guint32 from = corners[k], to = corners[(k + 1) % 3];
          guint32 *vertex =
              kerf_map_insert (&seam->cut_edges, kerf_map_pair (MIN (from, to), MAX (from, to)));

          if (*vertex == KERF_NONE)
            *vertex = kerf_builder_add_vertex (
                &seam->stitching->whole, kerf_vec3_lerp (position_of (seam, from), position_of (seam, to),
                                                         heights[k] / (heights[k] - next)));
          on_cut |= 1u << count;
          kept[count++] = *vertex;
        }
    }
  kerf_triangulate_polygon (seam->stitching->whole.vertices.items, kept, count,
                            on_cut ? &side->near : &side->far);
  for (guint32 i = 0; i < count; i++)
    {
      guint32 next = (i + 1) % count;

      if (on_cut >> i & on_cut >> next & 1)
        kerf_array_push (&side->rim, side == seam->sides ? (KerfSegment){ kept[next], kept[i] }
                                                         : (KerfSegment){ kept[i], kept[next] });
    }
}

static int
compare_starts (const void *a, const void *b)
{
  return KERF_COMPARE (((const KerfSegment *) a)->from, ((const KerfSegment *) b)->from);
}

/* Returns FALSE unless the rim is simple loops. */
static gboolean
link_rim (Side *side)
{
  const KerfSegments *rim = &side->rim;

  side->nexts = kerf_new (guint32, rim->count);
  side->is_sewn = kerf_new0 (guint8, rim->count);
  if (rim->count == 0)
    return TRUE;
  qsort (rim->items, rim->count, sizeof (KerfSegment), compare_starts);

  g_autofree guint8 *is_reached = kerf_new0 (guint8, rim->count);

  for (size_t i = 0; i < rim->count; i++)
    {
      const KerfSegment *next =
          bsearch (&(KerfSegment){ rim->items[i].to }, rim->items, rim->count, sizeof *next, compare_starts);

      if (!next || next->to == rim->items[i].from || is_reached[next - rim->items]++)
        return FALSE;
      side->nexts[i] = next - rim->items;
    }
  return TRUE;
}

/* Keeps what lies beyond a band around @at. */
static gboolean
cut_side (Seam *seam, const KerfIndices *corners, gboolean is_above, double at)
{
  double band = BAND_FRACTION * seam->stitching->field->tolerance;

  for (size_t i = 0; i < corners->count && !kerf_job_is_cancelled_at (seam->job, i); i += 3)
    {
      double heights[3];

      for (int k = 0; k < 3; k++)
        {
          double beyond = position_of (seam, corners->items[i + k]).at[seam->stitching->axis] - at;
          double height = (is_above ? beyond : -beyond) - band / 2;

          heights[k] = fabs (height) < SNAP_FRACTION * band ? 0 : height;
        }
      if (heights[0] > 0 || heights[1] > 0 || heights[2] > 0)
        cut_triangle (seam, &seam->sides[is_above], corners->items + i, heights);
    }
  return link_rim (&seam->sides[is_above]);
}

static inline KerfVec3
direction_of (const Seam *seam, KerfSegment segment)
{
  return kerf_vec3_sub (position_of (seam, segment.to), position_of (seam, segment.from));
}

static double
distance_from (const Seam *seam, KerfSegment segment, guint32 vertex)
{
  KerfVec3 along = direction_of (seam, segment),
           offset = kerf_vec3_sub (position_of (seam, vertex), position_of (seam, segment.from));
  double fraction = fmin (fmax (kerf_vec3_dot (offset, along) / kerf_vec3_dot (along, along), 0), 1);

  return kerf_vec3_length (kerf_vec3_step (offset, along, -fraction));
}

/* The piece of the rim above that runs beside the start of @segment, or KERF_NONE. */
static guint32
find_partner (Seam *seam, KerfSegment segment)
{
  KerfVec3 start = position_of (seam, segment.from);
  double least = seam->stitching->field->radius;
  guint32 partner = KERF_NONE;

  kerf_box_tree_list (&seam->rim_boxes, kerf_box_grow ((KerfBox){ start, start }, least), &seam->found);
  for (size_t i = 0; i < seam->found.count; i++)
    {
      KerfSegment other = seam->sides[1].rim.items[seam->found.items[i]];
      double distance = distance_from (seam, other, segment.from);

      if (distance < least && kerf_vec3_dot (direction_of (seam, segment), direction_of (seam, other)) > 0)
        {
          least = distance;
          partner = seam->found.items[i];
        }
    }
  return partner;
}

/* Goes round two loops together. The next vertex is the one that lies beside the other loop's present
 * segment. */
static gboolean
sew_loops (Seam *seam, guint32 first_below, guint32 first_above)
{
  Side *sides = seam->sides;
  guint32 current[2] = { first_below, first_above };

  while (!sides[0].is_sewn[current[0]] || !sides[1].is_sewn[current[1]])
    {
      KerfSegment below = sides[0].rim.items[current[0]], above = sides[1].rim.items[current[1]];
      int side = sides[0].is_sewn[current[0]]
                 || (!sides[1].is_sewn[current[1]]
                     && distance_from (seam, below, above.to) < distance_from (seam, above, below.to));

      kerf_corners_add_triangle (&seam->band, below.from, side ? above.to : below.to, above.from);
      sides[side].is_sewn[current[side]] = TRUE;
      current[side] = sides[side].nexts[current[side]];

      /* A whole loop sewn to one vertex would pinch the surface. */
      if (sides[side].is_sewn[current[side]] && !sides[!side].is_sewn[side ? first_below : first_above])
        return FALSE;
    }
  return TRUE;
}

static gboolean
sew (Seam *seam)
{
  const Side *below = &seam->sides[0], *above = &seam->sides[1];

  for (guint32 i = 0; i < above->rim.count; i++)
    {
      KerfVec3 ends[2] = { position_of (seam, above->rim.items[i].from),
                           position_of (seam, above->rim.items[i].to) };

      kerf_box_tree_add (&seam->rim_boxes, kerf_points_box (ends, 2), i);
    }
  kerf_box_tree_build (&seam->rim_boxes);
  for (guint32 i = 0; i < below->rim.count; i++)
    {
      guint32 partner = below->is_sewn[i] ? KERF_NONE : find_partner (seam, below->rim.items[i]);

      if (partner != KERF_NONE && (above->is_sewn[partner] || !sew_loops (seam, i, partner)))
        return FALSE;
    }
  return seam->band.count == 3 * (below->rim.count + above->rim.count);
}

/* As a file will hold them. */
static void
get_rounded (const Seam *seam, const guint32 *vertices, KerfVec3 *corners)
{
  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++)
      corners[k].at[axis] = (float) position_of (seam, vertices[k]).at[axis];
}

static gboolean
is_band_in_tolerance (const Seam *seam)
{
  guint32 hint = 0;
  KerfVec3 corners[3];

  for (const guint32 *at = seam->band.items; at < seam->band.items + seam->band.count; at += 3)
    {
      for (int k = 0; k < 3; k++)
        corners[k] = position_of (seam, at[k]);
      if (kerf_job_is_cancelled (seam->job)
          || !kerf_offset_prove_triangle (seam->stitching->field, corners, &hint))
        return FALSE;
    }
  return TRUE;
}

static gboolean
is_clear_of_itself (Seam *seam)
{
  g_auto (KerfIndices) all = { 0 };
  KerfVec3 own[3], other[3];

  append (&all, &seam->sides[0].near);
  append (&all, &seam->sides[1].near);
  append (&all, &seam->band);
  for (guint32 first = 0; first < all.count; first += 3)
    {
      get_rounded (seam, all.items + first, own);
      kerf_box_tree_add (&seam->boxes, kerf_points_box (own, 3), first);
    }
  kerf_box_tree_build (&seam->boxes);

  double allowance = SPARE_COMPARISONS + COMPARISONS_PER_TRIANGLE * (all.count / 3.0);

  for (guint32 first = 0; first < all.count && !kerf_job_is_cancelled (seam->job); first += 3)
    {
      get_rounded (seam, all.items + first, own);
      kerf_box_tree_list (&seam->boxes, kerf_points_box (own, 3), &seam->found);
      allowance -= seam->found.count;
      seam->stitching->is_crowded = allowance < 0;
      if (seam->stitching->is_crowded)
        return FALSE;
      for (size_t i = 0; i < seam->found.count; i++)
        {
          get_rounded (seam, all.items + seam->found.items[i], other);
          if (seam->found.items[i] > first && kerf_triangles_cross (own, other))
            return FALSE;
        }
    }
  return !kerf_job_is_cancelled (seam->job);
}

/* On success the front moves on to what is left of @next. */
static gboolean
try_seam (KerfStitching *self, const KerfIndices *next, double at, const KerfJob *job)
{
  g_auto (Seam) seam = { .stitching = self, .job = job };
  size_t n_vertices = self->whole.vertices.count;

  if (!cut_side (&seam, &self->front, FALSE, at) || !cut_side (&seam, next, TRUE, at) || !sew (&seam)
      || !is_band_in_tolerance (&seam) || !is_clear_of_itself (&seam))
    {
      self->whole.vertices.count = n_vertices;
      return FALSE;
    }
  append (&self->whole.corners, &seam.sides[0].far);
  append (&self->whole.corners, &seam.sides[0].near);
  append (&self->whole.corners, &seam.band);
  self->front.count = 0;
  append (&self->front, &seam.sides[1].near);
  append (&self->front, &seam.sides[1].far);
  return TRUE;
}

/* Takes over the vertices of the triangles that have a part between @from and @to, and lists their @corners.
 */
static void
take_slab (KerfStitching *self, const KerfMesh *offset, double from, double to, KerfIndices *corners,
           const KerfJob *job)
{
  g_autofree guint32 *vertices = kerf_new_indices (offset->n_vertices);

  for (guint32 t = 0; t < offset->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfBox box = kerf_mesh_triangle_box (offset, t);

      for (guint32 k = 0; k < 3 && box.max.at[self->axis] >= from && box.min.at[self->axis] <= to; k++)
        {
          guint32 *vertex = &vertices[offset->corners[3 * t + k]];

          if (*vertex == KERF_NONE)
            *vertex = kerf_builder_add_vertex (&self->whole, kerf_mesh_corner (offset, t, k));
          kerf_array_push (corners, *vertex);
        }
    }
}

gboolean
kerf_stitching_add (KerfStitching *stitching, const KerfMesh *offset, double from, double to,
                    const KerfJob *job)
{
  g_auto (KerfIndices) next = { 0 };
  double max_shift = stitching->overlap - BAND_FRACTION * stitching->field->tolerance;

  take_slab (stitching, offset, from - stitching->overlap, to + stitching->overlap,
             isfinite (from) ? &next : &stitching->front, job);

  /* Steps of the golden ratio spread evenly however many are taken. */
  for (int attempt = 1;
       attempt <= MAX_ATTEMPTS && isfinite (from) && !stitching->is_crowded && !kerf_job_is_cancelled (job);
       attempt++)
    if (try_seam (stitching, &next, from + max_shift * (2 * fmod (attempt * 0.6180339887, 1) - 1), job))
      return TRUE;
  return !isfinite (from) && !kerf_job_is_cancelled (job);
}

KerfMesh *
kerf_stitching_finish (KerfStitching *stitching, const KerfJob *job)
{
  append (&stitching->whole.corners, &stitching->front);
  if (stitching->whole.corners.count == 0)
    return kerf_builder_build (&stitching->whole);
  kerf_builder_drop_unused_vertices (&stitching->whole);

  g_autoptr (KerfMesh) mesh = kerf_offset_finish_manifold (&stitching->whole, job);
  g_autoptr (KerfMesh) finished = mesh ? kerf_mesh_round_to_float32 (mesh, job) : NULL;

  kerf_validate (!finished || kerf_mesh_is_valid (finished));
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&finished);
}
