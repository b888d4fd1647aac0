/* Shaded drawings of meshes with their outlines, made without a display or OpenGL. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

#include <cairo.h>

typedef struct
{
  const KerfMesh *mesh;
  KerfTransform transform; /* rigid */
  guint32 colour;          /* 0xRRGGBB */
  KerfVec2 label;          /* set by drawing: the point on the page that is deepest inside what shows of it */
} KerfPictureItem;

/* The rotation to a viewer with Z up, whose x runs right, y down and z away. Angles are degrees. */
KerfTransform kerf_picture_view (double azimuth, double elevation);

/* @view scaled and moved so that @items, and @box unless it is empty, fill @frame on the page. */
KerfTransform kerf_picture_aim (KerfTransform view, const KerfPictureItem *items, guint n_items, KerfBox box,
                                cairo_rectangle_t frame);

/* Draws within @frame, leaving the background clear. Once @job is cancelled the picture is incomplete. */
void kerf_picture_draw (cairo_t *cr, KerfTransform camera, KerfPictureItem *items, guint n_items,
                        cairo_rectangle_t frame, const KerfJob *job);
