/* Builds a stack from what a file says, within the limits. */
#include "layers/kerf-layer-private.h"
#include "region/region-tree.h"

/* In mm². Rounding alone gives a flat ring this much, so it has no direction. */
#define FLAT_AREA 1e-9

#define USUAL_THICKNESS 0.1
#define POINTS_BETWEEN_CHECKS 65536

gboolean
kerf_layer_reader_fail (KerfLayerReader *reader, const char *cause)
{
  if (reader->n_begun == 0)
    return kerf_fail (reader->error, KERF_ERROR_FORMAT, "%s", cause);
  /* Translators: %s is a sentence that tells what is wrong. */
  return kerf_fail (reader->error, KERF_ERROR_FORMAT, _ ("Layer %u is damaged. %s"),
                    reader->n_begun - reader->n_uncounted, cause);
}

gboolean
kerf_layer_reader_fail_short (KerfLayerReader *reader)
{
  return kerf_layer_reader_fail (reader, _ ("The file ends too soon; it may not have been copied whole."));
}

gboolean
kerf_layer_reader_check_coordinate (KerfLayerReader *reader, double value)
{
  return fabs (value) <= KERF_LAYER_FILE_MAX_COORDINATE
         || kerf_layer_reader_fail (reader, _ ("A coordinate is not a number, or is far too large."));
}

static gboolean
check_job (KerfLayerReader *reader)
{
  kerf_job_report (reader->job, (double) (reader->at - reader->start) / (reader->end - reader->start));
  return kerf_job_check (reader->job, reader->error);
}

gboolean
kerf_layer_reader_begin_layer (KerfLayerReader *reader, double z)
{
  if (++reader->n_begun > KERF_LAYER_FILE_MAX_LAYERS)
    return kerf_fail (reader->error, KERF_ERROR_LIMIT, _ ("It has more than the limit of %d layers."),
                      KERF_LAYER_FILE_MAX_LAYERS);
  if (!kerf_layer_reader_check_coordinate (reader, z * reader->scale))
    return FALSE;
  kerf_stack_add_layer (reader->stack, z * reader->scale, z * reader->scale);
  return check_job (reader);
}

static gboolean
count_point (KerfLayerReader *reader)
{
  if (reader->stack->layers.count == 0)
    return kerf_layer_reader_fail (reader, _ ("A contour comes before the first layer."));
  if (++reader->n_points > KERF_MAX_STACK_POINTS)
    return kerf_fail (reader->error, KERF_ERROR_LIMIT, _ ("It has more than the limit of %'d points."),
                      KERF_MAX_STACK_POINTS);
  return reader->n_points % POINTS_BETWEEN_CHECKS != 0 || check_job (reader);
}

gboolean
kerf_layer_reader_add_point (KerfLayerReader *reader, double x, double y)
{
  KerfVec2 point = { x * reader->scale, y * reader->scale };

  if (!count_point (reader) || !kerf_layer_reader_check_coordinate (reader, point.x)
      || !kerf_layer_reader_check_coordinate (reader, point.y))
    return FALSE;
  kerf_array_push (&kerf_layer_reader_get_layer (reader)->points, point);
  return TRUE;
}

static size_t
count_new_points (const KerfLayer *layer)
{
  return layer->points.count - kerf_layer_count_ended_points (layer);
}

gboolean
kerf_layer_reader_is_at_start (const KerfLayerReader *reader)
{
  const KerfLayer *layer = kerf_layer_reader_get_layer (reader);
  size_t end = layer->points.count, count = count_new_points (layer);

  return count >= 2
         && kerf_vec2_distance (layer->points.items[end - count], layer->points.items[end - 1]) == 0;
}

static KerfPath *
end_path (KerfLayerReader *reader, KerfPathKind kind, gint32 part)
{
  KerfLayer *layer;

  if (!count_point (reader))
    return NULL;
  layer = kerf_layer_reader_get_layer (reader);
  if (kind == KERF_PATH_OUTLINE || kind == KERF_PATH_HOLE)
    {
      if (kerf_layer_reader_is_at_start (reader))
        layer->points.count--;
      else if (count_new_points (layer) > 2)
        reader->quirks[KERF_QUIRK_UNCLOSED] = TRUE;
    }
  return kerf_layer_end_path (layer, kind, part);
}

static double
get_area (const KerfLayer *layer, const KerfPath *path)
{
  return kerf_ring_area (kerf_layer_get_points (layer, path), path->n_points);
}

static void
turn_to_match_kind (KerfLayerReader *reader, const KerfPath *path)
{
  KerfLayer *layer = kerf_layer_reader_get_layer (reader);
  double area = get_area (layer, path) * (path->kind == KERF_PATH_HOLE ? -1 : 1);

  if (area >= -FLAT_AREA)
    return;
  kerf_ring_reverse (layer->points.items + path->first + 1, path->n_points - 1);
  reader->quirks[KERF_QUIRK_REVERSED] = TRUE;
}

gboolean
kerf_layer_reader_end_path (KerfLayerReader *reader, KerfPathKind kind, gint32 part)
{
  const KerfPath *path = end_path (reader, kind, part);

  if (path && kerf_path_is_closed (path))
    turn_to_match_kind (reader, path);
  return path != NULL;
}

gboolean
kerf_layer_reader_end_ring (KerfLayerReader *reader)
{
  KerfPath *path = end_path (reader, KERF_PATH_OUTLINE, 1);

  if (path && get_area (kerf_layer_reader_get_layer (reader), path) < 0)
    path->kind = KERF_PATH_HOLE;
  return path != NULL;
}

void
kerf_layer_reader_find_holes (KerfLayerReader *reader)
{
  KerfLayer *layer = kerf_layer_reader_get_layer (reader);
  g_auto (KerfIndices) paths = { 0 };
  g_auto (KerfIndices) around = { 0 };
  g_autoptr (KerfRegion) rings = kerf_layer_dup_rings (layer, &paths);
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (rings);
  gboolean is_tangled = FALSE, is_inside_out = kerf_region_area (rings) < 0;

  kerf_region_tree_find_groups (tree);
  for (guint32 ring = 0; ring < paths.count; ring++)
    is_tangled |= kerf_region_tree_is_tangled (tree, ring);

  for (guint32 ring = 0; ring < paths.count; ring++)
    {
      KerfPath *path = &layer->paths.items[paths.items[ring]];
      gboolean is_hole = (path->kind == KERF_PATH_HOLE) != is_inside_out;

      if (!is_tangled)
        {
          around.count = 0;
          kerf_region_tree_list_around (tree, layer->points.items[path->first], &around);
          is_hole = FALSE;
          for (size_t i = 0; i < around.count; i++)
            is_hole ^= around.items[i] != ring;
        }
      path->kind = is_hole ? KERF_PATH_HOLE : KERF_PATH_OUTLINE;
      turn_to_match_kind (reader, path);
    }
}

double
kerf_layer_reader_guess_thickness (KerfLayerReader *reader)
{
  reader->quirks[KERF_QUIRK_NO_THICKNESS] = TRUE;
  return USUAL_THICKNESS;
}

void
kerf_layer_reader_set_tops (KerfLayerReader *reader, double top)
{
  KerfLayer *layers = reader->stack->layers.items, *last = kerf_layer_reader_get_layer (reader);

  for (KerfLayer *layer = layers; layer < last; layer++)
    layer->top = layer[1].bottom;
  if (isnan (top))
    top = last->bottom
          + (last > layers ? last->bottom - last[-1].bottom : kerf_layer_reader_guess_thickness (reader));
  last->top = top;
}
