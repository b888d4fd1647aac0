/* A new scene is pending until its meshes are prepared and uploaded, and then replaces the one shown.
 * Changes are drawn as drafts where full frames are slow, and a full frame follows at rest. */
#include "viewport/kerf-viewport-private.h"

#include "base/error.h"
#include "base/kerf-worker.h"
#include "viewport/kerf-compositing.h"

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
  PROP_NAVIGATION,
  PROP_BUSY,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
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

void
kerf_viewport_await_rest (KerfViewport *self)
{
  g_clear_handle_id (&self->rest_source, g_source_remove);
  if (self->draft && self->detailed && !self->drag.held)
    self->rest_source =
        g_timeout_add_once (1000 * kerf_pace_get_rest (&self->pace, self->shown->load), rest_cb, self);
}

/* A rough stand-in is worth showing only where the first frame would be a draft anyway. */
static gboolean
is_presentable (KerfViewport *self, const KerfPreparedScene *prepared)
{
  gboolean slow = kerf_pace_get_budget (&self->pace, prepared->load, FALSE) > 0;

  return kerf_prepared_scene_has_reached (prepared, slow ? KERF_DISPLAY_DRAWABLE : KERF_DISPLAY_DETAILED);
}

static void
show_failure_cb (gpointer data)
{
  KerfViewport *self = data;

  self->failure_source = 0;
  gtk_widget_set_visible (GTK_WIDGET (self->area), !self->has_failed);
  gtk_widget_set_visible (GTK_WIDGET (self->gizmo), !self->has_failed);
  gtk_widget_set_visible (GTK_WIDGET (self->failure_page), self->has_failed);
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
      kerf_discard_pointer (&self->shown, kerf_prepared_scene_free);
      self->shown = g_steal_pointer (&self->pending);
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
      kerf_viewport_await_rest (self);
    }
  return self->renderer != NULL && !kerf_renderer_release (self->renderer, deadline);
}

static gboolean
is_busy (KerfViewport *self)
{
  return self->pending != NULL || self->upload_source != 0
         || !kerf_prepared_scene_has_reached (self->shown, KERF_DISPLAY_COMPLETE);
}

static void
update_busy (KerfViewport *self)
{
  if (self->busy == is_busy (self))
    return;
  self->busy = !self->busy;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BUSY]);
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
  self->pending = kerf_mesh_cache_prepare (self->cache, scene, self->wireframe, self->shown);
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
  kerf_discard_pointer (&self->shown, kerf_prepared_scene_free);
  self->shown = kerf_mesh_cache_prepare (self->cache, kerf_scene_new (), FALSE, self->pending);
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
  return (KerfFrame){ self->camera, scale, is_dark (), self->show_edges, self->show_bed, 0 };
}

static gboolean
area_render_cb (KerfViewport *self)
{
  KerfFrame frame = kerf_viewport_describe_frame (self, self->scale);
  size_t load = self->shown->load;
  gint64 start = g_get_monotonic_time ();
  g_autoptr (GError) error = NULL;

  if (self->renderer == NULL)
    return TRUE;

  if (!self->rested)
    frame.budget =
        kerf_pace_get_budget (&self->pace, load, self->moving || (self->drag.held && self->drag.moved));
  if (frame.budget == 0 && !self->detailed)
    frame.budget = load;
  if (!kerf_renderer_draw (self->renderer, self->shown, &frame, &error))
    set_failure (self, error);

  if (frame.budget == 0 && kerf_pace_count_frame (&self->pace, load))
    {
      glFinish ();
      kerf_pace_record (&self->pace, load, (double) (g_get_monotonic_time () - start) / G_TIME_SPAN_SECOND);
    }

  g_clear_pointer (&self->frame_copy, gsk_render_node_unref);
  self->frame_copy = kerf_compositing_copy_frame (self->area);

  /* A slow frame must not make a movement look like separate changes. */
  if (self->queued)
    self->changed_at = g_get_monotonic_time ();
  self->queued = FALSE;
  self->draft = frame.budget > 0;
  kerf_viewport_await_rest (self);
  return TRUE;
}

static void
change_camera (KerfViewport *self, KerfCamera camera)
{
  camera.width = self->camera.width;
  camera.height = self->camera.height;
  camera.orthographic = self->camera.orthographic;
  self->camera = camera;
  kerf_axis_gizmo_set_camera (self->gizmo, &camera);
  redraw (self);
  g_signal_emit (self, camera_changed_signal, 0);
}

static gboolean
is_gliding (KerfViewport *self)
{
  return adw_animation_get_state (self->glide) == ADW_ANIMATION_PLAYING;
}

static void
glide_cb (double fraction, gpointer data)
{
  KerfViewport *self = data;

  self->changed_at = g_get_monotonic_time ();
  change_camera (self, kerf_camera_blend (&self->glide_from, &self->glide_to, fraction));
}

static void
glide (KerfViewport *self, KerfCamera to)
{
  self->glide_from = self->camera;
  self->glide_to = to;
  adw_animation_play (self->glide);
}

/* Where the camera is, or is going. */
static KerfCamera
get_destination (KerfViewport *self)
{
  KerfCamera camera = is_gliding (self) ? self->glide_to : self->camera;

  camera.width = self->camera.width;
  camera.height = self->camera.height;
  return camera;
}

static void
jump (KerfViewport *self, KerfCamera camera)
{
  if (is_gliding (self))
    adw_animation_pause (self->glide);
  change_camera (self, camera);
}

const KerfCamera *
kerf_viewport_get_camera (KerfViewport *self)
{
  return &self->camera;
}

void
kerf_viewport_set_camera (KerfViewport *self, const KerfCamera *camera)
{
  self->fitted = kerf_box_empty ();
  jump (self, *camera);
}

void
kerf_viewport_fit_box (KerfViewport *self, KerfBox box)
{
  KerfCamera camera = get_destination (self);

  self->fitted = box;
  kerf_camera_fit (&camera, box);
  if (self->shown->drawings.count > 0)
    glide (self, camera);
  else
    jump (self, camera);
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
  KerfCamera camera = get_destination (self);

  kerf_camera_set_view (&camera, view);
  kerf_camera_fit (&camera, self->fitted);
  glide (self, camera);
}

void
kerf_viewport_face (KerfViewport *self, KerfVec3 normal)
{
  KerfCamera camera = get_destination (self);

  kerf_camera_face (&camera, normal, FACING_ANGLE);
  kerf_camera_fit (&camera, self->fitted);
  glide (self, camera);
}

gboolean
kerf_viewport_pick (KerfViewport *self, KerfVec2 pixel, KerfPick *out_pick)
{
  return kerf_pick (self->shown, kerf_camera_get_sight (&self->camera, pixel, self->shown->box), FALSE,
                    out_pick);
}

gboolean
kerf_viewport_offer (KerfViewport *self, const KerfPointer *pointer)
{
  gboolean taken = FALSE;

  g_signal_emit (self, pointer_signal, 0, pointer, &taken);
  return taken;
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
    kerf_viewport_snapshot_labels (self, snapshot, is_dark ());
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
  KerfCamera camera;

  gtk_widget_allocate (GTK_WIDGET (self->area), area_width, area_height, -1,
                       gsk_transform_scale (NULL, zoom, zoom));
  gtk_widget_allocate (GTK_WIDGET (self->gizmo), width, height, -1, NULL);
  gtk_widget_allocate (GTK_WIDGET (self->failure_page), width, height, -1, NULL);
  if (area_width * zoom == self->camera.width && area_height * zoom == self->camera.height)
    return;

  self->camera.width = area_width * zoom;
  self->camera.height = area_height * zoom;
  camera = get_destination (self);
  kerf_camera_fit (&camera, self->fitted);
  jump (self, camera);
}

static void
kerf_viewport_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  KerfViewport *self = KERF_VIEWPORT (object);
  const gboolean flags[N_PROPS] = {
    [PROP_ORTHOGRAPHIC] = self->camera.orthographic,
    [PROP_WIREFRAME] = self->wireframe,
    [PROP_SHOW_EDGES] = self->show_edges,
    [PROP_SHOW_BED] = self->show_bed,
    [PROP_INVERT_ZOOM] = self->invert_zoom,
    [PROP_BUSY] = self->busy,
  };

  if (id == PROP_NAVIGATION)
    g_value_set_string (value, self->navigation);
  else
    g_value_set_boolean (value, flags[id]);
}

static void
kerf_viewport_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  KerfViewport *self = KERF_VIEWPORT (object);

  switch (id)
    {
    case PROP_ORTHOGRAPHIC:
      self->camera.orthographic = g_value_get_boolean (value);
      change_camera (self, self->camera);
      break;
    case PROP_WIREFRAME:
      self->wireframe = g_value_get_boolean (value);
      kerf_viewport_set_scene (self, kerf_scene_copy (get_latest (self)->scene));
      break;
    case PROP_SHOW_EDGES:
      self->show_edges = g_value_get_boolean (value);
      redraw (self);
      break;
    case PROP_SHOW_BED:
      self->show_bed = g_value_get_boolean (value);
      redraw (self);
      break;
    case PROP_INVERT_ZOOM:
      self->invert_zoom = g_value_get_boolean (value);
      break;
    case PROP_NAVIGATION:
      g_free (self->navigation);
      self->navigation = g_value_dup_string (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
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
  g_clear_pointer (&self->cache, kerf_mesh_cache_free);
  g_clear_pointer (&self->pending, kerf_prepared_scene_free);
  g_clear_pointer (&self->shown, kerf_prepared_scene_free);
  g_clear_pointer (&self->navigation, g_free);

  G_OBJECT_CLASS (kerf_viewport_parent_class)->dispose (object);
}

static GParamSpec *
describe_flag (const char *name, gboolean fallback, GParamFlags access)
{
  return g_param_spec_boolean (name, NULL, NULL, fallback, access | G_PARAM_STATIC_STRINGS);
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

  properties[PROP_ORTHOGRAPHIC] = describe_flag ("orthographic", FALSE, G_PARAM_READWRITE);
  properties[PROP_WIREFRAME] = describe_flag ("wireframe", FALSE, G_PARAM_READWRITE);
  properties[PROP_SHOW_EDGES] = describe_flag ("show-edges", TRUE, G_PARAM_READWRITE);
  properties[PROP_SHOW_BED] = describe_flag ("show-bed", TRUE, G_PARAM_READWRITE);
  properties[PROP_INVERT_ZOOM] = describe_flag ("invert-zoom", FALSE, G_PARAM_READWRITE);
  properties[PROP_BUSY] = describe_flag ("busy", FALSE, G_PARAM_READABLE);
  properties[PROP_NAVIGATION] =
      g_param_spec_string ("navigation", NULL, NULL, "kerf", G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPS, properties);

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
  gtk_widget_class_bind_template_callback (widget_class, kerf_viewport_set_view);
  gtk_widget_class_set_css_name (widget_class, "kerfviewport");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
kerf_viewport_init (KerfViewport *self)
{
  self->camera = kerf_camera_default ();
  self->scale = 1;
  self->fitted = kerf_box_empty ();
  self->show_edges = self->show_bed = TRUE;
  self->navigation = g_strdup ("kerf");
  self->cache = kerf_mesh_cache_new (SPARE_TRIANGLES, progress_cb, self);
  self->shown = kerf_mesh_cache_prepare (self->cache, kerf_scene_new (), FALSE, NULL);
  self->glide = adw_timed_animation_new (GTK_WIDGET (self), 0, 1, GLIDE_MILLISECONDS,
                                         adw_callback_animation_target_new (glide_cb, self, NULL));

  kerf_compositing_choose (gtk_widget_get_display (GTK_WIDGET (self)));
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_viewport_add_controllers (self);
  kerf_axis_gizmo_set_camera (self->gizmo, &self->camera);
  g_signal_connect_swapped (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (redraw), self);
}
