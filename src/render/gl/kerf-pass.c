/* Sheets and lines, and the uniforms that all shaders have in common. */
#include "gl/kerf-pass-private.h"

/* Beyond this many segments, a draft draws hairlines, which cost a third. */
#define MOST_WIDE_SEGMENTS_IN_DRAFT 2000
#define MOST_WIDE_SEGMENTS 400000
#define GHOST_OPACITY 0.28

/* Pixels. Round ends overlap where segments meet, which strings a narrower line with dark beads. */
#define LEAST_WIDTH_FOR_ROUND_ENDS 1.5

void
kerf_pass_set_placement (const KerfPass *pass, KerfTransform transform, KerfVec3 origin)
{
  KerfTransform to_eye = kerf_transform_then (transform, pass->view);
  KerfVec3 shift = kerf_transform_point (&to_eye, origin);
  const KerfVec3 *rows = to_eye.rows;
  mat3 turn = { { rows[0].x, rows[1].x, rows[2].x },
                { rows[0].y, rows[1].y, rows[2].y },
                { rows[0].z, rows[1].z, rows[2].z } };
  mat4 placement;

  glm_translate_make (placement, (vec3){ shift.x, shift.y, shift.z });
  glm_mat4_ins3 (turn, placement);

  /* Normals go by the transposed inverse. */
  glm_mat3_inv (turn, turn);
  glm_mat3_transpose (turn);
  glUniformMatrix3fv (kerf_pass_uniform (pass, "turn"), 1, GL_FALSE, turn[0]);
  glUniformMatrix4fv (kerf_pass_uniform (pass, "placement"), 1, GL_FALSE, placement[0]);
  glUniformMatrix4fv (kerf_pass_uniform (pass, "projection"), 1, GL_FALSE, pass->projection[0]);
}

static void
get_colour (const KerfPass *pass, KerfColour colour, double opacity, vec4 out_colour)
{
  for (int channel = 0; channel < 3; channel++)
    out_colour[channel] = kerf_colour_channel (kerf_colour_resolve (colour, pass->frame.dark), channel);
  out_colour[3] = opacity;
}

void
kerf_pass_set_colour (const KerfPass *pass, const char *name, KerfColour colour, double opacity)
{
  vec4 value;

  get_colour (pass, colour, opacity, value);
  glUniform4fv (kerf_pass_uniform (pass, name), 1, value);
}

void
kerf_pass_set_members (const KerfPass *pass, const KerfBatch *batch)
{
  glUniform4fv (kerf_pass_uniform (pass, "members"), batch->count, (const float *) batch->members);
}

void
kerf_pass_get_plane (const KerfPass *pass, KerfPlane plane, vec4 out_plane)
{
  KerfVec3 normal = kerf_transform_direction (&pass->view, plane.normal);

  for (int axis = 0; axis < 3; axis++)
    out_plane[axis] = normal.at[axis];
  out_plane[3] = -kerf_vec3_dot (normal, kerf_transform_point (&pass->view, plane.point));
}

static void
draw_quad (const KerfPass *pass, vec4 corners[4], KerfColour first, KerfColour last, double opacity,
           gboolean hatched)
{
  kerf_programs_use (pass->programs, KERF_SHADER_SHEET, hatched ? KERF_VARIANT_HATCHED : 0);
  glUniform4fv (kerf_pass_uniform (pass, "corners"), 4, corners[0]);
  glUniform1f (kerf_pass_uniform (pass, "scale"), pass->frame.scale);
  kerf_pass_set_colour (pass, "first_colour", first, opacity);
  kerf_pass_set_colour (pass, "last_colour", last, opacity);
  glBindVertexArray (pass->no_attributes);
  glDrawArrays (GL_TRIANGLE_FAN, 0, 4);
}

void
kerf_pass_draw_background (const KerfPass *pass, KerfColour top, KerfColour bottom)
{
  vec4 corners[4] = { { -1, 1, 0, 1 }, { 1, 1, 0, 1 }, { 1, -1, 0, 1 }, { -1, -1, 0, 1 } };

  draw_quad (pass, corners, top, bottom, 1, FALSE);
}

void
kerf_pass_draw_sheet (const KerfPass *pass, const KerfSheet *sheet, gboolean hatched)
{
  vec4 corners[4];

  for (int i = 0; i < 4; i++)
    {
      KerfVec3 seen = kerf_transform_point (&pass->view, sheet->corners[i]);

      glm_mat4_mulv ((vec4 *) pass->projection, (vec4){ seen.x, seen.y, seen.z, 1 }, corners[i]);
    }
  draw_quad (pass, corners, sheet->colour, sheet->colour, sheet->opacity, hatched);
}

static void
draw_segments (const KerfPass *pass, const KerfLines *lines, gboolean thin, double opacity)
{
  size_t count = lines->strokes->segments.count;
  size_t first = MIN (lines->first, count), end = first + MIN (lines->count, count - first);
  int corners = thin ? 2 : 6;

  glUniform1f (kerf_pass_uniform (pass, "opacity"), opacity);
  while (first < end)
    {
      size_t within = first % KERF_SEGMENTS_PER_TEXTURE;
      size_t n_segments = MIN (end - first, KERF_SEGMENTS_PER_TEXTURE - within);

      glBindTexture (GL_TEXTURE_2D, kerf_uploads_get_texture (pass->uploads, lines->strokes,
                                                              first / KERF_SEGMENTS_PER_TEXTURE));
      glDrawArrays (thin ? GL_LINES : GL_TRIANGLES, corners * within, corners * n_segments);
      first += n_segments;
    }
}

static gboolean
is_drawn_thin (const KerfPass *pass, const KerfLines *lines)
{
  const KerfStroke *first = &lines->strokes->segments.items[0];

  /* A hairline cannot show a dot. */
  return !kerf_vec3_equal (first->from, first->to)
         && lines->count > (pass->frame.budget > 0 ? MOST_WIDE_SEGMENTS_IN_DRAFT : MOST_WIDE_SEGMENTS);
}

void
kerf_pass_draw_lines (const KerfPass *pass, const KerfLineStyle *style)
{
  const KerfLines *lines = &style->lines;
  const KerfCamera *camera = &pass->frame.camera;
  vec4 clip = { 0, 0, 0, -1 }, style_colours[KERF_N_STYLE_COLOURS];
  gboolean thin;

  if (lines->count == 0 || lines->strokes->segments.count == 0 || lines->opacity <= 0)
    return;

  thin = is_drawn_thin (pass, lines);
  if (style->clip != NULL)
    kerf_pass_get_plane (pass, *style->clip, clip);
  for (guint i = 0; i < KERF_N_STYLE_COLOURS; i++)
    get_colour (pass, (i + 1) << 24, 1, style_colours[i]);

  kerf_programs_use (pass->programs, KERF_SHADER_LINE,
                     (thin ? KERF_VARIANT_THIN : 0) | (style->batch != NULL ? KERF_VARIANT_MEMBERS : 0));
  if (style->batch != NULL)
    kerf_pass_set_members (pass, style->batch);
  kerf_pass_set_colour (pass, "tint", KERF_SHADE_COLOUR, style->shade);
  kerf_pass_set_placement (pass, lines->transform, kerf_box_centre (lines->strokes->box));
  kerf_pass_set_colour (pass, "only_colour", style->colour != NULL ? *style->colour : 0,
                        style->colour != NULL);
  glUniform4fv (kerf_pass_uniform (pass, "style_colours"), KERF_N_STYLE_COLOURS, style_colours[0]);
  glUniform4fv (kerf_pass_uniform (pass, "clip"), 1, clip);
  glUniform1f (kerf_pass_uniform (pass, "near_depth"), pass->near);
  glUniform1f (kerf_pass_uniform (pass, "radius"), lines->width * pass->frame.scale / 2);
  glUniform1i (kerf_pass_uniform (pass, "round_ends"), lines->width >= LEAST_WIDTH_FOR_ROUND_ENDS);
  glUniform2f (kerf_pass_uniform (pass, "half_size"), camera->width * pass->frame.scale / 2,
               camera->height * pass->frame.scale / 2);
  glBindVertexArray (pass->no_attributes);

  if (lines->depth == KERF_DEPTH_GHOSTED)
    {
      glDepthFunc (GL_GREATER);
      draw_segments (pass, lines, thin, GHOST_OPACITY * lines->opacity);
    }
  glDepthFunc (lines->depth == KERF_DEPTH_ON_TOP ? GL_ALWAYS : GL_LEQUAL);
  draw_segments (pass, lines, thin, lines->opacity);
  glDepthFunc (GL_LEQUAL);
}
