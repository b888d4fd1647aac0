#include "drawing/kerf-picture.h"

#include "mesh/measure.h"
#include "query/rays.h"

#define PIXELS_PER_POINT 2.5 /* 180 to the inch */
#define OVERSAMPLING 2
#define CREASE_COSINE 0.82
#define INK 0x20242a
#define MAX_DEPTH_STEP 14 /* samples; a larger one between neighbours is an outline */

typedef struct
{
  guint32 item;    /* from 1; 0 for the background */
  gint8 normal[3]; /* in 127ths */
} Face;

typedef struct
{
  KerfDepthBuffer buffer;
  KERF_ARRAY (Face) faces; /* by the samples' labels */
} Canvas;

KerfTransform
kerf_picture_view (double azimuth, double elevation)
{
  KerfVec3 right = kerf_vec3 (cos (kerf_radians (azimuth)), sin (kerf_radians (azimuth)), 0);
  double level = cos (kerf_radians (elevation));
  KerfVec3 away = kerf_vec3 (-right.y * level, right.x * level, -sin (kerf_radians (elevation)));

  return (KerfTransform){ { right, kerf_vec3_cross (away, right), away } };
}

KerfTransform
kerf_picture_aim (KerfTransform view, const KerfPictureItem *items, guint n_items, KerfBox box,
                  cairo_rectangle_t frame)
{
  KerfBox seen = kerf_box_is_empty (box) ? box : kerf_transform_box (&view, box);
  KerfVec3 size;
  double scale;

  for (guint i = 0; i < n_items; i++)
    seen = kerf_box_union (
        seen, kerf_mesh_box_after (items[i].mesh, kerf_transform_then (items[i].transform, view)));
  size = kerf_box_size (seen);
  scale = 0.96 / MAX (size.x / frame.width, size.y / frame.height);
  view = kerf_transform_then (view, kerf_transform_scaling (kerf_vec3 (scale, scale, scale)));
  view.shift = kerf_vec3_step (kerf_vec3 (frame.x + frame.width / 2, frame.y + frame.height / 2, 0),
                               kerf_box_centre (seen), -scale);
  return view;
}

static void
draw_mesh (Canvas *canvas, const KerfMesh *mesh, KerfTransform transform, guint32 item, const KerfJob *job)
{
  kerf_depth_buffer_draw (&canvas->buffer, mesh, &transform, canvas->faces.count, job);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      KerfVec3 normal = kerf_vec3_scale (
          kerf_vec3_normalize (kerf_transform_direction (&transform, kerf_mesh_area_vector (mesh, t))), 127);

      kerf_array_push (
          &canvas->faces,
          (Face){ .item = item, .normal = { (gint8) normal.x, (gint8) normal.y, (gint8) normal.z } });
    }
}

static guint32
get_item (const Canvas *canvas, const KerfDepthSample *sample)
{
  return canvas->faces.items[sample->label].item;
}

static KerfVec3
get_normal (const Canvas *canvas, const KerfDepthSample *sample)
{
  const gint8 *normal = canvas->faces.items[sample->label].normal;

  return kerf_vec3 (normal[0] / 127.0, normal[1] / 127.0, normal[2] / 127.0);
}

static gboolean
is_edge (const Canvas *canvas, const KerfDepthSample *a, const KerfDepthSample *b)
{
  return fabsf (a->depth - b->depth) > MAX_DEPTH_STEP
         || (a->label != b->label
             && (get_item (canvas, a) != get_item (canvas, b)
                 || kerf_vec3_dot (get_normal (canvas, a), get_normal (canvas, b)) < CREASE_COSINE));
}

/* Red, green and blue of a sample that shows a mesh and is not on the canvas's border. */
static KerfVec3
shade (const Canvas *canvas, const KerfDepthSample *sample, guint32 colour)
{
  static const KerfVec3 light = { { -0.38, -0.58, -0.72 } };
  double brightness = 0.58 + 0.5 * MAX (0, kerf_vec3_dot (get_normal (canvas, sample), light));

  if (is_edge (canvas, sample, sample - 1) || is_edge (canvas, sample, sample + 1)
      || is_edge (canvas, sample, sample - canvas->buffer.n_columns)
      || is_edge (canvas, sample, sample + canvas->buffer.n_columns))
    {
      colour = INK;
      brightness = 1;
    }
  return kerf_vec3_min (
      kerf_vec3_scale (kerf_vec3 (colour >> 16, colour >> 8 & 255, colour & 255), brightness),
      kerf_vec3 (255, 255, 255));
}

static cairo_surface_t *
resolve (const Canvas *canvas, const KerfPictureItem *items)
{
  const guint n_samples = OVERSAMPLING * OVERSAMPLING;
  int width = canvas->buffer.n_columns / OVERSAMPLING, height = canvas->buffer.n_rows / OVERSAMPLING;
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);

  for (int y = 1; y < height - 1 && pixels; y++)
    for (int x = 1; x < width - 1; x++)
      {
        KerfVec3 sum = { 0 };
        guint covered = 0;

        for (guint i = 0; i < n_samples; i++)
          {
            const KerfDepthSample *sample =
                &canvas->buffer.samples[(OVERSAMPLING * y + i / OVERSAMPLING) * canvas->buffer.n_columns
                                        + OVERSAMPLING * x + i % OVERSAMPLING];

            if (sample->label != 0)
              {
                sum =
                    kerf_vec3_step (sum, shade (canvas, sample, items[get_item (canvas, sample) - 1].colour),
                                    1.0 / n_samples);
                covered++;
              }
          }
        pixels[y * width + x] =
            255 * covered / n_samples << 24 | (guint) sum.x << 16 | (guint) sum.y << 8 | (guint) sum.z;
      }
  cairo_surface_mark_dirty (image);
  return image;
}

/* Two sweeps over a coarse grid give each cell's distance from the edge of its item. */
static void
position_labels (const Canvas *canvas, KerfPictureItem *items, guint n_items, cairo_rectangle_t frame)
{
  const int step = 6, width = canvas->buffer.n_columns / step, height = canvas->buffer.n_rows / step;
  g_autofree guint *inside = g_new0 (guint, width * height), *deepest = g_new0 (guint, n_items);

  for (int sign = 1; sign >= -1; sign -= 2)
    for (int row = 1; row < height - 1; row++)
      for (int column = 1; column < width - 1; column++)
        {
          int x = sign > 0 ? column : width - 1 - column, y = sign > 0 ? row : height - 1 - row,
              at = y * width + x;
          const KerfDepthSample *sample = &canvas->buffer.samples[(y * canvas->buffer.n_columns + x) * step];
          guint32 item = get_item (canvas, sample);
          guint beside = get_item (canvas, sample - sign * step) == item ? inside[at - sign] : 0;
          guint above = get_item (canvas, sample - sign * step * canvas->buffer.n_columns) == item
                            ? inside[at - sign * width]
                            : 0;

          inside[at] = MIN (sign > 0 ? G_MAXUINT : inside[at], MIN (beside, above) + 1);
          if (sign < 0 && item && inside[at] > deepest[item - 1])
            {
              deepest[item - 1] = inside[at];
              items[item - 1].label = kerf_vec2 (frame.x + x * step / (PIXELS_PER_POINT * OVERSAMPLING),
                                                 frame.y + y * step / (PIXELS_PER_POINT * OVERSAMPLING));
            }
        }
}

void
kerf_picture_draw (cairo_t *cr, KerfTransform camera, KerfPictureItem *items, guint n_items,
                   cairo_rectangle_t frame, const KerfJob *job)
{
  const double density = PIXELS_PER_POINT * OVERSAMPLING;
  Canvas canvas = { .buffer = { .n_columns = (int) (frame.width * density),
                                .n_rows = (int) (frame.height * density) } };
  KerfTransform onto_canvas = kerf_transform_scaling (kerf_vec3 (density, density, density));
  cairo_surface_t *image;

  onto_canvas.shift = kerf_vec3 (-frame.x * density, -frame.y * density, 0);
  canvas.buffer.samples = kerf_new0 (KerfDepthSample, canvas.buffer.n_columns * canvas.buffer.n_rows);
  kerf_array_push (&canvas.faces, (Face){ 0 });
  for (guint i = 0; i < n_items; i++)
    {
      KerfTransform onto_page = kerf_transform_then (items[i].transform, camera);
      KerfVec3 middle = kerf_transform_point (&onto_page, kerf_box_centre (items[i].mesh->box));

      items[i].label = kerf_vec2 (middle.x, middle.y);
      draw_mesh (&canvas, items[i].mesh, kerf_transform_then (onto_page, onto_canvas), i + 1, job);
    }
  position_labels (&canvas, items, n_items, frame);
  image = resolve (&canvas, items);
  g_free (canvas.buffer.samples);
  g_free (canvas.faces.items);

  cairo_save (cr);
  cairo_translate (cr, frame.x, frame.y);
  cairo_scale (cr, 1 / PIXELS_PER_POINT, 1 / PIXELS_PER_POINT);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_surface_destroy (image);
}
