/* Draws without a window, through EGL, with both OpenGL 3.3 and OpenGL ES 3.0. The view looks straight
 * down on the origin at one pixel to the millimetre. */
#include "gl/kerf-renderer.h"
#include "kerf-test.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#define SIZE 100
#define RED 0xff0000
#define GREEN 0x00ff00
#define BLUE 0x0000ff

typedef struct
{
  EGLContext context;
  KerfRenderer *renderer;
  KerfDisplayCache *cache;
  KerfFrame frame;
  gboolean wires;
  KerfMesh *block;
  GBytes *pixels;
} Fixture;

typedef struct
{
  void (*run) (Fixture *fixture);
  EGLenum api;
} Case;

static EGLDisplay display;

static gboolean
ignore_progress (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

static void
draw (Fixture *fixture, KerfScene *scene)
{
  g_autoptr (KerfPreparedScene) prepared =
      kerf_display_cache_prepare (fixture->cache, scene, fixture->wires, NULL);
  g_autoptr (GError) error = NULL;

  while (!kerf_prepared_scene_has_reached (prepared, KERF_DISPLAY_COMPLETE))
    g_main_context_iteration (NULL, TRUE);

  /* With no time at all, each call must still get a step further. */
  for (int calls = 0; !kerf_renderer_upload (fixture->renderer, prepared, 0); calls++)
    g_assert_cmpint (calls, <, 2000);
  kerf_renderer_sweep (fixture->renderer, prepared);
  g_assert_true (kerf_renderer_release (fixture->renderer, G_MAXINT64));

  g_bytes_unref (fixture->pixels);
  fixture->pixels = kerf_renderer_capture (fixture->renderer, prepared, &fixture->frame, &error);
  g_assert_no_error (error);
  g_assert_cmphex (glGetError (), ==, GL_NO_ERROR);
}

static const guint8 *
get_pixel (Fixture *fixture, int x, int y)
{
  const guint8 *pixels = g_bytes_get_data (fixture->pixels, NULL);
  int row = (SIZE / 2.0 - 1 - y) * fixture->frame.scale, column = (SIZE / 2.0 + x) * fixture->frame.scale;

  return pixels + 4 * (row * kerf_frame_get_width (&fixture->frame) + column);
}

/* RED, GREEN or BLUE for the channel that stands out at (@x, @y) millimetres, or 0 for a grey. */
static KerfColour
get_hue (Fixture *fixture, int x, int y)
{
  const guint8 *pixel = get_pixel (fixture, x, y);

  for (int channel = 0; channel < 3; channel++)
    if (pixel[channel] > MAX (pixel[(channel + 1) % 3], pixel[(channel + 2) % 3]) + 40)
      return RED >> 8 * channel;
  return 0;
}

static KerfItem *
add_block (Fixture *fixture, KerfScene **out_scene)
{
  *out_scene = kerf_scene_new ();
  return kerf_scene_add_mesh (*out_scene, fixture->block, RED, 1);
}

static void
test_solid (Fixture *fixture)
{
  for (int variant = 0; variant < 6; variant++)
    {
      KerfScene *scene;

      fixture->frame.scale = 1 + 0.5 * (variant % 3);
      fixture->frame.budget = variant / 3;
      add_block (fixture, &scene)->transform = kerf_transform_then (
          kerf_transform_scaling (kerf_vec3 (-1, 1, 1)), kerf_transform_translation (kerf_vec3 (10, 5, 0)));
      draw (fixture, scene);
      g_assert_cmphex (get_hue (fixture, 38, 23), ==, RED);
      g_assert_cmpuint (get_pixel (fixture, 10, 5)[0], >, 200);
      g_assert_cmphex (get_hue (fixture, -18, -13), ==, RED);
      g_assert_cmphex (get_hue (fixture, 42, 0), ==, 0);
      g_assert_cmphex (get_hue (fixture, 0, -17), ==, 0);
    }
}

/* Each scene starts its uploads wherever the one before left off. */
static void
test_all_meshes_arrive (Fixture *fixture)
{
  for (int count = 9; count > 0; count -= 4)
    {
      KerfScene *scene = kerf_scene_new ();

      for (int i = 0; i < count; i++)
        {
          g_autoptr (KerfMesh) bar = kerf_test_box (10 * i - 44, -20, 0, 10 * i - 36, 20, 1);

          kerf_scene_add_mesh (scene, bar, GREEN, 0);
        }
      draw (fixture, scene);
      for (int i = 0; i < 9; i++)
        g_assert_cmphex (get_hue (fixture, 10 * i - 40, 0), ==, i < count ? GREEN : 0);
    }
}

/* Blocks of several looks, and a crowd of specks far out of sight that has them drawn in a batch. */
static void
draw_blocks (Fixture *fixture, guint n_specks)
{
  g_autoptr (KerfMesh) block = kerf_test_box (0, 0, 0, 20, 20, 5), speck = kerf_test_box (0, 0, 0, 1, 1, 1);
  KerfScene *scene = kerf_scene_new ();
  KerfItem *items[6];

  for (int i = 0; i < 6; i++)
    {
      items[i] = kerf_scene_add_mesh (scene, block, RED >> 8 * (i % 3), 0);
      items[i]->transform =
          kerf_transform_translation (kerf_vec3 (30 * (i % 3) - 40.25, i < 3 ? -30.25 : 10.25, 0));
    }
  items[1]->selected = TRUE;
  items[2]->edges = FALSE;
  items[3]->opacity = 0;
  items[4]->opacity = 0.5;
  items[5]->transform.rows[0].x = 0.5;
  for (guint i = 0; i < n_specks; i++)
    kerf_scene_add_mesh (scene, speck, BLUE, 0)->transform =
        kerf_transform_translation (kerf_vec3 (80, 0, 0));
  draw (fixture, scene);
}

static void
test_batch_looks_the_same (Fixture *fixture)
{
  for (fixture->wires = FALSE; fixture->wires <= TRUE; fixture->wires++)
    {
      g_autoptr (GBytes) single = NULL;
      const guint8 *expected, *found;

      draw_blocks (fixture, 1);
      g_assert_cmphex (get_hue (fixture, -35, -20), ==, RED);
      single = g_steal_pointer (&fixture->pixels);
      draw_blocks (fixture, KERF_MOST_SINGLE_ITEMS);
      expected = g_bytes_get_data (single, NULL);
      found = g_bytes_get_data (fixture->pixels, NULL);

      /* A batch mixes the selection's white into edges too. */
      for (size_t i = 0; i < g_bytes_get_size (single); i++)
        g_assert_cmpint (abs (found[i] - expected[i]), <=, 16);
    }
}

/* A row of specks 3 mm wide, and one larger solid among them or not. */
static void
test_draft_keeps_small_solids (Fixture *fixture)
{
  g_autoptr (KerfMesh) small = kerf_test_box (-1.5, -1.5, 0, 1.5, 1.5, 3);
  g_autoptr (KerfMesh) large = kerf_test_box (-40, 10, 0, 40, 20, 1);

  fixture->frame.budget = 1;
  for (int with_large = 0; with_large < 2; with_large++)
    {
      KerfScene *scene = kerf_scene_new ();

      for (int i = 0; i <= KERF_MOST_SINGLE_ITEMS; i++)
        kerf_scene_add_mesh (scene, i == 5 && with_large ? large : small, i % 2 ? GREEN : RED, 0)->transform =
            kerf_transform_translation (kerf_vec3 (i == 5 ? 0 : 8 * i - 40, 0, 0));
      draw (fixture, scene);
      for (int i = 0; i < 5; i++)
        {
          g_assert_cmphex (get_hue (fixture, 8 * i - 40, 0), ==, i % 2 ? GREEN : RED);
          g_assert_cmphex (get_hue (fixture, 8 * i - 41, -1), ==, i % 2 ? GREEN : RED);
          g_assert_cmphex (get_hue (fixture, 8 * i - 36, 0), ==, 0);
        }
      g_assert_cmphex (get_hue (fixture, 38, 15), ==, with_large ? GREEN : 0);
    }
}

static void
test_wires (Fixture *fixture)
{
  KerfScene *scene;
  int darkest = 255;

  fixture->wires = TRUE;
  add_block (fixture, &scene);
  draw (fixture, scene);
  for (int y = -2; y < 2; y++)
    darkest = MIN (darkest, get_pixel (fixture, 0, y)[0]);
  g_assert_cmpint (darkest, <, get_pixel (fixture, 0, 10)[0] - 40);
}

/* The cap is paler than the lit faces, and leaves the hole open. */
static void
test_section (Fixture *fixture)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (30, 10, 48);

  for (KerfClip clip = KERF_CLIP_OPEN; clip <= KERF_CLIP_SECTION; clip++)
    {
      KerfScene *scene = kerf_scene_new ();
      KerfItem *item = kerf_scene_add_mesh (scene, ring, RED, 1);

      item->clip = clip;
      item->clip_plane = (KerfPlane){ kerf_vec3 (0, 0, 8), kerf_vec3 (0, 0, 1) };
      item->section_box = (KerfBox){ kerf_vec3 (0, -50, -50), kerf_vec3 (50, 50, 50) };
      draw (fixture, scene);
      g_assert_cmphex (get_hue (fixture, 0, 0), ==, 0);
      g_assert_cmpint (get_pixel (fixture, 30, 0)[1] > 50, ==, clip != KERF_CLIP_OPEN);
      g_assert_cmpint (get_pixel (fixture, 38, 0)[1], <, 50);
      g_assert_cmpint (get_pixel (fixture, -30, 0)[1], <, 50);
    }
}

static void
paint_and_draw (Fixture *fixture, KerfPaint paint, gconstpointer data, size_t size)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  KerfScene *scene;

  paint.data = bytes;
  kerf_item_set_paint (add_block (fixture, &scene), paint);
  draw (fixture, scene);
}

static void
test_paints (Fixture *fixture)
{
  KerfSides sides = { 2,
                      { { { kerf_vec3 (0, 0, 0), kerf_vec3 (1, 0, 0) }, 0, 0 },
                        { { kerf_vec3 (0, 0, 0), kerf_vec3 (0, 1, 0) }, 1, 1 } },
                      { RED, GREEN, 0, BLUE } };
  const KerfBand bands[] = { { 2, GREEN }, { 10, BLUE } };
  KerfColour colours[8];
  float values[8];

  g_assert_cmpuint (fixture->block->n_vertices, ==, 8);
  for (int v = 0; v < 8; v++)
    {
      colours[v] = fixture->block->vertices[v].x > 0 ? GREEN : BLUE;
      values[v] = fixture->block->vertices[v].x;
    }

  paint_and_draw (fixture, (KerfPaint){ KERF_PAINT_VERTEX_COLOURS }, colours, sizeof colours);
  g_assert_cmphex (get_hue (fixture, 25, 0), ==, GREEN);
  g_assert_cmphex (get_hue (fixture, -25, 0), ==, BLUE);

  paint_and_draw (fixture, (KerfPaint){ KERF_PAINT_VERTEX_VALUES, NULL, -20, 20, KERF_SCALE_DIVERGING },
                  values, sizeof values);
  g_assert_cmphex (get_hue (fixture, 25, 0), ==, RED);
  g_assert_cmphex (get_hue (fixture, 0, 0), ==, 0);
  g_assert_cmphex (get_hue (fixture, -25, 0), ==, BLUE);

  paint_and_draw (fixture, (KerfPaint){ KERF_PAINT_SIDES }, &sides, sizeof sides);
  g_assert_cmphex (get_hue (fixture, -10, 10), ==, RED);
  g_assert_cmphex (get_hue (fixture, 10, -10), ==, GREEN);
  g_assert_cmphex (get_hue (fixture, 10, 10), ==, BLUE);

  kerf_camera_set_view (&fixture->frame.camera, KERF_VIEW_FRONT);
  paint_and_draw (fixture, (KerfPaint){ KERF_PAINT_BANDS, NULL, -10 }, bands, sizeof bands);
  g_assert_cmphex (get_hue (fixture, 0, 0), ==, GREEN);
  g_assert_cmphex (get_hue (fixture, 0, 3), ==, BLUE);
}

static void
test_overhang (Fixture *fixture)
{
  kerf_camera_set_view (&fixture->frame.camera, KERF_VIEW_BOTTOM);
  for (int on_bed = 0; on_bed < 2; on_bed++)
    {
      KerfScene *scene;
      KerfItem *item = add_block (fixture, &scene);

      item->colour = BLUE;
      kerf_item_set_paint (item, (KerfPaint){ KERF_PAINT_OVERHANG, NULL, G_PI / 4, on_bed ? -10 : -11 });
      draw (fixture, scene);
      g_assert_cmphex (get_hue (fixture, 0, 0), ==, on_bed ? BLUE : RED);
    }
}

/* The line runs under the block, and comes after enough others to be in a second texture. */
static void
test_lines (Fixture *fixture)
{
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();

  for (int i = 0; i < 70000; i++)
    kerf_strokes_add_dot (strokes, kerf_vec3 (0, 40, 0), BLUE);
  kerf_strokes_add_line (strokes, kerf_vec3 (-45, 0, -20), kerf_vec3 (45, 0, -20), GREEN);

  for (int on_top = 0; on_top < 2; on_top++)
    {
      KerfScene *scene;

      add_block (fixture, &scene);
      kerf_scene_add_lines (scene, strokes, 6, on_top ? KERF_DEPTH_ON_TOP : KERF_DEPTH_TESTED)->first =
          on_top ? 70000 : 69999;
      draw (fixture, scene);
      g_assert_cmphex (get_hue (fixture, 40, 2), ==, GREEN);
      g_assert_cmphex (get_hue (fixture, 40, 4), ==, 0);
      g_assert_cmphex (get_hue (fixture, 0, 0), ==, on_top ? GREEN : RED);
      g_assert_cmphex (get_hue (fixture, 0, 40), ==, on_top ? 0 : BLUE);
    }
}

/* A slanting hairline of many segments leaves the same ink in every column, at joints too. */
static void
test_even_hairline (Fixture *fixture)
{
  const double width = 1.1, slope = 0.13;
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();
  KerfScene *scene = kerf_scene_new ();

  for (int i = -8; i < 8; i++)
    kerf_strokes_add_line (strokes, kerf_vec3 (5.3 * i, slope * 5.3 * i, 0),
                           kerf_vec3 (5.3 * (i + 1), slope * 5.3 * (i + 1), 0), BLUE);
  kerf_scene_add_lines (scene, strokes, width, KERF_DEPTH_ON_TOP);
  draw (fixture, scene);
  for (int x = -38; x < 38; x++)
    {
      double ink = 0;

      for (int y = -10; y < 10; y++)
        ink += 1 - (double) get_pixel (fixture, x, y)[0] / get_pixel (fixture, -49, y)[0];
      kerf_assert_near (ink, width, 0.15);
    }
}

static PFNGLBUFFERDATAPROC real_buffer_data;

static void
refuse_buffer_data (GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
  real_buffer_data (target, -1, NULL, usage);
}

static void
test_failed_upload (Fixture *fixture)
{
  g_autoptr (KerfMesh) refused = kerf_test_box (0, 0, 0, 5, 5, 5);
  g_autoptr (KerfPreparedScene) prepared = NULL;
  g_autoptr (GError) error = NULL;
  KerfScene *scene;

  add_block (fixture, &scene);
  draw (fixture, scene);

  scene = kerf_scene_new ();
  kerf_scene_add_mesh (scene, refused, GREEN, 0);
  prepared = kerf_display_cache_prepare (fixture->cache, scene, FALSE, NULL);
  while (!kerf_prepared_scene_has_reached (prepared, KERF_DISPLAY_COMPLETE))
    g_main_context_iteration (NULL, TRUE);
  real_buffer_data = epoxy_glBufferData;
  epoxy_glBufferData = refuse_buffer_data;
  g_assert_true (kerf_renderer_upload (fixture->renderer, prepared, G_MAXINT64));
  epoxy_glBufferData = real_buffer_data;
  kerf_renderer_sweep (fixture->renderer, prepared);
  g_assert_null (kerf_renderer_capture (fixture->renderer, prepared, &fixture->frame, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_LIMIT);

  /* A scene without the refused mesh is drawn again. */
  add_block (fixture, &scene);
  draw (fixture, scene);
  g_assert_cmphex (get_hue (fixture, 0, 0), ==, RED);
}

static void
run_case (gconstpointer data)
{
  static const EGLint desktop[] = { EGL_CONTEXT_MAJOR_VERSION,
                                    3,
                                    EGL_CONTEXT_MINOR_VERSION,
                                    3,
                                    EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                    EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                    EGL_NONE };
  static const EGLint embedded[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE };
  const Case *test = data;
  Fixture fixture = { .frame = { .camera = { .span = SIZE,
                                             .elevation = G_PI_2,
                                             .orthographic = TRUE,
                                             .width = SIZE,
                                             .height = SIZE },
                                 .scale = 1,
                                 .show_edges = TRUE } };

  if (display != EGL_NO_DISPLAY && eglBindAPI (test->api))
    fixture.context = eglCreateContext (display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                        test->api == EGL_OPENGL_API ? desktop : embedded);
  if (fixture.context == EGL_NO_CONTEXT)
    g_error ("EGL offers no such context without a window. Install Mesa.");

  g_assert_true (eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, fixture.context));
  fixture.renderer = kerf_renderer_new (NULL);
  fixture.cache = kerf_display_cache_new (0, ignore_progress, NULL);
  fixture.block = kerf_test_box (-30, -20, -10, 30, 20, 10);
  test->run (&fixture);

  g_bytes_unref (fixture.pixels);
  kerf_mesh_unref (fixture.block);
  kerf_display_cache_free (fixture.cache);
  kerf_renderer_free (fixture.renderer);
  eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext (display, fixture.context);
}

static void
add_test (const char *name, void (*run) (Fixture *fixture))
{
  for (int embedded = 0; embedded < 2; embedded++)
    {
      g_autofree char *path = g_strdup_printf ("/renderer/%s/%s", embedded ? "es" : "desktop", name);
      Case test = { run, embedded ? EGL_OPENGL_ES_API : EGL_OPENGL_API };

      g_test_add_data_func_full (path, g_memdup2 (&test, sizeof test), run_case, g_free);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  if (epoxy_has_egl () && epoxy_has_egl_extension (EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
    display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  if (display != EGL_NO_DISPLAY && !eglInitialize (display, NULL, NULL))
    display = EGL_NO_DISPLAY;

  add_test ("solid", test_solid);
  add_test ("all-meshes-arrive", test_all_meshes_arrive);
  add_test ("batch-looks-the-same", test_batch_looks_the_same);
  add_test ("draft-keeps-small-solids", test_draft_keeps_small_solids);
  add_test ("failed-upload", test_failed_upload);
  add_test ("wires", test_wires);
  add_test ("section", test_section);
  add_test ("paints", test_paints);
  add_test ("overhang", test_overhang);
  add_test ("lines", test_lines);
  add_test ("even-hairline", test_even_hairline);
  return g_test_run ();
}
