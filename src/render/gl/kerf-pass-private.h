/* What the parts of the renderer share while they draw one frame. */
#pragma once

#include "gl/kerf-impostors-private.h"
#include "gl/kerf-lookup.h"
#include "gl/kerf-programs-private.h"
#include "gl/kerf-renderer.h"
#include "gl/kerf-uploads-private.h"

#include <cglm/cglm.h>

#define KERF_SHADE_COLOUR 0x080a10

typedef struct
{
  const KerfFrame *frame;
  KerfPrograms *programs;
  KerfUploads *uploads;
  KerfLookup *lookup;
  KerfSpecks *specks;
  GLuint no_attributes; /* a vertex array for shaders that make their own vertices */

  KerfTransform view; /* into the eye's space */
  mat4 projection;
  double near;
  double scale; /* of the pixels being drawn */
  double share; /* of its triangles that each item may draw */
} KerfPass;

typedef struct
{
  KerfLines lines;
  const KerfColour *colour; /* for all segments, unless NULL */
  const KerfPlane *clip;    /* may be NULL */
  const KerfBatch *batch;   /* whose members give the segments their places and colours, unless NULL */
  double shade;             /* how much of KERF_SHADE_COLOUR is mixed in */
} KerfLineStyle;

/* These set uniforms of the program in use. */
void kerf_pass_set_placement (const KerfPass *pass, KerfTransform transform, KerfVec3 origin);
void kerf_pass_set_colour (const KerfPass *pass, const char *name, KerfColour colour, double opacity);
void kerf_pass_set_members (const KerfPass *pass, const KerfBatch *batch);

/* As the coefficients of its distance in the eye's space. */
void kerf_pass_get_plane (const KerfPass *pass, KerfPlane plane, vec4 out_plane);

void kerf_pass_draw_background (const KerfPass *pass, KerfColour top, KerfColour bottom);
void kerf_pass_draw_sheet (const KerfPass *pass, const KerfSheet *sheet, gboolean hatched);
void kerf_pass_draw_lines (const KerfPass *pass, const KerfLineStyle *style);

void kerf_pass_draw_solid (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display);
void kerf_pass_draw_edges (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display);

/* In a draft it may leave the members as specks, which the second function draws. */
void kerf_pass_draw_batch (const KerfPass *pass, const KerfBatch *batch, const KerfDisplayMesh *display);
void kerf_pass_draw_specks (const KerfPass *pass);
void kerf_pass_draw_batch_edges (const KerfPass *pass, const KerfBatch *batch,
                                 const KerfDisplayMesh *display);

/* For an item with KERF_CLIP_SECTION. */
void kerf_pass_draw_section (const KerfPass *pass, const KerfItem *item, const KerfDisplayMesh *display);

/* The lines of the bed's grid and of the build volume. */
KerfStrokes *kerf_strokes_new_bed (KerfBox volume, gboolean dark);
