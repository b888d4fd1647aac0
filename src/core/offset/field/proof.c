#include "offset/field/proof-private.h"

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

typedef struct
{
  const KerfField *field;
  const KerfMesh *offset;
  const KerfOrientedTree *tree; /* of the offset */
  double gap;                   /* that rounding cannot close */
  const KerfJob *job;
  KerfFaults *faults; /* if NULL, the first fault ends the proof */
  atomic_bool has_failed;
} Proving;

/* A triangle, or a segment with its second corner repeated. */
typedef struct
{
  KerfVec3 corners[3];
} Piece;

typedef struct
{
  Proving *proving;
  guint32 triangle;
  Piece piece;
  KerfVec3 normal;
  size_t n_compared;
} Neighbourhood;

static inline Piece
get_piece (const KerfMesh *mesh, guint32 triangle)
{
  Piece piece;

  kerf_mesh_get_corners (mesh, triangle, piece.corners);
  return piece;
}

static inline KerfVec3
get_side (const Piece *piece, int k)
{
  return kerf_vec3_sub (piece->corners[(k + 1) % 3], piece->corners[k]);
}

static inline gboolean
separates (KerfVec3 axis, const Piece *a, const Piece *b, double gap)
{
  double first[3], second[3];

  for (int k = 0; k < 3; k++)
    {
      first[k] = kerf_vec3_dot (axis, a->corners[k]);
      second[k] = kerf_vec3_dot (axis, b->corners[k]);
    }

  double below = MIN (second[0], MIN (second[1], second[2])) - MAX (first[0], MAX (first[1], first[2]));
  double above = MIN (first[0], MIN (first[1], first[2])) - MAX (second[0], MAX (second[1], second[2]));
  double width = MAX (below, above);

  return width > 0 && width * width > gap * gap * kerf_vec3_dot (axis, axis);
}

/* Looks for a slab @gap wide between @piece and @triangle, first in the directions that part neighbours on a
 * smooth surface. */
static gboolean
are_apart (const Piece *piece, const Piece *triangle, KerfVec3 normal, double gap)
{
  for (int k = 0; k < 3; k++)
    if (separates (kerf_vec3_cross (normal, get_side (triangle, k)), piece, triangle, gap))
      return TRUE;
  if (separates (normal, piece, triangle, gap))
    return TRUE;
  for (int k = 0; k < 3; k++)
    {
      KerfVec3 side = get_side (piece, k);

      if (separates (kerf_vec3_cross (normal, side), piece, triangle, gap))
        return TRUE;
      for (int i = 0; i < 3; i++)
        if (separates (kerf_vec3_cross (side, get_side (triangle, i)), piece, triangle, gap))
          return TRUE;
    }
  return separates (kerf_vec3_cross (get_side (piece, 0), get_side (piece, 1)), piece, triangle, gap);
}

static inline Piece
side_opposite (const Piece *triangle, int corner)
{
  KerfVec3 end = triangle->corners[(corner + 2) % 3];

  return (Piece){ { triangle->corners[(corner + 1) % 3], end, end } };
}

static gboolean
keeps_clear_of (const Neighbourhood *self, guint32 other)
{
  const KerfMesh *mesh = self->proving->offset;
  double gap = self->proving->gap;
  int n_shared = 0, own_corner = 0, other_corner = 0;

  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      if (mesh->corners[3 * self->triangle + i] == mesh->corners[3 * other + k])
        {
          n_shared++;
          own_corner = i;
          other_corner = k;
        }

  Piece piece = get_piece (mesh, other);

  if (n_shared == 0)
    return are_apart (&piece, &self->piece, self->normal, gap);
  if (n_shared > 1)
    return kerf_vec3_dot (self->normal, kerf_mesh_normal (mesh, other)) > KERF_FOLD_COSINE;

  /* Triangles with one corner in common meet elsewhere only if the far side of one meets the other. */
  Piece own_side = side_opposite (&self->piece, own_corner),
        other_side = side_opposite (&piece, other_corner);

  return are_apart (&other_side, &self->piece, self->normal, gap)
         && are_apart (&own_side, &piece, kerf_mesh_area_vector (mesh, other), gap);
}

static inline gboolean
goes_on (const Proving *self)
{
  return !self->has_failed && !kerf_job_is_cancelled (self->job);
}

static void
fail_in (Proving *self, KerfBox box)
{
  if (self->faults)
    kerf_faults_mark (self->faults, box);
  else
    self->has_failed = TRUE;
}

static gboolean
compare_with (guint32 other, void *data)
{
  Neighbourhood *self = data;
  const KerfMesh *mesh = self->proving->offset;

  if (other > self->triangle && !keeps_clear_of (self, other))
    {
      KerfBox own = kerf_box_grow (kerf_mesh_triangle_box (mesh, self->triangle), self->proving->gap),
              others = kerf_mesh_triangle_box (mesh, other);

      fail_in (self->proving, kerf_box_intersection (own, others));
    }
  return ++self->n_compared <= (size_t) GRAIN * MAX_NEIGHBOURS;
}

static void
prove_clear_of_itself (size_t begin, size_t end, void *data)
{
  Proving *self = data;
  Neighbourhood around = { self };

  for (around.triangle = begin; around.triangle < end && goes_on (self); around.triangle++)
    {
      around.piece = get_piece (self->offset, around.triangle);
      around.normal = kerf_mesh_normal (self->offset, around.triangle);
      if (kerf_vec3_length (around.normal) == 0
          || !kerf_oriented_tree_query (self->tree, around.piece.corners, 3, self->gap, NULL, compare_with,
                                        &around))
        fail_in (self, kerf_points_box (around.piece.corners, 3));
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

/* Halves @piece to locate its faults. Where all is marked already it has nothing to add. */
static void
prove_piece (Proving *self, Piece piece, guint32 *hint)
{
  KerfBox box = kerf_points_box (piece.corners, 3);

  if (!goes_on (self) || (self->faults && kerf_faults_cover (self->faults, box))
      || kerf_offset_prove_triangle (self->field, piece.corners, hint))
    return;

  KerfVec3 lengths =
      kerf_vec3 (kerf_vec3_length (get_side (&piece, 0)), kerf_vec3_length (get_side (&piece, 1)),
                 kerf_vec3_length (get_side (&piece, 2)));
  int k = kerf_vec3_longest_axis (lengths);
  Piece other = piece;

  if (!self->faults || lengths.at[k] < FAULT_SIZE * self->field->radius)
    {
      fail_in (self, box);
      return;
    }
  piece.corners[k] = other.corners[(k + 1) % 3] =
      kerf_vec3_step (piece.corners[k], get_side (&piece, k), 0.5);
  prove_piece (self, piece, hint);
  prove_piece (self, other, hint);
}

static void
prove_distance (size_t begin, size_t end, void *data)
{
  Proving *self = data;
  guint32 hint = 0;

  for (guint32 t = begin; t < end; t++)
    prove_piece (self, get_piece (self->offset, t), &hint);
}

/* Returns the tree of the offset if all went well. */
static KerfOrientedTree *
prove_triangles (const KerfField *field, const KerfMesh *offset, KerfFaults *faults, const KerfJob *job)
{
  KerfJob measuring = kerf_job_stage (job, 0, 0.4), indexing = kerf_job_stage (job, 0.4, 0.6),
          comparing = kerf_job_stage (job, 0.6, 1);
  Proving self = { field, offset, .gap = field->rounding / 2, .job = job, .faults = faults };

  kerf_parallel_for (offset->n_triangles, GRAIN, &measuring, prove_distance, &self);

  g_autoptr (KerfOrientedTree) tree = goes_on (&self) ? kerf_oriented_tree_new (offset, &indexing) : NULL;

  if (!tree)
    return NULL;
  self.tree = tree;
  kerf_parallel_for (offset->n_triangles, GRAIN, &comparing, prove_clear_of_itself, &self);
  return goes_on (&self) ? g_steal_pointer (&tree) : NULL;
}

/* One point of each shell tells. Walls that have passed right through each other have material in front. */
static gboolean
prove_sides (const KerfField *field, const KerfOrientedTree *tree, const KerfMesh *offset, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (offset, job, &n_shells);
  g_autofree KerfShell *shells = kerf_mesh_measure_shells (offset, labels, n_shells, job);

  for (guint32 i = 0; i < n_shells && !kerf_job_is_cancelled (job); i++)
    {
      guint32 t = shells[i].largest_triangle;
      KerfVec3 front = kerf_vec3_step (kerf_mesh_triangle_centre (offset, t), kerf_mesh_normal (offset, t),
                                       field->rounding / 1000);

      if (!kerf_field_is_positive (field, front) || kerf_oriented_tree_winding (tree, front) != 0)
        return FALSE;
    }
  return !kerf_job_is_cancelled (job);
}

gboolean
kerf_offset_prove_sides (const KerfField *field, const KerfMesh *offset, const KerfJob *job)
{
  if (offset->n_triangles == 0)
    return TRUE;

  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (offset, job);

  return tree && prove_sides (field, tree, offset, job);
}

void
kerf_offset_find_faults (const KerfField *field, const KerfMesh *offset, KerfFaults *faults,
                         const KerfJob *job)
{
  KerfOrientedTree *tree = offset->n_triangles > 0 ? prove_triangles (field, offset, faults, job) : NULL;

  if (tree)
    kerf_oriented_tree_free (tree);
  else
    kerf_faults_mark (faults, faults->box);
}

gboolean
kerf_offset_prove (const KerfField *field, const KerfMesh *offset, const KerfJob *job)
{
  g_autoptr (KerfOrientedTree) tree = prove_triangles (field, offset, NULL, job);

  return tree && prove_sides (field, tree, offset, job);
}

KerfMesh *
kerf_offset_finish_manifold (KerfBuilder *builder, const KerfJob *job)
{
  guint32 n_vertices = builder->vertices.count, n_triangles = builder->corners.count / 3;
  KerfEdgeCensus survey;
  g_autofree guint32 *twins = kerf_twins_survey (builder->vertices.items, n_vertices, builder->corners.items,
                                                 n_triangles, job, &survey);

  if (kerf_job_is_cancelled (job) || n_triangles == 0
      || survey.n_open + survey.n_shared + survey.n_collapsed + survey.n_unused > 0)
    return NULL;
  return kerf_mesh_new_take (g_steal_pointer (&builder->vertices.items), n_vertices,
                             g_steal_pointer (&builder->corners.items), n_triangles,
                             g_steal_pointer (&twins));
}
