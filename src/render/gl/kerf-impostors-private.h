/* In a draft, solids of a few pixels are drawn as squares: a software renderer spends more on setting up
 * their triangles than on all the rest of the frame. */
#pragma once

#include "cache/kerf-batch-private.h"
#include "scene/kerf-camera.h"

#include <epoxy/gl.h>

typedef struct
{
  float place[3]; /* in the eye's space */
  float side;     /* in device pixels */
  float colour;   /* as a KerfMember's */
} KerfSpeck;

/* Start it as { 0 }. */
typedef struct
{
  KERF_ARRAY (KerfSpeck) waiting;
  GLuint vertex_array, buffer;
} KerfSpecks;

/* Takes the members of @batch that @camera sees, if they are all specks; otherwise returns FALSE. @view leads
 * into the eye's space. */
gboolean kerf_specks_take (KerfSpecks *specks, const KerfBatch *batch, const KerfCamera *camera,
                           const KerfTransform *view, double scale);

/* Draws those that were taken, with the program in use, and forgets them. */
void kerf_specks_draw (KerfSpecks *specks);

void kerf_specks_clear (KerfSpecks *specks);
