/* Layers of contours: a sliced part, or what a layer file holds. Whoever makes a stack fills it in and
 * finishes it; from then on it never changes, so threads share it. */
#pragma once

#include "base/param.h"
#include "region/region.h"
#include "slice/plan.h"

/* 16 bytes each. */
#define KERF_MAX_STACK_POINTS 250000000

typedef enum
{
  KERF_PATH_OUTLINE, /* counter-clockwise; its first point is not repeated */
  KERF_PATH_HOLE,    /* clockwise; likewise */
  KERF_PATH_OPEN,
  KERF_PATH_HATCHES, /* a pair of points for each stroke */
} KerfPathKind;

/* One from a file may have any number of points, even none. */
typedef struct
{
  guint32 first, n_points;
  gint32 part;
  guint8 kind;      /* a KerfPathKind */
  guint8 is_island; /* an outline with nothing under it */
} KerfPath;

/* The most serious first. */
typedef enum
{
  KERF_MARK_ISLAND,  /* something starts in mid-air */
  KERF_MARK_EMPTY,   /* nothing here, but something above and below */
  KERF_MARK_BRIDGED, /* a contour crosses a gap in the mesh */
  KERF_MARK_UNITED,  /* shells overlap or touch, and were united */
  KERF_N_MARKS
} KerfMark;

typedef struct
{
  double bottom, top;
  KERF_ARRAY (KerfVec2) points;
  KERF_ARRAY (KerfPath) paths;
  guint marks; /* a bit for each KerfMark */

  /* Set when the stack is finished. */
  double area, perimeter; /* of the outlines and holes */
  KerfRect bounds;
} KerfLayer;

/* Neighbouring layers with the same mark. */
typedef struct
{
  KerfMark mark;
  guint32 first, last;
} KerfMarkedRange;

typedef struct
{
  gint32 part;
  char *name; /* UTF-8 */
} KerfPartLabel;

/* What the layers are for. */
typedef enum
{
  KERF_ROLE_PART,
  KERF_ROLE_SUPPORT, /* closed contours, as a part has */
  KERF_ROLE_WEB,     /* supports as thin as the beam, which may be open */
  KERF_N_ROLES
} KerfRole;

typedef struct
{
  KerfRole role;
  KERF_ARRAY (KerfLayer) layers; /* ascending, each from the top of the one before */
  KERF_ARRAY (KerfPartLabel) labels;

  /* Set when the stack is finished. */
  KERF_ARRAY (KerfMarkedRange) marked; /* by their first layers */
  KerfRect bounds;
  guint64 n_contours; /* every path but hatches */
  guint64 n_open_lines;
  guint64 n_hatches; /* strokes */
} KerfStack;

extern const KerfChoice kerf_marks[KERF_N_MARKS];

/* "3" or "7–12", counted from 1. */
char *kerf_marked_range_describe (KerfMarkedRange range);

KerfStack *kerf_stack_new (void);
KerfStack *kerf_stack_ref (const KerfStack *stack);
void kerf_stack_unref (KerfStack *stack);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfStack, kerf_stack_unref)

/* The pointer lasts until the next layer is added. */
KerfLayer *kerf_stack_add_layer (KerfStack *stack, double bottom, double top);

/* Any bytes will do for @name. */
void kerf_stack_add_label (KerfStack *stack, gint32 part, const char *name);

/* Measures the layers, and marks islands and empty layers. Check @job afterwards. */
void kerf_stack_finish (KerfStack *stack, const KerfJob *job);

/* Whether each layer starts at the top of the one before, its paths use all its points in order, those are
 * finite, hatches come in pairs, and outlines and holes run the way that their kinds say. */
gboolean kerf_stack_is_valid (const KerfStack *stack);

/* The layer that holds the height @z, or else the nearest. There must be one. */
guint32 kerf_stack_find_layer (const KerfStack *stack, double z);

/* With no contour at all, it has no width and stands at the origin. */
KerfBox kerf_stack_get_box (const KerfStack *stack);

double kerf_stack_get_volume (const KerfStack *stack);
double kerf_stack_get_build_time (const KerfStack *stack, const KerfTiming *timing);

/* Makes a path of the points added to the layer since the last one. */
KerfPath *kerf_layer_end_path (KerfLayer *layer, KerfPathKind kind, gint32 part);

/* Adds a path with a copy of @points. */
void kerf_layer_add_path (KerfLayer *layer, const KerfVec2 *points, guint32 n_points, KerfPathKind kind,
                          gint32 part);

/* How many points belong to paths already. */
guint32 kerf_layer_count_ended_points (const KerfLayer *layer);

/* Its outlines and holes. They are resolved if Kerf sliced them, and otherwise may not be. @paths, which is
 * empty or NULL, gets the path of each ring. */
KerfRegion *kerf_layer_dup_rings (const KerfLayer *layer, KerfIndices *paths);

static inline gboolean
kerf_path_is_closed (const KerfPath *path)
{
  return path->kind == KERF_PATH_OUTLINE || path->kind == KERF_PATH_HOLE;
}

static inline const KerfVec2 *
kerf_layer_get_points (const KerfLayer *layer, const KerfPath *path)
{
  return path->n_points ? layer->points.items + path->first : NULL;
}

static inline double
kerf_layer_get_middle (const KerfLayer *layer)
{
  return (layer->bottom + layer->top) / 2;
}

static inline gboolean
kerf_layer_has_mark (const KerfLayer *layer, KerfMark mark)
{
  return layer->marks >> mark & 1;
}
