/* A proposed offset is accepted if three things are proved, with r the radius and t the tolerance:
 *
 *   distance   every point of every triangle is from r − t to r + t from the part (field.c);
 *   embedding  triangles that share no vertex are farther apart than rounding to float32 can close, and
 *              neighbours are not folded onto each other;
 *   sides      each shell lies on the positive side of the part, and has empty space in front.
 *
 * Once the first two hold, no shell meets the part or another shell, so one point decides its side. */
#include "offset/field/proof-private.h"

#include "base/error.h"
#include "base/parallel.h"
#include "mesh/twins.h"
#include "query/shells.h"
#include "solid/intersect-private.h"

#define GRAIN 256

/* Triangles that one triangle may be compared with, on average. Around a vertex with very many neighbours the
 * work would be quadratic. */
#define MAX_NEIGHBOURS 1000

/* In radii: how closely a fault is located on a long triangle. */
#define FAULT_SIZE 8

/* Of the field's rounding: how far in front of a shell its side is tested. That is well inside the gap
 * between shells, and well above the error of doubles. */
#define SIDE_PROBE 1e-3

typedef struct
{
  const KerfField *field;
  const KerfMesh *offset;
  const KerfOrientedTree *tree; /* of the offset */
  double gap;                   /* that rounding cannot close */
  const KerfJob *job;
  KerfFaults *faults; /* if NULL, the first fault ends the proof */
  atomic_bool has_failed;
} Proof;

/* The triangle whose neighbours are being tested. */
typedef struct
{
  Proof *proof;
  guint32 triangle;
  KerfVec3 corners[3], normal;
  size_t n_compared;
} Query;

static inline int
find_bin (const KerfFaults *faults, int axis, double at)
{
  double fraction = (at - faults->box.min.at[axis]) / kerf_box_size (faults->box).at[axis];

  return (int) fmin (fmax (fraction * KERF_FAULT_BINS, 0), KERF_FAULT_BINS - 1);
}

void
kerf_faults_mark (KerfFaults *faults, KerfBox box)
{
  for (int axis = 0; axis < 3; axis++)
    for (int bin = find_bin (faults, axis, box.min.at[axis]),
             last = find_bin (faults, axis, box.max.at[axis]);
         bin <= last; bin++)
      if (!faults->bins[axis][bin])
        faults->bins[axis][bin] = TRUE;
}

/* Whether marking @box would change nothing. */
static inline gboolean
is_marked (const KerfFaults *faults, KerfBox box)
{
  for (int axis = 0; axis < 3; axis++)
    for (int bin = find_bin (faults, axis, box.min.at[axis]),
             last = find_bin (faults, axis, box.max.at[axis]);
         bin <= last; bin++)
      if (!faults->bins[axis][bin])
        return FALSE;
  return TRUE;
}

static gboolean
is_clear_of (const Query *self, guint32 other)
{
  const KerfMesh *mesh = self->proof->offset;
  double gap = self->proof->gap;
  int n_shared = 0, own = 0, others = 0;
  KerfVec3 corners[3];

  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      if (mesh->corners[3 * self->triangle + i] == mesh->corners[3 * other + k])
        {
          n_shared++;
          own = i;
          others = k;
        }
  if (n_shared > 1)
    return kerf_vec3_dot (self->normal, kerf_mesh_normal (mesh, other)) > KERF_FOLD_COSINE;
  kerf_mesh_get_corners (mesh, other, corners);
  if (n_shared == 0)
    return kerf_triangles_are_apart (corners, self->corners, self->normal, gap);

  /* Triangles with one corner in common meet elsewhere only if the far side of one meets the other. */
  KerfVec3 own_end = self->corners[(own + 2) % 3], other_end = corners[(others + 2) % 3];
  const KerfVec3 own_side[3] = { self->corners[(own + 1) % 3], own_end, own_end };
  const KerfVec3 other_side[3] = { corners[(others + 1) % 3], other_end, other_end };

  return kerf_triangles_are_apart (other_side, self->corners, self->normal, gap)
         && kerf_triangles_are_apart (own_side, corners, kerf_mesh_area_vector (mesh, other), gap);
}

static inline gboolean
goes_on (const Proof *self)
{
  return !self->has_failed && !kerf_job_is_cancelled (self->job);
}

static void
fail_in (Proof *self, KerfBox box)
{
  if (self->faults)
    kerf_faults_mark (self->faults, box);
  else
    self->has_failed = TRUE;
}

static gboolean
compare_with (guint32 other, void *data)
{
  Query *self = data;
  const KerfMesh *mesh = self->proof->offset;

  if (other > self->triangle && !is_clear_of (self, other))
    {
      KerfBox own = kerf_box_grow (kerf_mesh_triangle_box (mesh, self->triangle), self->proof->gap),
              others = kerf_mesh_triangle_box (mesh, other);

      fail_in (self->proof, kerf_box_intersection (own, others));
    }
  return ++self->n_compared <= (size_t) GRAIN * MAX_NEIGHBOURS;
}

static void
prove_embedding (size_t begin, size_t end, void *data)
{
  Proof *self = data;
  Query query = { .proof = self };

  for (query.triangle = begin; query.triangle < end && goes_on (self); query.triangle++)
    {
      kerf_mesh_get_corners (self->offset, query.triangle, query.corners);
      query.normal = kerf_mesh_normal (self->offset, query.triangle);
      if (kerf_vec3_length (query.normal) == 0
          || !kerf_oriented_tree_query (self->tree, query.corners, 3, self->gap, NULL, compare_with, &query))
        fail_in (self, kerf_points_box (query.corners, 3));
    }
}

gboolean
kerf_offset_prove_triangle (const KerfField *field, const KerfVec3 *corners, guint32 *hint)
{
  KerfVec3 normal = kerf_vec3_normalize (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));

  return kerf_vec3_length (normal) > 0
         && kerf_field_is_clear (field, corners, 3, kerf_vec3_scale (normal, field->inward ? -1 : 1),
                                 field->radius - field->tolerance)
         && kerf_field_covers_triangle (field, corners, field->radius + field->tolerance, hint);
}

/* Halves a triangle that fails, to locate its faults. Where all is marked already it has nothing to add. */
static void
prove_piece (Proof *self, KerfVec3 a, KerfVec3 b, KerfVec3 c, guint32 *hint)
{
  const KerfVec3 corners[4] = { a, b, c, a };
  KerfBox box = kerf_points_box (corners, 3);

  if (!goes_on (self) || (self->faults && is_marked (self->faults, box))
      || kerf_offset_prove_triangle (self->field, corners, hint))
    return;

  KerfVec3 lengths =
      kerf_vec3 (kerf_vec3_distance (a, b), kerf_vec3_distance (b, c), kerf_vec3_distance (c, a));
  int k = kerf_vec3_longest_axis (lengths);
  KerfVec3 middle = kerf_vec3_lerp (corners[k], corners[k + 1], 0.5);

  if (!self->faults || lengths.at[k] < FAULT_SIZE * self->field->radius)
    {
      fail_in (self, box);
      return;
    }
  prove_piece (self, k == 0 ? middle : a, k == 1 ? middle : b, k == 2 ? middle : c, hint);
  prove_piece (self, k == 2 ? middle : a, k == 0 ? middle : b, k == 1 ? middle : c, hint);
}

static void
prove_distance (size_t begin, size_t end, void *data)
{
  Proof *self = data;
  const KerfMesh *mesh = self->offset;
  guint32 hint = 0;

  for (guint32 t = begin; t < end; t++)
    prove_piece (self, kerf_mesh_corner (mesh, t, 0), kerf_mesh_corner (mesh, t, 1),
                 kerf_mesh_corner (mesh, t, 2), &hint);
}

/* Walls that have passed right through each other have material in front. */
gboolean
kerf_offset_prove_sides (const KerfField *field, const KerfMesh *offset, const KerfJob *job)
{
  const KerfBvh *bvh = kerf_mesh_get_bvh (offset, job);
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (offset, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (offset, labels, n_shells, job);

  for (guint32 i = 0; i < n_shells && !kerf_job_is_cancelled (job); i++)
    {
      guint32 t = shells[i].largest_triangle;
      KerfVec3 front = kerf_vec3_step (kerf_mesh_triangle_centre (offset, t), kerf_mesh_normal (offset, t),
                                       SIDE_PROBE * field->rounding);

      if (!kerf_field_is_positive (field, front) || kerf_bvh_winding (bvh, front) != 0)
        return FALSE;
    }
  return !kerf_job_is_cancelled (job);
}

gboolean
kerf_offset_prove (const KerfField *field, const KerfMesh *offset, KerfFaults *faults, const KerfJob *job)
{
  KerfJob measuring = kerf_job_stage (job, 0, 0.4), indexing = kerf_job_stage (job, 0.4, 0.6),
          comparing = kerf_job_stage (job, 0.6, 1);
  Proof self = { .field = field, .offset = offset, .gap = field->rounding / 2, .job = job, .faults = faults };

  kerf_validate (kerf_mesh_is_valid (offset));
  kerf_parallel_for (offset->n_triangles, GRAIN, &measuring, prove_distance, &self);
  if (offset->n_triangles == 0 || !goes_on (&self))
    return FALSE;

  /* Not the mesh's own tree, which would stay in memory with the result. */
  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (offset, &indexing);

  self.tree = tree;
  kerf_parallel_for (offset->n_triangles, GRAIN, &comparing, prove_embedding, &self);
  return goes_on (&self) && (faults || kerf_offset_prove_sides (field, offset, job));
}

KerfMesh *
kerf_offset_finish_manifold (KerfBuilder *builder, const KerfJob *job)
{
  guint32 n_vertices = builder->vertices.count, n_triangles = builder->corners.count / 3;
  KerfEdgeCensus survey;
  g_autofree guint32 *twins = kerf_twins_find (builder->vertices.items, n_vertices, builder->corners.items,
                                               n_triangles, job, &survey);

  if (kerf_job_is_cancelled (job) || n_triangles == 0
      || survey.n_open + survey.n_shared + survey.n_collapsed + survey.n_unused > 0)
    return NULL;
  return kerf_mesh_new_take (g_steal_pointer (&builder->vertices.items), n_vertices,
                             g_steal_pointer (&builder->corners.items), n_triangles,
                             g_steal_pointer (&twins));
}
