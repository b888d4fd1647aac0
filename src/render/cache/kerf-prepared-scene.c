#include "cache/kerf-display-mesh-private.h"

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
      gboolean is_member = scene->items->len > KERF_MOST_SINGLE_ITEMS && kerf_batch_admits (item);
      KerfBox box = kerf_item_is_drawn (item) ? kerf_item_get_box (item) : kerf_box_empty ();

      if (is_member && kerf_batch_add (&builder.batch, item))
        builder.is_batch_needed = TRUE;
      else
        add_single (&builder, item);
      if (is_member && kerf_batch_is_complete (&builder.batch))
        end_batch (&builder);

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
