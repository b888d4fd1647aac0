/* A set of line segments and dots. Fill it on any thread; once a scene holds it, it never changes. The
 * view uploads a set once, so keep a large one and add it to each new scene. */
#pragma once

#include "base/memory.h"
#include "base/vec.h"
#include "scene/kerf-colour.h"

typedef struct
{
  KerfVec3 from, to; /* equal for a dot */
  KerfColour colour;
} KerfStroke;

typedef struct
{
  KERF_ARRAY (KerfStroke) segments;
  KerfBox box;
} KerfStrokes;

KerfStrokes *kerf_strokes_new (void);
KerfStrokes *kerf_strokes_ref (const KerfStrokes *strokes);
void kerf_strokes_unref (KerfStrokes *strokes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfStrokes, kerf_strokes_unref)

void kerf_strokes_add_line (KerfStrokes *strokes, KerfVec3 from, KerfVec3 to, KerfColour colour);

/* As wide as the lines of its set. */
void kerf_strokes_add_dot (KerfStrokes *strokes, KerfVec3 point, KerfColour colour);

/* A closed loop at height @z. */
void kerf_strokes_add_contour (KerfStrokes *strokes, const KerfVec2 *points, size_t n_points, double z,
                               KerfColour colour);

/* Turns the end of @spoke about unit @axis through @centre. */
void kerf_strokes_add_arc (KerfStrokes *strokes, KerfVec3 centre, KerfVec3 axis, KerfVec3 spoke,
                           double radians, KerfColour colour);

void kerf_strokes_add_box (KerfStrokes *strokes, KerfBox box, KerfColour colour);
