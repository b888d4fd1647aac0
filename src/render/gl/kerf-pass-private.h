/* What the parts of the renderer share while they draw one frame. */
#pragma once

#include "cache/kerf-display-mesh-private.h"
#include "gl/kerf-programs-private.h"
#include "gl/kerf-renderer.h"
#include "gl/kerf-uploads-private.h"

#include <cglm/cglm.h>

#define KERF_SHADE_COLOUR 0x080a10

typedef struct
{
  vec3 position; /* in the eye's space */
  float side;    /* in device pixels */
  float colour;  /* as a KerfMember's */
} KerfImpostor;

typedef struct
{
  KerfPrograms *programs;
  KerfUploads *uploads;
  GLuint no_attributes; /* a vertex array for shaders that make their own vertices */
  GLuint colour_table;  /* a texture with the colours of table_paint */
  KerfPaint table_paint;
  KERF_ARRAY (KerfImpostor) impostors;
  GLuint impostor_array, impostor_buffer;

  /* Set for each frame. The view stays in doubles until a mesh's origin has gone through it: a part may lie
   * kilometres from zero, and only its distance from the eye fits a float. */
  KerfFrame frame;
  KerfTransform view; /* into the eye's space */
  mat4 projection;
  double near;
  double detail; /* the fraction of its triangles that each item may draw */
} KerfPass;

typedef struct
{
  KerfLines lines;
  const KerfColour *colour; /* for all segments, unless NULL */
  const KerfPlane *clip;    /* may be NULL */
  const KerfBatch *batch;   /* whose members give the segments their shifts and colours, unless NULL */
  double shade;             /* how much of KERF_SHADE_COLOUR is mixed in */
} KerfLineStyle;

/* Of the program in use. @name must be a literal. */
#define kerf_pass_uniform(pass, name) kerf_programs_locate ((pass)->programs, name)

/* These set uniforms of the program in use. */
void kerf_pass_set_placement (const KerfPass *pass, KerfTransform transform, KerfVec3 origin);
void kerf_pass_set_colour (const KerfPass *pass, const char *name, KerfColour colour, double opacity);
void kerf_pass_set_members (const KerfPass *pass, const KerfBatch *batch);

/* As the coefficients of its distance in the eye's space. */
void kerf_pass_get_plane (const KerfPass *pass, KerfPlane plane, vec4 out_plane);

void kerf_pass_draw_background (const KerfPass *pass, KerfColour top, KerfColour bottom);
void kerf_pass_draw_sheet (const KerfPass *pass, const KerfSheet *sheet, gboolean hatched);
void kerf_pass_draw_lines (const KerfPass *pass, const KerfLineStyle *style);

void kerf_pass_draw_solid (KerfPass *pass, const KerfDrawing *drawing);
void kerf_pass_draw_edges (KerfPass *pass, const KerfDrawing *drawing);

/* For an item with KERF_CLIP_SECTION. */
void kerf_pass_draw_section (KerfPass *pass, const KerfDrawing *drawing);

/* The first queues the members of @batch that are in view, if they are all small enough; otherwise it
 * returns FALSE. The second draws the queue and empties it. */
gboolean kerf_pass_queue_impostors (KerfPass *pass, const KerfBatch *batch);
void kerf_pass_draw_impostors (KerfPass *pass);
