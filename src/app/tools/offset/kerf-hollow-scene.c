/* The hollow page's part of the 3D view: the shell, its drains, and placing those with the pointer. */
#include "tools/offset/kerf-hollow-page-private.h"

/* Pixels. */
#define GRIP_RADIUS 9
#define MARK_WIDTH 2.5

#define MAX_LABELS 20

static KerfBox
get_box (KerfHollowPage *self)
{
  return kerf_bodies_get_box (kerf_offset_page_get_targets (KERF_OFFSET_PAGE (self)));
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
    add_ring (rings, self->spot.point, self->spot.normal, self->options.drain_diameter, KERF_COLOUR_ACCENT);
  kerf_scene_add_lines (scene, rings, MARK_WIDTH, KERF_DEPTH_GHOSTED);
  kerf_scene_add_lines (scene, grips, GRIP_RADIUS, KERF_DEPTH_ON_TOP);
}

void
kerf_hollow_page_fill_scene (KerfOffsetPage *page, KerfScene *scene)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);
  KerfTool *tool = kerf_offset_page_get_tool (page);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));
  gboolean is_current = self->hollowed != NULL && self->hollowed->bodies->len == bodies->len;
  KerfBox box = get_box (self);

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfItem *item =
          kerf_tool_add_body (tool, scene, is_current ? self->hollowed->bodies->pdata[i] : bodies->pdata[i]);

      if (item == NULL)
        continue;

      /* A section shows the real shell, which needs no second surface for its cavities. */
      if (is_current && !kerf_skin_bar_shows_deviation (self->skin_bar)
          && kerf_skin_bar_cut (self->skin_bar, item, box))
        kerf_scene_add_cutaway (scene, item);
      else
        kerf_skin_bar_add_skin (self->skin_bar, scene, bodies->pdata[i], item, box);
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
      KerfVec2 place;

      if (!kerf_camera_project (camera, drain.point, &place))
        continue;

      double distance = kerf_vec2_distance (place, pixel);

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

gboolean
kerf_hollow_page_pointer (KerfOffsetPage *page, const KerfPointer *pointer)
{
  KerfHollowPage *self = KERF_HOLLOW_PAGE (page);
  KerfTool *tool = kerf_offset_page_get_tool (page);
  KerfViewport *viewport = kerf_tool_get_viewport (tool);
  gboolean was_marked = self->is_over_part || self->hovered_drain >= 0;
  gboolean is_pointing = (pointer->phase == KERF_POINTER_HOVER || pointer->phase == KERF_POINTER_CLICK)
                         && !(pointer->modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK));

  self->hovered_drain =
      is_pointing ? find_drain (self, kerf_viewport_get_camera (viewport), pointer->pixel) : -1;
  self->is_over_part = is_pointing && (kerf_tool_can_apply (tool) || self->drains->len > 0)
                       && kerf_viewport_pick (viewport, pointer->pixel, &self->spot)
                       && self->spot.triangle != KERF_NONE
                       && kerf_bodies_find (kerf_offset_page_get_targets (page), self->spot.id) != NULL;
  if (was_marked || self->is_over_part || self->hovered_drain >= 0)
    kerf_tool_queue_scene (tool);
  if (pointer->phase != KERF_POINTER_CLICK || pointer->button != GDK_BUTTON_PRIMARY
      || (!self->is_over_part && self->hovered_drain < 0))
    return FALSE;

  if (self->hovered_drain >= 0)
    g_array_remove_index (self->drains, self->hovered_drain);
  else
    g_array_append_vals (self->drains, &(KerfDrain){ self->spot.point, self->options.drain_diameter }, 1);
  self->hovered_drain = -1;
  self->is_over_part = FALSE;
  kerf_offset_page_preview (page);
  return TRUE;
}
