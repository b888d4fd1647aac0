#include "drawing/kerf-picture.h"

#include "mesh/measure.h"

#define PIXELS_PER_POINT 2.5 /* 180 to the inch */
#define OVERSAMPLING 2
#define CREASE_COSINE 0.82
#define INK 0x20242a

typedef struct
{
  float depth;
  guint32 item;    /* from 1; 0 for the background */
  gint8 normal[3]; /* in 127ths */
} Sample;

typedef struct
{
  Sample *samples;
  int width, height;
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
draw_triangle (Canvas *canvas, const KerfVec3 corners[3], guint32 item)
{
  KerfVec3 a = corners[0], normal = kerf_triangle_area_vector (a, corners[1], corners[2]);
  int top = (int) MAX (0, ceil (MIN (a.y, MIN (corners[1].y, corners[2].y))));
  int bottom = (int) MIN (canvas->height - 1, floor (MAX (a.y, MAX (corners[1].y, corners[2].y))));

  if (normal.z >= 0 || top > bottom)
    return;
  normal = kerf_vec3_normalize (normal);
  for (int y = top; y <= bottom; y++)
    {
      double left = INFINITY, right = -INFINITY;

      for (int i = 0; i < 3; i++)
        {
          KerfVec3 from = corners[i], to = corners[(i + 1) % 3];

          if ((from.y <= y) != (to.y <= y))
            {
              double x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);

              left = MIN (left, x);
              right = MAX (right, x);
            }
        }
      for (int x = (int) CLAMP (ceil (left), 0, canvas->width); x <= right && x < canvas->width; x++)
        {
          Sample *sample = &canvas->samples[y * canvas->width + x];
          float depth = a.z - (normal.x * (x - a.x) + normal.y * (y - a.y)) / normal.z;

          if (sample->item == 0 || depth < sample->depth)
            *sample = (Sample){
              depth, item, { (gint8) (127 * normal.x), (gint8) (127 * normal.y), (gint8) (127 * normal.z) }
            };
        }
    }
}

static void
draw_mesh (Canvas *canvas, const KerfMesh *mesh, KerfTransform transform, guint32 item, const KerfJob *job)
{
  g_autofree KerfVec3 *points = kerf_new (KerfVec3, mesh->n_vertices);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    points[v] = kerf_transform_point (&transform, mesh->vertices[v]);
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      const guint32 *corner = mesh->corners + 3 * t;

      draw_triangle (canvas, (KerfVec3[]){ points[corner[0]], points[corner[1]], points[corner[2]] }, item);
    }
}

static KerfVec3
sample_normal (const Sample *sample)
{
  return kerf_vec3 (sample->normal[0] / 127.0, sample->normal[1] / 127.0, sample->normal[2] / 127.0);
}

static gboolean
is_edge (const Sample *a, const Sample *b)
{
  return a->item != b->item || fabsf (a->depth - b->depth) > 14
         || kerf_vec3_dot (sample_normal (a), sample_normal (b)) < CREASE_COSINE;
}

/* Red, green and blue of a sample that shows a mesh and is not on the canvas's border. */
static KerfVec3
shade (const Canvas *canvas, const Sample *sample, guint32 colour)
{
  static const KerfVec3 light = { { -0.38, -0.58, -0.72 } };
  double brightness = 0.58 + 0.5 * MAX (0, kerf_vec3_dot (sample_normal (sample), light));

  if (is_edge (sample, sample - 1) || is_edge (sample, sample + 1) || is_edge (sample, sample - canvas->width)
      || is_edge (sample, sample + canvas->width))
    {
      colour = INK;
      brightness = 1;
    }
  return kerf_vec3_min (
      kerf_vec3_scale (kerf_vec3 (colour >> 16, colour >> 8 & 255, colour & 255), brightness),
      kerf_vec3 (255, 255, 255));
}

static cairo_surface_t *
develop (const Canvas *canvas, const KerfPictureItem *items)
{
  const guint n_samples = OVERSAMPLING * OVERSAMPLING;
  int width = canvas->width / OVERSAMPLING, height = canvas->height / OVERSAMPLING;
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);

  for (int y = 1; y < height - 1 && pixels; y++)
    for (int x = 1; x < width - 1; x++)
      {
        KerfVec3 sum = { 0 };
        guint covered = 0;

        for (guint i = 0; i < n_samples; i++)
          {
            const Sample *sample = &canvas->samples[(OVERSAMPLING * y + i / OVERSAMPLING) * canvas->width
                                                    + OVERSAMPLING * x + i % OVERSAMPLING];

            if (sample->item)
              {
                sum = kerf_vec3_step (sum, shade (canvas, sample, items[sample->item - 1].colour),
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
place_labels (const Canvas *canvas, KerfPictureItem *items, guint n_items, cairo_rectangle_t frame)
{
  const int step = 6, width = canvas->width / step, height = canvas->height / step;
  g_autofree guint *inside = g_new0 (guint, width * height), *deepest = g_new0 (guint, n_items);

  for (int sign = 1; sign >= -1; sign -= 2)
    for (int row = 1; row < height - 1; row++)
      for (int column = 1; column < width - 1; column++)
        {
          int x = sign > 0 ? column : width - 1 - column, y = sign > 0 ? row : height - 1 - row,
              at = y * width + x;
          const Sample *sample = &canvas->samples[(y * canvas->width + x) * step];
          guint beside = sample[-sign * step].item == sample->item ? inside[at - sign] : 0;
          guint above =
              sample[-sign * step * canvas->width].item == sample->item ? inside[at - sign * width] : 0;

          inside[at] = MIN (sign > 0 ? G_MAXUINT : inside[at], MIN (beside, above) + 1);
          if (sign < 0 && sample->item && inside[at] > deepest[sample->item - 1])
            {
              deepest[sample->item - 1] = inside[at];
              items[sample->item - 1].label =
                  kerf_vec2 (frame.x + x * step / (PIXELS_PER_POINT * OVERSAMPLING),
                             frame.y + y * step / (PIXELS_PER_POINT * OVERSAMPLING));
            }
        }
}

void
kerf_picture_draw (cairo_t *cr, KerfTransform camera, KerfPictureItem *items, guint n_items,
                   cairo_rectangle_t frame, const KerfJob *job)
{
  const double density = PIXELS_PER_POINT * OVERSAMPLING;
  Canvas canvas = { NULL, (int) (frame.width * density), (int) (frame.height * density) };
  KerfTransform onto_canvas = kerf_transform_scaling (kerf_vec3 (density, density, density));
  cairo_surface_t *image;

  onto_canvas.shift = kerf_vec3 (-frame.x * density, -frame.y * density, 0);
  canvas.samples = kerf_new0 (Sample, canvas.width * canvas.height);
  for (guint i = 0; i < n_items; i++)
    {
      KerfTransform onto_page = kerf_transform_then (items[i].transform, camera);
      KerfVec3 middle = kerf_transform_point (&onto_page, kerf_box_centre (items[i].mesh->box));

      items[i].label = kerf_vec2 (middle.x, middle.y);
      draw_mesh (&canvas, items[i].mesh, kerf_transform_then (onto_page, onto_canvas), i + 1, job);
    }
  place_labels (&canvas, items, n_items, frame);
  image = develop (&canvas, items);
  g_free (canvas.samples);

  cairo_save (cr);
  cairo_translate (cr, frame.x, frame.y);
  cairo_scale (cr, 1 / PIXELS_PER_POINT, 1 / PIXELS_PER_POINT);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_surface_destroy (image);
}
