#include "tools/orient/kerf-orient-scene.h"

#include "base/kerf-quantity.h"
#include "machine/kerf-bed.h"
#include "mesh/shapes.h"
#include "workflows/kerf-splitting.h"

#define NOZZLE_COLOUR 0xc9a45c
#define OTHERS_OPACITY 0.12
#define X_RAY_OPACITY 0.4

/* From one build to the next, in widths of the bed. */
#define BUILD_PITCH 1.1

/* A view narrower than this many times the distance between the nozzles would lose them. */
#define NOZZLES_SPAN 1.5

static void
paint_overhang (KerfItem *item, double bed)
{
  kerf_item_set_paint (item, (KerfPaint){ .kind = KERF_PAINT_OVERHANG,
                                          .low = asin (KERF_OVERHANG_COSINE),
                                          .high = bed + KERF_CONTACT_HEIGHT });
}

const GPtrArray *
kerf_orient_scene_get_packed (KerfOrientScene *self, guint *out_n_builds)
{
  const KerfStage *preview = kerf_tool_get_preview (self->tool);
  const GPtrArray *bodies =
      preview != NULL ? preview->bodies : kerf_session_get_bodies (self->search->session);

  *out_n_builds = self->search->for_all ? kerf_bodies_count_builds (bodies) : 0;
  return bodies;
}

/* The builds stand in the rows of a square; @build counts from 1. */
static KerfBox
get_build_box (KerfOrientScene *self, guint build, guint n_builds)
{
  KerfVec3 size = self->search->settings.survey.build_volume;
  guint n_columns = (guint) ceil (sqrt (n_builds)), column = (build - 1) % n_columns,
        row = (build - 1) / n_columns;
  KerfVec3 corner = kerf_vec3 (column * BUILD_PITCH * size.x, row * BUILD_PITCH * size.y, 0);

  return (KerfBox){ corner, kerf_vec3_add (corner, size) };
}

static void
add_builds (KerfOrientScene *self, KerfScene *scene, const GPtrArray *bodies, guint n_builds)
{
  g_autoptr (KerfStrokes) beds = kerf_strokes_new ();

  scene->build_volume = n_builds == 1 ? get_build_box (self, 1, 1) : kerf_box_empty ();
  for (guint build = 1; build <= n_builds && n_builds > 1; build++)
    {
      KerfBox bed = get_build_box (self, build, n_builds);
      g_autofree char *name = g_strdup_printf (_ ("Build %u"), build);

      bed.max.z = 0;
      kerf_strokes_add_box (beds, bed, KERF_COLOUR_INK);
      kerf_scene_add_label (scene, kerf_vec3 (kerf_box_centre (bed).x, bed.min.y, 0), name);
    }
  kerf_scene_add_lines (scene, beds, 1, KERF_DEPTH_TESTED)->opacity = 0.5;

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfItem *item = body->build > 0 ? kerf_tool_add_body (self->tool, scene, body) : NULL;

      if (item == NULL)
        continue;
      item->transform = body->placement;
      item->transform.shift =
          kerf_vec3_add (item->transform.shift, get_build_box (self, body->build, n_builds).min);
      paint_overhang (item, 0);
    }
}

void
kerf_orient_scene_frame (KerfOrientScene *self)
{
  guint n_builds;
  KerfBox box = kerf_bodies_get_box (kerf_orient_scene_get_packed (self, &n_builds));

  n_builds *= kerf_tool_is_active (self->tool);
  if (n_builds == self->n_framed_builds)
    return;
  self->n_framed_builds = n_builds;
  for (guint build = 1; build <= n_builds; build++)
    {
      KerfBox build_box = get_build_box (self, build, n_builds);

      build_box.max.z /= 3;
      box = build == 1 ? build_box : kerf_box_union (box, build_box);
    }
  if (!kerf_box_is_empty (box))
    kerf_viewport_fit_box (kerf_tool_get_viewport (self->tool), box);
}

void
kerf_orient_scene_frame_nozzles (KerfOrientScene *self)
{
  KerfViewport *viewport = kerf_tool_get_viewport (self->tool);
  KerfBox box = kerf_bodies_get_box (self->search->part);
  KerfVec3 middle = kerf_box_centre (box);
  double offset = self->search->settings.survey.nozzle_offset;

  if (kerf_viewport_get_camera (viewport)->span < NOZZLES_SPAN * offset)
    kerf_viewport_fit_box (viewport,
                           kerf_box_union (box, kerf_box_grow ((KerfBox){ middle, middle }, offset / 2)));
}

/* One unit tall, with its tip at the origin. */
static KerfMesh *
make_nozzle (void)
{
  static const KerfVec2 profile[] = { { 0, 0 },       { 0.05, 0 },   { 0.24, 0.35 }, { 0.36, 0.35 },
                                      { 0.36, 0.65 }, { 0.2, 0.65 }, { 0.2, 1 },     { 0, 1 } };

  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 24);
}

static void
add_nozzles (KerfOrientScene *self, KerfScene *scene, KerfBox box)
{
  double offset = self->search->settings.survey.nozzle_offset,
         size = fmin (kerf_box_diagonal (box) / 9, offset);
  g_autoptr (KerfStrokes) guides = kerf_strokes_new ();
  g_autofree char *distance = kerf_quantity_format (KERF_QUANTITY_LENGTH, offset);
  KerfVec3 middle = kerf_vec3 (kerf_box_centre (box).x, kerf_box_centre (box).y, box.max.z + size / 2),
           tips[2];

  if (self->nozzle == NULL)
    self->nozzle = make_nozzle ();
  for (int side = 0; side < 2; side++)
    {
      KerfItem *item = kerf_scene_add_mesh (scene, self->nozzle, NOZZLE_COLOUR, 0);

      tips[side] = kerf_vec3_step (middle, kerf_vec3_axis (0), (side - 0.5) * offset);
      item->transform = kerf_transform_then (kerf_transform_scaling (kerf_vec3 (size, size, size)),
                                             kerf_transform_translation (tips[side]));
      kerf_scene_add_label (scene, kerf_vec3_step (tips[side], kerf_vec3_axis (2), size),
                            side == 0 ? _ ("Left") : _ ("Right"))
          ->offset.y = -14;
    }
  kerf_strokes_add_line (guides, tips[0], tips[1], KERF_COLOUR_INK);
  kerf_scene_add_lines (scene, guides, 1.5, KERF_DEPTH_GHOSTED);
  kerf_scene_add_label (scene, middle, distance);
}

/* The part turns where it is, so that the camera need not move, and the bed comes under it. */
static void
add_posed_part (KerfOrientScene *self, KerfScene *scene)
{
  const KerfPose *pose =
      self->search->ranking.has_chosen ? &self->search->ranking.chosen : &self->search->ranking.present;
  KerfBox home = kerf_bodies_get_box (self->search->part),
          box = kerf_part_estimate_box (self->search->survey->part, &pose->rotation);
  KerfTransform attitude = kerf_part_get_attitude (self->search->part), placement = pose->rotation;
  g_autoptr (GHashTable) ids = kerf_bodies_index (self->search->part);
  gboolean shows_region =
      self->search->region != NULL && self->search->region->n_triangles > 0 && self->shows_region;

  placement.shift = kerf_vec3_sub (kerf_box_centre (home), kerf_box_centre (box));
  box = (KerfBox){ kerf_vec3_add (box.min, placement.shift), kerf_vec3_add (box.max, placement.shift) };
  scene->build_volume = kerf_bed_under (box, self->search->settings.survey.build_volume);

  for (guint i = 0; i < scene->items->len; i++)
    {
      KerfItem *item = scene->items->pdata[i];

      item->opacity = OTHERS_OPACITY;
      if (!g_hash_table_contains (ids, &item->id))
        continue;
      item->transform = kerf_transform_then (attitude, placement);
      item->selected = FALSE;
      item->opacity = shows_region ? X_RAY_OPACITY : 1;
      paint_overhang (item, box.min.z);
    }
  if (shows_region)
    {
      KerfItem *item = kerf_scene_add_mesh (scene, self->search->region, KERF_COLOUR_ERROR, 0);

      item->transform = placement;
      item->edges = FALSE;
    }
  if (self->search->settings.survey.nozzle_offset > 0)
    add_nozzles (self, scene, box);
}

void
kerf_orient_scene_fill (KerfOrientScene *self, KerfScene *scene)
{
  guint n_builds;
  const GPtrArray *packed = kerf_orient_scene_get_packed (self, &n_builds);

  if (n_builds > 0)
    {
      add_builds (self, scene, packed, n_builds);
      return;
    }
  kerf_tool_add_bodies (self->tool, scene, kerf_session_get_bodies (self->search->session));
  if (self->search->survey != NULL)
    add_posed_part (self, scene);
}
