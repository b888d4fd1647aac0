#pragma once

#include "gl/kerf-pace.h"
#include "gl/kerf-renderer.h"
#include "viewport/kerf-axis-gizmo.h"
#include "viewport/kerf-viewport.h"

#include <adwaita.h>

typedef enum
{
  KERF_MOTION_NONE,
  KERF_MOTION_ORBIT,
  KERF_MOTION_PAN,
  KERF_MOTION_ZOOM,
  KERF_MOTION_TOOL,
} KerfMotion;

typedef struct
{
  gboolean held;
  gboolean moved; /* too far for a click */
  KerfMotion motion;
  guint button;
  KerfVec2 start, last;
  KerfVec3 pivot;
} KerfDrag;

struct _KerfViewport
{
  GtkWidget parent_instance;

  GtkGLArea *area;
  KerfAxisGizmo *gizmo;
  AdwStatusPage *failure_page;

  KerfMeshCache *cache;
  KerfRenderer *renderer;    /* NULL without OpenGL */
  GskRenderNode *frame_copy; /* shown in place of the area, unless NULL */
  KerfPreparedScene *shown, *pending;
  gboolean detailed; /* the shown scene has no stand-ins left */
  gboolean has_failed;
  double scale; /* device pixels to each logical one */
  guint upload_source, rest_source, failure_source;

  KerfPace pace;
  gint64 changed_at;
  gboolean queued; /* a change waits for its frame */
  gboolean moving, rested;
  gboolean draft; /* is what the last frame was */
  gboolean busy;

  KerfCamera camera, glide_from, glide_to;
  AdwAnimation *glide;
  KerfBox fitted; /* stays framed through resizing until the camera is moved; empty after that */

  gboolean wireframe, show_edges, show_bed, invert_zoom;
  char *navigation;

  KerfDrag drag;
  KerfVec2 pointer;
  double pinch;
};

void kerf_viewport_add_controllers (KerfViewport *self);

/* Emits "pointer", and tells whether a handler took it. */
gboolean kerf_viewport_offer (KerfViewport *self, const KerfPointer *pointer);

/* Starts the wait after which full detail returns. */
void kerf_viewport_await_rest (KerfViewport *self);

/* With full detail. */
KerfFrame kerf_viewport_describe_frame (KerfViewport *self, double scale);

/* The viewport follows its surface's scale with this. */
void kerf_viewport_set_scale (KerfViewport *self, double scale);

void kerf_viewport_snapshot_labels (KerfViewport *self, GtkSnapshot *snapshot, gboolean dark);
