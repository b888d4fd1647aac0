#include "drawing/kerf-map-plot.h"

#include "base/colour.h"
#include "base/error.h"

#define N_SHADES 256

/* Relative. Stretching a difference that is only rounding over the whole scale would show noise. */
#define FLAT_RANGE 1e-6

typedef struct
{
  double worst, best; /* NAN while no cell is measured */
} Range;

static KerfVec2
measure_text (const KerfMapCanvas *canvas, const char *text)
{
  int width, height;

  pango_layout_set_text (canvas->layout, text, -1);
  pango_layout_get_pixel_size (canvas->layout, &width, &height);
  return kerf_vec2 (width, height);
}

/* All margins are multiples of this. */
static double
measure_line (const KerfMapCanvas *canvas)
{
  return measure_text (canvas, "0").y;
}

cairo_rectangle_t
kerf_map_plot_get_field (const KerfPoseMap *map, const KerfMapCanvas *canvas)
{
  double line = measure_line (canvas);
  double widest_tick = measure_text (canvas, map->rows.first < 0 ? "−90°" : "330°").x;
  double left = round (map->rows.count > 1 ? widest_tick + 1.7 * line : line), top = round (0.6 * line);

  return (cairo_rectangle_t){ left, top, fmax (round (canvas->width - left - 6.2 * line), 1),
                              fmax (round (canvas->height - top - 2.3 * line), 1) };
}

KerfVec2
kerf_map_plot_get_point (const KerfPoseMap *map, cairo_rectangle_t field, KerfVec2 position)
{
  return kerf_vec2 (field.x + (position.x + 0.5) * field.width / map->columns.count,
                    field.y + (position.y + 0.5) * field.height / map->rows.count);
}

/* @anchor is the point of the text, from (0, 0) at its top left to (1, 1), that goes to @at. */
static void
draw_text (const KerfMapCanvas *canvas, cairo_t *cr, const char *text, KerfVec2 at, KerfVec2 anchor)
{
  KerfVec2 size = measure_text (canvas, text);

  cairo_move_to (cr, round (at.x - anchor.x * size.x), round (at.y - anchor.y * size.y));
  pango_cairo_show_layout (cr, canvas->layout);
  cairo_new_path (cr);
}

static Range
find_range (const KerfMapPlot *plot)
{
  double low = NAN, high = NAN;

  for (guint row = 0; row < plot->map->rows.count; row++)
    for (guint column = 0; column < plot->map->columns.count; column++)
      {
        const KerfPose *pose = kerf_pose_map_get_pose (plot->map, (KerfPoseMapCell){ row, column });
        double value = pose != NULL ? kerf_pose_get_measure (pose, plot->measure, &plot->scoring) : NAN;

        low = fmin (low, value);
        high = fmax (high, value);
      }

  if (high - low <= FLAT_RANGE * fabs (high))
    high = low;
  return kerf_measure_is_better_high (plot->measure) ? (Range){ low, high } : (Range){ high, low };
}

/* Stretches @image over @field with hard edges between its pixels. */
static cairo_pattern_t *
stretch (cairo_surface_t *image, cairo_rectangle_t field)
{
  cairo_pattern_t *pattern = cairo_pattern_create_for_surface (image);
  cairo_matrix_t matrix;

  cairo_surface_mark_dirty (image);
  cairo_matrix_init_scale (&matrix, cairo_image_surface_get_width (image) / field.width,
                           cairo_image_surface_get_height (image) / field.height);
  cairo_matrix_translate (&matrix, -field.x, -field.y);
  cairo_pattern_set_matrix (pattern, &matrix);
  cairo_pattern_set_filter (pattern, CAIRO_FILTER_NEAREST);
  cairo_surface_destroy (image);
  return pattern;
}

static guint32 *
get_pixel (cairo_surface_t *image, guint x, guint y)
{
  return (guint32 *) (cairo_image_surface_get_data (image)
                      + (size_t) y * cairo_image_surface_get_stride (image))
         + x;
}

static void
hatch (cairo_t *cr, cairo_rectangle_t field, cairo_pattern_t *where, double spacing)
{
  cairo_push_group (cr);
  cairo_set_source_rgba (cr, 0.5, 0.5, 0.5, 0.45);
  cairo_paint (cr);
  for (int i = 0; i * spacing < field.width + field.height; i++)
    {
      cairo_move_to (cr, field.x + i * spacing, field.y);
      cairo_rel_line_to (cr, -field.height, field.height);
    }
  cairo_set_source_rgba (cr, 0, 0, 0, 0.55);
  cairo_set_line_width (cr, spacing / 6);
  cairo_stroke (cr);
  cairo_pop_group_to_source (cr);
  cairo_mask (cr, where);
}

static void
draw_cells (const KerfMapPlot *plot, cairo_t *cr, cairo_rectangle_t field, Range range, const guint32 *shades,
            double line)
{
  const KerfPoseMap *map = plot->map;
  cairo_surface_t *colours =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, map->columns.count, map->rows.count);
  cairo_surface_t *misfits =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, map->columns.count, map->rows.count);
  gboolean any_misfit = FALSE;

  for (guint row = 0; row < map->rows.count; row++)
    for (guint column = 0; column < map->columns.count; column++)
      {
        const KerfPose *pose = kerf_pose_map_get_nearest_pose (map, (KerfPoseMapCell){ row, column });

        if (pose == NULL || isnan (range.best))
          continue;

        double value = kerf_pose_get_measure (pose, plot->measure, &plot->scoring);
        double merit = range.best != range.worst ? (value - range.worst) / (range.best - range.worst) : 1;

        *get_pixel (colours, column, row) = shades[lround (CLAMP (merit, 0, 1) * (N_SHADES - 1))];
        *get_pixel (misfits, column, row) = pose->fits ? 0 : 0xff000000u;
        any_misfit |= !pose->fits;
      }

  cairo_pattern_t *paint = stretch (colours, field), *mask = stretch (misfits, field);

  cairo_save (cr);
  cairo_rectangle (cr, field.x, field.y, field.width, field.height);
  cairo_clip (cr);
  cairo_paint_with_alpha (cr, 0.08);
  cairo_set_source (cr, paint);
  cairo_paint (cr);
  if (any_misfit)
    hatch (cr, field, mask, 0.45 * line);
  cairo_restore (cr);
  cairo_pattern_destroy (paint);
  cairo_pattern_destroy (mask);
}

static void
draw_legend (const KerfMapPlot *plot, const KerfMapCanvas *canvas, cairo_t *cr, cairo_rectangle_t field,
             Range range, const guint32 *shades, double line)
{
  cairo_rectangle_t bar = { round (field.x + field.width + 0.6 * line), field.y, round (0.6 * line),
                            field.height };
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 1, N_SHADES);
  int n_labels = isnan (range.best) ? 0 : range.best == range.worst ? 1 : field.height > 16 * line ? 5 : 3;

  for (guint i = 0; i < N_SHADES; i++)
    *get_pixel (image, 0, i) = shades[N_SHADES - 1 - i];

  cairo_pattern_t *paint = stretch (image, bar);

  cairo_save (cr);
  cairo_set_source (cr, paint);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_pattern_destroy (paint);

  for (int i = 0; i < n_labels; i++)
    {
      double fraction = i > 0 ? i / (n_labels - 1.0) : 0;
      g_autofree char *text =
          canvas->format (plot->measure, (1 - fraction) * range.best + fraction * range.worst);

      draw_text (canvas, cr, text, kerf_vec2 (bar.x + bar.width + 0.3 * line, bar.y + fraction * bar.height),
                 kerf_vec2 (0, 0.2 + 0.6 * fraction));
    }
}

static void
draw_ticks (const KerfPoseMap *map, const KerfMapCanvas *canvas, cairo_t *cr, cairo_rectangle_t field,
            gboolean of_rows, double line)
{
  const KerfPoseMapAxis *axis = of_rows ? &map->rows : &map->columns;
  double pixels_a_degree = (of_rows ? field.height : field.width) / (axis->count * map->options.step);
  int spacing = 30 * pixels_a_degree > (of_rows ? 1.6 : 3) * line ? 30 : 90;

  for (int degrees = -180; degrees < 360; degrees += spacing)
    {
      double position = (degrees - axis->first) / map->options.step;
      KerfVec2 at = kerf_map_plot_get_point (map, field, kerf_vec2 (position, position));
      g_autofree char *text = g_strdup_printf ("%s%d°", degrees < 0 ? "−" : "", abs (degrees));

      if (position < -0.5 || position >= axis->count - 0.5)
        continue;
      if (of_rows)
        cairo_rectangle (cr, field.x - round (line / 5), round (at.y), round (line / 5), 1);
      else
        cairo_rectangle (cr, round (at.x), field.y + field.height, 1, round (line / 5));
      cairo_fill (cr);
      if (of_rows)
        draw_text (canvas, cr, text, kerf_vec2 (field.x - 0.3 * line, at.y), kerf_vec2 (1, 0.5));
      else
        draw_text (canvas, cr, text, kerf_vec2 (at.x, field.y + field.height + 0.2 * line),
                   kerf_vec2 (0.5, 0));
    }
}

static void
draw_axes (const KerfPoseMap *map, const KerfMapCanvas *canvas, cairo_t *cr, cairo_rectangle_t field,
           double line)
{
  const char *latitude = _ ("Latitude (about Y)"), *longitude = _ ("Longitude (about Z)"),
             *roll = _ ("Roll (about X)");
  gboolean shows_sides = map->options.layout == KERF_MAP_SIDES;

  draw_ticks (map, canvas, cr, field, FALSE, line);
  draw_text (canvas, cr, shows_sides ? latitude : longitude,
             kerf_vec2 (field.x + field.width / 2, canvas->height), kerf_vec2 (0.5, 1));
  if (map->rows.count == 1)
    return;

  draw_ticks (map, canvas, cr, field, TRUE, line);
  cairo_save (cr);
  cairo_translate (cr, 0, round (field.y + field.height / 2));
  cairo_rotate (cr, -G_PI_2);
  draw_text (canvas, cr, shows_sides ? roll : latitude, kerf_vec2 (0, 0), kerf_vec2 (0.5, 0));
  cairo_restore (cr);
}

/* The best is drawn last, on top. */
static void
draw_ranks (const KerfMapPlot *plot, const KerfMapCanvas *canvas, cairo_t *cr, cairo_rectangle_t field,
            double line)
{
  cairo_save (cr);
  cairo_set_line_width (cr, line / 14);
  for (guint rank = plot->n_ranked; rank > 0; rank--)
    {
      g_autofree char *text = g_strdup_printf ("%u", rank);
      KerfVec2 position;

      if (!kerf_pose_map_locate (plot->map, &plot->ranked[rank - 1].rotation, &position))
        continue;

      KerfVec2 at = kerf_map_plot_get_point (plot->map, field, position);

      cairo_arc (cr, at.x, at.y, 0.52 * line, 0, 2 * G_PI);
      cairo_set_source_rgb (cr, 1, 1, 1);
      cairo_fill_preserve (cr);
      cairo_set_source_rgb (cr, 0.1, 0.1, 0.12);
      cairo_stroke (cr);
      draw_text (canvas, cr, text, at, kerf_vec2 (0.5, 0.5));
    }
  cairo_restore (cr);
}

void
kerf_map_plot_draw (const KerfMapPlot *plot, const KerfMapCanvas *canvas, cairo_t *cr)
{
  cairo_rectangle_t field = kerf_map_plot_get_field (plot->map, canvas);
  double line = measure_line (canvas);
  Range range = find_range (plot);
  guint32 shades[N_SHADES];

  for (int i = 0; i < N_SHADES; i++)
    shades[i] = 0xff000000u | kerf_scale_colour (KERF_SCALE_RISING, i / (N_SHADES - 1.0));

  draw_cells (plot, cr, field, range, shades, line);
  draw_legend (plot, canvas, cr, field, range, shades, line);
  draw_axes (plot->map, canvas, cr, field, line);
  draw_ranks (plot, canvas, cr, field, line);
}
