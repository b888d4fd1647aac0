/* Lengths here are pixels. Paths are cut to the view and thinned to what it resolves, so the cost of drawing
 * follows the view and not the layer. */
#include "tools/slice/kerf-layer-drawing.h"

#include "base/kerf-quantity.h"

#define FINEST_DETAIL 0.6
#define VIEW_MARGIN 12
#define ARROW_SPACING 70
#define ARROW_SIZE 4.5
#define VERTEX_SPACING 7
#define VERTEX_SIZE 4
#define SMALLEST_SEEN_ISLAND 16
#define LONGEST_SCALE_BAR 90
#define KEY_MARGIN 10

/* Dashes and arrows on more rings than this would only be a slow blur. */
#define MOST_DECORATED_PATHS 2000

typedef enum
{
  STYLE_OUTLINE = KERF_PATH_OUTLINE,
  STYLE_HOLE = KERF_PATH_HOLE,
  STYLE_OPEN = KERF_PATH_OPEN,
  STYLE_HATCHES = KERF_PATH_HATCHES,
  STYLE_ISLAND,
  STYLE_GHOST,
  N_STYLES
} Style;

static const struct
{
  const char *title;
  KerfColour colour;
  double opacity, width, dashes[2];
} STYLES[N_STYLES] = {
  [STYLE_OUTLINE] = { N_ ("Outline"), KERF_COLOUR_INK, 1, 1.5 },
  [STYLE_HOLE] = { N_ ("Hole"), KERF_COLOUR_ACCENT, 1, 1.5, { 5, 2 } },
  [STYLE_OPEN] = { N_ ("Open line"), KERF_COLOUR_WARNING, 1, 1.25 },
  [STYLE_HATCHES] = { N_ ("Hatch"), KERF_COLOUR_INK, 0.55, 0.75 },
  [STYLE_ISLAND] = { N_ ("Island"), KERF_COLOUR_ERROR, 1, 3 },
  [STYLE_GHOST] = { N_ ("Layer below"), KERF_COLOUR_INK, 0.45, 1, { 1.5, 2.5 } },
};

static Style
get_style (const KerfPath *path)
{
  return path->is_island ? STYLE_ISLAND : (Style) path->kind;
}

static void
use_style (cairo_t *cr, Style style, gboolean dashed)
{
  kerf_canvas_set_colour (cr, STYLES[style].colour, STYLES[style].opacity);
  cairo_set_line_width (cr, STYLES[style].width);
  cairo_set_dash (cr, STYLES[style].dashes, dashed && STYLES[style].dashes[0] > 0 ? 2 : 0, 0);
}

static KerfVec2
clamp_to_view (const KerfCamera2D *camera, KerfVec2 pixel)
{
  return kerf_vec2 (CLAMP (pixel.x, -VIEW_MARGIN, camera->size.x + VIEW_MARGIN),
                    CLAMP (pixel.y, -VIEW_MARGIN, camera->size.y + VIEW_MARGIN));
}

/* Where a segment crosses the lines of the view's four sides, in order. Returns how many times. */
static int
find_crossings (const KerfCamera2D *camera, KerfVec2 from, KerfVec2 to, double crossings[4])
{
  const double sides[] = { (-VIEW_MARGIN - from.x) / (to.x - from.x),
                           (camera->size.x + VIEW_MARGIN - from.x) / (to.x - from.x),
                           (-VIEW_MARGIN - from.y) / (to.y - from.y),
                           (camera->size.y + VIEW_MARGIN - from.y) / (to.y - from.y) };
  int count = 0;

  for (int side = 0; side < 4; side++)
    if (sides[side] > 0 && sides[side] < 1)
      {
        int slot = count++;

        for (; slot > 0 && crossings[slot - 1] > sides[side]; slot--)
          crossings[slot] = crossings[slot - 1];
        crossings[slot] = sides[side];
      }
  return count;
}

/* What lies outside the view is pressed onto its margin, which keeps the fill right at any zoom. */
static void
trace_points (cairo_t *cr, const KerfCamera2D *camera, const KerfVec2 *points, guint32 n_points,
              gboolean closed)
{
  KerfVec2 from = kerf_camera_2d_to_pixel (camera, points[0]), pen = clamp_to_view (camera, from);

  cairo_move_to (cr, pen.x, pen.y);
  for (guint32 i = 1; i < n_points + closed; i++)
    {
      KerfVec2 to = kerf_camera_2d_to_pixel (camera, points[i < n_points ? i : 0]);
      double crossings[4];

      for (int k = 0, count = find_crossings (camera, from, to, crossings); k <= count; k++)
        {
          KerfVec2 next = clamp_to_view (camera, k < count ? kerf_vec2_lerp (from, to, crossings[k]) : to);

          if (fabs (next.x - pen.x) + fabs (next.y - pen.y) < FINEST_DETAIL && (closed || i + 1 < n_points))
            continue;
          cairo_line_to (cr, next.x, next.y);
          pen = next;
        }
      from = to;
    }
  if (closed)
    cairo_close_path (cr);
}

static gboolean
is_in_view (const KerfCamera2D *camera, const KerfVec2 *points, guint32 n_points)
{
  KerfRect view = { kerf_camera_2d_to_model (camera, kerf_vec2 (-VIEW_MARGIN, camera->size.y + VIEW_MARGIN)),
                    kerf_camera_2d_to_model (camera,
                                             kerf_vec2 (camera->size.x + VIEW_MARGIN, -VIEW_MARGIN)) };

  return kerf_rect_overlaps (kerf_ring_bounds (points, n_points), view);
}

/* Traces the paths in view whose styles are among the bits of @wanted, and returns how many there are. */
static guint
trace_layer (cairo_t *cr, const KerfCamera2D *camera, const KerfLayer *layer, guint wanted)
{
  guint count = 0;

  for (size_t i = 0; i < layer->paths.count; i++)
    {
      const KerfPath *path = &layer->paths.items[i];
      const KerfVec2 *points = kerf_layer_get_points (layer, path);
      guint32 stride = path->kind == KERF_PATH_HATCHES ? 2 : path->n_points;

      for (guint32 first = 0; (wanted >> get_style (path) & 1) && first < path->n_points; first += stride)
        if (is_in_view (camera, points + first, stride))
          {
            trace_points (cr, camera, points + first, stride, kerf_path_is_closed (path));
            count++;
          }
    }
  return count;
}

static void
trace_arrow (cairo_t *cr, KerfVec2 tip, KerfVec2 heading)
{
  KerfVec2 back = kerf_vec2_sub (tip, kerf_vec2_scale (heading, 2 * ARROW_SIZE));

  cairo_move_to (cr, tip.x, tip.y);
  cairo_line_to (cr, back.x + heading.y * ARROW_SIZE, back.y - heading.x * ARROW_SIZE);
  cairo_line_to (cr, back.x - heading.y * ARROW_SIZE, back.y + heading.x * ARROW_SIZE);
  cairo_close_path (cr);
}

static void
trace_arrows (cairo_t *cr, const KerfCamera2D *camera, const KerfVec2 *points, const KerfPath *path)
{
  double due = ARROW_SPACING / 3.0;

  for (guint32 i = 1; i < path->n_points + kerf_path_is_closed (path); i++)
    {
      KerfVec2 from = kerf_camera_2d_to_pixel (camera, points[i - 1]),
               to = kerf_camera_2d_to_pixel (camera, points[i % path->n_points]);
      double length = kerf_vec2_distance (from, to);
      /* Only the part near the view gets arrows, however long the segment is on screen. */
      double nearest = length > 0 ? kerf_vec2_dot (kerf_vec2_sub (kerf_vec2_scale (camera->size, 0.5), from),
                                                   kerf_vec2_sub (to, from))
                                        / length
                                  : 0;
      double radius = kerf_vec2_length (camera->size) / 2;

      for (gint64 k = MAX (ceil ((nearest - radius - due) / ARROW_SPACING), 0);
           due + k * ARROW_SPACING < MIN (length, nearest + radius); k++)
        {
          KerfVec2 tip = kerf_vec2_lerp (from, to, (due + k * ARROW_SPACING + ARROW_SIZE) / length);

          if (kerf_vec2_distance (tip, clamp_to_view (camera, tip)) == 0)
            trace_arrow (cr, tip, kerf_vec2_scale (kerf_vec2_sub (to, from), 1 / length));
        }
      due = length > due ? ARROW_SPACING - fmod (length - due, ARROW_SPACING) : due - length;
    }
}

static void
trace_vertices (cairo_t *cr, const KerfCamera2D *camera, const KerfVec2 *points, guint32 n_points)
{
  KerfVec2 last = { -INFINITY, -INFINITY };

  for (guint32 i = 0; i < n_points; i++)
    {
      KerfVec2 pixel = kerf_camera_2d_to_pixel (camera, points[i]);

      if (kerf_vec2_distance (pixel, last) < VERTEX_SPACING
          || kerf_vec2_distance (pixel, clamp_to_view (camera, pixel)) > 0)
        continue;
      cairo_rectangle (cr, round (pixel.x - VERTEX_SIZE / 2.0), round (pixel.y - VERTEX_SIZE / 2.0),
                       VERTEX_SIZE, VERTEX_SIZE);
      last = pixel;
    }
}

/* A ring around an island that is too small to notice. */
static void
trace_island_mark (cairo_t *cr, const KerfCamera2D *camera, const KerfVec2 *points, guint32 n_points)
{
  KerfRect bounds = kerf_ring_bounds (points, n_points);
  KerfVec2 pixel = kerf_camera_2d_to_pixel (camera, kerf_vec2_lerp (bounds.min, bounds.max, 0.5));

  if (kerf_vec2_distance (bounds.min, bounds.max) * camera->scale >= SMALLEST_SEEN_ISLAND
      || kerf_vec2_distance (pixel, clamp_to_view (camera, pixel)) > 0)
    return;
  cairo_new_sub_path (cr);
  cairo_arc (cr, pixel.x, pixel.y, SMALLEST_SEEN_ISLAND * 0.8, 0, 2 * G_PI);
}

static void
draw_decorations (cairo_t *cr, const KerfCamera2D *camera, const KerfLayerPicture *picture, Style style)
{
  for (size_t i = 0; i < picture->layer->paths.count; i++)
    {
      const KerfPath *path = &picture->layer->paths.items[i];
      const KerfVec2 *points = kerf_layer_get_points (picture->layer, path);

      if (get_style (path) != style || !is_in_view (camera, points, path->n_points))
        continue;
      if (picture->show_directions && style != STYLE_HATCHES)
        trace_arrows (cr, camera, points, path);
      cairo_fill (cr);
      if (picture->show_vertices)
        trace_vertices (cr, camera, points, path->n_points);
      cairo_fill (cr);
      cairo_set_line_width (cr, 1);
      if (style == STYLE_ISLAND)
        trace_island_mark (cr, camera, points, path->n_points);
      cairo_stroke (cr);
    }
}

void
kerf_layer_draw (cairo_t *cr, const KerfCamera2D *camera, const KerfLayerPicture *picture)
{
  const guint closed = 1 << STYLE_OUTLINE | 1 << STYLE_HOLE | 1 << STYLE_ISLAND;

  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
  if (picture->ghost != NULL)
    {
      trace_layer (cr, camera, picture->ghost, closed);
      kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.09);
      cairo_fill (cr);
    }
  trace_layer (cr, camera, picture->layer, closed);
  kerf_canvas_set_colour (cr, picture->colour, 0.5);
  cairo_fill (cr);
  if (picture->ghost != NULL)
    {
      use_style (cr, STYLE_GHOST,
                 trace_layer (cr, camera, picture->ghost, closed | 1 << STYLE_OPEN) <= MOST_DECORATED_PATHS);
      cairo_stroke (cr);
    }

  for (Style style = 0; style < STYLE_GHOST; style++)
    {
      gboolean is_decorated = trace_layer (cr, camera, picture->layer, 1 << style) <= MOST_DECORATED_PATHS;

      use_style (cr, style, is_decorated);
      cairo_stroke (cr);
      if (is_decorated)
        draw_decorations (cr, camera, picture, style);
    }
}

/* The greatest of 1, 2 and 5 times a power of ten that is at most @most. */
static double
round_down (double most)
{
  double power = pow (10, floor (log10 (most)));

  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

static double
draw_scale_bar (cairo_t *cr, GtkWidget *widget, const KerfCamera2D *camera, double y)
{
  double unit = kerf_unit_get_millimetres (kerf_quantity_get_length_unit ());
  double length = unit * round_down (LONGEST_SCALE_BAR / camera->scale / unit),
         width = round (length * camera->scale);
  g_autofree char *text = kerf_quantity_format (KERF_QUANTITY_LENGTH, length);

  kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.85);
  cairo_rectangle (cr, KEY_MARGIN, y, width, 1);
  cairo_rectangle (cr, KEY_MARGIN, y - 3, 1, 7);
  cairo_rectangle (cr, KEY_MARGIN + width - 1, y - 3, 1, 7);
  cairo_fill (cr);
  return KEY_MARGIN + width + 6
         + kerf_canvas_draw_text (cr, widget, text, kerf_vec2 (KEY_MARGIN + width + 6, y),
                                  kerf_vec2 (0, 0.5));
}

void
kerf_layer_draw_key (cairo_t *cr, GtkWidget *widget, const KerfCamera2D *camera,
                     const KerfLayerPicture *picture)
{
  double y = camera->size.y - KERF_KEY_HEIGHT / 2.0, x = camera->size.x - KEY_MARGIN, scale_end;
  guint used = picture->ghost != NULL && picture->ghost->paths.count ? 1 << STYLE_GHOST : 0;

  kerf_canvas_set_colour (cr, KERF_COLOUR_PAPER, 0.85);
  cairo_rectangle (cr, 0, camera->size.y - KERF_KEY_HEIGHT, camera->size.x, KERF_KEY_HEIGHT);
  cairo_fill (cr);
  scale_end = draw_scale_bar (cr, widget, camera, y);

  for (size_t i = 0; i < picture->layer->paths.count; i++)
    used |= 1 << get_style (&picture->layer->paths.items[i]);
  for (int style = N_STYLES; style-- > 0 && x > scale_end + 70;)
    if (used >> style & 1)
      {
        kerf_canvas_set_colour (cr, KERF_COLOUR_INK, 0.85);
        x -= kerf_canvas_draw_text (cr, widget, _ (STYLES[style].title), kerf_vec2 (x, y), kerf_vec2 (1, 0.5))
             + 4;
        use_style (cr, style, TRUE);
        cairo_move_to (cr, x, y + 0.5);
        cairo_rel_line_to (cr, -12, 0);
        cairo_stroke (cr);
        x -= 22;
      }
}
