#include "slice/stack.h"

#include "base/parallel.h"
#include "slice/islands-private.h"

/* Relative to a height, or to a ring's perimeter squared: the rounding in what a reader works out. */
#define VALID_ROUNDING 1e-9

const KerfChoice kerf_marks[KERF_N_MARKS] = {
  [KERF_MARK_ISLAND] = { "island", N_ ("Unsupported island") },
  [KERF_MARK_EMPTY] = { "empty", N_ ("Empty inside the part") },
  [KERF_MARK_BRIDGED] = { "bridged", N_ ("Gap bridged") },
  [KERF_MARK_UNITED] = { "united", N_ ("Overlap united") },
};

char *
kerf_marked_range_describe (KerfMarkedRange range)
{
  return range.first == range.last ? g_strdup_printf ("%u", range.first + 1)
                                   : g_strdup_printf ("%u–%u", range.first + 1, range.last + 1);
}

KerfStack *
kerf_stack_new (void)
{
  return g_atomic_rc_box_new0 (KerfStack);
}

KerfStack *
kerf_stack_ref (const KerfStack *stack)
{
  return g_atomic_rc_box_acquire ((KerfStack *) stack);
}

static void
clear_stack (void *data)
{
  KerfStack *stack = data;

  for (size_t i = 0; i < stack->layers.count; i++)
    {
      g_free (stack->layers.items[i].points.items);
      g_free (stack->layers.items[i].paths.items);
    }
  for (size_t i = 0; i < stack->labels.count; i++)
    g_free (stack->labels.items[i].name);
  g_free (stack->layers.items);
  g_free (stack->labels.items);
  g_free (stack->marked.items);
}

void
kerf_stack_unref (KerfStack *stack)
{
  g_atomic_rc_box_release_full (stack, clear_stack);
}

KerfLayer *
kerf_stack_add_layer (KerfStack *stack, double bottom, double top)
{
  kerf_array_push (&stack->layers, (KerfLayer){ .bottom = bottom, .top = top });
  return &stack->layers.items[stack->layers.count - 1];
}

void
kerf_stack_add_label (KerfStack *stack, gint32 part, const char *name)
{
  kerf_array_push (&stack->labels, (KerfPartLabel){ .part = part, .name = g_utf8_make_valid (name, -1) });
}

static void
measure_layers (size_t begin, size_t end, void *data)
{
  KerfStack *stack = data;

  for (KerfLayer *layer = stack->layers.items + begin; layer < stack->layers.items + end; layer++)
    {
      layer->bounds = kerf_ring_bounds (layer->points.items, layer->points.count);
      for (size_t i = 0; i < layer->paths.count; i++)
        {
          const KerfPath *path = &layer->paths.items[i];

          if (!kerf_path_is_closed (path))
            continue;
          layer->area += kerf_ring_area (kerf_layer_get_points (layer, path), path->n_points);
          layer->perimeter += kerf_ring_perimeter (kerf_layer_get_points (layer, path), path->n_points);
        }
    }
}

static void
count_paths (KerfStack *stack, const KerfLayer *layer)
{
  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];

      stack->n_contours += path->kind != KERF_PATH_HATCHES;
      stack->n_open_lines += path->kind == KERF_PATH_OPEN;
      stack->n_hatches += path->kind == KERF_PATH_HATCHES ? path->n_points / 2 : 0;
    }
}

static void
list_marked (KerfStack *stack)
{
  size_t latest[KERF_N_MARKS] = { 0 };

  for (guint32 i = 0; i < stack->layers.count; i++)
    for (KerfMark mark = 0; mark < KERF_N_MARKS; mark++)
      {
        if (!kerf_layer_has_mark (&stack->layers.items[i], mark))
          continue;
        if (i > 0 && kerf_layer_has_mark (&stack->layers.items[i - 1], mark))
          stack->marked.items[latest[mark]].last = i;
        else
          {
            latest[mark] = stack->marked.count;
            kerf_array_push (&stack->marked, (KerfMarkedRange){ .mark = mark, .first = i, .last = i });
          }
      }
}

static gboolean
is_path_valid (const KerfLayer *layer, const KerfPath *path)
{
  const KerfVec2 *points = kerf_layer_get_points (layer, path);
  double area;

  for (guint32 i = 0; i < path->n_points; i++)
    if (!isfinite (points[i].x + points[i].y))
      return FALSE;
  if (!kerf_path_is_closed (path))
    return path->kind == KERF_PATH_OPEN || path->n_points % 2 == 0;
  area = kerf_ring_area (points, path->n_points) * (path->kind == KERF_PATH_HOLE ? -1 : 1);
  return area >= 0 || -area <= VALID_ROUNDING * (1 + pow (kerf_ring_perimeter (points, path->n_points), 2));
}

gboolean
kerf_stack_is_valid (const KerfStack *stack)
{
  for (size_t i = 0; i < stack->layers.count; i++)
    {
      const KerfLayer *layer = &stack->layers.items[i];
      double gap = i > 0 ? layer->bottom - layer[-1].top : 0;
      size_t end = 0;

      for (size_t k = 0; k < layer->paths.count; k++)
        {
          const KerfPath *path = &layer->paths.items[k];

          if (path->first != end || end + path->n_points > layer->points.count
              || !is_path_valid (layer, path))
            return FALSE;
          end += path->n_points;
        }
      if (end != layer->points.count || !(layer->bottom <= layer->top)
          || fabs (gap) > VALID_ROUNDING * (1 + fabs (layer->bottom) + fabs (stack->layers.items[0].bottom)))
        return FALSE;
    }
  return TRUE;
}

void
kerf_stack_finish (KerfStack *stack, const KerfJob *job)
{
  KerfJob measuring = kerf_job_stage (job, 0, 0.3), searching = kerf_job_stage (job, 0.3, 1);
  size_t first = 0, end = stack->layers.count;

  kerf_validate (kerf_job_is_cancelled (job) || kerf_stack_is_valid (stack));
  kerf_parallel_for (stack->layers.count, 32, &measuring, measure_layers, stack);
  stack->bounds = kerf_rect_empty ();
  for (size_t i = 0; i < stack->layers.count; i++)
    {
      stack->bounds = kerf_rect_union (stack->bounds, stack->layers.items[i].bounds);
      count_paths (stack, &stack->layers.items[i]);
    }

  while (first < end && stack->layers.items[first].paths.count == 0)
    first++;
  while (first < end && stack->layers.items[end - 1].paths.count == 0)
    end--;
  for (size_t i = first; i < end; i++)
    if (stack->layers.items[i].paths.count == 0)
      stack->layers.items[i].marks |= 1 << KERF_MARK_EMPTY;
  if (first < end)
    kerf_layers_mark_islands (stack->layers.items + first, end - first, &searching);
  list_marked (stack);
}

guint32
kerf_stack_find_layer (const KerfStack *stack, double z)
{
  guint32 low = 0, high = stack->layers.count - 1;

  g_assert (stack->layers.count > 0);
  while (low < high)
    if (stack->layers.items[(low + high) / 2].top <= z)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

KerfBox
kerf_stack_get_box (const KerfStack *stack)
{
  KerfRect rect = kerf_rect_is_empty (stack->bounds) ? (KerfRect){ 0 } : stack->bounds;

  return (KerfBox){ kerf_vec3 (rect.min.x, rect.min.y, stack->layers.items[0].bottom),
                    kerf_vec3 (rect.max.x, rect.max.y, stack->layers.items[stack->layers.count - 1].top) };
}

double
kerf_stack_get_volume (const KerfStack *stack)
{
  double volume = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    volume += stack->layers.items[i].area * (stack->layers.items[i].top - stack->layers.items[i].bottom);
  return volume;
}

double
kerf_stack_get_build_time (const KerfStack *stack, const KerfTiming *timing)
{
  double area = 0, perimeter = 0;

  for (size_t i = 0; i < stack->layers.count; i++)
    {
      area += stack->layers.items[i].area;
      perimeter += stack->layers.items[i].perimeter;
    }
  return timing->per_layer * stack->layers.count + timing->per_area * area + timing->per_length * perimeter;
}

guint32
kerf_layer_count_ended_points (const KerfLayer *layer)
{
  if (layer->paths.count == 0)
    return 0;

  const KerfPath *last = &layer->paths.items[layer->paths.count - 1];

  return last->first + last->n_points;
}

KerfPath *
kerf_layer_end_path (KerfLayer *layer, KerfPathKind kind, gint32 part)
{
  guint32 first = kerf_layer_count_ended_points (layer);

  kerf_array_push (
      &layer->paths,
      (KerfPath){ .first = first, .n_points = layer->points.count - first, .part = part, .kind = kind });
  return &layer->paths.items[layer->paths.count - 1];
}

void
kerf_layer_add_path (KerfLayer *layer, const KerfVec2 *points, guint32 n_points, KerfPathKind kind,
                     gint32 part)
{
  for (guint32 i = 0; i < n_points; i++)
    kerf_array_push (&layer->points, points[i]);
  kerf_layer_end_path (layer, kind, part);
}

KerfRegion *
kerf_layer_dup_rings (const KerfLayer *layer, KerfIndices *paths)
{
  KerfRegion *rings = kerf_region_new ();

  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];

      if (kerf_path_is_closed (path))
        kerf_region_add_ring (rings, kerf_layer_get_points (layer, path), path->n_points);
      if (paths && paths->count < kerf_region_count_rings (rings))
        kerf_array_push (paths, i);
    }
  return rings;
}
