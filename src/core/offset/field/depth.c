/* The largest inscribed ball, by branch and bound over cubes, the most promising first. The middle of a plate
 * is a plateau that would keep it busy for ever, so it has a budget, and the best point is then improved by
 * climbing. */
#include "base/heap-private.h"
#include "offset/field/field-private.h"

#define MAX_CUBES 20000
#define CLIMBING_STEPS 60

/* Relative. Messages give the radius to three digits. */
#define PRECISION 1e-3

typedef struct
{
  KerfVec3 centre;
  double half_side;
  double depth; /* at the centre; negative outside */
  double bound; /* on the depth anywhere in it */
  KerfHit hit;
  guint order; /* of entering the heap, for ties */
} Cube;

typedef KERF_ARRAY (Cube) Cubes;

static Cube
measure_cube (const KerfField *field, KerfVec3 centre, double half_side, guint32 hint)
{
  Cube cube = { .centre = centre,
                .half_side = half_side,
                .hit = kerf_oriented_tree_nearest (field->tree, centre, hint) };

  cube.depth = kerf_field_is_positive (field, centre) ? cube.hit.distance : -cube.hit.distance;
  cube.bound = cube.depth + sqrt (3) * half_side;
  return cube;
}

static inline gboolean
is_more_promising (const Cube *a, const Cube *b)
{
  return a->bound != b->bound ? a->bound > b->bound : a->order < b->order;
}

KERF_DEFINE_HEAP (cubes, Cubes, Cube, is_more_promising)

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
kerf_inscribed_radius (const KerfMesh *mesh, double enough, const KerfJob *job)
{
  KerfField field = kerf_field_make (mesh, -1, 0, job);

  if (!field.tree)
    return 0;

  KerfVec3 size = kerf_box_size (mesh->box);
  Cube best =
      measure_cube (&field, kerf_box_centre (mesh->box), size.at[kerf_vec3_longest_axis (size)] / 2, 0);
  Cubes waiting = { 0 };

  cubes_push (&waiting, best);
  for (int n = 0; n < MAX_CUBES && waiting.count > 0 && !kerf_job_is_cancelled (job); n++)
    {
      Cube cube = cubes_pop (&waiting);
      double half = cube.half_side / 2;

      if (best.depth > enough || cube.bound < best.depth * (1 + PRECISION))
        break;
      for (int corner = 0; corner < 8; corner++)
        {
          KerfVec3 towards = kerf_vec3 (corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
          Cube part =
              measure_cube (&field, kerf_vec3_step (cube.centre, towards, half), half, cube.hit.triangle);

          part.order = 8 * n + corner;
          if (part.depth > best.depth)
            best = climb (&field, part, half);
          if (part.bound > best.depth)
            cubes_push (&waiting, part);
        }
    }
  g_free (waiting.items);
  return MAX (best.depth, 0);
}
