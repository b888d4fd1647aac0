/* For kerf-viewport.c and its tests. */
#pragma once

#include "gl/kerf-frame-timer.h"
#include "gl/kerf-renderer.h"
#include "viewport/kerf-axis-gizmo.h"
#include "viewport/kerf-viewport.h"

#include <adwaita.h>

struct _KerfViewport
{
  GtkWidget parent_instance;

  GtkGLArea *area;
  KerfAxisGizmo *gizmo;
  AdwStatusPage *failure_page;

  KerfDisplayCache *cache;
  KerfRenderer *renderer;    /* NULL without OpenGL */
  GskRenderNode *frame_copy; /* shown in place of the area, unless NULL */
  KerfPreparedScene *shown, *pending;
  gboolean detailed; /* the shown scene has no stand-ins left */
  gboolean has_failed;
  double scale; /* device pixels to each logical one */
  guint upload_source, rest_source, failure_source;

  KerfFrameTimer timer;
  gint64 changed_at;
  gboolean queued; /* a change waits for its frame */
  gboolean moving, rested;
  gboolean draft; /* is what the last frame was */
  gboolean busy;

  KerfNavigator navigator;
  AdwAnimation *glide;
  gboolean wireframe, show_edges, show_bed;
};

/* With full detail. */
KerfFrame kerf_viewport_describe_frame (KerfViewport *self, double scale);

/* The viewport follows its surface's scale with this. */
void kerf_viewport_set_scale (KerfViewport *self, double scale);
