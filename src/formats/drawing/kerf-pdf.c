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

KerfDrawingPage *
kerf_sheet_new (const char *path, const char *title, GError **error)
{
  KerfOutput *output = kerf_output_new (path, error);
  cairo_surface_t *surface;
  KerfDrawingPage *sheet;

  if (!output)
    return NULL;
  surface = cairo_pdf_surface_create_for_stream (kerf_cairo_write_cb, output, PAGE_WIDTH, PAGE_HEIGHT);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, "Kerf " KERF_VERSION);

  sheet = g_new (KerfDrawingPage, 1);
  *sheet = (KerfDrawingPage){ cairo_create (surface), NULL, output, g_strdup (title), TOP, 1 };
  cairo_surface_destroy (surface);
  sheet->layout = pango_cairo_create_layout (sheet->cr);
  pango_context_set_round_glyph_positions (pango_layout_get_context (sheet->layout), FALSE);
  pango_layout_set_wrap (sheet->layout, PANGO_WRAP_WORD_CHAR);
  return sheet;
}

void
kerf_sheet_free (KerfDrawingPage *sheet)
{
  g_object_unref (sheet->layout);
  cairo_destroy (sheet->cr);
  kerf_output_free (sheet->output);
  g_free (sheet->title);
  g_free (sheet);
}

double
kerf_sheet_measure (KerfDrawingPage *sheet, KerfTextStyle style, double width, const char *text)
{
  PangoFontDescription *font = pango_font_description_from_string (style.bold ? "Sans Bold" : "Sans");
  int height;

  pango_font_description_set_absolute_size (font, style.size * PANGO_SCALE);
  pango_layout_set_font_description (sheet->layout, font);
  pango_font_description_free (font);
  pango_layout_set_width (sheet->layout, (int) (width * PANGO_SCALE));
  pango_layout_set_alignment (sheet->layout, style.alignment);
  pango_layout_set_ellipsize (sheet->layout,
                              style.most_lines ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE);
  pango_layout_set_height (sheet->layout, -(int) MAX (style.most_lines, 1));
  pango_layout_set_text (sheet->layout, text, -1);
  pango_layout_get_size (sheet->layout, NULL, &height);
  return (double) height / PANGO_SCALE;
}

double
kerf_sheet_put (KerfDrawingPage *sheet, KerfTextStyle style, double x, double y, double width,
                const char *text)
{
  double height = kerf_sheet_measure (sheet, style, width, text);

  kerf_cairo_set_colour (sheet->cr, style.colour);
  cairo_move_to (sheet->cr, x, y);
  pango_cairo_show_layout (sheet->cr, sheet->layout);
  cairo_new_path (sheet->cr);
  return height;
}

static void
draw_rule (KerfDrawingPage *sheet, double y, guint32 colour)
{
  kerf_cairo_set_colour (sheet->cr, colour);
  cairo_rectangle (sheet->cr, KERF_SHEET_LEFT, y - 0.25, KERF_SHEET_WIDTH, 0.5);
  cairo_fill (sheet->cr);
}

static void
end_page (KerfDrawingPage *sheet)
{
  KerfTextStyle style = { 7.5, FALSE, KERF_SHEET_GREY, PANGO_ALIGN_LEFT, 1 };
  g_autofree char *number = g_strdup_printf (_ ("Page %u"), sheet->page++);

  draw_rule (sheet, BOTTOM + 12, KERF_SHEET_RULE);
  kerf_sheet_put (sheet, style, KERF_SHEET_LEFT, BOTTOM + 17, 0.8 * KERF_SHEET_WIDTH, sheet->title);
  style.alignment = PANGO_ALIGN_RIGHT;
  kerf_sheet_put (sheet, style, KERF_SHEET_LEFT, BOTTOM + 17, KERF_SHEET_WIDTH, number);
  cairo_show_page (sheet->cr);
  sheet->y = TOP;
}

gboolean
kerf_sheet_commit (KerfDrawingPage *sheet, GError **error)
{
  cairo_surface_t *surface = cairo_get_target (sheet->cr);
  cairo_status_t status;

  end_page (sheet);
  status = cairo_status (sheet->cr);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  if (status != CAIRO_STATUS_SUCCESS)
    /* Translators: the cause follows, in English. */
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, _ ("The PDF could not be drawn: %s."),
                      cairo_status_to_string (status));
  return kerf_output_commit (sheet->output, error);
}

gboolean
kerf_sheet_need (KerfDrawingPage *sheet, double height)
{
  if (sheet->y + height <= BOTTOM || sheet->y == TOP)
    return FALSE;
  end_page (sheet);
  return TRUE;
}

void
kerf_sheet_add_text (KerfDrawingPage *sheet, KerfTextStyle style, const char *text)
{
  kerf_sheet_need (sheet, kerf_sheet_measure (sheet, style, KERF_SHEET_WIDTH, text));
  sheet->y += kerf_sheet_put (sheet, style, KERF_SHEET_LEFT, sheet->y, KERF_SHEET_WIDTH, text) + 5;
}

void
kerf_sheet_add_heading (KerfDrawingPage *sheet, const char *text, double following)
{
  if (!kerf_sheet_need (sheet, following + 40))
    sheet->y += 18;
  kerf_sheet_add_text (sheet, (KerfTextStyle){ 13, TRUE, KERF_SHEET_INK }, text);
}

/* Returns the row's height. With NULL @cells it is the row of titles. */
static double
lay_out_row (KerfDrawingPage *sheet, const KerfColumn *columns, const char *const *cells, gboolean draw)
{
  double x = KERF_SHEET_LEFT, height = 0;

  for (guint i = 0; columns[i].title; i++)
    {
      KerfTextStyle style = { cells ? 8.5 : 7.5, !cells, cells ? KERF_SHEET_INK : KERF_SHEET_GREY,
                              columns[i].alignment, 6 };
      const char *text = cells ? cells[i] : columns[i].title;
      double width = columns[i].width * KERF_SHEET_WIDTH - CELL_GAP;

      height = fmax (
          height, draw ? kerf_sheet_put (sheet, style, x + CELL_GAP / 2, sheet->y + ROW_PADDING, width, text)
                       : kerf_sheet_measure (sheet, style, width, text));
      x += width + CELL_GAP;
    }
  return height + 2 * ROW_PADDING;
}

double
kerf_sheet_add_row (KerfDrawingPage *sheet, const KerfColumn *columns, const char *const *cells,
                    gboolean first)
{
  double height = lay_out_row (sheet, columns, cells, FALSE);

  if (kerf_sheet_need (sheet, height + (first ? lay_out_row (sheet, columns, NULL, FALSE) : 0)) || first)
    {
      sheet->y += lay_out_row (sheet, columns, NULL, TRUE);
      draw_rule (sheet, sheet->y, KERF_SHEET_GREY);
    }
  sheet->y += lay_out_row (sheet, columns, cells, TRUE);
  draw_rule (sheet, sheet->y, KERF_SHEET_RULE);
  return sheet->y - height;
}
