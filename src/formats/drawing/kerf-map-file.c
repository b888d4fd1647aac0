#include "drawing/kerf-map-file.h"

#include "base/number.h"
#include "drawing/kerf-cairo-private.h"
#include "io/kerf-format.h"
#include "io/kerf-output.h"

/* Pixels. */
#define PICTURE_WIDTH 1200
#define PICTURE_MARGIN 24
#define TITLE_HEIGHT 40
#define FONT_SIZE 16

gboolean
kerf_map_file_check_extension (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_basename (path),
                  *known = kerf_formats_list_extensions (KERF_USE_MAP);

  return kerf_format_for_path (path, KERF_USE_MAP, FALSE) != KERF_FORMAT_NONE
         /* Translators: a file name, then a list such as ".csv or .png". */
         || kerf_fail (error, KERF_ERROR_SETTING, _ ("The map “%s” must end in %s."), name, known);
}

/* The grid's own angles, where it has them: at the poles a rotation does not tell them apart. */
static KerfAngles
get_cell_angles (const KerfPoseMap *map, KerfPoseMapCell cell)
{
  KerfAngles angles = kerf_angles_from_rotation (&kerf_pose_map_get_pose (map, cell)->rotation);
  double down = kerf_pose_map_get_angle (map, &map->rows, cell.row);
  double across = kerf_pose_map_get_angle (map, &map->columns, cell.column);

  if (map->options.layout != KERF_MAP_SIDES)
    return angles;
  if (fabs (down) == 90)
    angles.longitude = fmod (angles.longitude + (down > 0 ? across : -across) + 360, 360);
  return (KerfAngles){ across < 0 ? across + 360 : across, down, angles.longitude };
}

static void
append_row (GString *text, const KerfMapPlot *plot, KerfPoseMapCell cell)
{
  const KerfPose *pose = kerf_pose_map_get_pose (plot->map, cell);
  KerfAngles angles = get_cell_angles (plot->map, cell);
  const double numbers[] = { angles.latitude,
                             angles.longitude,
                             pose->interference,
                             pose->overhang,
                             pose->support,
                             pose->height,
                             pose->time,
                             pose->base,
                             pose->tipping,
                             pose->stair_error,
                             kerf_pose_score (pose, &plot->scoring),
                             pose->fits,
                             angles.roll };

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    {
      kerf_number_append (text, numbers[i], 4);
      g_string_append_c (text, i + 1 < G_N_ELEMENTS (numbers) ? ',' : '\n');
    }
}

static void
write_table (KerfOutput *output, const KerfMapPlot *plot, const KerfJob *job)
{
  g_autoptr (GString) text = g_string_new (
      "latitude,longitude,interference,overhang,support,height,time,base,tipping,stair_error,score,fits,roll\n");

  for (guint row = 0; row < plot->map->rows.count && !kerf_job_is_cancelled (job); row++)
    {
      for (guint column = 0; column < plot->map->columns.count; column++)
        append_row (text, plot, (KerfPoseMapCell){ row, column });
      kerf_output_drain (output, text);
    }
}

static void
draw_picture (cairo_t *cr, const KerfMapPlot *plot, int height)
{
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  PangoFontDescription *font = pango_font_description_from_string ("Sans");
  KerfMapCanvas canvas = { PICTURE_WIDTH - 2 * PICTURE_MARGIN, height - 2 * PICTURE_MARGIN - TITLE_HEIGHT,
                           layout, kerf_measure_format };
  /* Translators: the name of a measure, such as “Height”. */
  g_autofree char *title = g_strdup_printf (_ ("%s: brighter is better; hatched poses do not fit"),
                                            kerf_measure_get_title (plot->measure));

  pango_font_description_set_absolute_size (font, FONT_SIZE * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  pango_font_description_free (font);

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_set_source_rgb (cr, 0.1, 0.1, 0.12);
  cairo_translate (cr, PICTURE_MARGIN, PICTURE_MARGIN);
  cairo_move_to (cr, kerf_map_plot_get_field (plot->map, &canvas).x, 0);
  pango_layout_set_text (layout, title, -1);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  cairo_translate (cr, 0, TITLE_HEIGHT);
  kerf_map_plot_draw (plot, &canvas, cr);
}

static gboolean
write_picture (KerfOutput *output, const KerfMapPlot *plot, GError **error)
{
  static const int heights[] = { [KERF_MAP_TURNS] = 1100, [KERF_MAP_SIDES] = 640, [KERF_MAP_SPINS] = 280 };
  int height = heights[plot->map->options.layout];
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, PICTURE_WIDTH, height);
  cairo_t *cr = cairo_create (surface);

  draw_picture (cr, plot, height);

  cairo_status_t status = cairo_status (cr);

  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (surface, kerf_cairo_write_cb, output);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  if (status != CAIRO_STATUS_SUCCESS)
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The map could not be drawn: %s."),
                      cairo_status_to_string (status));
  return TRUE;
}

gboolean
kerf_map_file_write (const char *path, const KerfMapPlot *plot, const KerfJob *job, GError **error)
{
  g_autoptr (KerfOutput) output =
      kerf_map_file_check_extension (path, error) ? kerf_output_new (path, error) : NULL;

  if (output == NULL)
    return FALSE;
  if (kerf_format_for_path (path, KERF_USE_MAP, FALSE) == KERF_FORMAT_MAP_TABLE)
    write_table (output, plot, job);
  else if (!write_picture (output, plot, error))
    return FALSE;
  return kerf_job_check (job, error) && kerf_output_commit (output, error);
}
