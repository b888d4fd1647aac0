#include "offset/proof.h"

#include "base/parallel.h"
#include "mesh/shells.h"
#include "offset/obstacles.h"

#define GRAIN 256

/* Triangles that one triangle may be compared with, on average. Around a vertex with very many neighbours the
 * work would be quadratic. */
#define MAX_NEIGHBOURS 1000

typedef struct
{
  const KerfField *field;
  const KerfMesh *offset;
  const KerfOrientedTree *tree; /* of the offset */
  double gap;                   /* that rounding cannot close */
  const KerfJob *job;
  atomic_bool has_failed;
} Proving;

/* A triangle, or a segment with its second corner repeated. */
typedef struct
{
  KerfVec3 corners[3];
} Piece;

typedef struct
{
  const Proving *proving;
  guint32 triangle;
  Piece piece;
  KerfVec3 normal;
  size_t n_compared;
} Neighbourhood;

static inline Piece
get_piece (const KerfMesh *mesh, guint32 triangle)
{
  return (Piece){ { kerf_mesh_corner (mesh, triangle, 0), kerf_mesh_corner (mesh, triangle, 1),
                    kerf_mesh_corner (mesh, triangle, 2) } };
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
keeps_clear_of (guint32 other, void *data)
{
  Neighbourhood *self = data;
  const KerfMesh *mesh = self->proving->offset;
  double gap = self->proving->gap;
  int n_shared = 0, own_corner = 0, other_corner = 0;

  if (++self->n_compared > (size_t) GRAIN * MAX_NEIGHBOURS)
    return FALSE;
  if (other <= self->triangle)
    return TRUE;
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
prove_clear_of_itself (size_t begin, size_t end, void *data)
{
  Proving *self = data;
  Neighbourhood around = { self };

  for (around.triangle = begin; around.triangle < end && goes_on (self); around.triangle++)
    {
      around.piece = get_piece (self->offset, around.triangle);
      around.normal = kerf_mesh_normal (self->offset, around.triangle);
      if (!kerf_oriented_tree_query (self->tree, around.piece.corners, 3, self->gap, NULL, keeps_clear_of,
                                     &around))
        self->has_failed = TRUE;
    }
}

static void
prove_distance (size_t begin, size_t end, void *data)
{
  Proving *self = data;
  const KerfField *field = self->field;
  guint32 hint = 0;

  for (guint32 t = begin; t < end && goes_on (self); t++)
    {
      Piece piece = get_piece (self->offset, t);
      KerfVec3 away = kerf_vec3_scale (kerf_mesh_normal (self->offset, t), field->inward ? -1 : 1);

      if (kerf_vec3_length (away) == 0
          || !kerf_field_is_clear (field, piece.corners, 3, away, field->radius - field->tolerance)
          || !kerf_field_covers_triangle (field, piece.corners, field->radius + field->tolerance, &hint))
        self->has_failed = TRUE;
    }
}

/* A shell that meets neither the part nor another shell is on one side of each, so one point of it tells.
 * Walls that have passed right through each other have material in front of them. */
static gboolean
prove_sides (const Proving *self)
{
  const KerfMesh *offset = self->offset;
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (offset, self->job, &n_shells);
  g_autofree guint8 *is_proved = kerf_new0 (guint8, n_shells);

  for (guint32 t = 0; t < offset->n_triangles; t++)
    {
      if (is_proved[labels[t]])
        continue;

      KerfVec3 front = kerf_vec3_step (kerf_mesh_triangle_centre (offset, t), kerf_mesh_normal (offset, t),
                                       self->gap / 1000);

      if (!goes_on (self) || !kerf_field_is_positive (self->field, front)
          || kerf_oriented_tree_winding (self->tree, front) != 0)
        return FALSE;
      is_proved[labels[t]] = TRUE;
    }
  return TRUE;
}

gboolean
kerf_offset_prove (const KerfField *field, const KerfMesh *offset, const KerfJob *job)
{
  KerfJob measuring = kerf_job_stage (job, 0, 0.4), indexing = kerf_job_stage (job, 0.4, 0.6),
          comparing = kerf_job_stage (job, 0.6, 1);
  Proving self = { field, offset, .gap = field->rounding / 2, .job = job };

  kerf_parallel_for (offset->n_triangles, GRAIN, &measuring, prove_distance, &self);

  g_autoptr (KerfOrientedTree) tree = goes_on (&self) ? kerf_oriented_tree_new (offset, &indexing) : NULL;

  if (!tree)
    return FALSE;
  self.tree = tree;
  kerf_parallel_for (offset->n_triangles, GRAIN, &comparing, prove_clear_of_itself, &self);
  return goes_on (&self) && prove_sides (&self);
}
