#include "scene/kerf-scene.h"

static void
item_free (gpointer data)
{
  KerfItem *item = data;

  kerf_mesh_unref (item->mesh);
  g_bytes_unref (item->paint.data);
  g_free (item);
}

static void
lines_free (gpointer data)
{
  KerfLines *lines = data;

  kerf_strokes_unref (lines->strokes);
  g_free (lines);
}

static void
label_free (gpointer data)
{
  KerfLabel *label = data;

  g_free (label->text);
  g_free (label);
}

KerfScene *
kerf_scene_new (void)
{
  KerfScene *scene = g_new (KerfScene, 1);

  scene->items = g_ptr_array_new_with_free_func (item_free);
  scene->lines = g_ptr_array_new_with_free_func (lines_free);
  scene->sheets = g_ptr_array_new_with_free_func (g_free);
  scene->labels = g_ptr_array_new_with_free_func (label_free);
  scene->build_volume = kerf_box_empty ();
  return scene;
}

KerfScene *
kerf_scene_copy (const KerfScene *scene)
{
  g_ptr_array_ref (scene->items);
  g_ptr_array_ref (scene->lines);
  g_ptr_array_ref (scene->sheets);
  g_ptr_array_ref (scene->labels);
  return g_memdup2 (scene, sizeof *scene);
}

void
kerf_scene_free (KerfScene *scene)
{
  g_ptr_array_unref (scene->items);
  g_ptr_array_unref (scene->lines);
  g_ptr_array_unref (scene->sheets);
  g_ptr_array_unref (scene->labels);
  g_free (scene);
}

KerfItem *
kerf_scene_add_mesh (KerfScene *scene, const KerfMesh *mesh, KerfColour colour, guint64 id)
{
  KerfItem *item = g_new (KerfItem, 1);

  *item = (KerfItem){ .mesh = kerf_mesh_ref (mesh),
                      .id = id,
                      .transform = kerf_transform_identity (),
                      .colour = colour,
                      .opacity = 1,
                      .edges = TRUE,
                      .section_box = kerf_box_empty () };
  g_ptr_array_add (scene->items, item);
  return item;
}

KerfLines
kerf_lines_default (const KerfStrokes *strokes, double width)
{
  return (KerfLines){ .strokes = (KerfStrokes *) strokes,
                      .transform = kerf_transform_identity (),
                      .width = width,
                      .opacity = 1,
                      .count = strokes->segments.count };
}

KerfLines *
kerf_scene_add_lines (KerfScene *scene, const KerfStrokes *strokes, double width, KerfDepth depth)
{
  KerfLines *lines = g_new (KerfLines, 1);

  *lines = kerf_lines_default (kerf_strokes_ref (strokes), width);
  lines->depth = depth;
  g_ptr_array_add (scene->lines, lines);
  return lines;
}

KerfSheet *
kerf_scene_add_sheet (KerfScene *scene, const KerfVec3 corners[4], KerfColour colour, double opacity)
{
  KerfSheet *sheet = g_new (KerfSheet, 1);

  *sheet = (KerfSheet){ .corners = { corners[0], corners[1], corners[2], corners[3] },
                        .colour = colour,
                        .opacity = opacity };
  g_ptr_array_add (scene->sheets, sheet);
  return sheet;
}

KerfLabel *
kerf_scene_add_label (KerfScene *scene, KerfVec3 point, const char *text)
{
  KerfLabel *label = g_new (KerfLabel, 1);

  *label = (KerfLabel){ .point = point, .text = g_utf8_make_valid (text, -1), .colour = KERF_COLOUR_PAPER };
  g_ptr_array_add (scene->labels, label);
  return label;
}

void
kerf_item_set_paint (KerfItem *item, KerfPaint paint)
{
  if (paint.data != NULL)
    g_bytes_ref (paint.data);
  g_bytes_unref (item->paint.data);
  item->paint = paint;
}
