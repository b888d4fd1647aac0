/* A new scene is pending until its meshes are prepared and uploaded, and then replaces the one shown.
 * Changes are drawn as drafts where full frames are slow, and a full frame follows at rest. */
#include "viewport/kerf-viewport-private.h"

#include "base/error.h"
#include "base/kerf-worker.h"
#include "viewport/kerf-compositing.h"
#include "viewport/kerf-viewport-parts.h"

#include <epoxy/gl.h>

#define UPLOAD_SLICE (6 * G_TIME_SPAN_MILLISECOND)

/* Kept ready beyond those in use, for undo and for switching tools. */
#define SPARE_TRIANGLES 2000000

/* Changes that follow each other this closely are a movement. */
#define MOVEMENT_GAP (250 * G_TIME_SPAN_MILLISECOND)

#define GLIDE_MILLISECONDS 280

/* Seen from slightly aside, a face still shows its steps and holes. */
#define FACING_ANGLE kerf_radians (28)

G_DEFINE_FINAL_TYPE (KerfViewport, kerf_viewport, GTK_TYPE_WIDGET)

enum
{
  PROP_ORTHOGRAPHIC = 1,
  PROP_WIREFRAME,
  PROP_SHOW_EDGES,
  PROP_SHOW_BED,
  PROP_INVERT_ZOOM,
  PROP_BUSY,
  PROP_NAVIGATION,
};

static const struct
{
  const char *name;
  glong offset;
  gboolean initial;
} FLAGS[PROP_NAVIGATION] = {
  [PROP_ORTHOGRAPHIC] = { "orthographic", offsetof (KerfViewport, navigator.camera.orthographic), FALSE },
  [PROP_WIREFRAME] = { "wireframe", offsetof (KerfViewport, wireframe), FALSE },
  [PROP_SHOW_EDGES] = { "show-edges", offsetof (KerfViewport, show_edges), TRUE },
  [PROP_SHOW_BED] = { "show-bed", offsetof (KerfViewport, show_bed), TRUE },
  [PROP_INVERT_ZOOM] = { "invert-zoom", offsetof (KerfViewport, navigator.invert_zoom), FALSE },
  [PROP_BUSY] = { "busy", offsetof (KerfViewport, busy), FALSE },
};

static guint pointer_signal, camera_changed_signal;

static gboolean
is_dark (void)
{
  return adw_style_manager_get_dark (adw_style_manager_get_default ());
}

static void
redraw (KerfViewport *self)
{
  gint64 now = g_get_monotonic_time ();
  gboolean follows = now - self->changed_at < MOVEMENT_GAP;

  /* Several changes within one frame count as one. */
  if (!self->queued)
    self->moving = follows;
  self->queued = TRUE;
  self->changed_at = now;
  self->rested = FALSE;
  g_clear_handle_id (&self->rest_source, g_source_remove);
  gtk_widget_queue_draw (GTK_WIDGET (self->area));
}

static void
rest_cb (gpointer data)
{
  KerfViewport *self = data;

  self->rest_source = 0;

  /* A slow frame now would only delay the scene that is about to replace this one. */
  if (self->pending != NULL)
    return;
  self->rested = TRUE;
  gtk_widget_queue_draw (GTK_WIDGET (self->area));
}

/* Starts the wait after which full detail returns. */
static void
await_rest (gpointer data)
{
  KerfViewport *self = data;

  g_clear_handle_id (&self->rest_source, g_source_remove);
  if (self->draft && self->detailed && self->navigator.drag.button == 0)
    self->rest_source = g_timeout_add_once (
        1000 * kerf_frame_timer_get_rest_delay (&self->timer, self->shown->load), rest_cb, self);
}

static void
set_shown (KerfViewport *self, KerfPreparedScene *prepared)
{
  kerf_discard_pointer (&self->shown, kerf_prepared_scene_free);
  self->navigator.scene = self->shown = prepared;
}

/* A rough stand-in is worth showing only where the first frame would be a draft anyway. */
static gboolean
is_presentable (KerfViewport *self, const KerfPreparedScene *prepared)
{
  gboolean slow = kerf_frame_timer_get_budget (&self->timer, prepared->load, FALSE) > 0;

  return kerf_prepared_scene_has_reached (prepared, slow ? KERF_DISPLAY_DRAWABLE : KERF_DISPLAY_DETAILED);
}

static void
show_failure_cb (gpointer data)
{
  KerfViewport *self = data;

  self->failure_source = 0;
  gtk_widget_set_visible (GTK_WIDGET (self->area), !self->has_failed);
}

/* NULL brings the view back. That happens from the main loop, since widgets must not change while they are
 * drawn. */
static void
set_failure (KerfViewport *self, const GError *error)
{
  if (error != NULL)
    {
      g_autofree char *text = g_markup_printf_escaped (
          "%s\n\n%s",
          g_error_matches (error, KERF_ERROR, KERF_ERROR_LIMIT)
              ? _ ("Everything else still works.")
              : _ (
                  "The view needs OpenGL 3.3 or OpenGL ES 3.0. Install a graphics driver, or Mesa’s software renderer. Everything else still works."),
          error->message);

      adw_status_page_set_description (self->failure_page, text);
    }
  if (self->has_failed != (error != NULL) && self->failure_source == 0)
    self->failure_source = g_idle_add_once (show_failure_cb, self);
  self->has_failed = error != NULL;
}

/* Returns TRUE while there is more to upload. */
static gboolean
advance (KerfViewport *self)
{
  /* Asked first, since a mesh may reach its next stage just after its turn to be uploaded. */
  gboolean ready = self->pending != NULL && is_presentable (self, self->pending);
  gboolean detailed =
      kerf_prepared_scene_has_reached (ready ? self->pending : self->shown, KERF_DISPLAY_DETAILED);
  gint64 deadline = g_get_monotonic_time () + UPLOAD_SLICE;

  if (self->renderer != NULL)
    {
      gtk_gl_area_make_current (self->area);
      if (!kerf_renderer_upload (self->renderer, ready ? self->pending : self->shown, deadline))
        return TRUE;
    }

  if (ready)
    {
      set_shown (self, g_steal_pointer (&self->pending));
      self->detailed = detailed;
      if (self->renderer != NULL)
        {
          g_autoptr (GError) error = NULL;

          kerf_renderer_sweep (self->renderer, self->shown);
          kerf_renderer_check_uploads (self->renderer, &error);
          set_failure (self, error);
        }
      redraw (self);
    }
  else if (detailed && !self->detailed)
    {
      self->detailed = TRUE;
      await_rest (self);
    }
  return self->renderer != NULL && !kerf_renderer_release (self->renderer, deadline);
}

static void
update_busy (KerfViewport *self)
{
  gboolean was_busy = self->busy;

  self->busy = self->pending != NULL || self->upload_source != 0
               || !kerf_prepared_scene_has_reached (self->shown, KERF_DISPLAY_COMPLETE);
  if (self->busy != was_busy)
    g_object_notify (G_OBJECT (self), "busy");
}

static gboolean
upload_cb (gpointer data)
{
  KerfViewport *self = data;

  if (advance (self))
    return G_SOURCE_CONTINUE;
  self->upload_source = 0;
  update_busy (self);
  return G_SOURCE_REMOVE;
}

static void
catch_up (KerfViewport *self)
{
  if (advance (self) && self->upload_source == 0)
    self->upload_source = g_idle_add (upload_cb, self);
  update_busy (self);
}

static gboolean
progress_cb (gpointer data)
{
  KerfViewport *self = data;

  if (self->upload_source == 0)
    catch_up (self);
  return G_SOURCE_CONTINUE;
}

static const KerfPreparedScene *
get_latest (KerfViewport *self)
{
  return self->pending != NULL ? self->pending : self->shown;
}

void
kerf_viewport_set_scene (KerfViewport *self, KerfScene *scene)
{
  g_return_if_fail (KERF_IS_VIEWPORT (self));

  kerf_discard_pointer (&self->pending, kerf_prepared_scene_free);
  self->pending = kerf_display_cache_prepare (self->cache, scene, self->wireframe, self->shown);
  catch_up (self);
}

gboolean
kerf_viewport_is_behind (KerfViewport *self)
{
  return self->pending != NULL || self->queued;
}

static void
area_realize_cb (KerfViewport *self)
{
  g_autoptr (GError) error = NULL;
  KerfScene *scene;

  gtk_gl_area_make_current (self->area);
  if (gtk_gl_area_get_error (self->area) != NULL)
    error = g_error_copy (gtk_gl_area_get_error (self->area));
  else
    self->renderer = kerf_renderer_new (&error);
  if (self->renderer == NULL)
    {
      set_failure (self, error);
      return;
    }

  /* The new context holds nothing, so the scene must be uploaded before it is shown. */
  scene = kerf_scene_copy (get_latest (self)->scene);
  set_shown (self, kerf_display_cache_prepare (self->cache, kerf_scene_new (), FALSE, self->pending));
  kerf_viewport_set_scene (self, scene);
}

static void
area_unrealize_cb (KerfViewport *self)
{
  if (self->renderer != NULL)
    gtk_gl_area_make_current (self->area);
  g_clear_pointer (&self->renderer, kerf_renderer_free);
  g_clear_pointer (&self->frame_copy, gsk_render_node_unref);
}

KerfFrame
kerf_viewport_describe_frame (KerfViewport *self, double scale)
{
  return (KerfFrame){ .camera = self->navigator.camera,
                      .scale = scale,
                      .dark = is_dark (),
                      .show_edges = self->show_edges,
                      .show_bed = self->show_bed };
}

static gboolean
area_render_cb (KerfViewport *self)
{
  KerfFrame frame = kerf_viewport_describe_frame (self, self->scale);
  const KerfDrag *drag = &self->navigator.drag;
  size_t load = self->shown->load;
  gint64 start = g_get_monotonic_time ();
  g_autoptr (GError) error = NULL;

  if (self->renderer == NULL)
    return TRUE;

  if (!self->rested)
    frame.budget =
        kerf_frame_timer_get_budget (&self->timer, load, self->moving || (drag->button != 0 && drag->moved));
  if (frame.budget == 0 && !self->detailed)
    frame.budget = load;
  if (!kerf_renderer_draw (self->renderer, self->shown, &frame, &error))
    set_failure (self, error);

  if (frame.budget == 0 && kerf_frame_timer_count_frame (&self->timer, load))
    {
      glFinish ();
      kerf_frame_timer_record (&self->timer, load,
                               (double) (g_get_monotonic_time () - start) / G_TIME_SPAN_SECOND);
    }

  g_clear_pointer (&self->frame_copy, gsk_render_node_unref);
  self->frame_copy = kerf_compositing_copy_frame (self->area);

  /* A slow frame must not make a movement look like separate changes. */
  if (self->queued)
    self->changed_at = g_get_monotonic_time ();
  self->queued = FALSE;
  self->draft = frame.budget > 0;
  await_rest (self);
  return TRUE;
}

static void
camera_moved (gpointer data)
{
  KerfViewport *self = data;

  kerf_axis_gizmo_set_camera (self->gizmo, &self->navigator.camera);
  redraw (self);
  g_signal_emit (self, camera_changed_signal, 0);
}

static gboolean
offer_pointer (gpointer self, const KerfPointer *pointer)
{
  gboolean taken = FALSE;

  g_signal_emit (self, pointer_signal, 0, pointer, &taken);
  return taken;
}

static void
glide_cb (double fraction, gpointer data)
{
  KerfViewport *self = data;

  if (self->navigator.is_gliding)
    self->changed_at = g_get_monotonic_time ();
  kerf_navigator_advance_glide (&self->navigator, fraction);
}

const KerfCamera *
kerf_viewport_get_camera (KerfViewport *self)
{
  return &self->navigator.camera;
}

void
kerf_viewport_set_camera (KerfViewport *self, const KerfCamera *camera)
{
  kerf_navigator_set_camera (&self->navigator, *camera);
}

void
kerf_viewport_fit_box (KerfViewport *self, KerfBox box)
{
  self->navigator.fitted = box;
  kerf_navigator_start_glide (&self->navigator, kerf_navigator_get_destination (&self->navigator));
  if (self->shown->drawings.count > 0)
    adw_animation_play (self->glide);
  else
    kerf_navigator_advance_glide (&self->navigator, 1);
}

void
kerf_viewport_fit (KerfViewport *self)
{
  const KerfPreparedScene *latest = get_latest (self);

  kerf_viewport_fit_box (self, kerf_box_is_empty (latest->box) ? latest->extent : latest->box);
}

void
kerf_viewport_set_view (KerfViewport *self, KerfView view)
{
  KerfCamera camera = kerf_navigator_get_destination (&self->navigator);

  kerf_camera_set_view (&camera, view);
  kerf_navigator_start_glide (&self->navigator, camera);
  adw_animation_play (self->glide);
}

void
kerf_viewport_face (KerfViewport *self, KerfVec3 normal)
{
  KerfCamera camera = kerf_navigator_get_destination (&self->navigator);

  kerf_camera_face (&camera, normal, FACING_ANGLE);
  kerf_navigator_start_glide (&self->navigator, camera);
  adw_animation_play (self->glide);
}

gboolean
kerf_viewport_pick (KerfViewport *self, KerfVec2 pixel, KerfPick *out_pick)
{
  return kerf_pick (self->shown, kerf_camera_get_pick_ray (&self->navigator.camera, pixel, self->shown->box),
                    FALSE, out_pick);
}

static gboolean
key_pressed_cb (KerfViewport *self, guint key, guint code, GdkModifierType modifiers)
{
  gunichar letter = g_unichar_tolower (gdk_keyval_to_unicode (key));

  if (key == GDK_KEY_Escape)
    return kerf_navigator_cancel_drag (&self->navigator, modifiers);
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK) || self->navigator.drag.button != 0)
    return GDK_EVENT_PROPAGATE;

  if (letter >= '0' && letter <= '0' + KERF_VIEW_BOTTOM)
    kerf_viewport_set_view (self, letter - '0');
  else if (letter == 'f')
    kerf_viewport_fit (self);
  else if (letter == 'o')
    g_object_set (self, "orthographic", !self->navigator.camera.orthographic, NULL);
  else if (letter == 'w')
    g_object_set (self, "wireframe", !self->wireframe, NULL);
  else
    return kerf_navigator_press_key (&self->navigator, key, modifiers);
  return GDK_EVENT_STOP;
}

GdkTexture *
kerf_viewport_render_image (KerfViewport *self, int scale, GError **error)
{
  KerfFrame frame = kerf_viewport_describe_frame (self, scale);
  graphene_rect_t bounds =
      GRAPHENE_RECT_INIT (0, 0, kerf_frame_get_width (&frame), kerf_frame_get_height (&frame));
  g_autoptr (GBytes) pixels = NULL;
  g_autoptr (GdkTexture) picture = NULL;
  g_autoptr (GdkTexture) labelled = NULL;
  g_autoptr (GskRenderNode) node = NULL;
  size_t stride = 4 * bounds.size.width;
  GtkSnapshot *snapshot;
  guint8 *bytes;

  if (self->renderer == NULL)
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                   _ ("There is no 3D view to make a picture of."));
      return NULL;
    }

  gtk_gl_area_make_current (self->area);
  pixels = kerf_renderer_capture (self->renderer, self->shown, &frame, error);
  if (pixels == NULL)
    return NULL;
  picture =
      gdk_memory_texture_new (bounds.size.width, bounds.size.height, GDK_MEMORY_R8G8B8A8, pixels, stride);

  snapshot = gtk_snapshot_new ();
  gtk_snapshot_append_texture (snapshot, picture, &bounds);
  gtk_snapshot_scale (snapshot, scale, scale);
  kerf_snapshot_labels (snapshot, GTK_WIDGET (self), &self->navigator, frame.dark);
  node = gtk_snapshot_free_to_node (snapshot);
  labelled = gsk_renderer_render_texture (gtk_native_get_renderer (gtk_widget_get_native (GTK_WIDGET (self))),
                                          node, &bounds);

  /* Only a texture in main memory may go to another thread. */
  bytes = kerf_allocate (bounds.size.height, stride);
  gdk_texture_download (labelled, bytes, stride);
  g_bytes_unref (pixels);
  pixels = g_bytes_new_take (bytes, bounds.size.height * stride);
  return gdk_memory_texture_new (bounds.size.width, bounds.size.height, GDK_MEMORY_DEFAULT, pixels, stride);
}

/* GtkGLArea knows only whole scale factors. Given a smaller size and enlarged by this, it has one pixel for
 * each of the screen's. */
static double
get_area_zoom (KerfViewport *self)
{
  return gtk_widget_get_scale_factor (GTK_WIDGET (self)) / self->scale;
}

void
kerf_viewport_set_scale (KerfViewport *self, double scale)
{
  self->scale = scale;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  redraw (self);
}

static void
surface_scale_cb (KerfViewport *self)
{
  kerf_viewport_set_scale (self, kerf_compositing_get_scale (GTK_WIDGET (self)));
}

static void
kerf_viewport_realize (GtkWidget *widget)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (widget));

  GTK_WIDGET_CLASS (kerf_viewport_parent_class)->realize (widget);
  g_signal_connect_object (surface, "notify::scale", G_CALLBACK (surface_scale_cb), widget,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (surface, "notify::scale-factor", G_CALLBACK (surface_scale_cb), widget,
                           G_CONNECT_SWAPPED);
  surface_scale_cb (KERF_VIEWPORT (widget));
}

/* The area renders when it is asked for its node. */
static void
snapshot_area (KerfViewport *self, GtkSnapshot *snapshot)
{
  GtkSnapshot *aside = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;

  gtk_widget_snapshot_child (GTK_WIDGET (self), GTK_WIDGET (self->area), aside);
  node = gtk_snapshot_free_to_node (aside);
  if (node == NULL)
    return;

  gtk_snapshot_save (snapshot);
  kerf_compositing_snap_to_pixels (GTK_WIDGET (self), self->scale, snapshot);
  if (self->frame_copy != NULL)
    gtk_snapshot_scale (snapshot, get_area_zoom (self), get_area_zoom (self));
  gtk_snapshot_append_node (snapshot, self->frame_copy != NULL ? self->frame_copy : node);
  gtk_snapshot_restore (snapshot);
}

static void
kerf_viewport_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  KerfViewport *self = KERF_VIEWPORT (widget);

  snapshot_area (self, snapshot);
  if (gtk_widget_get_visible (GTK_WIDGET (self->area)))
    kerf_snapshot_labels (snapshot, GTK_WIDGET (self), &self->navigator, is_dark ());
  gtk_widget_snapshot_child (widget, GTK_WIDGET (self->gizmo), snapshot);
  gtk_widget_snapshot_child (widget, GTK_WIDGET (self->failure_page), snapshot);
}

static void
kerf_viewport_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                       int *natural, int *minimum_baseline, int *natural_baseline)
{
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      int least;

      gtk_widget_measure (child, orientation, -1, &least, NULL, NULL, NULL);
      *minimum = *natural = MAX (*minimum, least);
    }
}

static void
kerf_viewport_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  KerfViewport *self = KERF_VIEWPORT (widget);
  double zoom = get_area_zoom (self);
  int area_width = ceil (width / zoom), area_height = ceil (height / zoom);

  gtk_widget_allocate (GTK_WIDGET (self->area), area_width, area_height, -1,
                       gsk_transform_scale (NULL, zoom, zoom));
  gtk_widget_allocate (GTK_WIDGET (self->gizmo), width, height, -1, NULL);
  gtk_widget_allocate (GTK_WIDGET (self->failure_page), width, height, -1, NULL);
  kerf_navigator_resize (&self->navigator, area_width * zoom, area_height * zoom);
}

static void
kerf_viewport_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_NAVIGATION)
    g_value_set_string (value, KERF_VIEWPORT (object)->navigator.conventions);
  else
    g_value_set_boolean (value, G_STRUCT_MEMBER (gboolean, object, FLAGS[id].offset));
}

static void
kerf_viewport_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  KerfViewport *self = KERF_VIEWPORT (object);

  if (id == PROP_NAVIGATION)
    {
      g_free (self->navigator.conventions);
      self->navigator.conventions = g_value_dup_string (value);
      return;
    }
  G_STRUCT_MEMBER (gboolean, object, FLAGS[id].offset) = g_value_get_boolean (value);
  if (id == PROP_ORTHOGRAPHIC)
    camera_moved (self);
  else if (id == PROP_WIREFRAME)
    kerf_viewport_set_scene (self, kerf_scene_copy (get_latest (self)->scene));
  else if (id != PROP_INVERT_ZOOM)
    redraw (self);
}

static void
kerf_viewport_dispose (GObject *object)
{
  KerfViewport *self = KERF_VIEWPORT (object);

  g_signal_handlers_disconnect_by_data (adw_style_manager_get_default (), self);
  g_clear_object (&self->glide);
  gtk_widget_dispose_template (GTK_WIDGET (self), KERF_TYPE_VIEWPORT);
  g_clear_handle_id (&self->upload_source, g_source_remove);
  g_clear_handle_id (&self->rest_source, g_source_remove);
  g_clear_handle_id (&self->failure_source, g_source_remove);
  g_clear_pointer (&self->cache, kerf_display_cache_free);
  g_clear_pointer (&self->pending, kerf_prepared_scene_free);
  g_clear_pointer (&self->shown, kerf_prepared_scene_free);
  g_clear_pointer (&self->navigator.conventions, g_free);

  G_OBJECT_CLASS (kerf_viewport_parent_class)->dispose (object);
}

static void
kerf_viewport_class_init (KerfViewportClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = kerf_viewport_get_property;
  object_class->set_property = kerf_viewport_set_property;
  object_class->dispose = kerf_viewport_dispose;
  widget_class->realize = kerf_viewport_realize;
  widget_class->snapshot = kerf_viewport_snapshot;
  widget_class->measure = kerf_viewport_measure;
  widget_class->size_allocate = kerf_viewport_size_allocate;

  for (guint id = 1; id < PROP_NAVIGATION; id++)
    g_object_class_install_property (
        object_class, id,
        g_param_spec_boolean (FLAGS[id].name, NULL, NULL, FLAGS[id].initial,
                              id == PROP_BUSY ? G_PARAM_READABLE : G_PARAM_READWRITE));
  g_object_class_install_property (object_class, PROP_NAVIGATION,
                                   g_param_spec_string ("navigation", NULL, NULL, "kerf", G_PARAM_READWRITE));

  pointer_signal =
      g_signal_new ("pointer", KERF_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, g_signal_accumulator_true_handled,
                    NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
  camera_changed_signal = g_signal_new ("camera-changed", KERF_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, NULL,
                                        NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (KERF_TYPE_AXIS_GIZMO);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-viewport.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfViewport, area);
  gtk_widget_class_bind_template_child (widget_class, KerfViewport, gizmo);
  gtk_widget_class_bind_template_child (widget_class, KerfViewport, failure_page);
  gtk_widget_class_bind_template_callback (widget_class, area_realize_cb);
  gtk_widget_class_bind_template_callback (widget_class, area_unrealize_cb);
  gtk_widget_class_bind_template_callback (widget_class, area_render_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed_cb);
  gtk_widget_class_bind_template_callback (widget_class, kerf_viewport_set_view);
  gtk_widget_class_set_css_name (widget_class, "kerfviewport");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
kerf_viewport_init (KerfViewport *self)
{
  self->navigator = (KerfNavigator){
    .camera = kerf_camera_default (),
    .fitted = kerf_box_empty (),
    .conventions = g_strdup ("kerf"),
    .owner = self,
    .offer = offer_pointer,
    .moved = camera_moved,
    .released = await_rest,
  };
  self->scale = 1;
  self->show_edges = self->show_bed = TRUE;
  self->cache = kerf_display_cache_new (SPARE_TRIANGLES, progress_cb, self);
  set_shown (self, kerf_display_cache_prepare (self->cache, kerf_scene_new (), FALSE, NULL));
  self->glide = adw_timed_animation_new (GTK_WIDGET (self), 0, 1, GLIDE_MILLISECONDS,
                                         adw_callback_animation_target_new (glide_cb, self, NULL));

  kerf_compositing_choose (gtk_widget_get_display (GTK_WIDGET (self)));
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_add_pointer_controllers (GTK_WIDGET (self->area), &self->navigator);
  kerf_axis_gizmo_set_camera (self->gizmo, &self->navigator.camera);
  g_signal_connect_swapped (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (redraw), self);
}
