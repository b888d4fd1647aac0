/* Meshes, their edges and their sections. A section needs no geometry: along the ray of a pixel, the
 * faces below the plane that face the eye and those that face away are equal in number unless the ray
 * passes the plane inside the solid. The stencil buffer does the counting. */
#include "gl/kerf-pass-private.h"

#include <string.h>

/* Edges would blot out anything smaller. */
#define LEAST_PIXELS_FOR_EDGES 14

#define COLOUR_TABLE_SIZE 2048

/* A level of detail may exceed its part of the budget by this factor, since the next is far coarser. */
#define BUDGET_SLACK 1.25
#define EDGE_SHADE 0.78
#define TINT_UNDER_WIRES 0.45
#define MOST_SECTION_CORNERS 12

/* Faces at just the limit, such as 45° chamfers, must not flicker. */
#define OVERHANG_SLACK kerf_radians (0.5)

/* Fractions of an item's diagonal. The first two are well above the rounding of floats, so that a face in
 * the clipping plane or on the bed is wholly on one side. The third takes a section's fill past its rim. */
#define CLIP_MARGIN 2e-5
#define BED_MARGIN 1e-4
#define SECTION_MARGIN 0.005

static gboolean
has_detail (const KerfPass *pass, const KerfDisplayMesh *display)
{
  return display->stage >= KERF_DISPLAY_DETAILED
         && kerf_uploads_get_vertex_arrays (pass->uploads, display->full) != NULL;
}

/* The finest one that is about within the item's part of the budget, or else the lightest. */
static const KerfSurface *
choose_surface (const KerfPass *pass, const KerfDisplayMesh *display)
{
  double allowed = BUDGET_SLACK * pass->detail * display->n_triangles;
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
  double margin = CLIP_MARGIN * kerf_box_diagonal (kerf_item_get_box (item));

  return (KerfPlane){ kerf_vec3_step (item->clip_plane.point, item->clip_plane.normal, margin),
                      item->clip_plane.normal };
}

static void
set_plane (const KerfPass *pass, const char *name, KerfPlane plane)
{
  vec4 value;

  kerf_pass_get_plane (pass, plane, value);
  glUniform4fv (kerf_pass_uniform (pass, name), 1, value);
}

static void
set_range (const KerfPass *pass, double low, double high)
{
  glUniform2f (kerf_pass_uniform (pass, "range"), low, high != low ? 1 / (high - low) : 0);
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
  glUniform4fv (kerf_pass_uniform (pass, "dividers"), count, planes[0]);
  glUniform2uiv (kerf_pass_uniform (pass, "scopes"), count, scopes[0]);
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
fill_colour_table (const KerfPaint *paint, KerfColour *colours)
{
  size_t size = 0;
  gconstpointer data = paint->data != NULL ? g_bytes_get_data (paint->data, &size) : NULL;
  const KerfBand *bands = data;
  const KerfSides *sides = data;
  size_t n_bands = size / sizeof *bands, band = 0;

  for (int i = 0; i < COLOUR_TABLE_SIZE; i++)
    {
      double fraction = (i + 0.5) / COLOUR_TABLE_SIZE;

      if (paint->kind == KERF_PAINT_SIDES && sides != NULL)
        colours[i] = sides->colours[i % G_N_ELEMENTS (sides->colours)];
      else if (paint->kind == KERF_PAINT_BANDS && bands != NULL)
        {
          while (band + 1 < n_bands
                 && bands[band].top < paint->low + fraction * (bands[n_bands - 1].top - paint->low))
            band++;
          colours[i] = bands[band].colour;
        }
      else
        colours[i] = kerf_scale_colour (paint->scale, fraction);
      colours[i] = GUINT32_TO_BE (colours[i] << 8 | 0xff);
    }
}

static void
bind_colour_table (KerfPass *pass, const KerfPaint *paint)
{
  gboolean has_table = paint->kind == KERF_PAINT_BANDS || paint->kind == KERF_PAINT_SIDES;
  KerfPaint key = { .kind = paint->kind,
                    .data = has_table ? paint->data : NULL,
                    .low = has_table ? paint->low : 0,
                    .scale = paint->scale };
  KerfColour colours[COLOUR_TABLE_SIZE];

  glBindTexture (GL_TEXTURE_2D, pass->colour_table);
  if (key.kind == pass->table_paint.kind && key.data == pass->table_paint.data
      && key.low == pass->table_paint.low && key.scale == pass->table_paint.scale)
    return;

  if (key.data != NULL)
    g_bytes_ref (key.data);
  g_bytes_unref (pass->table_paint.data);
  pass->table_paint = key;
  fill_colour_table (&key, colours);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, COLOUR_TABLE_SIZE, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, colours);
}

static void
set_paint (KerfPass *pass, const KerfItem *item, KerfVariant variant)
{
  const KerfPaint *paint = &item->paint;
  KerfPlane level = { kerf_vec3 (0, 0, 0), kerf_vec3_axis (2) };

  if (variant & (KERF_VARIANT_VALUES | KERF_VARIANT_BANDS | KERF_VARIANT_SIDES))
    bind_colour_table (pass, paint);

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
      level.point.z = paint->high + BED_MARGIN * kerf_box_diagonal (item->mesh->box);
      set_plane (pass, "level", level);
      glUniform1f (kerf_pass_uniform (pass, "steepest"), -sin (MIN (paint->low + OVERHANG_SLACK, G_PI_2)));
      glUniform1f (kerf_pass_uniform (pass, "scale"), pass->frame.scale);
    }
}

/* Returns the level of detail to draw. */
static const KerfSurface *
use_program (const KerfPass *pass, const KerfDrawing *drawing, KerfVariant variant)
{
  const KerfSurface *surface = choose_surface (pass, drawing->display);
  KerfTransform transform = drawing->item != NULL ? drawing->item->transform : kerf_transform_identity ();

  kerf_programs_use (pass->programs, KERF_SHADER_SOLID,
                     variant | (drawing->batch != NULL ? KERF_VARIANT_MEMBERS : 0));
  kerf_pass_set_placement (pass, transform, surface->origin);
  glFrontFace (kerf_transform_determinant (transform) < 0 ? GL_CW : GL_CCW);
  if (drawing->batch != NULL)
    kerf_pass_set_members (pass, drawing->batch);
  else if (variant & KERF_VARIANT_CLIPPED)
    set_plane (pass, "clip", get_clip_plane (drawing->item));
  return surface;
}

static void
draw_triangles (const KerfPass *pass, const KerfSurface *surface)
{
  const GLuint *vertex_arrays = kerf_uploads_get_vertex_arrays (pass->uploads, surface);

  for (guint32 i = 0; i < surface->n_chunks; i++)
    {
      glBindVertexArray (vertex_arrays[i]);
      glDrawElements (GL_TRIANGLES, 3 * surface->chunks[i].n_triangles, GL_UNSIGNED_INT, NULL);
    }
}

static void
draw_wires (const KerfPass *pass, const KerfSurface *surface, KerfColour colour, double opacity)
{
  const GLuint *vertex_arrays = kerf_uploads_get_vertex_arrays (pass->uploads, surface);

  kerf_pass_set_colour (pass, "colour", colour, 0.7 * opacity);
  kerf_pass_set_colour (pass, "tint", KERF_SHADE_COLOUR, EDGE_SHADE);
  for (guint32 i = 0; i < surface->n_chunks; i++)
    {
      glBindVertexArray (vertex_arrays[i]);
      glDrawElements (GL_LINES, 2 * surface->chunks[i].n_wires, GL_UNSIGNED_INT,
                      GSIZE_TO_POINTER (3 * sizeof (guint32) * surface->chunks[i].n_triangles));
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
    n_corners = find_box_section (kerf_box_grow (box, SECTION_MARGIN * kerf_box_diagonal (box)),
                                  get_clip_plane (item), corners);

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

static void
draw_item (KerfPass *pass, const KerfDrawing *drawing)
{
  const KerfItem *item = drawing->item;
  const KerfDisplayMesh *display = drawing->display;
  KerfVariant variant = get_paint_variant (item, display) | (hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0);
  KerfColour colour = kerf_colour_resolve (item->colour, pass->frame.dark);
  const KerfSurface *surface = use_program (pass, drawing, variant);

  set_paint (pass, item, variant);
  kerf_pass_set_colour (pass, "colour", colour, item->opacity);
  kerf_pass_set_colour (pass, "tint", 0xffffff,
                        display->key.wires                                     ? TINT_UNDER_WIRES
                        : item->selected && !(variant & ~KERF_VARIANT_CLIPPED) ? KERF_SELECTION_TINT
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
kerf_pass_draw_solid (KerfPass *pass, const KerfDrawing *drawing)
{
  if (drawing->item != NULL)
    draw_item (pass, drawing);
  else if (pass->detail >= 1 || !kerf_pass_queue_impostors (pass, drawing->batch))
    {
      const KerfSurface *surface = use_program (pass, drawing, 0);

      kerf_pass_set_colour (pass, "colour", 0, 1);
      kerf_pass_set_colour (pass, "tint", 0xffffff, drawing->display->key.wires ? TINT_UNDER_WIRES : 0);
      glEnable (GL_CULL_FACE);
      draw_triangles (pass, surface);
      glDisable (GL_CULL_FACE);
    }
}

void
kerf_pass_draw_section (KerfPass *pass, const KerfDrawing *drawing)
{
  const KerfSurface *surface = use_program (pass, drawing, KERF_VARIANT_CLIPPED | KERF_VARIANT_UNLIT);

  glDisable (GL_DEPTH_TEST);
  glColorMask (GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  start_counting_faces ();
  draw_triangles (pass, surface);
  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  fill_counted (pass, drawing->item, surface->n_triangles != drawing->display->n_triangles, 0xffffff, 0.78);
  glEnable (GL_DEPTH_TEST);
}

static gboolean
shows_creases (const KerfPass *pass, const KerfItem *item)
{
  KerfBox box = kerf_item_get_box (item);

  return item->edges && pass->frame.show_edges
         && kerf_box_diagonal (box)
                >= LEAST_PIXELS_FOR_EDGES
                       * kerf_camera_get_pixel_size (&pass->frame.camera, kerf_box_centre (box));
}

static void
draw_item_creases (const KerfPass *pass, const KerfDrawing *drawing, KerfLineStyle style)
{
  const KerfItem *item = drawing->item;
  KerfPlane clip = get_clip_plane (item);

  if (!shows_creases (pass, item)
      || (pass->detail < 1 && style.lines.count > choose_surface (pass, drawing->display)->n_triangles))
    return;
  style.lines.transform = item->transform;
  style.lines.opacity *= item->opacity;
  style.colour = &item->colour;
  style.clip = hides_a_side (item) ? &clip : NULL;
  kerf_pass_draw_lines (pass, &style);
}

static void
draw_batch_creases (const KerfPass *pass, const KerfDrawing *drawing, KerfLineStyle style)
{
  KerfBatch creased = *drawing->batch;

  for (guint i = 0; i < creased.count; i++)
    if (creased.items[i] != NULL && shows_creases (pass, creased.items[i]))
      style.batch = &creased;
    else
      creased.members[i].colour = -1;
  if (style.batch != NULL)
    kerf_pass_draw_lines (pass, &style);
}

void
kerf_pass_draw_edges (KerfPass *pass, const KerfDrawing *drawing)
{
  const KerfItem *item = drawing->item;

  if (drawing->display->key.wires)
    {
      KerfVariant clipped = item != NULL && hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0;

      draw_wires (pass, use_program (pass, drawing, KERF_VARIANT_UNLIT | clipped),
                  item != NULL ? item->colour : 0, item != NULL ? item->opacity : 1);
    }
  else if (has_detail (pass, drawing->display))
    {
      KerfLineStyle style = { .lines = kerf_lines_default (drawing->display->creases, 1.1),
                              .shade = EDGE_SHADE };

      style.lines.opacity = 0.85;
      (item != NULL ? draw_item_creases : draw_batch_creases) (pass, drawing, style);
    }
}
