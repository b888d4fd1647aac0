/* Branch and bound over cubes, the most promising first. The middle of a plate is a plateau that would keep
 * it busy for ever, so it has a budget, and the best point is then improved by climbing. */
#include "offset/field/depth-private.h"

#include "base/compare.h"
#include "offset/field/field-private.h"

#define MAX_CUBES 20000
#define PRECISION 1e-3
#define CLIMBING_STEPS 60

typedef struct
{
  KerfVec3 centre;
  double half_side;
  double depth; /* at the centre; negative outside */
  double bound; /* on the depth anywhere in it */
  KerfHit hit;
} Cube;

static Cube
measure_cube (const KerfField *field, KerfVec3 centre, double half_side, guint32 hint)
{
  Cube cube = { centre, half_side, .hit = kerf_oriented_tree_nearest (field->tree, centre, hint) };

  cube.depth = kerf_field_is_positive (field, centre) ? cube.hit.distance : -cube.hit.distance;
  cube.bound = cube.depth + sqrt (3) * half_side;
  return cube;
}

static int
compare_cubes (gconstpointer a, gconstpointer b, gpointer data)
{
  return KERF_COMPARE (((const Cube *) b)->bound, ((const Cube *) a)->bound);
}

static void
add_cube (GSequence *waiting, Cube cube)
{
  g_sequence_insert_sorted (waiting, g_memdup2 (&cube, sizeof cube), compare_cubes, NULL);
}

static Cube
take_best (GSequence *waiting)
{
  GSequenceIter *first = g_sequence_get_begin_iter (waiting);
  Cube cube = *(const Cube *) g_sequence_get (first);

  g_sequence_remove (first);
  return cube;
}

/* Moves straight away from the nearest wall, in steps that halve whenever another wall comes nearer. */
static Cube
climb (const KerfField *field, Cube best, double step)
{
  for (int i = 0; i < CLIMBING_STEPS && step > PRECISION * best.depth; i++)
    {
      KerfVec3 away = best.depth > 0 ? kerf_vec3_normalize (kerf_vec3_sub (best.centre, best.hit.point))
                                     : kerf_field_normal (field, best.hit.triangle);
      Cube next =
          measure_cube (field, kerf_vec3_step (best.depth > 0 ? best.centre : best.hit.point, away, step), 0,
                        best.hit.triangle);

      if (next.depth > best.depth)
        best = next;
      else
        step /= 2;
    }
  return best;
}

double
kerf_depth_find (const KerfOrientedTree *tree, double enough, const KerfJob *job)
{
  const KerfMesh *mesh = kerf_bvh_get_mesh (kerf_oriented_tree_get_bvh (tree));
  KerfField field = { mesh, tree, .inward = TRUE };
  KerfVec3 size = kerf_box_size (mesh->box);
  Cube best =
      measure_cube (&field, kerf_box_centre (mesh->box), size.at[kerf_vec3_longest_axis (size)] / 2, 0);
  g_autoptr (GSequence) waiting = g_sequence_new (g_free);

  add_cube (waiting, best);
  for (int n = 0; n < MAX_CUBES && !g_sequence_is_empty (waiting) && !kerf_job_is_cancelled (job); n++)
    {
      Cube cube = take_best (waiting);
      double half = cube.half_side / 2;

      if (best.depth > enough || cube.bound < best.depth * (1 + PRECISION))
        break;
      for (int corner = 0; corner < 8; corner++)
        {
          KerfVec3 towards = kerf_vec3 (corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
          Cube part =
              measure_cube (&field, kerf_vec3_step (cube.centre, towards, half), half, cube.hit.triangle);

          if (part.depth > best.depth)
            best = climb (&field, part, half);
          if (part.bound > best.depth)
            add_cube (waiting, part);
        }
    }
  return MAX (best.depth, 0);
}
