/* Meshes, their edges and their sections. A section needs no geometry: along the ray of a pixel, the
 * faces below the plane that face the eye and those that face away are equal in number unless the ray
 * passes the plane inside the solid. The stencil buffer does the counting. */
#include "kerf-pass-private.h"

#include <string.h>

/* Edges would blot out anything smaller. */
#define SPECK_PIXELS 14

#define SHARE_SLACK 1.25
#define LOOKUP_SIZE 2048
#define MOST_SECTION_CORNERS 12

/* Faces at just the limit, such as 45° chamfers, must not flicker. */
#define OVERHANG_SLACK kerf_radians (0.5)

static void
fill_lookup (const KerfPaint *paint, KerfColour *colours)
{
  size_t size = 0;
  gconstpointer data = paint->data != NULL ? g_bytes_get_data (paint->data, &size) : NULL;
  const KerfBand *bands = data;
  const KerfSides *sides = data;
  size_t n_bands = size / sizeof *bands, band = 0;

  for (int i = 0; i < LOOKUP_SIZE; i++)
    {
      double fraction = (i + 0.5) / LOOKUP_SIZE;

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

void
kerf_lookup_bind (KerfLookup *lookup, const KerfPaint *paint)
{
  gboolean has_table = paint->kind == KERF_PAINT_BANDS || paint->kind == KERF_PAINT_SIDES;
  KerfPaint key = { paint->kind, has_table ? paint->data : NULL, has_table ? paint->low : 0, 0,
                    paint->scale };
  KerfColour colours[LOOKUP_SIZE];

  if (lookup->texture == 0)
    glGenTextures (1, &lookup->texture);
  glBindTexture (GL_TEXTURE_2D, lookup->texture);
  if (key.kind == lookup->paint.kind && key.data == lookup->paint.data && key.low == lookup->paint.low
      && key.scale == lookup->paint.scale)
    return;

  if (key.data != NULL)
    g_bytes_ref (key.data);
  g_bytes_unref (lookup->paint.data);
  lookup->paint = key;
  fill_lookup (&key, colours);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, LOOKUP_SIZE, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, colours);
}

void
kerf_lookup_clear (KerfLookup *lookup)
{
  glDeleteTextures (1, &lookup->texture);
  g_bytes_unref (lookup->paint.data);
  *lookup = (KerfLookup){ 0 };
}

static gboolean
has_detail (const KerfPass *pass, const KerfDisplayMesh *display)
{
  return display->stage >= KERF_DISPLAY_DETAILED
         && kerf_uploads_get_vertex_array (pass->uploads, display->full) != 0;
}

/* The finest one that is about within the item's share, or else the lightest. */
static const KerfSurface *
choose_surface (const KerfPass *pass, const KerfDisplayMesh *display)
{
  double allowed = SHARE_SLACK * pass->share * display->source.mesh->n_triangles;
  const KerfSurface *chosen;

  if (!has_detail (pass, display))
    return display->rough;

  chosen = display->full;
  for (guint i = 0; i < display->n_levels && chosen->n_triangles > allowed; i++)
    if (kerf_uploads_get_vertex_array (pass->uploads, display->levels[i]) != 0)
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
  double margin = 2e-5 * kerf_box_diagonal (kerf_transform_box (&item->transform, item->mesh->box));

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

  if (display->paint != KERF_PAINT_PLAIN)
    return kerf_paint_is_colours (display->paint) ? KERF_VARIANT_COLOURS : KERF_VARIANT_VALUES;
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

/* Makes @surface the one that the next call draws. */
static void
use_surface (const KerfPass *pass, const KerfItem *item, const KerfSurface *surface, KerfVariant variant)
{
  KerfTransform back = kerf_transform_inverse (kerf_transform_then (item->transform, pass->view));
  mat3 turn;

  /* Normals go by the transposed inverse, and cglm stores columns. */
  for (int row = 0; row < 3; row++)
    for (int column = 0; column < 3; column++)
      turn[row][column] = back.rows[row].at[column];

  kerf_programs_use (pass->programs, KERF_SHADER_SOLID, variant);
  kerf_pass_set_placement (pass, item->transform, surface->origin);
  glUniformMatrix3fv (kerf_programs_locate (pass->programs, "turn"), 1, GL_FALSE, turn[0]);
  if (variant & KERF_VARIANT_CLIPPED)
    set_plane (pass, "clip", get_clip_plane (item));
  glFrontFace (kerf_transform_determinant (item->transform) < 0 ? GL_CW : GL_CCW);
  glBindVertexArray (kerf_uploads_get_vertex_array (pass->uploads, surface));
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
fill_counted (const KerfPass *pass, const KerfItem *item, KerfColour colour, double opacity)
{
  gboolean limited = !kerf_box_is_empty (item->section_box);
  KerfBox box = limited ? item->section_box : kerf_transform_box (&item->transform, item->mesh->box);
  KerfVec3 corners[MOST_SECTION_CORNERS];
  guint n_corners =
      find_box_section (kerf_box_grow (box, 0.005 * kerf_box_diagonal (box)), get_clip_plane (item), corners);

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
  if (limited || !kerf_mesh_is_closed (item->mesh) || pass->share < 1)
    glClear (GL_STENCIL_BUFFER_BIT);
}

void
kerf_pass_draw_solid (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);
  KerfVariant variant = get_paint_variant (item, display) | (hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0);
  KerfColour colour = kerf_colour_resolve (item->colour, pass->frame->dark);

  use_surface (pass, item, surface, variant);
  set_paint (pass, item, variant);
  kerf_pass_set_colour (pass, "colour", colour, item->opacity);
  kerf_pass_set_colour (pass, "veil", 0xffffff,
                        display->wires                                         ? 0.45
                        : item->selected && !(variant & ~KERF_VARIANT_CLIPPED) ? 0.1
                                                                               : 0);

  if (kerf_mesh_is_closed (item->mesh) && !hides_a_side (item))
    glEnable (GL_CULL_FACE);
  if (item->clip == KERF_CLIP_FILLED)
    start_counting_faces ();
  glDrawElements (GL_TRIANGLES, 3 * surface->n_triangles, GL_UNSIGNED_INT, NULL);
  glDisable (GL_CULL_FACE);
  if (item->clip == KERF_CLIP_FILLED)
    fill_counted (pass, item, kerf_colour_mix (colour, 0xffffff, 0.45), item->opacity);
}

void
kerf_pass_draw_section (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);

  use_surface (pass, item, surface, KERF_VARIANT_CLIPPED | KERF_VARIANT_UNLIT);
  glDisable (GL_DEPTH_TEST);
  glColorMask (GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  start_counting_faces ();
  glDrawElements (GL_TRIANGLES, 3 * surface->n_triangles, GL_UNSIGNED_INT, NULL);
  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  fill_counted (pass, item, 0xffffff, 0.78);
  glEnable (GL_DEPTH_TEST);
}

static gboolean
is_speck (const KerfPass *pass, const KerfItem *item)
{
  KerfBox box = kerf_transform_box (&item->transform, item->mesh->box);

  return kerf_box_diagonal (box)
         < SPECK_PIXELS * kerf_camera_get_pixel_size (&pass->frame->camera, kerf_box_centre (box));
}

void
kerf_pass_draw_edges (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display)
{
  const KerfSurface *surface = choose_surface (pass, display);
  KerfColour colour = kerf_colour_mix (kerf_colour_resolve (item->colour, pass->frame->dark), 0x080a10, 0.78);
  KerfPlane clip = get_clip_plane (item);
  KerfStrokes *creases = has_detail (pass, display) ? display->creases : NULL;
  size_t n_creases = creases != NULL ? creases->segments.count : 0;
  KerfLineStyle style = {
    .lines = { creases, item->transform, 1.1, 0.85 * item->opacity, KERF_DEPTH_TESTED, 0, n_creases },
    .colour = &colour,
    .clip = hides_a_side (item) ? &clip : NULL,
  };

  if (display->wires)
    {
      use_surface (pass, item, surface,
                   KERF_VARIANT_UNLIT | (hides_a_side (item) ? KERF_VARIANT_CLIPPED : 0));
      kerf_pass_set_colour (pass, "colour", colour, 0.7 * item->opacity);
      glDrawElements (GL_LINES, 2 * surface->n_wires, GL_UNSIGNED_INT,
                      GSIZE_TO_POINTER (3 * sizeof (guint32) * surface->n_triangles));
    }
  else if (n_creases > 0 && item->edges && !is_speck (pass, item) && pass->frame->show_edges
           && (pass->share >= 1 || n_creases <= surface->n_triangles))
    kerf_pass_draw_lines (pass, &style);
}
