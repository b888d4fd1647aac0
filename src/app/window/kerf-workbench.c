#include "window/kerf-workbench.h"

#include "arrange/kerf-step-transform.h"
#include "base/kerf-settings.h"
#include "machine/kerf-bed.h"
#include "viewport/kerf-repair-marks.h"
#include "viewport/kerf-ruler.h"
#include "widgets/kerf-view-pair.h"

/* Bodies that grow or shrink by more than this are framed anew. */
#define REFRAME_RATIO 1.6

#define TOAST_MILLISECONDS 3000

typedef enum
{
  PROBE_NONE,
  PROBE_MEASURE,
  PROBE_LAY_FACE,
  PROBE_REPAIRS
} Probe;

static const char *const PROBE_NAMES[] = { "", "measure", "lay-face", "repairs" };

struct _KerfWorkbench
{
  GtkBox parent_instance;
  KerfSession *session;
  KerfTool *tool;
  KerfViewport *viewport;
  AdwBin *bar_bin, *view_bin;
  GtkBox *prompts;
  GtkLabel *toast; /* over the 3D view, the one place where it hides no control */
  GtkWidget *lay_face_button, *measure_button;
  KerfBanner *probe_banner, *editing_banner;

  Probe probe;
  KerfRuler ruler;

  KerfBox framed;    /* the bodies, when the camera was last fitted to them */
  double shown_size; /* the diagonal of what it was last fitted to, which may be a preview */
  gboolean needs_framing;
  KerfBox bed;
  guint scene_source, toast_source;
};

G_DEFINE_FINAL_TYPE (KerfWorkbench, kerf_workbench, GTK_TYPE_BOX)

/* Probes refer to the bodies themselves, so the tool's preview makes way for them. */
static gboolean
is_tool_shown (KerfWorkbench *self)
{
  return self->tool != NULL && self->probe == PROBE_NONE;
}

static gboolean
is_picking (KerfWorkbench *self)
{
  return self->probe == PROBE_MEASURE || self->probe == PROBE_LAY_FACE;
}

static void
add_probe (KerfWorkbench *self, KerfScene *scene)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_visible (self->session);

  if (self->probe == PROBE_REPAIRS)
    kerf_repair_marks_draw (bodies, scene);
  else
    kerf_tool_add_bodies (self->tool, scene, bodies);
  kerf_ruler_draw (&self->ruler, scene);
}

static gboolean
is_other_size (double size, double earlier)
{
  return !(size <= REFRAME_RATIO * earlier && earlier <= REFRAME_RATIO * size);
}

/* Follows a preview that is scaled, and comes back when that is dropped. */
static void
frame_scene (KerfWorkbench *self)
{
  const KerfStage *preview = is_tool_shown (self) ? kerf_tool_get_preview (self->tool) : NULL;
  KerfBox box =
      kerf_bodies_get_box (preview != NULL ? preview->bodies : kerf_session_get_bodies (self->session));

  if (self->needs_framing
      || (!kerf_box_is_empty (box) && is_other_size (kerf_box_diagonal (box), self->shown_size)))
    {
      kerf_viewport_fit (self->viewport);
      self->shown_size = kerf_box_diagonal (box);
    }
  self->needs_framing = FALSE;
}

static gboolean
build_scene_cb (gpointer data)
{
  KerfWorkbench *self = data;
  KerfScene *scene = kerf_scene_new ();

  self->scene_source = 0;
  scene->build_volume = self->bed;
  if (is_tool_shown (self))
    kerf_tool_fill_scene (self->tool, scene);
  else if (self->tool != NULL)
    add_probe (self, scene);
  kerf_viewport_set_scene (self->viewport, scene);
  frame_scene (self);
  return G_SOURCE_REMOVE;
}

static void
queue_scene (KerfWorkbench *self)
{
  if (self->scene_source == 0)
    self->scene_source = g_idle_add_full (G_PRIORITY_HIGH_IDLE, build_scene_cb, self, NULL);
}

static void
follow_bodies (KerfWorkbench *self, KerfChange what)
{
  KerfBox box = kerf_bodies_get_box (kerf_session_get_bodies (self->session));
  KerfVec3 build_volume = kerf_session_get_machine (self->session)->build_volume;
  double diagonal = kerf_box_diagonal (box);
  gboolean is_other = (what & KERF_CHANGE_PROJECT) || kerf_box_is_empty (self->framed)
                      || is_other_size (diagonal, kerf_box_diagonal (self->framed));

  if (kerf_box_is_empty (box))
    {
      self->framed = box;
      self->bed.max = kerf_vec3_add (self->bed.min, build_volume);
      return;
    }
  if (is_other || kerf_vec3_distance (kerf_box_centre (box), kerf_box_centre (self->framed)) > diagonal / 4
      || !kerf_box_contains (kerf_box_grow (self->framed, diagonal / 10), box))
    {
      self->framed = box;
      self->needs_framing = TRUE;
    }
  self->bed = kerf_bed_follow (is_other || (what & KERF_CHANGE_MACHINE) ? kerf_box_empty () : self->bed, box,
                               build_volume);
}

static void
show_probe (KerfWorkbench *self)
{
  g_autofree char *measurement = self->probe == PROBE_MEASURE ? kerf_ruler_describe (&self->ruler) : NULL;
  const char *texts[] = {
    [PROBE_MEASURE] = measurement,
    [PROBE_LAY_FACE] = _ ("Click the face that is to lie on the bed."),
    [PROBE_REPAIRS] = _ ("Amber lines mark what was mended. Wide red lines mark what remains."),
  };

  kerf_banner_show (self->probe_banner, KERF_SEVERITY_HINT, texts[self->probe]);
  queue_scene (self);
}

/* Laying a face adds a step at the end, so not while an earlier state is on show. */
static gboolean
can_probe (KerfWorkbench *self, Probe probe)
{
  return kerf_session_get_bodies (self->session)->len > 0
         && (probe != PROBE_LAY_FACE || kerf_session_get_editing (self->session) < 0);
}

static void
show_editing (KerfWorkbench *self)
{
  int editing = kerf_session_get_editing (self->session);
  g_autofree char *text =
      editing < 0
          ? NULL
          : g_strdup_printf (_ ("Editing step %d. Apply computes the later steps again."), editing + 1);

  kerf_banner_show (self->editing_banner, KERF_SEVERITY_HINT, text);
}

static void
session_changed_cb (KerfWorkbench *self, KerfChange what)
{
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE))
    follow_bodies (self, what);

  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_DRAFT))
    kerf_workbench_end_probe (self);
  if (what & KERF_CHANGE_UNITS)
    show_probe (self);
  if (what & KERF_CHANGE_EDITING)
    show_editing (self);
  gtk_widget_set_sensitive (self->lay_face_button, can_probe (self, PROBE_LAY_FACE));
  gtk_widget_set_sensitive (self->measure_button, can_probe (self, PROBE_MEASURE));
}

static void
hide_toast_cb (gpointer data)
{
  KerfWorkbench *self = data;

  self->toast_source = 0;
  gtk_widget_hide (GTK_WIDGET (self->toast));
}

static void
notice_cb (KerfWorkbench *self, const char *text)
{
  gtk_label_set_text (self->toast, text);
  gtk_widget_show (GTK_WIDGET (self->toast));
  g_clear_handle_id (&self->toast_source, g_source_remove);
  self->toast_source = g_timeout_add_once (TOAST_MILLISECONDS, hide_toast_cb, self);
}

static void
lay_face (KerfWorkbench *self, const KerfBody *body, KerfVec3 normal)
{
  g_autoptr (KerfStep) step = kerf_step_transform_new (KERF_TRANSFORM_LAY_FLAT, normal);
  g_autoptr (GPtrArray) targets = NULL;

  if (!kerf_session_is_selected (self->session, body->id))
    kerf_session_select (self->session, &body->id, 1);
  targets = kerf_session_dup_selected (self->session);
  kerf_step_set_targets (step, targets);
  kerf_session_append_step (self->session, step);
  kerf_workbench_end_probe (self);
}

static void
click_at (KerfWorkbench *self, KerfVec2 pixel, GdkModifierType modifiers)
{
  KerfPick pick;
  gboolean is_hit = kerf_viewport_pick (self->viewport, pixel, &pick);
  const KerfBody *body = is_hit ? kerf_session_find_body (self->session, pick.id) : NULL;

  /* The pieces of a preview are not bodies yet. */
  if (body == NULL && (is_hit || is_picking (self)))
    return;
  /* A stand-in tells which body it is, but gives no measurement. */
  if (is_picking (self) && pick.is_rough)
    return;
  if (self->probe == PROBE_MEASURE)
    {
      kerf_ruler_add_point (&self->ruler, body, &pick, kerf_viewport_get_camera (self->viewport));
      show_probe (self);
    }
  else if (self->probe == PROBE_LAY_FACE)
    lay_face (self, body, pick.normal);
  else if (!(modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)))
    kerf_session_select (self->session, &pick.id, body != NULL);
  else if (body != NULL)
    kerf_session_toggle_selected (self->session, body->id);
}

static gboolean
pointer_cb (KerfWorkbench *self, const KerfPointer *pointer)
{
  KerfToolClass *tool_class = is_tool_shown (self) ? KERF_TOOL_GET_CLASS (self->tool) : NULL;

  if (tool_class != NULL && tool_class->pointer != NULL && tool_class->pointer (self->tool, pointer))
    return TRUE;
  if (pointer->phase == KERF_POINTER_HOVER && is_picking (self))
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self->viewport), "crosshair");
  if (pointer->phase != KERF_POINTER_CLICK || pointer->button != GDK_BUTTON_PRIMARY)
    return FALSE;
  click_at (self, pointer->pixel, pointer->modifiers);
  return TRUE;
}

static gboolean
key_pressed_cb (KerfWorkbench *self, guint keyval, guint keycode, GdkModifierType modifiers)
{
  KerfToolClass *tool_class = is_tool_shown (self) ? KERF_TOOL_GET_CLASS (self->tool) : NULL;
  const KerfCamera *camera = kerf_viewport_get_camera (self->viewport);
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self)));

  if (GTK_IS_TEXT (focus) || (focus != NULL && gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) != NULL))
    return FALSE;
  if (tool_class != NULL && tool_class->key != NULL && tool_class->key (self->tool, keyval, modifiers))
    return TRUE;
  if (focus != GTK_WIDGET (self->viewport) || (keyval != GDK_KEY_Return && keyval != GDK_KEY_KP_Enter))
    return FALSE;
  click_at (self, kerf_vec2 (camera->width / 2, camera->height / 2), modifiers);
  return TRUE;
}

void
kerf_workbench_set_tool (KerfWorkbench *self, KerfTool *tool)
{
  if (self->tool != NULL)
    g_signal_handlers_disconnect_by_data (self->tool, self);
  g_set_object (&self->tool, tool);
  if (tool != NULL)
    kerf_connect (tool, "scene-changed", queue_scene, self);
  /* The template shows each bin with its child, and says nothing about an empty one. */
  gtk_widget_hide (GTK_WIDGET (self->bar_bin));
  gtk_widget_hide (GTK_WIDGET (self->view_bin));
  adw_bin_set_child (self->bar_bin, tool != NULL ? kerf_tool_get_bar (tool) : NULL);
  adw_bin_set_child (self->view_bin, tool != NULL ? kerf_tool_get_view (tool) : NULL);
  gtk_widget_set_cursor (GTK_WIDGET (self->viewport), NULL);
  kerf_workbench_end_probe (self);
  queue_scene (self);
}

gboolean
kerf_workbench_end_probe (KerfWorkbench *self)
{
  if (self->probe == PROBE_NONE)
    return FALSE;
  g_object_set (self, "probe", "", NULL);
  return TRUE;
}

void
kerf_workbench_add_prompt (KerfWorkbench *self, GtkWidget *prompt)
{
  gtk_box_append (self->prompts, prompt);
}

KerfViewport *
kerf_workbench_get_viewport (KerfWorkbench *self)
{
  return self->viewport;
}

static void
set_probe (KerfWorkbench *self, const char *name)
{
  Probe earlier = self->probe;

  self->probe = PROBE_NONE;
  /* Asking for the same one again ends it, so that its button is a toggle. */
  for (Probe probe = 0; probe < G_N_ELEMENTS (PROBE_NAMES); probe++)
    if (g_strcmp0 (name, PROBE_NAMES[probe]) == 0 && probe != earlier && can_probe (self, probe))
      self->probe = probe;
  self->ruler = (KerfRuler){ 0 };
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self->viewport), is_picking (self) ? "crosshair" : NULL);
  if (is_picking (self))
    gtk_widget_grab_focus (GTK_WIDGET (self->viewport));
  show_probe (self);
}

static void
kerf_workbench_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_string (value, PROBE_NAMES[KERF_WORKBENCH (object)->probe]);
}

static void
kerf_workbench_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  set_probe (KERF_WORKBENCH (object), g_value_get_string (value));
}

static void
kerf_workbench_dispose (GObject *object)
{
  KerfWorkbench *self = KERF_WORKBENCH (object);

  if (self->tool != NULL)
    kerf_workbench_set_tool (self, NULL);
  g_clear_handle_id (&self->scene_source, g_source_remove);
  g_clear_handle_id (&self->toast_source, g_source_remove);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (kerf_workbench_parent_class)->dispose (object);
}

static void
kerf_workbench_class_init (KerfWorkbenchClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = kerf_workbench_get_property;
  object_class->set_property = kerf_workbench_set_property;
  object_class->dispose = kerf_workbench_dispose;
  g_object_class_install_property (object_class, 1, g_param_spec_string ("probe", NULL, NULL, "", flags));

  g_type_ensure (KERF_TYPE_BANNER);
  g_type_ensure (KERF_TYPE_VIEWPORT);
  g_type_ensure (KERF_TYPE_VIEW_PAIR);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-workbench.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, viewport);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, bar_bin);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, view_bin);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, prompts);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, toast);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, lay_face_button);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, measure_button);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, probe_banner);
  gtk_widget_class_bind_template_child (widget_class, KerfWorkbench, editing_banner);
  gtk_widget_class_bind_template_callback (widget_class, pointer_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed_cb);
}

static void
kerf_workbench_init (KerfWorkbench *self)
{
  static const char *const preferences[] = { "navigation", "invert-zoom", "orthographic", "show-edges",
                                             "show-bed" };

  self->framed = kerf_box_empty ();
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < G_N_ELEMENTS (preferences); i++)
    g_settings_bind (kerf_settings_get (), preferences[i], self->viewport, preferences[i],
                     G_SETTINGS_BIND_NO_SENSITIVITY);
}

KerfWorkbench *
kerf_workbench_new (KerfSession *session)
{
  KerfWorkbench *self = g_object_new (KERF_TYPE_WORKBENCH, NULL);

  self->session = g_object_ref (session);
  session_changed_cb (self, KERF_CHANGE_BODIES);
  kerf_connect (session, "changed", session_changed_cb, self);
  kerf_connect (session, "notice", notice_cb, self);
  return self;
}
