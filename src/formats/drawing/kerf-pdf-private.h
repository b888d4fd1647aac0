/* A PDF whose content flows down A4 pages. Lengths are points, and text is never markup. */
#pragma once

#include "io/kerf-output.h"

#include <pango/pangocairo.h>

#define KERF_PDF_LEFT 48.0
#define KERF_PDF_WIDTH 499.0

#define KERF_PDF_INK 0x20242a
#define KERF_PDF_GREY 0x5e646e
#define KERF_PDF_RULE 0xcdd1d7

typedef struct
{
  cairo_t *cr;
  PangoLayout *layout;
  KerfOutput *output;
  char *title;
  double y; /* where the next thing goes */
  guint page;
} KerfPdf;

typedef struct
{
  double size;
  gboolean bold;
  guint32 colour;
  PangoAlignment alignment;
  guint max_lines; /* 0 for any number */
} KerfTextStyle;

typedef struct
{
  const char *title; /* translated */
  double width;      /* its fraction of the page's width */
  PangoAlignment alignment;
} KerfColumn;

/* @title goes in the file's properties and at the foot of each page. */
KerfPdf *kerf_pdf_new (const char *path, const char *title, GError **error);

/* Discards the file unless it was committed. */
void kerf_pdf_free (KerfPdf *pdf);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPdf, kerf_pdf_free)

gboolean kerf_pdf_commit (KerfPdf *pdf, GError **error);

/* Starts a new page, and returns TRUE, unless @height is left on this one. */
gboolean kerf_pdf_need (KerfPdf *pdf, double height);

/* Both return the height of the wrapped text, and neither moves on. */
double kerf_pdf_measure (KerfPdf *pdf, KerfTextStyle style, double width, const char *text);
double kerf_pdf_put (KerfPdf *pdf, KerfTextStyle style, double x, double y, double width, const char *text);

void kerf_pdf_add_text (KerfPdf *pdf, KerfTextStyle style, const char *text);

/* Stays on one page with the @following height. */
void kerf_pdf_add_heading (KerfPdf *pdf, const char *text, double following);

/* @columns ends on { 0 }. The titles come before the @first row and again on each new page.
 * Returns the top of the row. */
double kerf_pdf_add_row (KerfPdf *pdf, const KerfColumn *columns, const char *const *cells, gboolean first);
