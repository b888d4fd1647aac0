/* Turns presses, drags, scrolling and keys into camera moves, after offering the pointer to the tool. It
 * knows no widget and no clock: its owner feeds it events, advances its glides and redraws. */
#pragma once

#include "cache/kerf-pick.h"

#include <gdk/gdk.h>

/* Of scrolling on a touchpad, or of a drag that zooms: as much as one notch of a wheel. */
#define KERF_PIXELS_PER_NOTCH 30.0

typedef enum
{
  KERF_POINTER_HOVER,
  KERF_POINTER_LEAVE,
  KERF_POINTER_PRESS, /* return TRUE to get DRAG, then RELEASE or CANCEL, while the camera stays */
  KERF_POINTER_DRAG,
  KERF_POINTER_RELEASE,
  KERF_POINTER_CANCEL, /* by Escape: put back what the drag changed */
  KERF_POINTER_CLICK,  /* a press that nobody took, released without moving */
} KerfPointerPhase;

typedef struct
{
  KerfPointerPhase phase;
  KerfVec2 pixel;
  KerfRay ray;
  guint button; /* 0 when hovering */
  GdkModifierType modifiers;
} KerfPointer;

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
  guint button;   /* 0 while none is held */
  gboolean moved; /* too far for a click */
  KerfMotion motion;
  KerfVec2 start, last;
  KerfVec3 pivot;
} KerfDrag;

typedef struct
{
  KerfCamera camera, glide_from, glide_to;
  gboolean is_gliding;
  KerfBox fitted; /* stays framed through resizing until the camera is moved; empty after that */
  KerfDrag drag;
  KerfVec2 pointer;
  double pinch_scale;

  /* The owner sets the rest. */
  const KerfPreparedScene *scene; /* in which pivots are picked */
  char *conventions;              /* "cad", "blender" or else Kerf's own */
  gboolean invert_zoom;
  gpointer owner;
  gboolean (*offer) (gpointer owner, const KerfPointer *pointer); /* TRUE if the tool takes it */
  void (*moved) (gpointer owner);
  void (*released) (gpointer owner);
} KerfNavigator;

/* Ends any glide. Keeps the size and the projection. */
void kerf_navigator_set_camera (KerfNavigator *self, KerfCamera camera);
void kerf_navigator_resize (KerfNavigator *self, double width, double height);

/* Where the camera is, or is gliding to. */
KerfCamera kerf_navigator_get_destination (const KerfNavigator *self);

/* Aims at @camera, fitted to the fitted box if there is one. The glide ends at a @fraction of 1. */
void kerf_navigator_start_glide (KerfNavigator *self, KerfCamera camera);
void kerf_navigator_advance_glide (KerfNavigator *self, double fraction);

/* @phase is KERF_POINTER_HOVER or KERF_POINTER_LEAVE. */
void kerf_navigator_hover (KerfNavigator *self, KerfPointerPhase phase, KerfVec2 pixel,
                           GdkModifierType modifiers);
void kerf_navigator_press (KerfNavigator *self, guint button, KerfVec2 pixel, GdkModifierType modifiers);

/* @offset is from the press. */
void kerf_navigator_drag (KerfNavigator *self, KerfVec2 offset, GdkModifierType modifiers);
void kerf_navigator_release (KerfNavigator *self, GdkModifierType modifiers);

/* The rest of the drag does nothing. Returns whether there is one. */
gboolean kerf_navigator_cancel_drag (KerfNavigator *self, GdkModifierType modifiers);

void kerf_navigator_scroll (KerfNavigator *self, double notches);

/* @scale is relative to the start of the pinch, which sets pinch_scale to 1 and drag.last to its centre. */
void kerf_navigator_pinch (KerfNavigator *self, double scale, KerfVec2 centre);

/* Takes the arrows, + and -. */
gboolean kerf_navigator_press_key (KerfNavigator *self, guint key, GdkModifierType modifiers);
