/* What the 3D view shows, as plain data. Make a new scene whenever anything changes: that is cheap,
 * because the view keeps what it prepared for each KerfMesh, GBytes and KerfStrokes, by address.
 *
 * Each add function returns an entry with sound defaults, for the caller to adjust. Planes, heights and
 * labels are in the scene's space, that is, after an entry's transform. */
#pragma once

#include "mesh/mesh.h"
#include "scene/kerf-strokes.h"

#define KERF_MAX_DIVIDERS 32

typedef enum
{
  KERF_PAINT_PLAIN,
  KERF_PAINT_VERTEX_VALUES,    /* data: a float for each vertex, shown on the scale from low to high */
  KERF_PAINT_TRIANGLE_VALUES,  /* data: a float for each triangle; likewise */
  KERF_PAINT_VERTEX_COLOURS,   /* data: a plain KerfColour for each vertex */
  KERF_PAINT_TRIANGLE_COLOURS, /* data: a plain KerfColour for each triangle */
  KERF_PAINT_OVERHANG,         /* hatches faces that lean out more than low radians from the vertical,
                                  except those at the height high or under it, which rest on the bed */
  KERF_PAINT_BANDS,            /* data: ascending KerfBand, the first of which starts at the height low */
  KERF_PAINT_SIDES,            /* data: a KerfSides */
} KerfPaintKind;

typedef struct
{
  double top;
  KerfColour colour;
} KerfBand;

/* Colours space by its sides of some planes. Bit i of a point's code is set above plane i, provided that
 * the earlier bits chosen by mask equal those of match. */
typedef struct
{
  guint n_dividers;
  struct
  {
    KerfPlane plane;
    guint32 mask, match;
  } dividers[KERF_MAX_DIVIDERS];
  KerfColour colours[256]; /* by kerf_sides_slot() of the code */
} KerfSides;

typedef struct
{
  KerfPaintKind kind;
  GBytes *data;
  double low, high;
  KerfScale scale;
} KerfPaint;

typedef enum
{
  KERF_CLIP_NONE,
  KERF_CLIP_OPEN,    /* hides what is above the plane */
  KERF_CLIP_FILLED,  /* and fills the section with hatching */
  KERF_CLIP_SECTION, /* hides nothing, and shows the section through the solid */
} KerfClip;

typedef struct
{
  KerfMesh *mesh;
  guint64 id; /* what picking reports; with 0, the pointer passes through */
  KerfTransform transform;
  KerfColour colour;
  double opacity; /* 1; with 0 the mesh is not drawn, but stays ready for a later scene */
  gboolean selected;
  gboolean edges;  /* TRUE: draws the creases */
  KerfPaint paint; /* set it with kerf_item_set_paint() */
  KerfClip clip;
  KerfPlane clip_plane;
  KerfBox section_box; /* unless it is empty, as it starts, the section shows only inside it */
} KerfItem;

typedef enum
{
  KERF_DEPTH_TESTED,  /* hidden behind solids, but not by the surface that it lies on */
  KERF_DEPTH_GHOSTED, /* faint behind solids */
  KERF_DEPTH_ON_TOP,
} KerfDepth;

typedef struct
{
  KerfStrokes *strokes;
  KerfTransform transform;
  double width; /* in the window's pixels */
  double opacity;
  KerfDepth depth;
  size_t first, count; /* the segments to draw: all of them */
} KerfLines;

/* A flat, unlit, convex patch, such as a cutting plane. A triangle repeats its last corner. */
typedef struct
{
  KerfVec3 corners[4];
  KerfColour colour;
  double opacity;
} KerfSheet;

/* Plain text on a small plate, on top of everything. Where labels would overlap, the earlier one shows. */
typedef struct
{
  KerfVec3 point;
  char *text;
  KerfColour colour; /* of the plate: KERF_COLOUR_PAPER */
  KerfVec2 offset;   /* of its middle from the point, in pixels to the right and down */
} KerfLabel;

typedef struct
{
  GPtrArray *items, *lines, *sheets, *labels;

  /* The build volume, whose floor is the bed. Neither is drawn while it is empty, as it starts. */
  KerfBox build_volume;
} KerfScene;

KerfScene *kerf_scene_new (void);

/* Shares its entries with @scene, so neither may change any more. */
KerfScene *kerf_scene_copy (const KerfScene *scene);

void kerf_scene_free (KerfScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfScene, kerf_scene_free)

/* The scene owns the entries, and takes references of its own to @mesh and @strokes. */
KerfItem *kerf_scene_add_mesh (KerfScene *scene, const KerfMesh *mesh, KerfColour colour, guint64 id);
KerfLines *kerf_scene_add_lines (KerfScene *scene, const KerfStrokes *strokes, double width, KerfDepth depth);
KerfSheet *kerf_scene_add_sheet (KerfScene *scene, const KerfVec3 corners[4], KerfColour colour,
                                 double opacity);
KerfLabel *kerf_scene_add_label (KerfScene *scene, KerfVec3 point, const char *text);

/* All of @strokes, which it borrows, opaque and depth-tested. */
KerfLines kerf_lines_default (const KerfStrokes *strokes, double width);

static inline gboolean
kerf_item_is_drawn (const KerfItem *item)
{
  return item->opacity > 0 && item->mesh->n_triangles > 0;
}

/* In the scene's space. */
static inline KerfBox
kerf_item_get_box (const KerfItem *item)
{
  g_assert (item != NULL);
  return kerf_transform_box (&item->transform, item->mesh->box);
}

/* Takes a reference of its own to the paint's data. */
void kerf_item_set_paint (KerfItem *item, KerfPaint paint);

static inline guint
kerf_sides_slot (guint32 code)
{
  code ^= code >> 16;
  return (code ^ code >> 8) & 0xff;
}
