/* A scene sorted into calls of the renderer, with the figures that every frame needs. */
#pragma once

#include "scene/kerf-scene.h"

typedef struct KerfBatch KerfBatch;
typedef struct KerfDisplayKey KerfDisplayKey;
typedef struct KerfDisplayMesh KerfDisplayMesh;

typedef enum
{
  KERF_DISPLAY_EMPTY,
  KERF_DISPLAY_DRAWABLE, /* has a rough stand-in; a small mesh skips this stage */
  KERF_DISPLAY_DETAILED, /* has its full surface and its creases */
  KERF_DISPLAY_COMPLETE,
} KerfDisplayStage;

/* With more items, small ones are drawn in batches, the selection shares one set of brackets, and a draft
 * has no edges. */
#define KERF_MOST_SINGLE_ITEMS 200

/* Either an item or a batch. */
typedef struct
{
  const KerfItem *item;
  KerfBatch *batch;
  KerfDisplayMesh *display;
  gboolean is_drawn; /* and not just kept ready */
} KerfDrawing;

typedef struct
{
  KerfScene *scene;
  KERF_ARRAY (KerfDrawing) drawings;
  GPtrArray *selected; /* the items that are drawn and selected */
  KerfBox box, selected_box;
  KerfBox extent; /* around all that is drawn, lines and bed included */
  size_t load;    /* the work of a full frame, in triangles */
} KerfPreparedScene;

/* Returns a new reference to a display mesh that equals @key. */
typedef KerfDisplayMesh *(*KerfProvideFunc) (const KerfDisplayKey *key, gpointer data);

/* Takes @scene. */
KerfPreparedScene *kerf_prepared_scene_new (KerfScene *scene, gboolean wires, KerfProvideFunc provide,
                                            gpointer data);
void kerf_prepared_scene_free (KerfPreparedScene *prepared);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfPreparedScene, kerf_prepared_scene_free)

/* Whether the meshes of all that is drawn have reached @stage. */
gboolean kerf_prepared_scene_has_reached (const KerfPreparedScene *prepared, KerfDisplayStage stage);
