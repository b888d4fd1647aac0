/* The 3D view: draws a KerfScene, and moves its camera by mouse, touchpad and keys. It prepares meshes
 * on a thread of its own, draws with less detail while things move, and follows the light or dark style.
 *
 * Properties: "orthographic", "wireframe", "show-edges", "show-bed" (booleans), and "navigation", a
 * string that names the mouse conventions:
 *   "kerf"     left drag orbits; right, middle or Shift drag pans
 *   "cad"      middle drag orbits; with Ctrl it pans, with Shift it zooms
 *   "blender"  middle drag orbits; with Shift it pans, with Ctrl it zooms
 * and "invert-zoom". "busy" is TRUE while meshes are being prepared.
 *
 * Signals:
 *   gboolean pointer (KerfViewport *, const KerfPointer *)   the first handler to return TRUE ends it
 *   void camera-changed (KerfViewport *)
 *
 * With the focus, arrows orbit, Shift and arrows pan, + and - zoom, F fits, 0 to 6 choose the standard
 * views, O and W switch projection and wireframe. A tool that wants the arrows takes them in the capture
 * phase. */
#pragma once

#include "viewport/kerf-navigator.h"

#include <gtk/gtk.h>

#define KERF_TYPE_VIEWPORT (kerf_viewport_get_type ())

G_DECLARE_FINAL_TYPE (KerfViewport, kerf_viewport, KERF, VIEWPORT, GtkWidget)

/* Takes @scene. The one before stays on screen until the new meshes are ready, so nothing flickers. */
void kerf_viewport_set_scene (KerfViewport *self, KerfScene *scene);

/* Whether the last scene or camera that was set has yet to be drawn. */
gboolean kerf_viewport_is_behind (KerfViewport *self);

/* The nearest item with an id under @pixel, in the scene on screen. Quick enough for hovering. */
gboolean kerf_viewport_pick (KerfViewport *self, KerfVec2 pixel, KerfPick *out_pick);

const KerfCamera *kerf_viewport_get_camera (KerfViewport *self);

/* Keeps the view's own size. */
void kerf_viewport_set_camera (KerfViewport *self, const KerfCamera *camera);

/* Frames all the items of the scene that was set last, or else its build volume. */
void kerf_viewport_fit (KerfViewport *self);
void kerf_viewport_fit_box (KerfViewport *self, KerfBox box);

void kerf_viewport_set_view (KerfViewport *self, KerfView view);

/* Turns as little as it must to get a good look at a plane, from the nearer side. */
void kerf_viewport_face (KerfViewport *self, KerfVec3 normal);

/* The view in full detail with its labels, at @scale times its size in the window.
 * gdk_texture_save_to_png_bytes() may encode it on any thread. */
GdkTexture *kerf_viewport_render_image (KerfViewport *self, int scale, GError **error);
