/* The guide's pictures, each drawn within a frame of the PDF's current page. */
#pragma once

#include "drawing/kerf-guide.h"
#include "drawing/kerf-pdf-private.h"

/* The side from which the exploded pieces hide each other least. */
KerfTransform kerf_guide_choose_view (const KerfGuide *guide);

void kerf_guide_draw_exploded (KerfPdf *pdf, const KerfGuide *guide, KerfTransform view,
                               cairo_rectangle_t frame, const KerfJob *job);
void kerf_guide_draw_step (KerfPdf *pdf, const KerfGuide *guide, KerfTransform view, guint index,
                           cairo_rectangle_t frame, const KerfJob *job);
void kerf_guide_draw_build (KerfPdf *pdf, const KerfGuide *guide, guint build, cairo_rectangle_t frame,
                            const KerfJob *job);

/* The number of piece @index in a ring of its colour. */
void kerf_guide_draw_number (KerfPdf *pdf, const KerfGuide *guide, guint index, KerfVec2 centre,
                             double radius);
