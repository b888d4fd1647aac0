/* The state of the Slice tool, without widgets: which layers are on show, and which of them is current. The
 * tool owns it; the bar, the views and the list of problems borrow it. Start it as { 0 } with the last three
 * fields and the bodies set. */
#pragma once

#include "scene/kerf-scene.h"
#include "workflows/kerf-slicing.h"

/* The thicknesses at the two ends of the colour scale. */
typedef struct
{
  double thinnest, thickest;
} KerfThicknessScale;

typedef struct
{
  double top, thickness;
} KerfThicknessRun;

typedef struct
{
  GPtrArray *bodies;    /* what is to be sliced, as the document has it */
  guint build;          /* 0 for the selection */
  KerfSlicing *slicing; /* of those bodies, perhaps with older settings */
  KerfLayerFile *file;  /* shown instead, while there is one */
  char *file_path;

  /* Set by kerf_layer_source_update(). */
  KerfStack *stack; /* of the file or the slicing, or NULL */
  double base;      /* the z in the scene of its height 0 */
  KerfColour colour;
  KERF_ARRAY (KerfThicknessRun) runs;
  KerfThicknessScale scale;
  GBytes *bands; /* the runs as KerfBand; NULL for even layers */

  guint32 layer;
  gboolean is_playing;

  void (*moved) (gpointer owner);        /* the layer or is_playing was set */
  void (*file_changed) (gpointer owner); /* by kerf_layer_source_take_file() */
  gpointer owner;
} KerfLayerSource;

/* All that slicing needs, for another thread. */
typedef struct
{
  GPtrArray *bodies;
  guint build; /* if not 0, the bodies are still to be placed in it */
  KerfSliceSettings settings;
  KerfSlicing *earlier;
} KerfSliceRequest;

void kerf_layer_source_clear (KerfLayerSource *self);

/* Takes both, which may be NULL. */
void kerf_layer_source_take_file (KerfLayerSource *self, KerfLayerFile *file, char *path);
void kerf_layer_source_drop_file (KerfLayerSource *self);

/* Call it after the slicing or the file has changed. The current layer stays at its height if the new stack
 * spans about the same, and otherwise goes to the middle. The runs are those of @plan, which is not sliced
 * yet, or with NULL those of the stack. */
void kerf_layer_source_update (KerfLayerSource *self, const KerfPlan *plan);

/* Clamps @layer. */
void kerf_layer_source_go_to (KerfLayerSource *self, gint64 layer, gboolean is_playing);

/* To the next marked range, or with a negative @direction the one before, going round. */
void kerf_layer_source_step_problem (KerfLayerSource *self, int direction);

KerfSliceRequest kerf_layer_source_make_request (const KerfLayerSource *self, KerfSliceSettings settings);
GPtrArray *kerf_slice_request_dup_bodies (const KerfSliceRequest *request);
void kerf_slice_request_clear (KerfSliceRequest *request);

KerfColour kerf_thickness_scale_get_colour (KerfThicknessScale scale, double thickness);
