#include "drawing/kerf-guide-figures-private.h"

#include "drawing/kerf-cairo-private.h"
#include "drawing/kerf-picture.h"
#include "mesh/measure.h"

#define ASSEMBLED_COLOUR 0xd9dce1
#define BED_COLOUR 0xf0f2f5
#define ELEVATION 28
#define AXES_WIDTH 30.0

void
kerf_guide_draw_number (KerfPdf *pdf, const KerfGuide *guide, guint index, KerfVec2 centre, double radius)
{
  g_autofree char *text = g_strdup_printf ("%u", index + 1);
  KerfTextStyle style = { radius
                              * (index < 9    ? 1.2
                                 : index < 99 ? 1
                                              : 0.75),
                          TRUE, KERF_PDF_INK, PANGO_ALIGN_CENTER };

  cairo_arc (pdf->cr, centre.x, centre.y, radius, 0, 2 * G_PI);
  kerf_cairo_set_colour (pdf->cr, 0xffffff);
  cairo_fill_preserve (pdf->cr);
  kerf_cairo_set_colour (pdf->cr, guide->pieces[index].colour);
  cairo_set_line_width (pdf->cr, radius / 4.5);
  cairo_stroke (pdf->cr);
  kerf_pdf_put (pdf, style, centre.x - 2 * radius,
                centre.y - kerf_pdf_measure (pdf, style, 4 * radius, text) / 2, 4 * radius, text);
}

static KerfVec2
project (const KerfTransform *camera, KerfVec3 point)
{
  point = kerf_transform_point (camera, point);
  return kerf_vec2 (point.x, point.y);
}

/* A white border keeps it visible over the pieces. */
static void
draw_arrow (cairo_t *cr, KerfVec2 from, KerfVec2 to, double width, guint32 colour)
{
  double length = kerf_vec2_distance (from, to), head = MIN (5 * width, 0.6 * length);
  const KerfVec2 half[] = {
    { 0, width / 2 }, { length - head, width / 2 }, { length - head, 2 * width }, { length, 0 }
  };

  cairo_save (cr);
  cairo_translate (cr, from.x, from.y);
  cairo_rotate (cr, atan2 (to.y - from.y, to.x - from.x));
  for (int i = 0; i < 7; i++)
    cairo_line_to (cr, half[i < 4 ? i : 6 - i].x, i < 4 ? half[i].y : -half[6 - i].y);
  cairo_close_path (cr);
  kerf_cairo_set_colour (cr, 0xffffff);
  cairo_set_line_width (cr, 0.8 * width);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke_preserve (cr);
  kerf_cairo_set_colour (cr, colour);
  cairo_fill (cr);
  cairo_restore (cr);
}

static void
draw_axes (KerfPdf *pdf, const KerfTransform *view, cairo_rectangle_t frame)
{
  KerfVec2 origin = kerf_vec2 (frame.x + 20, frame.y + frame.height - 16);

  for (int axis = 0; axis < 3; axis++)
    {
      KerfVec2 way = project (view, kerf_vec3_axis (axis));
      KerfVec2 tip = kerf_vec2_add (origin, kerf_vec2_scale (way, 16));
      KerfVec2 name = kerf_vec2_add (tip, kerf_vec2_scale (way, 5 / kerf_vec2_length (way)));

      draw_arrow (pdf->cr, origin, tip, 0.7, KERF_PDF_GREY);
      kerf_pdf_put (pdf, (KerfTextStyle){ 6.5, FALSE, KERF_PDF_GREY, PANGO_ALIGN_CENTER }, name.x - 6,
                    name.y - 4, 12, (char[]){ "XYZ"[axis], 0 });
    }
}

/* Wider than on screen, since paper cannot be turned to look between the pieces. */
static KerfVec3
exploded_shift (const KerfGuide *guide, guint index)
{
  return kerf_vec3_scale (guide->assembly->explode[index], 1.6);
}

KerfTransform
kerf_guide_choose_view (const KerfGuide *guide)
{
  static const double azimuths[] = { 32, -32, 58, -58, 122, -122, 148, -148 };
  guint count = MIN (guide->result->n_pieces, 100);
  double least = INFINITY, best = azimuths[0];

  for (guint a = 0; a < G_N_ELEMENTS (azimuths); a++)
    {
      KerfTransform view = kerf_picture_view (azimuths[a], ELEVATION);
      KerfVec2 centres[100];
      double crowding = 0;

      for (guint i = 0; i < count; i++)
        {
          KerfBox box = guide->result->pieces[i].mesh->box;

          centres[i] = project (&view, kerf_vec3_add (kerf_box_centre (box), exploded_shift (guide, i)));
          for (guint k = 0; k < i; k++)
            crowding += exp (-3 * kerf_vec2_distance (centres[i], centres[k]) / kerf_box_diagonal (box));
        }

      /* The front is the familiar side. */
      if (crowding < 0.9 * least)
        {
          least = crowding;
          best = azimuths[a];
        }
    }
  return kerf_picture_view (best, ELEVATION);
}

static double
number_radius (guint n_numbers, double most)
{
  return CLAMP (most * 4.5 / sqrt (n_numbers), 4, most);
}

void
kerf_guide_draw_exploded (KerfPdf *pdf, const KerfGuide *guide, KerfTransform view, cairo_rectangle_t frame,
                          const KerfJob *job)
{
  guint count = guide->result->n_pieces;
  g_autofree KerfPictureItem *items = g_new (KerfPictureItem, count);

  for (guint i = 0; i < count; i++)
    items[i] =
        (KerfPictureItem){ guide->result->pieces[i].mesh,
                           kerf_transform_translation (exploded_shift (guide, i)), guide->pieces[i].colour };
  kerf_picture_draw (pdf->cr, kerf_picture_aim (view, items, count, kerf_box_empty (), frame), items, count,
                     frame, job);
  for (guint i = 0; i < count; i++)
    kerf_guide_draw_number (pdf, guide, i, items[i].label, number_radius (count, 10));
  draw_axes (pdf, &view, frame);
}

/* The middle of the joints that step @index closes. */
static KerfVec3
find_meeting_point (const KerfGuide *guide, guint index)
{
  g_autofree gboolean *closed = kerf_assembly_mark_contacts (guide->assembly, index, guide->result);
  const KerfContact *contacts = guide->result->contacts;
  KerfVec3 sum = { 0 };
  double area = 0;

  for (guint i = 0; i < guide->result->n_contacts; i++)
    if (closed[i])
      {
        sum = kerf_vec3_step (sum, contacts[i].centre, contacts[i].area);
        area += contacts[i].area;
      }
  return kerf_vec3_scale (sum, area > 0 ? 1 / area : 0);
}

/* @view, or the nearest quarter turn of it that sees @direction from the side and the moving piece in front.
 */
static KerfTransform
choose_step_view (KerfTransform view, KerfVec3 direction)
{
  static const int quarters[] = { 0, 1, 3, 2 };

  for (size_t i = 0; i < G_N_ELEMENTS (quarters); i++)
    {
      KerfTransform turned =
          kerf_transform_then (kerf_transform_rotation (kerf_vec3_axis (2), G_PI_2 * quarters[i]), view);
      double away = kerf_vec3_dot (turned.rows[2], direction);

      if (away > -0.55 && away < 0.8)
        return turned;
    }
  return view;
}

void
kerf_guide_draw_step (KerfPdf *pdf, const KerfGuide *guide, KerfTransform view, guint index,
                      cairo_rectangle_t frame, const KerfJob *job)
{
  KerfAssemblyStep step = guide->assembly->steps[index];
  const guint *order = guide->assembly->order + step.begin;
  guint count = step.end - step.begin, n_fixed = step.middle - step.begin;
  g_autofree KerfPictureItem *items = g_new (KerfPictureItem, count);
  KerfVec3 meeting = find_meeting_point (guide, index), lift;
  KerfBox whole = kerf_box_empty ();
  KerfTransform camera;

  for (guint i = 0; i < count; i++)
    whole = kerf_box_union (whole, guide->result->pieces[order[i]].mesh->box);
  lift = kerf_vec3_scale (step.direction, -0.3 * kerf_box_diagonal (whole));
  for (guint i = 0; i < count; i++)
    items[i] =
        (KerfPictureItem){ guide->result->pieces[order[i]].mesh,
                           i < n_fixed ? kerf_transform_identity () : kerf_transform_translation (lift),
                           i < n_fixed ? ASSEMBLED_COLOUR : guide->pieces[order[i]].colour };

  view = choose_step_view (view, step.direction);
  camera = kerf_picture_aim (
      view, items, count, kerf_box_empty (),
      (cairo_rectangle_t){ frame.x + AXES_WIDTH, frame.y, frame.width - AXES_WIDTH, frame.height });
  kerf_picture_draw (pdf->cr, camera, items, count, frame, job);
  draw_arrow (pdf->cr, project (&camera, kerf_vec3_add (meeting, lift)), project (&camera, meeting), 2.2,
              KERF_PDF_INK);
  for (guint i = 0; i < count; i++)
    kerf_guide_draw_number (pdf, guide, order[i], items[i].label,
                            i < n_fixed ? number_radius (4 * count, 6) : 7.5);
  draw_axes (pdf, &view, frame);
}

static void
draw_bed (cairo_t *cr, const KerfTransform *camera, KerfVec3 volume)
{
  for (int i = 0; i < 4; i++)
    {
      KerfVec2 corner =
          project (camera, kerf_vec3 (i == 1 || i == 2 ? volume.x : 0, i >= 2 ? volume.y : 0, 0));

      cairo_line_to (cr, corner.x, corner.y);
    }
  cairo_close_path (cr);
  kerf_cairo_set_colour (cr, BED_COLOUR);
  cairo_fill_preserve (cr);
  kerf_cairo_set_colour (cr, KERF_PDF_GREY);
  cairo_set_line_width (cr, 0.6);
  cairo_stroke (cr);
}

void
kerf_guide_draw_build (KerfPdf *pdf, const KerfGuide *guide, guint build, cairo_rectangle_t frame,
                       const KerfJob *job)
{
  g_autofree KerfPictureItem *items = g_new (KerfPictureItem, guide->n_pieces);
  KerfVec3 volume = guide->build_volume;
  KerfTransform camera;
  guint count = 0;

  for (const KerfGuidePiece *piece = guide->pieces; piece < guide->pieces + guide->n_pieces; piece++)
    if (piece->placement.build == build)
      items[count++] = (KerfPictureItem){ piece->built, piece->placement.placement, piece->colour };

  camera = kerf_picture_aim (kerf_picture_view (20, 50), items, count,
                             (KerfBox){ .max = kerf_vec3 (volume.x, volume.y, 0) }, frame);
  draw_bed (pdf->cr, &camera, volume);
  kerf_picture_draw (pdf->cr, camera, items, count, frame, job);
  for (guint i = 0, item = 0; i < guide->result->n_pieces; i++)
    if (guide->pieces[i].placement.build == build)
      kerf_guide_draw_number (pdf, guide, i, items[item++].label, number_radius (4 * count, 7.5));
}
