#include "drawing/kerf-guide.h"

#include "base/number.h"
#include "drawing/kerf-guide-figures-private.h"
#include "mesh/measure.h"

#define MAX_FIGURES 60 /* of steps, and of builds; with more, a section is a plain list */
#define FIGURE_GAP 14.0
#define BUILD_HEIGHT 135.0
#define STEP_HEIGHT 172.0

static const KerfTextStyle body_style = { 9, FALSE, KERF_PDF_INK };
static const KerfTextStyle note_style = { 9, FALSE, KERF_PDF_GREY };

typedef struct
{
  const KerfGuide *guide;
  KerfPdf *pdf;
  KerfTransform view;
  guint n_builds;
  GPtrArray *texts; /* live as long as the writer */
} Writer;

static const char *
keep (Writer *writer, char *text)
{
  g_ptr_array_add (writer->texts, text);
  return text;
}

#define format(writer, ...) keep ((writer), g_strdup_printf (__VA_ARGS__))

static const char *
format_number (Writer *writer, double value, int decimals)
{
  GString *text = g_string_new (NULL);

  kerf_number_append (text, value, decimals);
  return keep (writer, g_string_free (text, FALSE));
}

/* Keeps trailing zeros, so that a column lines up. */
static const char *
format_fixed (Writer *writer, double value, const char *pattern)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return keep (writer, g_strdup (g_ascii_formatd (text, sizeof text, pattern, value)));
}

static const char *
format_size (Writer *writer, KerfVec3 size)
{
  return format (writer, "%s × %s × %s", format_number (writer, size.x, 1), format_number (writer, size.y, 1),
                 format_number (writer, size.z, 1));
}

/* Lists the pieces for which @chosen is not zero. */
static const char *
format_pieces (Writer *writer, const guint8 *chosen)
{
  guint n_pieces = writer->guide->result->n_pieces, count = 0;
  g_autofree guint *order = g_new (guint, n_pieces);

  for (guint i = 0; i < n_pieces; i++)
    if (chosen[i])
      order[count++] = i;
  return keep (writer,
               kerf_assembly_list_pieces (&(KerfAssembly){ .n_pieces = n_pieces, .order = order }, 0, count));
}

static void
add_title (Writer *writer)
{
  const KerfCutResult *result = writer->guide->result;
  KerfBox box = kerf_box_empty ();
  guint n_pins = 0;
  GString *facts = g_string_new (NULL);

  for (guint i = 0; i < result->n_pieces; i++)
    box = kerf_box_union (box, result->pieces[i].mesh->box);
  for (guint i = 0; i < result->n_contacts; i++)
    n_pins += result->contacts[i].n_dowels;

  /* Translators: a size such as "424 × 302 × 201". */
  g_string_printf (facts, _ ("%s mm"), format_size (writer, kerf_box_size (box)));
  g_string_append (facts, "  ·  ");
  g_string_append_printf (facts, ngettext ("%u piece", "%u pieces", result->n_pieces), result->n_pieces);
  if (writer->n_builds > 0)
    g_string_append_printf (g_string_append (facts, "  ·  "),
                            ngettext ("%u build", "%u builds", writer->n_builds), writer->n_builds);
  if (n_pins > 0)
    g_string_append_printf (g_string_append (facts, "  ·  "), ngettext ("%u pin", "%u pins", n_pins), n_pins);

  kerf_pdf_add_text (writer->pdf, (KerfTextStyle){ 9, TRUE, KERF_PDF_GREY }, _ ("Assembly guide"));
  kerf_pdf_add_text (writer->pdf, (KerfTextStyle){ 22, TRUE, KERF_PDF_INK, .max_lines = 2 },
                     writer->guide->title);
  kerf_pdf_add_text (writer->pdf, (KerfTextStyle){ 10, FALSE, KERF_PDF_GREY },
                     keep (writer, g_string_free (facts, FALSE)));
}

static void
add_pieces (Writer *writer, const KerfJob *job)
{
  const KerfGuide *guide = writer->guide;
  const KerfColumn columns[] = { { _ ("No."), 0.07 },
                                 { _ ("Name"), 0.38 },
                                 { _ ("Size as built (mm)"), 0.28, PANGO_ALIGN_RIGHT },
                                 { _ ("Volume (cm³)"), 0.16, PANGO_ALIGN_RIGHT },
                                 { _ ("Build"), 0.11, PANGO_ALIGN_RIGHT },
                                 { 0 } };
  double height = guide->result->n_pieces > 24 ? 620 : CLAMP (590 - 18.0 * guide->result->n_pieces, 370, 470);

  kerf_guide_draw_exploded (writer->pdf, guide, writer->view,
                            (cairo_rectangle_t){ KERF_PDF_LEFT, writer->pdf->y, KERF_PDF_WIDTH, height },
                            job);
  writer->pdf->y += height;

  kerf_pdf_add_heading (writer->pdf, _ ("Pieces"), 60);
  for (guint i = 0; i < guide->result->n_pieces && !kerf_job_is_cancelled (job); i++)
    {
      const KerfGuidePiece *piece = &guide->pieces[i];
      KerfBox box = piece->placement.build ? kerf_mesh_box_after (piece->built, piece->placement.placement)
                                           : piece->built->box;
      const char *cells[] = { "", piece->name, format_size (writer, kerf_box_size (box)),
                              format_fixed (writer, kerf_mesh_measure (piece->built).volume / 1000, "%.1f"),
                              piece->placement.build ? format (writer, "%u", piece->placement.build) : "–" };
      double top = kerf_pdf_add_row (writer->pdf, columns, cells, i == 0);

      kerf_guide_draw_number (writer->pdf, guide, i, kerf_vec2 (KERF_PDF_LEFT + 12, top + 9), 6.3);
    }
}

typedef struct
{
  const char *title, *caption;
} Caption;

typedef void (*FigureFunc) (Writer *writer, guint index, cairo_rectangle_t frame, const KerfJob *job);

/* Pictures in rows of @n_columns, each under its caption. */
static void
add_figures (Writer *writer, const Caption *captions, guint count, guint n_columns, double height,
             FigureFunc draw, const KerfJob *job)
{
  const KerfTextStyle title_style = { 9, TRUE, KERF_PDF_INK };
  KerfPdf *pdf = writer->pdf;
  double width = (KERF_PDF_WIDTH + FIGURE_GAP) / n_columns - FIGURE_GAP;

  for (guint i = 0; i < count && count > MAX_FIGURES && !kerf_job_is_cancelled (job); i++)
    kerf_pdf_add_text (pdf, body_style, format (writer, "%s:  %s", captions[i].title, captions[i].caption));

  for (guint first = 0; first < count && count <= MAX_FIGURES && !kerf_job_is_cancelled (job);
       first += n_columns)
    {
      double text_height = 0;

      for (guint i = first; i < MIN (first + n_columns, count); i++)
        text_height = fmax (text_height, 16 + kerf_pdf_measure (pdf, body_style, width, captions[i].caption));
      kerf_pdf_need (pdf, text_height + height + 4);
      pdf->y += 4;
      for (guint i = first; i < MIN (first + n_columns, count); i++)
        {
          double x = KERF_PDF_LEFT + (i - first) * (width + FIGURE_GAP);

          kerf_pdf_put (pdf, title_style, x, pdf->y, width, captions[i].title);
          kerf_pdf_put (pdf, body_style, x, pdf->y + 13, width, captions[i].caption);
          draw (writer, i, (cairo_rectangle_t){ x, pdf->y + text_height, width, height }, job);
        }
      pdf->y += text_height + height + 6;
      kerf_job_report (job, (first + 1.0) / count);
    }
}

static void
draw_build (Writer *writer, guint index, cairo_rectangle_t frame, const KerfJob *job)
{
  kerf_guide_draw_build (writer->pdf, writer->guide, index + 1, frame, job);
}

static void
add_builds (Writer *writer, const KerfJob *job)
{
  const KerfGuide *guide = writer->guide;
  g_autofree Caption *captions = g_new (Caption, writer->n_builds);
  g_autofree guint8 *inside = g_new (guint8, guide->result->n_pieces);

  for (guint build = 1; build <= writer->n_builds; build++)
    {
      GString *text = g_string_new (NULL);
      guint count = 0, n_others = 0;

      for (guint i = 0; i < guide->result->n_pieces; i++)
        count += inside[i] = guide->pieces[i].placement.build == build;
      for (guint i = guide->result->n_pieces; i < guide->n_pieces; i++)
        n_others += guide->pieces[i].placement.build == build;
      if (count > 0)
        /* Translators: the pieces' numbers, such as "1–3, 7". */
        g_string_printf (text, ngettext ("Piece %s", "Pieces %s", count), format_pieces (writer, inside));
      if (n_others > 0)
        g_string_append_printf (g_string_append (text, count ? "  ·  " : ""),
                                ngettext ("%u pin or other part", "%u pins or other parts", n_others),
                                n_others);
      captions[build - 1] =
          (Caption){ format (writer, _ ("Build %u"), build), keep (writer, g_string_free (text, FALSE)) };
    }

  kerf_pdf_add_heading (writer->pdf, _ ("Builds"), BUILD_HEIGHT + 55);
  /* Translators: a size such as "250 × 210 × 210". */
  kerf_pdf_add_text (writer->pdf, note_style,
                     format (writer, _ ("For a build volume of %s mm, seen from the front."),
                             format_size (writer, guide->build_volume)));
  add_figures (writer, captions, writer->n_builds, writer->n_builds <= 4 && writer->n_builds != 3 ? 2 : 3,
               BUILD_HEIGHT, draw_build, job);
}

static const char *
describe_shape (Writer *writer, const KerfJoint *joint)
{
  if (joint->kind == KERF_JOINT_FLAT)
    return kerf_joint_kind_get_title (joint->kind);

  /* Translators: a kind of joint such as "Stair", then the height of its steps or teeth. */
  return format (writer, _ ("%s, %s mm high"), kerf_joint_kind_get_title (joint->kind),
                 format_number (writer, joint->height, 1));
}

static const char *
describe_pins (Writer *writer, const KerfCutReport *cut, guint n_pins)
{
  double diameter, length;

  if (n_pins == 0)
    return "–";
  kerf_cut_report_get_pin_size (cut, &diameter, &length);
  return format (writer, "%u × ⌀%s × %s", n_pins, format_number (writer, diameter, 2),
                 format_number (writer, length, 1));
}

static void
add_joints (Writer *writer, const KerfJob *job)
{
  const KerfCutResult *result = writer->guide->result;
  const KerfColumn columns[] = { { _ ("Cut"), 0.06 },
                                 { _ ("Between pieces"), 0.17 },
                                 { _ ("Joint"), 0.21 },
                                 { _ ("Clearance (mm)"), 0.13, PANGO_ALIGN_RIGHT },
                                 { _ ("Glue area (cm²)"), 0.12, PANGO_ALIGN_RIGHT },
                                 { _ ("Against flat"), 0.1, PANGO_ALIGN_RIGHT },
                                 { _ ("Pins (mm)"), 0.21, PANGO_ALIGN_RIGHT },
                                 { 0 } };

  kerf_pdf_add_heading (writer->pdf, _ ("Joints"), 60);
  for (guint index = 0; index < result->n_cuts && !kerf_job_is_cancelled (job); index++)
    {
      const KerfCutReport *cut = &result->cuts[index];
      g_autofree guint8 *below = g_new0 (guint8, result->n_pieces),
                        *above = g_new0 (guint8, result->n_pieces);
      guint n_pins = 0;

      for (const KerfContact *contact = result->contacts; contact < result->contacts + result->n_contacts;
           contact++)
        if (contact->cut == index)
          {
            below[contact->below] = above[contact->above] = TRUE;
            n_pins += contact->n_dowels;
          }

      kerf_pdf_add_row (
          writer->pdf, columns,
          (const char *[]){
              format (writer, "%u", index + 1),
              format (writer, "%s  |  %s", format_pieces (writer, below), format_pieces (writer, above)),
              describe_shape (writer, &cut->joint),
              format_number (writer, cut->joint.clearance, 2),
              format_fixed (writer, cut->glue_area / 100, "%.1f"),
              cut->flat_area > 0
                  ? format (writer, "%s ×", format_fixed (writer, cut->glue_area / cut->flat_area, "%.2f"))
                  : "–",
              describe_pins (writer, cut, n_pins),
          },
          index == 0);
    }
}

static void
draw_step (Writer *writer, guint index, cairo_rectangle_t frame, const KerfJob *job)
{
  kerf_guide_draw_step (writer->pdf, writer->guide, writer->view, index, frame, job);
}

static const char *
describe_step (Writer *writer, guint index)
{
  const KerfCutResult *result = writer->guide->result;
  const KerfAssembly *assembly = writer->guide->assembly;
  g_autofree char *movement = kerf_assembly_describe_step (assembly, index);
  g_autofree gboolean *closed = kerf_assembly_mark_contacts (assembly, index, result);
  const char *needs;
  guint n_pins = 0;
  double area = 0;

  for (guint i = 0; i < result->n_contacts; i++)
    if (closed[i])
      {
        area += result->contacts[i].area;
        n_pins += result->contacts[i].n_dowels;
      }

  if (n_pins > 0)
    needs = format (
        writer,
        ngettext ("Put in %u pin first, and glue %s cm².", "Put in %u pins first, and glue %s cm².", n_pins),
        n_pins, format_number (writer, area / 100, 1));
  else
    needs = format (writer, _ ("Glue %s cm²."), format_number (writer, area / 100, 1));
  return format (writer, "%s\n%s", movement, needs);
}

static void
add_steps (Writer *writer, const KerfJob *job)
{
  const KerfAssembly *assembly = writer->guide->assembly;
  g_autofree Caption *captions = g_new (Caption, assembly->n_steps);
  g_autofree char *lock = kerf_assembly_describe_lock (assembly);

  for (guint i = 0; i < assembly->n_steps; i++)
    captions[i] = (Caption){ format (writer, _ ("Step %u"), i + 1), describe_step (writer, i) };

  kerf_pdf_add_heading (writer->pdf, _ ("Order of assembly"),
                        MIN ((assembly->n_steps + 1) / 2, 2) * (STEP_HEIGHT + 55) + 45);
  kerf_pdf_add_text (
      writer->pdf, note_style,
      _ ("Try the whole sequence dry before gluing. Grey pieces are in place already, and the arrow shows which way the coloured ones move."));
  if (lock)
    kerf_pdf_add_text (writer->pdf, (KerfTextStyle){ 9, TRUE, 0x9c4a00 }, lock);
  add_figures (writer, captions, assembly->n_steps, 2, STEP_HEIGHT, draw_step, job);
}

gboolean
kerf_guide_write (const KerfGuide *guide, const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfPdf) pdf = kerf_pdf_new (path, guide->title, error);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  Writer writer = { .guide = guide, .pdf = pdf, .view = kerf_guide_choose_view (guide), .texts = texts };
  KerfJob builds = kerf_job_stage (job, 0.2, 0.45), steps = kerf_job_stage (job, 0.45, 1);

  if (!pdf)
    return FALSE;
  for (guint i = 0; i < guide->n_pieces; i++)
    writer.n_builds = MAX (writer.n_builds, guide->pieces[i].placement.build);

  add_title (&writer);
  add_pieces (&writer, job);
  if (writer.n_builds > 0)
    add_builds (&writer, &builds);
  if (guide->result->n_cuts > 0)
    add_joints (&writer, job);
  if (guide->assembly->n_steps > 0)
    add_steps (&writer, &steps);
  return kerf_job_check (job, error) && kerf_pdf_commit (pdf, error);
}
