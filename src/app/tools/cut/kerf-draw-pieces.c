/* Draws what the Split tool cuts: the exact pieces or, until they arrive, a sketch of them. */
#include "tools/cut/kerf-cut-view.h"

#include <glib/gi18n-lib.h>

#define GHOST_OPACITY 0.08

/* Each sketched part costs several calls of the renderer, so where the planes cross more, none is. */
#define MOST_SKETCHED 200

static gboolean
is_ancestor (KerfCutPlan *plan, guint ancestor, int index)
{
  while (index > (int) ancestor && kerf_cut_plan_get_cut (plan, index)->scope.side != 0)
    index = MIN ((guint) index - 1, kerf_cut_plan_get_cut (plan, index)->scope.parent);
  return index == (int) ancestor;
}

/* All the cuts if the shader can take them, and otherwise those that lead to the selected one. */
static void
list_dividers (KerfCutPlan *plan, KerfSides *sides, guint cuts[KERF_MAX_DIVIDERS])
{
  guint n_cuts = kerf_cut_plan_count (plan);

  for (guint i = 0; i < n_cuts && sides->n_dividers < KERF_MAX_DIVIDERS; i++)
    {
      const KerfCut *cut = kerf_cut_plan_get_cut (plan, i);
      guint own = sides->n_dividers;

      if (n_cuts > KERF_MAX_DIVIDERS && !is_ancestor (plan, i, kerf_cut_plan_get_selected (plan)))
        continue;

      cuts[sides->n_dividers++] = i;
      sides->dividers[own].plane = (KerfPlane){ cut->plane.point, kerf_vec3_normalize (cut->plane.normal) };
      for (guint parent = 0; cut->scope.side != 0 && parent < own; parent++)
        if (cuts[parent] == cut->scope.parent)
          {
            sides->dividers[own].mask = sides->dividers[parent].mask | 1u << parent;
            sides->dividers[own].match =
                sides->dividers[parent].match | (guint32) (cut->scope.side > 0) << parent;
          }
    }
}

/* Goes through the targets, and with them through the pieces that they last had. */
typedef struct
{
  KerfCutEditor *editor;
  const KerfStepCutReport *report; /* may be NULL */
  GHashTable *previewed;           /* the bodies of that, by id */
  guint next_piece;
  KerfBox bounds; /* of the selected plane */
} Sketch;

/* Each region takes the colour that its largest piece had last, so that nothing jumps when a drag starts. */
static GBytes *
dup_sides (Sketch *sketch, guint source)
{
  const KerfStepCutReport *report = sketch->report;
  const KerfStage *base = kerf_document_get_last_stage (kerf_session_get_base (sketch->editor->session));
  KerfSides *sides = g_new0 (KerfSides, 1);
  double volumes[G_N_ELEMENTS (sides->colours)] = { 0 };
  guint cuts[KERF_MAX_DIVIDERS];

  list_dividers (sketch->editor->plan, sides, cuts);
  for (guint slot = 0; slot < G_N_ELEMENTS (sides->colours); slot++)
    sides->colours[slot] = kerf_palette_colour (base->n_coloured + slot);

  for (; report != NULL && sketch->next_piece < report->result->n_pieces
         && report->result->pieces[sketch->next_piece].source <= source;
       sketch->next_piece++)
    {
      const KerfPiece *piece = &report->result->pieces[sketch->next_piece];
      const KerfBody *body = g_hash_table_lookup (sketch->previewed, &report->pieces[sketch->next_piece]);
      guint32 code = 0;

      for (guint bit = 0; bit < sides->n_dividers; bit++)
        code |= (guint32) (piece->sides[cuts[bit]] > 0) << bit;
      if (piece->source == source && body->measures.volume > volumes[kerf_sides_slot (code)])
        {
          volumes[kerf_sides_slot (code)] = body->measures.volume;
          sides->colours[kerf_sides_slot (code)] = body->colour;
        }
    }
  return g_bytes_new_take (sides, sizeof *sides);
}

static gboolean
is_crossed (KerfCutPlan *plan, const KerfBody *body)
{
  for (guint i = 0; i < kerf_cut_plan_count (plan); i++)
    {
      KerfPlane plane = kerf_cut_plan_get_cut (plan, i)->plane;

      if (fabs (kerf_plane_distance (plane, kerf_box_centre (body->mesh->box)))
          < kerf_box_half_extent_along (body->mesh->box, plane.normal))
        return TRUE;
    }
  return FALSE;
}

static void
sketch_item (Sketch *sketch, KerfItem *item, guint source)
{
  KerfCutEditor *self = sketch->editor;
  int selected = kerf_cut_plan_get_selected (self->plan);
  g_autoptr (GBytes) sides = dup_sides (sketch, source);

  kerf_item_set_paint (item, (KerfPaint){ KERF_PAINT_SIDES, sides });
  if (selected >= 0 && self->mode != KERF_CUT_MODE_LAY_ON_FACE)
    {
      KerfPlane plane = kerf_cut_plan_get_cut (self->plan, selected)->plane;

      item->clip = KERF_CLIP_SECTION;
      item->clip_plane = (KerfPlane){ plane.point, kerf_vec3_normalize (plane.normal) };
      item->section_box = sketch->bounds;
    }
}

static void
draw_sketch (KerfCutEditor *self, KerfTool *tool, KerfScene *scene)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  int selected = kerf_cut_plan_get_selected (self->plan);
  g_autoptr (GPtrArray) targets = kerf_cut_editor_dup_targets (self);
  g_autoptr (GHashTable) previewed = report != NULL ? kerf_bodies_index (self->preview->bodies) : NULL;
  const GPtrArray *bodies = kerf_session_get_bodies (self->session);
  Sketch sketch = { .editor = self,
                    .report = report,
                    .previewed = previewed,
                    .bounds =
                        selected >= 0 ? kerf_cut_editor_get_bounds (self, selected) : kerf_box_empty () };
  guint source = 0, n_crossed = 0;

  for (guint i = 0; i < targets->len && n_crossed <= MOST_SKETCHED; i++)
    n_crossed += is_crossed (self->plan, targets->pdata[i]);
  for (guint i = 0; i < bodies->len; i++)
    {
      KerfItem *item = kerf_tool_add_body (tool, scene, bodies->pdata[i]);

      if (source == targets->len || targets->pdata[source] != bodies->pdata[i])
        continue;
      if (item != NULL)
        item->selected = FALSE;
      if (item != NULL && n_crossed <= MOST_SKETCHED && is_crossed (self->plan, bodies->pdata[i]))
        sketch_item (&sketch, item, source);
      source++;
    }
}

static void
label_piece (KerfCutEditor *self, KerfScene *scene, const KerfItem *item, const KerfBody *body, guint index)
{
  gboolean too_big = kerf_cut_editor_is_too_big (self, index);
  /* Translators: %u is the number of a piece that does not fit the machine. */
  g_autofree char *text =
      too_big ? g_strdup_printf (_ ("%u: too big"), index + 1) : g_strdup_printf ("%u", index + 1);
  KerfLabel *label =
      kerf_scene_add_label (scene, kerf_transform_point (&item->transform, body->measures.centroid), text);

  /* The colour tells whose label it is when another piece is in front. */
  label->colour = too_big ? KERF_COLOUR_ERROR : kerf_colour_mix (body->colour, 0xffffff, 0.35);
}

/* The side of the selected plane that is in the way of its joint face, or 0. */
static int
get_ghost_side (KerfCutEditor *self, const KerfCamera *camera)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);

  if (self->mode != KERF_CUT_MODE_DOWELS)
    return 0;
  return kerf_vec3_dot (kerf_camera_get_frame (camera).rows[2], cut->plane.normal) > 0 ? 1 : -1;
}

static void
draw_pieces (KerfCutEditor *self, KerfTool *tool, KerfScene *scene, const KerfStepCutReport *report)
{
  const GPtrArray *bodies = self->preview->bodies;
  g_autoptr (GPtrArray) targets = kerf_cut_editor_dup_targets (self);
  double explosion = kerf_cut_editor_get_explosion (self);
  int ghost_side = get_ghost_side (self, kerf_viewport_get_camera (kerf_tool_get_viewport (tool)));
  guint index = 0;

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfItem *item = kerf_tool_add_body (tool, scene, body);
      gboolean is_piece = index < report->result->n_pieces && report->pieces[index] == body->id;
      const KerfPiece *piece = is_piece ? &report->result->pieces[index++] : NULL;

      if (item == NULL)
        continue;
      item->transform = kerf_transform_translation (kerf_vec3_scale (body->explode, explosion));
      if (kerf_session_find_body (self->session, body->id) == NULL)
        item->id = 0;
      if (piece == NULL)
        continue;

      /* A click on a piece selects the part that it comes from. */
      item->selected = FALSE;
      if (piece->source < targets->len)
        item->id = ((const KerfBody *) targets->pdata[piece->source])->id;

      if (ghost_side == 0)
        label_piece (self, scene, item, body, index - 1);
      else if (piece->sides[kerf_cut_plan_get_selected (self->plan)] != -ghost_side)
        {
          item->opacity = GHOST_OPACITY;
          item->edges = FALSE;
          item->id = 0;
        }
    }

  /* The next drag must not wait for these. */
  for (guint i = 0; i < targets->len; i++)
    kerf_scene_add_mesh (scene, ((const KerfBody *) targets->pdata[i])->mesh, 0, 0)->opacity = 0;
}

void
kerf_cut_editor_draw_pieces (KerfCutEditor *self, KerfTool *tool, KerfScene *scene)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  const GPtrArray *bodies = kerf_session_get_bodies (self->session);
  double explosion = kerf_cut_editor_get_explosion (self);

  if (kerf_cut_editor_is_sketching (self))
    draw_sketch (self, tool, scene);
  else if (report != NULL)
    draw_pieces (self, tool, scene, report);
  else
    for (guint i = 0; i < bodies->len; i++)
      {
        const KerfBody *body = bodies->pdata[i];
        KerfItem *item = kerf_tool_add_body (tool, scene, body);

        if (item != NULL)
          item->transform = kerf_transform_translation (kerf_vec3_scale (body->explode, explosion));
      }
}
