/* Branch and bound over cubes, the most promising first. The middle of a plate is a plateau that would keep
 * it busy for ever, so it has a budget, and the best point is then improved by climbing. */
#include "offset/depth.h"

#include "offset/field.h"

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

typedef KERF_ARRAY (Cube) Heap;

static Cube
measure_cube (const KerfField *field, KerfVec3 centre, double half_side, guint32 hint)
{
  Cube cube = { centre, half_side, .hit = kerf_oriented_tree_nearest (field->tree, centre, hint) };

  cube.depth = kerf_field_is_positive (field, centre) ? cube.hit.distance : -cube.hit.distance;
  cube.bound = cube.depth + sqrt (3) * half_side;
  return cube;
}

static void
heap_push (Heap *heap, Cube cube)
{
  size_t place = heap->count;

  kerf_array_push (heap, cube);
  for (; place > 0 && heap->items[(place - 1) / 2].bound < cube.bound; place = (place - 1) / 2)
    heap->items[place] = heap->items[(place - 1) / 2];
  heap->items[place] = cube;
}

static Cube
heap_pop (Heap *heap)
{
  Cube top = heap->items[0], last = heap->items[--heap->count];
  size_t place = 0;

  for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1)
    {
      child += child + 1 < heap->count && heap->items[child + 1].bound > heap->items[child].bound;
      if (heap->items[child].bound <= last.bound)
        break;
      heap->items[place] = heap->items[child];
    }
  heap->items[place] = last;
  return top;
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
  Heap heap = { 0 };

  heap_push (&heap, best);
  for (int n = 0; n < MAX_CUBES && heap.count > 0 && !kerf_job_is_cancelled (job); n++)
    {
      Cube cube = heap_pop (&heap);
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
            heap_push (&heap, part);
        }
    }
  g_free (heap.items);
  return MAX (best.depth, 0);
}
