#include "tools/offset/kerf-hollow-page.h"

#include "offset/kerf-step-hollow.h"
#include "tools/offset/kerf-section-bar.h"

/* Pixels. */
#define GRIP_RADIUS 9
#define MARK_WIDTH 2.5

#define MAX_LABELS 20

struct _KerfHollowPage
{
  KerfStepTool parent_instance;
  GtkWidget *clear_button;
  KerfSectionBar *section_bar;
  GArray *drains; /* of KerfDrain */

  /* The last preview that worked with this wall. It stays on view while a drain fails, and its cavities are
   * reused. */
  KerfStage *hollowed;

  int hovered_drain;     /* or -1 */
  gboolean is_over_part; /* a click would add a drain at @pick */
  KerfPick pick;
};

G_DEFINE_FINAL_TYPE (KerfHollowPage, kerf_hollow_page, KERF_TYPE_STEP_TOOL)

static double
get_diameter (KerfHollowPage *self)
{
  return ((const KerfHollowOptions *) kerf_step_tool_get_options (KERF_STEP_TOOL (self)))->drain_diameter;
}

static KerfParamSet
kerf_hollow_page_edited (KerfStepTool *tool, const KerfParam *param)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);

  if (kerf_param_is (param, "drain_diameter"))
    for (guint i = 0; i < self->drains->len; i++)
      g_array_index (self->drains, KerfDrain, i).diameter = get_diameter (self);
  else if (!kerf_param_is (param, "auto_drain"))
    kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  return self->drains->len > 0 ? kerf_params_select (kerf_hollow_params, "drain_diameter") : 0;
}

static void
forget_drains (KerfHollowPage *self)
{
  g_array_set_size (self->drains, 0);
  self->hovered_drain = -1;
  gtk_widget_set_sensitive (self->clear_button, FALSE);
}

static void
clear_drains_cb (KerfHollowPage *self)
{
  forget_drains (self);
  kerf_step_tool_preview (KERF_STEP_TOOL (self));
}

static void
kerf_hollow_page_reset (KerfStepTool *tool, const KerfStep *loaded)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);
  const KerfStepHollow *step = (const KerfStepHollow *) loaded;

  forget_drains (self);
  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  if (step != NULL)
    g_array_append_vals (self->drains, step->drains->data, step->drains->len);
}

static void
kerf_hollow_page_prepare (KerfStepTool *tool, KerfStep *step)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);
  KerfStepHollow *hollow = (KerfStepHollow *) step;

  g_array_append_vals (hollow->drains, self->drains->data, self->drains->len);
  if (self->hollowed != NULL)
    kerf_step_hollow_reuse (hollow, self->hollowed->report);
  else
    kerf_section_bar_draft (self->section_bar, kerf_step_tool_get_targets (tool), -hollow->options.wall);
  gtk_widget_set_sensitive (self->clear_button, self->drains->len > 0);
  kerf_tool_queue_scene (KERF_TOOL (tool));
}

static void
kerf_hollow_page_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);

  KERF_TOOL_CLASS (kerf_hollow_page_parent_class)->previewed (tool, stage);
  if (self->hollowed == NULL)
    kerf_section_bar_show_stage (self->section_bar, stage);
  if (stage == NULL)
    return;
  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  self->hollowed = kerf_stage_ref (stage);
}

static void
kerf_hollow_page_deactivate (KerfTool *tool)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);

  kerf_discard_pointer (&self->hollowed, kerf_stage_unref);
  kerf_section_bar_show_stage (self->section_bar, NULL);
  self->is_over_part = FALSE;
  self->hovered_drain = -1;
}

static void
add_ring (KerfStrokes *strokes, KerfVec3 centre, KerfVec3 axis, double diameter, KerfColour colour)
{
  kerf_strokes_add_arc (strokes, centre, axis, kerf_vec3_scale (kerf_vec3_perpendicular (axis), diameter / 2),
                        2 * G_PI, colour);
}

/* The mouth of the hole, and a spout that shows which way it drains. */
static void
add_hole (KerfStrokes *strokes, KerfDrill drill, KerfColour colour)
{
  add_ring (strokes, drill.point, drill.direction, drill.diameter, colour);
  kerf_strokes_add_line (strokes, drill.point,
                         kerf_vec3_step (drill.point, drill.direction, -2 * drill.diameter), colour);
}

/* Labels that overlap give way to earlier ones, so the warnings come first. One label explains all the
 * automatic drains. */
static void
mark_results (const KerfHollowReport *report, KerfScene *scene, KerfStrokes *strokes)
{
  const KerfDrainHole *automatic = NULL;
  guint n_warnings = 0;

  for (guint i = 0; i < report->hollows->len; i++)
    {
      const KerfHollow *hollow = report->hollows->pdata[i];

      for (guint k = 0; k < hollow->undrained->len && n_warnings++ < MAX_LABELS; k++)
        kerf_scene_add_label (scene, g_array_index (hollow->undrained, KerfVec3, k), _ ("No drain"))->colour =
            KERF_COLOUR_WARNING;
      for (guint k = 0; k < hollow->holes->len; k++)
        {
          const KerfDrainHole *hole = &g_array_index (hollow->holes, KerfDrainHole, k);

          add_hole (strokes, hole->drill, KERF_COLOUR_INK);
          if (automatic == NULL && hole->is_automatic)
            automatic = hole;
        }
    }
  if (automatic != NULL)
    kerf_scene_add_label (scene, automatic->drill.point, _ ("Drain at the lowest point"))->offset =
        kerf_vec2 (0, 34);
}

static void
mark_drains (KerfHollowPage *self, KerfScene *scene, gboolean is_current)
{
  g_autoptr (KerfStrokes) rings = kerf_strokes_new ();
  g_autoptr (KerfStrokes) grips = kerf_strokes_new ();

  if (is_current)
    mark_results (self->hollowed->report, scene, rings);
  for (guint i = 0; i < self->drains->len; i++)
    {
      KerfVec3 point = g_array_index (self->drains, KerfDrain, i).point;
      gboolean is_hovered = (int) i == self->hovered_drain;

      kerf_strokes_add_dot (grips, point, is_hovered ? KERF_COLOUR_ERROR : KERF_COLOUR_ACCENT);
      if (is_hovered)
        kerf_scene_add_label (scene, point, _ ("Click to remove"))->offset = kerf_vec2 (0, -24);
    }
  if (self->is_over_part && self->hovered_drain < 0)
    add_ring (rings, self->pick.point, self->pick.normal, get_diameter (self), KERF_COLOUR_ACCENT);
  kerf_scene_add_lines (scene, rings, MARK_WIDTH, KERF_DEPTH_GHOSTED);
  kerf_scene_add_lines (scene, grips, GRIP_RADIUS, KERF_DEPTH_ON_TOP);
}

static void
kerf_hollow_page_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));
  gboolean is_current = self->hollowed != NULL && self->hollowed->bodies->len == bodies->len;
  KerfBox box = kerf_bodies_get_box (kerf_step_tool_get_targets (KERF_STEP_TOOL (tool)));

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfItem *item =
          kerf_tool_add_body (tool, scene, is_current ? self->hollowed->bodies->pdata[i] : bodies->pdata[i]);

      if (item == NULL)
        continue;

      /* A section shows the real shell, which needs no second surface for its cavities. */
      if (!is_current || kerf_section_bar_shows_deviation (self->section_bar)
          || !kerf_section_bar_add_cutaway (self->section_bar, scene, item, box))
        kerf_section_bar_add_surface (self->section_bar, scene, bodies->pdata[i], item, box);
    }
  mark_drains (self, scene, is_current);
}

static int
find_drain (KerfHollowPage *self, const KerfCamera *camera, KerfVec2 pixel)
{
  double least = INFINITY;
  int nearest = -1;

  for (guint i = 0; i < self->drains->len; i++)
    {
      KerfDrain drain = g_array_index (self->drains, KerfDrain, i);
      KerfVec2 projected;

      if (!kerf_camera_project (camera, drain.point, &projected))
        continue;

      double distance = kerf_vec2_distance (projected, pixel);

      if (distance < least
          && distance
                 <= MAX (GRIP_RADIUS, drain.diameter / 2 / kerf_camera_get_pixel_size (camera, drain.point)))
        {
          least = distance;
          nearest = (int) i;
        }
    }
  return nearest;
}

static gboolean
kerf_hollow_page_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (tool);
  KerfViewport *viewport = kerf_tool_get_viewport (tool);
  gboolean was_marked = self->is_over_part || self->hovered_drain >= 0;
  gboolean is_pointing = (pointer->phase == KERF_POINTER_HOVER || pointer->phase == KERF_POINTER_CLICK)
                         && !(pointer->modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK));

  self->hovered_drain =
      is_pointing ? find_drain (self, kerf_viewport_get_camera (viewport), pointer->pixel) : -1;
  self->is_over_part =
      is_pointing && (kerf_tool_can_apply (tool) || self->drains->len > 0)
      && kerf_viewport_pick (viewport, pointer->pixel, &self->pick) && self->pick.triangle != KERF_NONE
      && kerf_bodies_find (kerf_step_tool_get_targets (KERF_STEP_TOOL (tool)), self->pick.id) != NULL;
  if (was_marked || self->is_over_part || self->hovered_drain >= 0)
    kerf_tool_queue_scene (tool);
  if (pointer->phase != KERF_POINTER_CLICK || pointer->button != GDK_BUTTON_PRIMARY
      || (!self->is_over_part && self->hovered_drain < 0))
    return FALSE;

  if (self->hovered_drain >= 0)
    g_array_remove_index (self->drains, self->hovered_drain);
  else
    g_array_append_vals (self->drains,
                         &(KerfDrain){ .point = self->pick.point, .diameter = get_diameter (self) }, 1);
  self->hovered_drain = -1;
  self->is_over_part = FALSE;
  kerf_step_tool_preview (KERF_STEP_TOOL (tool));
  return TRUE;
}

static void
kerf_hollow_page_constructed (GObject *object)
{
  G_OBJECT_CLASS (kerf_hollow_page_parent_class)->constructed (object);
  kerf_section_bar_attach (KERF_HOLLOW_PAGE (object)->section_bar, KERF_TOOL (object), TRUE);
}

static void
kerf_hollow_page_finalize (GObject *object)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (object);

  g_array_unref (self->drains);
  g_clear_pointer (&self->hollowed, kerf_stage_unref);
  G_OBJECT_CLASS (kerf_hollow_page_parent_class)->finalize (object);
}

static void
kerf_hollow_page_class_init (KerfHollowPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);
  KerfStepToolClass *step_class = KERF_STEP_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = kerf_hollow_page_constructed;
  G_OBJECT_CLASS (klass)->finalize = kerf_hollow_page_finalize;
  tool_class->name = kerf_step_hollow_kind.name;
  tool_class->title = N_ ("Hollow");
  tool_class->preview_title = N_ ("Offsetting…");
  tool_class->deactivate = kerf_hollow_page_deactivate;
  tool_class->fill_scene = kerf_hollow_page_fill_scene;
  tool_class->pointer = kerf_hollow_page_pointer;
  tool_class->previewed = kerf_hollow_page_previewed;
  step_class->edited = kerf_hollow_page_edited;
  step_class->prepare = kerf_hollow_page_prepare;
  step_class->reset = kerf_hollow_page_reset;
  step_class->kind = &kerf_step_hollow_kind;

  g_type_ensure (KERF_TYPE_SECTION_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-hollow-page.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, clear_button);
  gtk_widget_class_bind_template_child (widget_class, KerfHollowPage, section_bar);
  gtk_widget_class_bind_template_callback (widget_class, clear_drains_cb);
}

static void
kerf_hollow_page_init (KerfHollowPage *self)
{
  self->drains = g_array_new (FALSE, FALSE, sizeof (KerfDrain));
  self->hovered_drain = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
}
