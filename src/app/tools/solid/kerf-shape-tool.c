#include "tools/solid/kerf-shape-tool.h"

#include "machine/kerf-bed.h"
#include "solid/kerf-step-shape.h"
#include "tools/solid/kerf-axis-arrows.h"

/* Of the parts that the shape may lie inside. */
#define HOST_OPACITY 0.55

/* A click is rounded to this many steps in a millimetre, along the axes that lie in the face. */
#define STEPS_PER_MILLIMETRE 10

struct _KerfShapeTool
{
  KerfStepTool parent_instance;
  GtkWidget *next_box, *hint;
  GArray *hosts;    /* of KerfBodyId: the parts that the shape was placed in */
  KerfBodyId added; /* by the last Apply */
  KerfAxisArrows arrows;
};

G_DEFINE_FINAL_TYPE (KerfShapeTool, kerf_shape_tool, KERF_TYPE_STEP_TOOL)

static KerfParamSet
select_param (const char *key)
{
  return kerf_params_select (kerf_step_shape_kind.params, key);
}

static KerfParamSet
select_pose (void)
{
  return select_param ("x") | select_param ("y") | select_param ("z") | select_param ("tilt")
         | select_param ("turn");
}

static const KerfShapeOptions *
get_options (KerfShapeTool *self)
{
  return kerf_step_tool_get_options (KERF_STEP_TOOL (self));
}

static const KerfCamera *
get_camera (KerfShapeTool *self)
{
  return kerf_viewport_get_camera (kerf_tool_get_viewport (KERF_TOOL (self)));
}

static void
kerf_shape_tool_prepare (KerfStepTool *tool, KerfStep *step)
{
  KerfShapeTool *self = KERF_SHAPE_TOOL (tool);

  gtk_widget_set_visible (self->next_box, FALSE);
  gtk_widget_set_visible (self->hint,
                          kerf_session_get_bodies (kerf_tool_get_session (KERF_TOOL (tool)))->len > 0);
}

static void
kerf_shape_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfShapeTool *self = KERF_SHAPE_TOOL (tool);
  KerfSession *session = kerf_tool_get_session (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (session);
  gboolean is_added = (what & KERF_CHANGE_APPLIED) && !(what & KERF_CHANGE_EDITING);

  /* A key may apply or undo in the middle of a drag. */
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    self->arrows = (KerfAxisArrows){ .axis = KERF_NO_AXIS };

  /* The new shape is now the selection, and the next one is not to be sized after it. */
  if (what & KERF_CHANGE_APPLIED)
    kerf_step_tool_choose (KERF_STEP_TOOL (tool), G_MAXUINT64,
                           kerf_step_tool_get_options (KERF_STEP_TOOL (tool)));
  if (what & KERF_CHANGE_SHOWN)
    kerf_step_tool_forget (KERF_STEP_TOOL (tool), G_MAXUINT64);
  KERF_TOOL_CLASS (kerf_shape_tool_parent_class)->refresh (tool, what);

  if (is_added)
    {
      self->added = ((const KerfBody *) bodies->pdata[bodies->len - 1])->id;
      gtk_widget_set_visible (self->next_box, self->hosts->len > 0);
    }
  else if (what & (KERF_CHANGE_SELECTION | KERF_CHANGE_SHOWN))
    {
      g_autoptr (GPtrArray) targets = kerf_session_dup_targets (session);

      g_array_unref (self->hosts);
      self->hosts = kerf_bodies_dup_ids (targets);
    }
}

/* Those that the added shape may touch, or else all. */
static GArray *
dup_near_hosts (KerfShapeTool *self)
{
  KerfSession *session = kerf_tool_get_session (KERF_TOOL (self));
  const KerfBody *shape = kerf_session_find_body (session, self->added);
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));

  for (guint i = 0; i < self->hosts->len && shape != NULL; i++)
    {
      const KerfBody *host = kerf_session_find_body (session, g_array_index (self->hosts, KerfBodyId, i));

      if (host != NULL
          && kerf_box_overlaps (kerf_box_grow (host->mesh->box, kerf_box_epsilon (host->mesh->box)),
                                shape->mesh->box))
        g_array_append_val (ids, host->id);
    }
  if (ids->len == 0)
    g_array_append_vals (ids, self->hosts->data, self->hosts->len);
  return ids;
}

/* The button's name is the window's action. */
static void
combine_cb (KerfShapeTool *self, GtkWidget *button)
{
  KerfSession *session = kerf_tool_get_session (KERF_TOOL (self));
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (button));
  g_autoptr (GArray) ids = dup_near_hosts (self);

  g_array_append_val (ids, self->added);
  kerf_session_select (session, (const KerfBodyId *) ids->data, ids->len);
  gtk_widget_activate_action (window, gtk_widget_get_name (button), NULL);
  gtk_widget_activate_action (window, "combine.keep-all-but-last", NULL);
}

static void
kerf_shape_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfShapeTool *self = KERF_SHAPE_TOOL (tool);
  const KerfStage *preview = kerf_tool_get_preview (tool);
  const GPtrArray *bodies =
      preview != NULL ? preview->bodies : kerf_session_get_bodies (kerf_tool_get_session (tool));
  const KerfBody *shape = preview != NULL ? bodies->pdata[bodies->len - 1] : NULL;

  for (guint i = 0; i < bodies->len - (shape != NULL); i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfItem *item = kerf_tool_add_body (tool, scene, body);

      if (item != NULL && shape != NULL && kerf_box_overlaps (body->mesh->box, shape->mesh->box))
        item->opacity = HOST_OPACITY;
    }
  if (shape == NULL)
    return;

  /* Without an id, it lets clicks through to the face behind it. */
  kerf_scene_add_mesh (scene, shape->mesh, shape->colour, 0);
  kerf_axis_arrows_draw (&self->arrows, get_camera (self), get_options (self)->position, scene);

  /* No part has placed the bed yet. It stays about the origin, so that a drag shows against it. */
  if (bodies->len == 1)
    {
      KerfVec3 volume = kerf_session_get_machine (kerf_tool_get_session (tool))->build_volume;

      scene->build_volume =
          kerf_bed_follow (kerf_bed_under ((KerfBox){ 0 }, volume), shape->mesh->box, volume);
    }
}

static void
place_on_face (KerfShapeTool *self, const KerfPick *pick)
{
  KerfStepTool *tool = KERF_STEP_TOOL (self);
  KerfShapeOptions options = *get_options (self);

  for (int axis = 0; axis < 3; axis++)
    options.position.at[axis] =
        pick->normal.at[axis] == 0
            ? round (pick->point.at[axis] * STEPS_PER_MILLIMETRE) / STEPS_PER_MILLIMETRE
            : pick->point.at[axis];
  kerf_shape_options_aim (&options, pick->normal);
  if (!kerf_step_tool_is_chosen (tool, "anchor"))
    options.anchor = KERF_ANCHOR_TOP;
  kerf_step_tool_choose (tool, select_pose () | select_param ("anchor"), &options);
  kerf_session_select (kerf_tool_get_session (KERF_TOOL (self)), &pick->id, 1);
  kerf_step_tool_preview (tool);
}

static void
move_along_axis (KerfShapeTool *self, KerfVec3 position)
{
  static const char *const keys[] = { "x", "y", "z" };

  kerf_step_tool_choose (KERF_STEP_TOOL (self), select_param (keys[self->arrows.axis]),
                         &(KerfShapeOptions){ .position = position });
  kerf_step_tool_preview (KERF_STEP_TOOL (self));
}

/* Returns whether an arrow takes the event. */
static gboolean
work_arrows (KerfShapeTool *self, const KerfPointer *pointer)
{
  KerfAxisArrows *arrows = &self->arrows, before = *arrows;
  KerfVec3 position = get_options (self)->position;

  if (pointer->phase == KERF_POINTER_DRAG)
    {
      KerfBox box = kerf_bodies_get_box (kerf_step_tool_get_targets (KERF_STEP_TOOL (self)));

      if (arrows->is_held)
        move_along_axis (self, kerf_axis_arrows_follow (arrows, get_camera (self), pointer->pixel, box,
                                                        !(pointer->modifiers & GDK_SHIFT_MASK)));
      return TRUE;
    }
  if (pointer->phase == KERF_POINTER_CANCEL && arrows->is_held)
    move_along_axis (self, arrows->start);

  *arrows = (KerfAxisArrows){ .axis = KERF_NO_AXIS, .start = position, .pixel = pointer->pixel };
  if (pointer->phase != KERF_POINTER_LEAVE && kerf_tool_get_preview (KERF_TOOL (self)) != NULL)
    arrows->axis = kerf_axis_arrows_find (get_camera (self), get_options (self)->position, pointer->pixel);
  arrows->is_held = arrows->axis != KERF_NO_AXIS && pointer->phase == KERF_POINTER_PRESS
                    && pointer->button == GDK_BUTTON_PRIMARY;
  if (arrows->axis != before.axis || arrows->is_held != before.is_held)
    kerf_tool_queue_scene (KERF_TOOL (self));
  return arrows->is_held || before.is_held;
}

static gboolean
kerf_shape_tool_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  KerfPick pick;

  if (work_arrows (KERF_SHAPE_TOOL (tool), pointer))
    return TRUE;
  if (pointer->phase != KERF_POINTER_CLICK || pointer->button != GDK_BUTTON_PRIMARY
      || (pointer->modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)))
    return FALSE;
  if (kerf_viewport_pick (kerf_tool_get_viewport (tool), pointer->pixel, &pick) && !pick.is_rough)
    place_on_face (KERF_SHAPE_TOOL (tool), &pick);

  /* A miss would clear the selection, and the shape would jump. */
  return TRUE;
}

static void
kerf_shape_tool_constructed (GObject *object)
{
  G_OBJECT_CLASS (kerf_shape_tool_parent_class)->constructed (object);

  /* The arrows keep their size on the screen. */
  kerf_connect (kerf_tool_get_viewport (KERF_TOOL (object)), "camera-changed", kerf_tool_queue_scene, object);
}

static void
kerf_shape_tool_finalize (GObject *object)
{
  g_array_unref (KERF_SHAPE_TOOL (object)->hosts);
  G_OBJECT_CLASS (kerf_shape_tool_parent_class)->finalize (object);
}

static void
kerf_shape_tool_class_init (KerfShapeToolClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = kerf_shape_tool_constructed;
  G_OBJECT_CLASS (klass)->finalize = kerf_shape_tool_finalize;
  tool_class->name = kerf_step_shape_kind.name;
  tool_class->title = N_ ("Add Shape");
  tool_class->preview_title = N_ ("Placing…");
  tool_class->refresh = kerf_shape_tool_refresh;
  tool_class->fill_scene = kerf_shape_tool_fill_scene;
  tool_class->pointer = kerf_shape_tool_pointer;
  KERF_STEP_TOOL_CLASS (klass)->kind = &kerf_step_shape_kind;
  KERF_STEP_TOOL_CLASS (klass)->prepare = kerf_shape_tool_prepare;

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-shape-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfShapeTool, hint);
  gtk_widget_class_bind_template_child (widget_class, KerfShapeTool, next_box);
  gtk_widget_class_bind_template_callback (widget_class, combine_cb);
}

static void
kerf_shape_tool_init (KerfShapeTool *self)
{
  self->arrows.axis = KERF_NO_AXIS;
  self->hosts = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_step_tool_set_heading (KERF_STEP_TOOL (self), _ ("Add Shape"));
}
