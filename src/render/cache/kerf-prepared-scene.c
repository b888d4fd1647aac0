#include "cache/kerf-display-mesh-private.h"

#include "base/hash.h"

/* For a larger mesh, a call of its own costs little beside its triangles. */
#define MOST_MEMBER_TRIANGLES 1500

#define USUAL_MEMBERS 128

/* Setting a call up costs as much as so many triangles. */
#define CALL_LOAD ((size_t) 100)

typedef struct
{
  KerfPreparedScene *prepared;
  gboolean wires;
  KerfProvideFunc provide;
  gpointer data;

  KerfBatch batch;
  gboolean is_batch_needed;
} Builder;

/* A clipped mesh is drawn from both sides, and a section draws it once more. */
static size_t
estimate_load (const KerfDisplayMesh *display, KerfClip clip)
{
  return (display->n_triangles + CALL_LOAD)
         * (2 + (clip != KERF_CLIP_NONE) + 2 * (clip == KERF_CLIP_SECTION) + 4 * display->key.wires) / 2;
}

static void
add_drawing (Builder *builder, KerfDrawing drawing, const KerfDisplayKey *key)
{
  drawing.display = builder->provide (key, builder->data);
  kerf_array_push (&builder->prepared->drawings, drawing);
  if (drawing.is_drawn)
    builder->prepared->load +=
        estimate_load (drawing.display, drawing.item != NULL ? drawing.item->clip : KERF_CLIP_NONE);
}

static void
add_single (Builder *builder, const KerfItem *item)
{
  KerfDisplayKey key = kerf_display_key_for_item (item, builder->wires);

  add_drawing (builder, (KerfDrawing){ .item = item, .is_drawn = kerf_item_is_drawn (item) }, &key);
}

static void
end_batch (Builder *builder)
{
  if (builder->is_batch_needed)
    {
      KerfDrawing drawing = { .batch = g_memdup2 (&builder->batch, sizeof builder->batch) };
      KerfDisplayKey key = kerf_display_key_for_batch (drawing.batch, builder->wires);

      for (guint i = 0; i < drawing.batch->count; i++)
        drawing.is_drawn |= drawing.batch->items[i] != NULL;
      add_drawing (builder, drawing, &key);
    }
  builder->batch.count = 0;
  builder->is_batch_needed = FALSE;
}

static gboolean
is_plain (const KerfItem *item)
{
  for (int axis = 0; axis < 3; axis++)
    if (!kerf_vec3_equal (item->transform.rows[axis], kerf_vec3_axis (axis)))
      return FALSE;
  return item->opacity >= 1 && item->paint.kind == KERF_PAINT_PLAIN && item->clip == KERF_CLIP_NONE
         && !kerf_colour_follows_style (item->colour);
}

/* A small mesh is a member whatever its looks, so that a change of them leaves the batch as it is. */
static void
add_member (Builder *builder, const KerfItem *item)
{
  KerfBatch *batch = &builder->batch;
  gboolean is_drawn = is_plain (item);
  KerfVec3 shift = item->transform.shift;
  KerfColour colour =
      item->selected ? kerf_colour_mix (item->colour, 0xffffff, KERF_SELECTION_TINT) : item->colour;

  g_assert (batch->count < KERF_MAX_MEMBERS);
  batch->meshes[batch->count] = item->mesh;
  batch->items[batch->count] = is_drawn ? item : NULL;
  batch->members[batch->count++] =
      (KerfMember){ .shift = { shift.x, shift.y, shift.z }, .colour = is_drawn ? (float) colour : -1 };
  if (is_drawn || item->opacity <= 0)
    builder->is_batch_needed = TRUE;
  else
    add_single (builder, item);

  /* The mesh decides, so that adding or removing an item leaves most batches as they were. */
  if (batch->count == KERF_MAX_MEMBERS
      || kerf_hash_number (GPOINTER_TO_SIZE (item->mesh)) % USUAL_MEMBERS == 0)
    end_batch (builder);
}

static KerfBox
find_extent (const KerfScene *scene, KerfBox items)
{
  KerfBox box = kerf_box_union (items, scene->build_volume);

  for (guint i = 0; i < scene->lines->len; i++)
    {
      const KerfLines *lines = scene->lines->pdata[i];

      if (!kerf_box_is_empty (lines->strokes->box))
        box = kerf_box_union (box, kerf_transform_box (&lines->transform, lines->strokes->box));
    }
  for (guint i = 0; i < scene->sheets->len; i++)
    for (int corner = 0; corner < 4; corner++)
      box = kerf_box_include (box, ((const KerfSheet *) scene->sheets->pdata[i])->corners[corner]);
  return box;
}

KerfPreparedScene *
kerf_prepared_scene_new (KerfScene *scene, gboolean wires, KerfProvideFunc provide, gpointer data)
{
  KerfPreparedScene *prepared = g_new0 (KerfPreparedScene, 1);
  Builder builder = { .prepared = prepared, .wires = wires, .provide = provide, .data = data };

  prepared->scene = scene;
  prepared->selected = g_ptr_array_new ();
  prepared->box = prepared->selected_box = kerf_box_empty ();
  for (guint i = 0; i < scene->items->len; i++)
    {
      KerfItem *item = scene->items->pdata[i];
      KerfBox box = kerf_item_is_drawn (item) ? kerf_item_get_box (item) : kerf_box_empty ();

      if (scene->items->len > KERF_MOST_SINGLE_ITEMS && item->mesh->n_triangles <= MOST_MEMBER_TRIANGLES
          && kerf_mesh_is_closed (item->mesh))
        add_member (&builder, item);
      else
        add_single (&builder, item);

      prepared->box = kerf_box_union (prepared->box, box);
      if (item->selected && kerf_item_is_drawn (item))
        {
          prepared->selected_box = kerf_box_union (prepared->selected_box, box);
          g_ptr_array_add (prepared->selected, item);
        }
    }
  end_batch (&builder);
  prepared->extent = find_extent (scene, prepared->box);
  return prepared;
}

void
kerf_prepared_scene_free (KerfPreparedScene *prepared)
{
  for (size_t i = 0; i < prepared->drawings.count; i++)
    {
      kerf_display_mesh_unref (prepared->drawings.items[i].display);
      g_free (prepared->drawings.items[i].batch);
    }
  g_free (prepared->drawings.items);
  g_ptr_array_unref (prepared->selected);
  kerf_scene_free (prepared->scene);
  g_free (prepared);
}

gboolean
kerf_prepared_scene_has_reached (const KerfPreparedScene *prepared, KerfDisplayStage stage)
{
  for (size_t i = 0; i < prepared->drawings.count; i++)
    if (prepared->drawings.items[i].is_drawn && prepared->drawings.items[i].display->stage < stage)
      return FALSE;
  return TRUE;
}
