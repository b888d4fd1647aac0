/* Meshes, their edges and their sections. A section needs no geometry: along the ray of a pixel, the
 * faces below the plane that face the eye and those that face away are equal in number unless the ray
 * passes the plane inside the solid. The stencil buffer does the counting. */
#include "gl/kerf-pass-private.h"

#include <string.h>

/* Edges would blot out anything smaller. */
#define LEAST_PIXELS_FOR_EDGES 14

#define SHARE_SLACK 1.25
#define EDGE_SHADE 0.78
#define PALLOR_UNDER_WIRES 0.45
#define MOST_SECTION_CORNERS 12

/* Faces at just the limit, such as 45° chamfers, must not flicker. */
#define OVERHANG_SLACK kerf_radians (0.5)

static gboolean
has_detail (const KerfPass *pass, const KerfDisplayMesh *display)
{
  return display->stage >= KERF_DISPLAY_DETAILED
         && kerf_uploads_get_vertex_arrays (pass->uploads, display->full) != NULL;
}

/* The finest one that is about within the item's share, or else the lightest. */
static const KerfSurface *
choose_surface (const KerfPass *pass, const KerfDisplayMesh *display)
{
  double allowed = SHARE_SLACK * pass->share * display->n_triangles;
  const KerfSurface *chosen;

  if (!has_detail (pass, display))
    return display->rough;

  chosen = display->full;
  for (guint i = 0; i < display->n_levels && chosen->n_triangles > allowed; i++)
    if (kerf_uploads_get_vertex_arrays (pass->uploads, display->levels[i]) != NULL)
      chosen = display->levels[i];
  if (chosen->n_triangles > allowed && display->rough != NULL
      && display->rough->n_triangles < chosen->n_triangles)
    chosen = display->rough;
  return chosen;
}

static gboolean
hides_a_side (const KerfItem *item)
{
  return item->clip == KERF_CLIP_OPEN || item->clip == KERF_CLIP_FILLED;
}

/* A little above the plane, so that a face in it is kept whole. */
static KerfPlane
get_clip_plane (const KerfItem *item)
{
  double margin = 2e-5 * kerf_box_diagonal (kerf_item_get_box (item));

  return (KerfPlane){ kerf_vec3_step (item->clip_plane.point, item->clip_plane.normal, margin),
                      item->clip_plane.normal };
}

static void
set_plane (const KerfPass *pass, const char *name, KerfPlane plane)
{
  vec4 value;

  kerf_pass_get_plane (pass, plane, value);
  glUniform4fv (kerf_programs_locate (pass->programs, name), 1, value);
}

static void
set_range (const KerfPass *pass, double low, double high)
{
  glUniform2f (kerf_programs_locate (pass->programs, "range"), low, high != low ? 1 / (high - low) : 0);
}

static guint
count_doublings (const KerfSides *sides)
{
  return sides->n_dividers > 1 ? g_bit_storage (sides->n_dividers - 1) : 0;
}

static void
set_dividers (const KerfPass *pass, const KerfSides *sides)
{
  /* No point is above the planes that stay zero. */
  vec4 planes[KERF_MAX_DIVIDERS] = { 0 };
  GLuint scopes[KERF_MAX_DIVIDERS][2] = { 0 };
  GLsizei count = 1 << count_doublings (sides);

  for (guint i = 0; i < sides->n_dividers; i++)
    {
      kerf_pass_get_plane (pass, sides->dividers[i].plane, planes[i]);
      scopes[i][0] = sides->dividers[i].mask;
      scopes[i][1] = sides->dividers[i].match;
    }
  glUniform4fv (kerf_programs_locate (pass->programs, "dividers"), count, planes[0]);
  glUniform2uiv (kerf_programs_locate (pass->programs, "scopes"), count, scopes[0]);
}

static KerfVariant
get_paint_variant (const KerfItem *item, const KerfDisplayMesh *display)
{
  gboolean has_data = item->paint.data != NULL && g_bytes_get_size (item->paint.data) > 0;

  if (display->key.paint != KERF_PAINT_PLAIN)
    return kerf_paint_is_colours (display->key.paint) ? KERF_VARIANT_COLOURS : KERF_VARIANT_VALUES;
  if (item->paint.kind == KERF_PAINT_BANDS && has_data)
    return KERF_VARIANT_BANDS;
  if (item->paint.kind == KERF_PAINT_SIDES && has_data)
    return KERF_VARIANT_SIDES
           + KERF_VARIANT_MORE_DIVIDERS * count_doublings (g_bytes_get_data (item->paint.data, NULL));
  return item->paint.kind == KERF_PAINT_OVERHANG ? KERF_VARIANT_OVERHANG : 0;
}

static void
set_paint (const KerfPass *pass, const KerfItem *item, KerfVariant variant)
{
  const KerfPaint *paint = &item->paint;
  KerfPlane level = { kerf_vec3 (0, 0, 0), kerf_vec3_axis (2) };

  if (variant & (KERF_VARIANT_VALUES | KERF_VARIANT_BANDS | KERF_VARIANT_SIDES))
    kerf_lookup_bind (pass->lookup, paint);

  if (variant & KERF_VARIANT_VALUES)
    set_range (pass, paint->low, paint->high);
  else if (variant & KERF_VARIANT_SIDES)
    set_dividers (pass, g_bytes_get_data (paint->data, NULL));
  else if (variant & KERF_VARIANT_BANDS)
    {
      size_t size;
      const KerfBand *bands = g_bytes_get_data (paint->data, &size);

      level.point.z = paint->low;
      set_plane (pass, "level", level);
      set_range (pass, 0, bands[size / sizeof *bands - 1].top - paint->low);
    }
  else if (variant & KERF_VARIANT_OVERHANG)
    {
      level.point.z = paint->high + 1e-4 * kerf_box_diagonal (item->mesh->box);
      set_plane (pass, "level", level);
      glUniform1f (kerf_programs_locate (pass->programs, "steepest"),
                   -sin (MIN (paint->low + OVERHANG_SLACK, G_PI_2)));
      glUniform1f (kerf_programs_locate (pass->programs, "scale"), pass->scale);
    }
}

static void
use_program (const KerfPass *pass, KerfTransform transform, const KerfSurface *surface, KerfVariant variant)
{
  KerfTransform back = kerf_transform_inverse (kerf_transform_then (transform, pass->view));
  mat3 turn;

  /* Normals go by the transposed inverse, and cglm stores columns. */
  for (int row = 0; row < 3; row++)
    for (int column = 0; column < 3; column++)
      turn[row][column] = back.rows[row].at[column];

  kerf_programs_use (pass->programs, KERF_SHADER_SOLID, variant);
  kerf_pass_set_placement (pass, transform, surface->origin);
  glUniformMatrix3fv (kerf_programs_locate (pass->programs, "turn"), 1, GL_FALSE, turn[0]);
  glFrontFace (kerf_transform_determinant (transform) < 0 ? GL_CW : GL_CCW);
}

static void
use_item (const KerfPass *pass, const KerfItem *item, const KerfSurface *surface, KerfVariant variant)
{
  use_program (pass, item->transform, surface, variant);
  if (variant & KERF_VARIANT_CLIPPED)
    set_plane (pass, "clip", get_clip_plane (item));
}

static void
use_batch (const KerfPass *pass, const KerfBatch *batch, const KerfSurface *surface, KerfVariant variant)
{
  use_program (pass, kerf_transform_identity (), surface, variant | KERF_VARIANT_MEMBERS);
  kerf_pass_set_members (pass, batch);
}

static void
draw_triangles (const KerfPass *pass, const KerfSurface *surface)
{
  const GLuint *vertex_arrays = kerf_uploads_get_vertex_arrays (pass->uploads, surface);

  for (guint32 i = 0; i < surface->n_portions; i++)
    {
      glBindVertexArray (vertex_arrays[i]);
      glDrawElements (GL_TRIANGLES, 3 * surface->portions[i].n_triangles, GL_UNSIGNED_INT, NULL);
    }
}

static void
draw_wires (const KerfPass *pass, const KerfSurface *surface, KerfColour colour, double opacity)
{
  const GLuint *vertex_arrays = kerf_uploads_get_vertex_arrays (pass->uploads, surface);

  kerf_pass_set_colour (pass, "colour", colour, 0.7 * opacity);
  kerf_pass_set_colour (pass, "veil", KERF_SHADE_COLOUR, EDGE_SHADE);
  for (guint32 i = 0; i < surface->n_portions; i++)
    {
      glBindVertexArray (vertex_arrays[i]);
      glDrawElements (GL_LINES, 2 * surface->portions[i].n_wires, GL_UNSIGNED_INT,
                      GSIZE_TO_POINTER (3 * sizeof (guint32) * surface->portions[i].n_triangles));
    }
}

static void
start_counting_faces (void)
{
  glEnable (GL_STENCIL_TEST);
  glStencilFunc (GL_ALWAYS, 0, 0xff);
  glStencilOpSeparate (GL_FRONT, GL_KEEP, GL_INCR_WRAP, GL_INCR_WRAP);
  glStencilOpSeparate (GL_BACK, GL_KEEP, GL_DECR_WRAP, GL_DECR_WRAP);
}

/* Keeps what is below @plane of a convex polygon, which may gain a corner. */
static guint
trim_polygon (KerfVec3 *corners, guint n_corners, KerfPlane plane)
{
  KerfVec3 kept[MOST_SECTION_CORNERS];
  guint n_kept = 0;

  for (guint i = 0; i < n_corners && n_kept + 2 <= MOST_SECTION_CORNERS; i++)
    {
      KerfVec3 next = corners[(i + 1) % n_corners];
      double here = kerf_plane_distance (plane, corners[i]), there = kerf_plane_distance (plane, next);

      if (here <= 0)
        kept[n_kept++] = corners[i];
      if ((here <= 0) != (there <= 0))
        kept[n_kept++] = kerf_vec3_lerp (corners[i], next, here / (here - there));
    }
  memcpy (corners, kept, n_kept * sizeof *kept);
  return n_kept;
}

static guint
find_box_section (KerfBox box, KerfPlane plane, KerfVec3 corners[MOST_SECTION_CORNERS])
{
  KerfVec3 centre = kerf_vec3_step (kerf_box_centre (box), plane.normal,
                                    -kerf_plane_distance (plane, kerf_box_centre (box)));
  KerfVec3 u = kerf_vec3_scale (kerf_vec3_perpendicular (plane.normal), kerf_box_diagonal (box));
  KerfVec3 v = kerf_vec3_cross (plane.normal, u);
  guint n_corners = 4;

  corners[0] = kerf_vec3_add (centre, u);
  corners[1] = kerf_vec3_add (centre, v);
  corners[2] = kerf_vec3_sub (centre, u);
  corners[3] = kerf_vec3_sub (centre, v);
  for (int axis = 0; axis < 3; axis++)
    {
      n_corners = trim_polygon (corners, n_corners, (KerfPlane){ box.max, kerf_vec3_axis (axis) });
      n_corners = trim_polygon (corners, n_corners,
                                (KerfPlane){ box.min, kerf_vec3_scale (kerf_vec3_axis (axis), -1) });
    }
  return n_corners;
}

/* Fills the plane where the count is not zero, and leaves it zero. */
static void
fill_counted (const KerfPass *pass, const KerfItem *item, gboolean is_reduced, KerfColour colour,
              double opacity)
{
  KerfBox box = kerf_item_get_box (item), limit = item->section_box;
  gboolean limited =
      !kerf_box_is_empty (limit) && !kerf_box_contains (kerf_box_grow (limit, kerf_box_epsilon (limit)), box);
  KerfVec3 corners[MOST_SECTION_CORNERS];
  guint n_corners = 0;

  if (limited)
    box = kerf_box_intersection (box, limit);
  if (!limited || kerf_box_overlaps (kerf_item_get_box (item), limit))
    n_corners = find_box_section (kerf_box_grow (box, 0.005 * kerf_box_diagonal (box)), get_clip_plane (item),
                                  corners);

  glStencilFunc (GL_NOTEQUAL, 0, 0xff);
  glStencilOp (GL_ZERO, GL_ZERO, GL_ZERO);
  for (guint i = 1; i + 1 < n_corners; i += 2)
    kerf_pass_draw_sheet (
        pass,
        &(KerfSheet){ { corners[0], corners[i], corners[i + 1], corners[MIN (i + 2, n_corners - 1)] },
                      colour,
                      opacity },
        TRUE);
  glDisable (GL_STENCIL_TEST);

  /* An open mesh, as a reduced one may be, leaves counts beside the plane too. */
  if (limited || !kerf_mesh_is_closed (item->mesh) || is_reduced)
    glClear (GL_STENCIL_BUFFER_BIT);
}

void
kerf_pass_draw_solid (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);
  KerfVariant variant = get_paint_variant (item, display) | (hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0);
  KerfColour colour = kerf_colour_resolve (item->colour, pass->frame->dark);

  use_item (pass, item, surface, variant);
  set_paint (pass, item, variant);
  kerf_pass_set_colour (pass, "colour", colour, item->opacity);
  kerf_pass_set_colour (pass, "veil", 0xffffff,
                        display->key.wires                                     ? PALLOR_UNDER_WIRES
                        : item->selected && !(variant & ~KERF_VARIANT_CLIPPED) ? KERF_SELECTION_PALLOR
                                                                               : 0);

  if (kerf_mesh_is_closed (item->mesh) && !hides_a_side (item))
    glEnable (GL_CULL_FACE);
  if (item->clip == KERF_CLIP_FILLED)
    start_counting_faces ();
  draw_triangles (pass, surface);
  glDisable (GL_CULL_FACE);
  if (item->clip == KERF_CLIP_FILLED)
    fill_counted (pass, item, surface->n_triangles != display->n_triangles,
                  kerf_colour_mix (colour, 0xffffff, 0.45), item->opacity);
}

void
kerf_pass_draw_section (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);

  use_item (pass, item, surface, KERF_VARIANT_CLIPPED | KERF_VARIANT_UNLIT);
  glDisable (GL_DEPTH_TEST);
  glColorMask (GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  start_counting_faces ();
  draw_triangles (pass, surface);
  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  fill_counted (pass, item, surface->n_triangles != display->n_triangles, 0xffffff, 0.78);
  glEnable (GL_DEPTH_TEST);
}

void
kerf_pass_draw_batch (const KerfPass *pass, const KerfBatch *batch, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);

  if (pass->share < 1
      && kerf_specks_take (pass->specks, batch, &pass->frame->camera, &pass->view, pass->scale))
    return;
  use_batch (pass, batch, surface, 0);
  kerf_pass_set_colour (pass, "colour", 0, 1);
  kerf_pass_set_colour (pass, "veil", 0xffffff, display->key.wires ? PALLOR_UNDER_WIRES : 0);
  glEnable (GL_CULL_FACE);
  draw_triangles (pass, surface);
  glDisable (GL_CULL_FACE);
}

void
kerf_pass_draw_specks (const KerfPass *pass)
{
  if (pass->specks->waiting.count == 0)
    return;
  kerf_programs_use (pass->programs, KERF_SHADER_SPECK, 0);
  glUniformMatrix4fv (kerf_programs_locate (pass->programs, "projection"), 1, GL_FALSE, pass->projection[0]);
  kerf_specks_draw (pass->specks);
}

static gboolean
shows_creases (const KerfPass *pass, const KerfItem *item)
{
  KerfBox box = kerf_item_get_box (item);

  return item->edges && pass->frame->show_edges
         && kerf_box_diagonal (box)
                >= LEAST_PIXELS_FOR_EDGES
                       * kerf_camera_get_pixel_size (&pass->frame->camera, kerf_box_centre (box));
}

static KerfLineStyle
style_creases (const KerfDisplayMesh *display, KerfTransform transform, double opacity)
{
  return (KerfLineStyle){
    .lines = { display->creases, transform, 1.1, 0.85 * opacity, KERF_DEPTH_TESTED, 0,
               display->creases->segments.count },
    .shade = EDGE_SHADE,
  };
}

void
kerf_pass_draw_edges (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);

  if (display->key.wires)
    {
      use_item (pass, item, surface, KERF_VARIANT_UNLIT | (hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0));
      draw_wires (pass, surface, item->colour, item->opacity);
    }
  else if (has_detail (pass, display) && shows_creases (pass, item)
           && (pass->share >= 1 || display->creases->segments.count <= surface->n_triangles))
    {
      KerfLineStyle style = style_creases (display, item->transform, item->opacity);
      KerfPlane clip = get_clip_plane (item);

      style.colour = &item->colour;
      style.clip = hides_a_side (item) ? &clip : NULL;
      kerf_pass_draw_lines (pass, &style);
    }
}

void
kerf_pass_draw_batch_edges (const KerfPass *pass, const KerfBatch *batch, const KerfDisplayMesh *display)
{
  KerfLineStyle style = style_creases (display, kerf_transform_identity (), 1);
  KerfBatch creased = *batch;

  if (display->key.wires)
    {
      const KerfSurface *surface = choose_surface (pass, display);

      use_batch (pass, batch, surface, KERF_VARIANT_UNLIT);
      draw_wires (pass, surface, 0, 1);
      return;
    }

  for (guint i = 0; i < batch->count; i++)
    if (batch->items[i] != NULL && shows_creases (pass, batch->items[i]))
      style.batch = &creased;
    else
      creased.members[i].colour = -1;
  if (style.batch != NULL)
    kerf_pass_draw_lines (pass, &style);
}
