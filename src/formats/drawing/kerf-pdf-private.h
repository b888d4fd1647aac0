/* A PDF whose content flows down A4 pages. Lengths are points, and text is never markup. */
#pragma once

#include "io/kerf-output.h"

#include <pango/pangocairo.h>

#define KERF_SHEET_LEFT 48.0
#define KERF_SHEET_WIDTH 499.0

#define KERF_SHEET_INK 0x20242a
#define KERF_SHEET_GREY 0x5e646e
#define KERF_SHEET_RULE 0xcdd1d7

typedef struct
{
  cairo_t *cr;
  PangoLayout *layout;
  KerfOutput *output;
  char *title;
  double y; /* where the next thing goes */
  guint page;
} KerfDrawingPage;

typedef struct
{
  double size;
  gboolean bold;
  guint32 colour;
  PangoAlignment alignment;
  guint most_lines; /* 0 for any number */
} KerfTextStyle;

typedef struct
{
  const char *title; /* translated */
  double width;      /* its share of the page's width */
  PangoAlignment alignment;
} KerfColumn;

/* @title goes in the file's properties and at the foot of each page. */
KerfDrawingPage *kerf_sheet_new (const char *path, const char *title, GError **error);

/* Discards the file unless it was committed. */
void kerf_sheet_free (KerfDrawingPage *sheet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDrawingPage, kerf_sheet_free)

gboolean kerf_sheet_commit (KerfDrawingPage *sheet, GError **error);

/* Starts a new page, and returns TRUE, unless @height is left on this one. */
gboolean kerf_sheet_need (KerfDrawingPage *sheet, double height);

/* Both return the height of the wrapped text, and neither moves on. */
double kerf_sheet_measure (KerfDrawingPage *sheet, KerfTextStyle style, double width, const char *text);
double kerf_sheet_put (KerfDrawingPage *sheet, KerfTextStyle style, double x, double y, double width,
                       const char *text);

void kerf_sheet_add_text (KerfDrawingPage *sheet, KerfTextStyle style, const char *text);

/* Stays on one page with the @following height. */
void kerf_sheet_add_heading (KerfDrawingPage *sheet, const char *text, double following);

/* @columns ends on { 0 }. The titles come before the @first row and again on each new page.
 * Returns the top of the row. */
double kerf_sheet_add_row (KerfDrawingPage *sheet, const KerfColumn *columns, const char *const *cells,
                           gboolean first);
