#include "drawing/kerf-pdf-private.h"

#include "drawing/kerf-cairo-private.h"

#include <cairo-pdf.h>
#include <math.h>

#define PAGE_WIDTH 595.28
#define PAGE_HEIGHT 841.89
#define TOP 46.0
#define BOTTOM 786.0
#define CELL_GAP 10.0
#define ROW_PADDING 4.0

KerfPdf *
kerf_pdf_new (const char *path, const char *title, GError **error)
{
  KerfOutput *output = kerf_output_new (path, error);
  cairo_surface_t *surface;
  KerfPdf *pdf;

  if (!output)
    return NULL;
  surface = cairo_pdf_surface_create_for_stream (kerf_cairo_write_cb, output, PAGE_WIDTH, PAGE_HEIGHT);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Kerf " KERF_VERSION);

  pdf = g_new (KerfPdf, 1);
  *pdf = (KerfPdf){
    .cr = cairo_create (surface), .output = output, .title = g_strdup (title), .y = TOP, .page = 1
  };
  cairo_surface_destroy (surface);
  pdf->layout = pango_cairo_create_layout (pdf->cr);
  pango_context_set_round_glyph_positions (pango_layout_get_context (pdf->layout), FALSE);
  pango_layout_set_wrap (pdf->layout, PANGO_WRAP_WORD_CHAR);
  return pdf;
}

void
kerf_pdf_free (KerfPdf *pdf)
{
  g_object_unref (pdf->layout);
  cairo_destroy (pdf->cr);
  kerf_output_free (pdf->output);
  g_free (pdf->title);
  g_free (pdf);
}

double
kerf_pdf_measure (KerfPdf *pdf, KerfTextStyle style, double width, const char *text)
{
  PangoFontDescription *font = pango_font_description_from_string (style.bold ? "Sans Bold" : "Sans");
  int height;

  pango_font_description_set_absolute_size (font, style.size * PANGO_SCALE);
  pango_layout_set_font_description (pdf->layout, font);
  pango_font_description_free (font);
  pango_layout_set_width (pdf->layout, (int) (width * PANGO_SCALE));
  pango_layout_set_alignment (pdf->layout, style.alignment);
  pango_layout_set_ellipsize (pdf->layout, style.max_lines ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE);
  pango_layout_set_height (pdf->layout, -(int) MAX (style.max_lines, 1));
  pango_layout_set_text (pdf->layout, text, -1);
  pango_layout_get_size (pdf->layout, NULL, &height);
  return (double) height / PANGO_SCALE;
}

double
kerf_pdf_put (KerfPdf *pdf, KerfTextStyle style, double x, double y, double width, const char *text)
{
  double height = kerf_pdf_measure (pdf, style, width, text);

  kerf_cairo_set_colour (pdf->cr, style.colour);
  cairo_move_to (pdf->cr, x, y);
  pango_cairo_show_layout (pdf->cr, pdf->layout);
  cairo_new_path (pdf->cr);
  return height;
}

static void
draw_rule (KerfPdf *pdf, double y, guint32 colour)
{
  kerf_cairo_set_colour (pdf->cr, colour);
  cairo_rectangle (pdf->cr, KERF_PDF_LEFT, y - 0.25, KERF_PDF_WIDTH, 0.5);
  cairo_fill (pdf->cr);
}

static void
end_page (KerfPdf *pdf)
{
  KerfTextStyle style = { 7.5, FALSE, KERF_PDF_GREY, PANGO_ALIGN_LEFT, 1 };
  g_autofree char *number = g_strdup_printf (_ ("Page %u"), pdf->page++);

  draw_rule (pdf, BOTTOM + 12, KERF_PDF_RULE);
  kerf_pdf_put (pdf, style, KERF_PDF_LEFT, BOTTOM + 17, 0.8 * KERF_PDF_WIDTH, pdf->title);
  style.alignment = PANGO_ALIGN_RIGHT;
  kerf_pdf_put (pdf, style, KERF_PDF_LEFT, BOTTOM + 17, KERF_PDF_WIDTH, number);
  cairo_show_page (pdf->cr);
  pdf->y = TOP;
}

gboolean
kerf_pdf_commit (KerfPdf *pdf, GError **error)
{
  cairo_surface_t *surface = cairo_get_target (pdf->cr);
  cairo_status_t status;

  end_page (pdf);
  status = cairo_status (pdf->cr);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  if (status != CAIRO_STATUS_SUCCESS)
    /* Translators: the cause follows, in English. */
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, _ ("The PDF could not be drawn: %s."),
                      cairo_status_to_string (status));
  return kerf_output_commit (pdf->output, error);
}

gboolean
kerf_pdf_need (KerfPdf *pdf, double height)
{
  if (pdf->y + height <= BOTTOM || pdf->y == TOP)
    return FALSE;
  end_page (pdf);
  return TRUE;
}

void
kerf_pdf_add_text (KerfPdf *pdf, KerfTextStyle style, const char *text)
{
  kerf_pdf_need (pdf, kerf_pdf_measure (pdf, style, KERF_PDF_WIDTH, text));
  pdf->y += kerf_pdf_put (pdf, style, KERF_PDF_LEFT, pdf->y, KERF_PDF_WIDTH, text) + 5;
}

void
kerf_pdf_add_heading (KerfPdf *pdf, const char *text, double following)
{
  if (!kerf_pdf_need (pdf, following + 40))
    pdf->y += 18;
  kerf_pdf_add_text (pdf, (KerfTextStyle){ 13, TRUE, KERF_PDF_INK }, text);
}

/* Returns the row's height. With NULL @cells it is the row of titles. */
static double
lay_out_row (KerfPdf *pdf, const KerfColumn *columns, const char *const *cells, gboolean draw)
{
  double x = KERF_PDF_LEFT, height = 0;

  for (guint i = 0; columns[i].title; i++)
    {
      KerfTextStyle style = { cells ? 8.5 : 7.5, !cells, cells ? KERF_PDF_INK : KERF_PDF_GREY,
                              columns[i].alignment, 6 };
      const char *text = cells ? cells[i] : columns[i].title;
      double width = columns[i].width * KERF_PDF_WIDTH - CELL_GAP;

      height =
          fmax (height, draw ? kerf_pdf_put (pdf, style, x + CELL_GAP / 2, pdf->y + ROW_PADDING, width, text)
                             : kerf_pdf_measure (pdf, style, width, text));
      x += width + CELL_GAP;
    }
  return height + 2 * ROW_PADDING;
}

double
kerf_pdf_add_row (KerfPdf *pdf, const KerfColumn *columns, const char *const *cells, gboolean first)
{
  double height = lay_out_row (pdf, columns, cells, FALSE);

  if (kerf_pdf_need (pdf, height + (first ? lay_out_row (pdf, columns, NULL, FALSE) : 0)) || first)
    {
      pdf->y += lay_out_row (pdf, columns, NULL, TRUE);
      draw_rule (pdf, pdf->y, KERF_PDF_GREY);
    }
  pdf->y += lay_out_row (pdf, columns, cells, TRUE);
  draw_rule (pdf, pdf->y, KERF_PDF_RULE);
  return pdf->y - height;
}
