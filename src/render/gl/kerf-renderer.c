/* A frame goes: background and bed, opaque solids, then without writing depth the translucent ones, edges,
 * sheets, sections and lines. A full frame is multisampled; a draft is not, and ignores a scale above 1. */
#include "gl/kerf-pass-private.h"

#include "base/error.h"
#include "gl/kerf-framebuffer.h"

#define SAMPLES 4
#define MOST_GRID_LINES 60

/* Of the eye's distance: nothing nearer is drawn. */
#define NEAREST 0.004

struct KerfRenderer
{
  KerfPass pass;
  size_t next_upload; /* among the drawings of a scene */
  KerfFramebuffer smooth, small;

  KerfStrokes *bed;
  KerfBox bed_volume;
  gboolean bed_dark;
  KerfStrokes *brackets; /* the corners of the unit cube */
};

static KerfStrokes *
make_brackets (void)
{
  KerfStrokes *strokes = kerf_strokes_new ();

  for (int corner = 0; corner < 8; corner++)
    for (int axis = 0; axis < 3; axis++)
      {
        KerfVec3 point = kerf_vec3 (corner & 1, corner >> 1 & 1, corner >> 2);

        kerf_strokes_add_line (
            strokes, point, kerf_vec3_step (point, kerf_vec3_axis (axis), point.at[axis] > 0 ? -0.08 : 0.08),
            KERF_COLOUR_ACCENT);
      }
  return strokes;
}

KerfRenderer *
kerf_renderer_new (GError **error)
{
  KerfPrograms *programs = kerf_programs_new (error);
  KerfRenderer *renderer;

  if (programs == NULL)
    return NULL;

  renderer = g_new0 (KerfRenderer, 1);
  renderer->pass.programs = programs;
  renderer->pass.uploads = kerf_uploads_new ();
  renderer->brackets = make_brackets ();
  glGenVertexArrays (1, &renderer->pass.no_attributes);
  glGenTextures (1, &renderer->pass.colour_table);
  return renderer;
}

void
kerf_renderer_free (KerfRenderer *renderer)
{
  kerf_programs_free (renderer->pass.programs);
  kerf_uploads_free (renderer->pass.uploads);
  glDeleteTextures (1, &renderer->pass.colour_table);
  g_bytes_unref (renderer->pass.table_paint.data);
  glDeleteVertexArrays (1, &renderer->pass.impostor_array);
  glDeleteBuffers (1, &renderer->pass.impostor_buffer);
  g_free (renderer->pass.impostors.items);
  glDeleteVertexArrays (1, &renderer->pass.no_attributes);
  kerf_framebuffer_clear (&renderer->smooth);
  kerf_framebuffer_clear (&renderer->small);
  g_clear_pointer (&renderer->bed, kerf_strokes_unref);
  kerf_strokes_unref (renderer->brackets);
  g_free (renderer);
}

static gboolean
send_mesh (KerfUploads *uploads, const KerfDisplayMesh *display, gint64 deadline)
{
  KerfDisplayStage stage = display->stage;

  if (stage >= KERF_DISPLAY_DRAWABLE && display->rough != NULL
      && !kerf_uploads_send_surface (uploads, display->rough, deadline))
    return FALSE;
  if (stage < KERF_DISPLAY_DETAILED)
    return TRUE;

  for (guint level = 0; level < display->n_levels; level++)
    if (!kerf_uploads_send_surface (uploads, display->levels[level], deadline))
      return FALSE;

  /* The creases go first, so that a full surface on the card always has them. */
  return kerf_uploads_send_strokes (uploads, display->creases, deadline)
         && kerf_uploads_send_surface (uploads, display->full, deadline);
}

gboolean
kerf_renderer_upload (KerfRenderer *renderer, const KerfPreparedScene *prepared, gint64 deadline)
{
  KerfUploads *uploads = renderer->pass.uploads;

  /* Once round from where time last ran out: with thousands of meshes, passing those that have arrived
   * would use up each call. */
  for (size_t i = 0; i < prepared->drawings.count; i++, renderer->next_upload++)
    {
      renderer->next_upload %= prepared->drawings.count;
      if (!send_mesh (uploads, prepared->drawings.items[renderer->next_upload].display, deadline))
        return FALSE;
    }
  for (guint i = 0; i < prepared->scene->lines->len; i++)
    if (!kerf_uploads_send_strokes (uploads, ((const KerfLines *) prepared->scene->lines->pdata[i])->strokes,
                                    deadline))
      return FALSE;
  return TRUE;
}

void
kerf_renderer_sweep (KerfRenderer *renderer, const KerfPreparedScene *prepared)
{
  KerfUploads *uploads = renderer->pass.uploads;

  for (size_t i = 0; i < prepared->drawings.count; i++)
    {
      const KerfDisplayMesh *display = prepared->drawings.items[i].display;

      if (display->stage >= KERF_DISPLAY_DRAWABLE)
        kerf_uploads_keep (uploads, display->rough);
      if (display->stage < KERF_DISPLAY_DETAILED)
        continue;
      kerf_uploads_keep (uploads, display->full);
      kerf_uploads_keep (uploads, display->creases);
      for (guint level = 0; level < display->n_levels; level++)
        kerf_uploads_keep (uploads, display->levels[level]);
    }
  for (guint i = 0; i < prepared->scene->lines->len; i++)
    kerf_uploads_keep (uploads, ((const KerfLines *) prepared->scene->lines->pdata[i])->strokes);
  kerf_uploads_keep (uploads, renderer->bed);
  kerf_uploads_keep (uploads, renderer->brackets);
  kerf_uploads_sweep (uploads);
}

gboolean
kerf_renderer_release (KerfRenderer *renderer, gint64 deadline)
{
  return kerf_uploads_release (renderer->pass.uploads, deadline);
}

gboolean
kerf_renderer_check_uploads (KerfRenderer *renderer, GError **error)
{
  GLenum failure = renderer->pass.uploads->failure;

  if (failure == GL_OUT_OF_MEMORY)
    g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
                 _ ("The graphics card has too little memory for these parts. Hide some of them."));
  else if (failure != GL_NO_ERROR)
    g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
                 _ ("The graphics driver refused a part, with error %#x. Hide the largest parts."), failure);
  return failure == GL_NO_ERROR;
}

/* The depth range hugs the scene, so that the depth buffer tells thin walls apart. */
static void
set_up_view (KerfPass *pass, KerfBox extent)
{
  const KerfCamera *camera = &pass->frame.camera;
  double distance = kerf_camera_get_distance (camera);
  double half = camera->span / MIN (camera->width, camera->height) / 2; /* of a pixel at the target */
  KerfBox seen = kerf_box_include (extent, camera->target);
  double far;

  pass->view = kerf_camera_get_frame (camera);
  pass->view.shift.z -= distance;
  seen = kerf_transform_box (&pass->view, seen);
  seen = kerf_box_grow (seen, 0.05 * (kerf_box_diagonal (seen) + camera->span));
  pass->near = camera->orthographic ? -seen.max.z : MAX (-seen.max.z, NEAREST * distance);
  far = -seen.min.z;

  if (camera->orthographic)
    glm_ortho (-half * camera->width, half * camera->width, -half * camera->height, half * camera->height,
               pass->near, far, pass->projection);
  else
    glm_perspective (2 * atan (half * camera->height / distance), camera->width / camera->height, pass->near,
                     far, pass->projection);
}

static void
draw_strokes (const KerfPass *pass, KerfStrokes *strokes, KerfTransform transform, double width)
{
  KerfLineStyle style = { .lines = kerf_lines_default (strokes, width) };

  style.lines.transform = transform;
  kerf_uploads_send_strokes (pass->uploads, strokes, G_MAXINT64);
  kerf_pass_draw_lines (pass, &style);
}

static void
add_grid (KerfStrokes *strokes, KerfBox volume, KerfColour minor, KerfColour major)
{
  KerfVec3 size = kerf_box_size (volume);
  double pitch = pow (10, ceil (log10 (MAX (size.x, size.y) / MOST_GRID_LINES)));

  for (int axis = 0; axis < 2; axis++)
    for (int line = 1; line * pitch < size.at[axis]; line++)
      {
        KerfVec3 from = kerf_vec3_step (volume.min, kerf_vec3_axis (axis), line * pitch);

        kerf_strokes_add_line (strokes, from,
                               kerf_vec3_step (from, kerf_vec3_axis (1 - axis), size.at[1 - axis]),
                               line % 5 == 0 ? major : minor);
      }
}

static KerfStrokes *
make_bed (KerfBox volume, gboolean dark)
{
  KerfStrokes *strokes = kerf_strokes_new ();
  KerfVec3 size = kerf_box_size (volume);
  double stub = MIN (size.x, size.y) / 8;

  add_grid (strokes, volume, dark ? 0x3d424b : 0xd3d8df, dark ? 0x525965 : 0xb4bbc6);
  kerf_strokes_add_box (strokes, volume, dark ? 0x6a7280 : 0x9aa3b0);
  for (int axis = 0; axis < 3; axis++)
    kerf_strokes_add_line (strokes, volume.min,
                           kerf_vec3_step (volume.min, kerf_vec3_axis (axis), MIN (stub, size.at[axis])),
                           kerf_axis_colour (axis));
  return strokes;
}

static void
draw_bed (KerfRenderer *renderer, const KerfPass *pass, KerfBox volume)
{
  gboolean dark = pass->frame.dark;
  KerfVec3 low = volume.min, high = volume.max;
  KerfSheet plate = { .corners = { low, kerf_vec3 (high.x, low.y, low.z), kerf_vec3 (high.x, high.y, low.z),
                                   kerf_vec3 (low.x, high.y, low.z) },
                      .colour = dark ? 0x30343c : 0xe6e9ee,
                      .opacity = 1 };

  if (renderer->bed == NULL || dark != renderer->bed_dark || !kerf_vec3_equal (low, renderer->bed_volume.min)
      || !kerf_vec3_equal (high, renderer->bed_volume.max))
    {
      g_clear_pointer (&renderer->bed, kerf_strokes_unref);
      renderer->bed = make_bed (volume, dark);
      renderer->bed_volume = volume;
      renderer->bed_dark = dark;
    }
  kerf_pass_draw_sheet (pass, &plate, FALSE);
}

static void
draw_brackets (KerfRenderer *renderer, const KerfPass *pass, KerfBox box, KerfTransform transform)
{
  KerfTransform onto_box = kerf_transform_scaling (kerf_box_size (box));

  onto_box.shift = box.min;
  if (!kerf_box_is_empty (box))
    draw_strokes (pass, renderer->brackets, kerf_transform_then (onto_box, transform), 1.5);
}

static void
draw_selection (KerfRenderer *renderer, const KerfPass *pass, const KerfPreparedScene *prepared)
{
  if (prepared->selected->len > KERF_MOST_SINGLE_ITEMS)
    {
      draw_brackets (renderer, pass, prepared->selected_box, kerf_transform_identity ());
      return;
    }
  for (guint i = 0; i < prepared->selected->len; i++)
    {
      const KerfItem *item = prepared->selected->pdata[i];

      draw_brackets (renderer, pass, item->mesh->box, item->transform);
    }
}

static void
draw_solids (KerfPass *pass, const KerfPreparedScene *prepared, gboolean translucent)
{
  for (size_t i = 0; i < prepared->drawings.count; i++)
    {
      const KerfDrawing *drawing = &prepared->drawings.items[i];

      if (drawing->is_drawn && translucent == (drawing->item != NULL && drawing->item->opacity < 1))
        kerf_pass_draw_solid (pass, drawing);
    }
}

static void
draw_lines (const KerfPass *pass, const KerfScene *scene, gboolean on_top)
{
  for (guint i = 0; i < scene->lines->len; i++)
    {
      KerfLineStyle style = { .lines = *(const KerfLines *) scene->lines->pdata[i] };

      if ((style.lines.depth == KERF_DEPTH_ON_TOP) == on_top)
        kerf_pass_draw_lines (pass, &style);
    }
}

static void
draw_scene (KerfRenderer *renderer, const KerfPreparedScene *prepared, const KerfFrame *frame)
{
  const KerfScene *scene = prepared->scene;
  const KerfDrawing *drawings = prepared->drawings.items;
  gboolean has_bed = frame->show_bed && !kerf_box_is_empty (scene->build_volume);
  KerfPass *pass = &renderer->pass;

  pass->frame = *frame;
  pass->detail = frame->budget > 0 ? (double) frame->budget / MAX (1, prepared->load) : 1;
  set_up_view (pass, prepared->extent);
  glViewport (0, 0, kerf_frame_get_width (frame), kerf_frame_get_height (frame));
  glDepthMask (GL_TRUE);
  glDepthFunc (GL_LEQUAL);
  glClear (GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);

  /* The bed hides nothing, so that a part can be seen from below. */
  glDisable (GL_DEPTH_TEST);
  glDisable (GL_BLEND);
  kerf_pass_draw_background (pass, frame->dark ? 0x2c3038 : 0xfcfdfe, frame->dark ? 0x1b1d22 : 0xdde2e9);
  if (has_bed)
    draw_bed (renderer, pass, scene->build_volume);

  /* Faces give way a little to the lines that lie on them. */
  glEnable (GL_DEPTH_TEST);
  glEnable (GL_POLYGON_OFFSET_FILL);
  glPolygonOffset (frame->scale, 1);
  draw_solids (pass, prepared, FALSE);
  kerf_pass_draw_impostors (pass);
  glDisable (GL_POLYGON_OFFSET_FILL);

  glDepthMask (GL_FALSE);
  glEnable (GL_BLEND);
  glBlendFuncSeparate (GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  if (has_bed)
    draw_strokes (pass, renderer->bed, kerf_transform_identity (), 1);
  draw_solids (pass, prepared, TRUE);
  if (pass->detail >= 1 || scene->items->len <= KERF_MOST_SINGLE_ITEMS)
    for (size_t i = 0; i < prepared->drawings.count; i++)
      if (drawings[i].is_drawn)
        kerf_pass_draw_edges (pass, &drawings[i]);
  draw_selection (renderer, pass, prepared);
  for (guint i = 0; i < scene->sheets->len; i++)
    kerf_pass_draw_sheet (pass, scene->sheets->pdata[i], FALSE);
  for (size_t i = 0; i < prepared->drawings.count; i++)
    if (drawings[i].is_drawn && drawings[i].item != NULL && drawings[i].item->clip == KERF_CLIP_SECTION)
      kerf_pass_draw_section (pass, &drawings[i]);
  draw_lines (pass, scene, FALSE);

  glDisable (GL_DEPTH_TEST);
  draw_lines (pass, scene, TRUE);
  glDepthMask (GL_TRUE);
  glBindVertexArray (0);
}

gboolean
kerf_renderer_draw (KerfRenderer *renderer, const KerfPreparedScene *prepared, const KerfFrame *frame,
                    GError **error)
{
  int width = kerf_frame_get_width (frame), height = kerf_frame_get_height (frame);
  KerfFrame unscaled = *frame;
  KerfFramebuffer *target = NULL;
  GLint destination, samples;

  if (!kerf_renderer_check_uploads (renderer, error))
    return FALSE;

  unscaled.scale = 1;
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &destination);
  glGetIntegerv (GL_MAX_SAMPLES, &samples);
  if (frame->budget == 0 && kerf_framebuffer_bind (&renderer->smooth, width, height, MIN (samples, SAMPLES)))
    target = &renderer->smooth;
  else if (frame->budget > 0 && frame->scale > 1
           && kerf_framebuffer_bind (&renderer->small, kerf_frame_get_width (&unscaled),
                                     kerf_frame_get_height (&unscaled), 0))
    target = &renderer->small;
  else
    glBindFramebuffer (GL_FRAMEBUFFER, destination);

  draw_scene (renderer, prepared, target == &renderer->small ? &unscaled : frame);
  if (target != NULL)
    {
      glBindFramebuffer (GL_DRAW_FRAMEBUFFER, destination);
      glBlitFramebuffer (0, 0, target->width, target->height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                         GL_NEAREST);
      glBindFramebuffer (GL_FRAMEBUFFER, destination);
    }

  if (renderer->pass.programs->error == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (renderer->pass.programs->error));
  return FALSE;
}

GBytes *
kerf_renderer_capture (KerfRenderer *renderer, const KerfPreparedScene *prepared, const KerfFrame *frame,
                       GError **error)
{
  int width = kerf_frame_get_width (frame), height = kerf_frame_get_height (frame);
  GBytes *pixels = NULL;
  KerfFramebuffer target = { 0 };

  if (!kerf_framebuffer_bind (&target, width, height, 0))
    g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
                 _ ("The graphics driver cannot draw a picture of %d × %d pixels. Make the window smaller."),
                 width, height);
  else if (kerf_renderer_draw (renderer, prepared, frame, error))
    pixels = kerf_framebuffer_read (width, height, GL_RGBA);
  kerf_framebuffer_clear (&target);
  return pixels;
}
