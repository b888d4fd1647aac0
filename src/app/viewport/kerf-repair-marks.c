#include "viewport/kerf-repair-marks.h"

/* For each kind of flaw, over all the bodies. */
#define MOST_MARKS 50000

/* The marks stand out on it, whatever colour the part has. */
#define GREY 0x9da2aa

/* Flaws that can cover a whole shell are drawn thin, so that they hide no hole or crack. */
static double
choose_width (KerfFlaw flaw)
{
  if (flaw == KERF_FLAW_INSIDE_OUT || flaw == KERF_FLAW_FLIPPED || flaw == KERF_FLAW_DUPLICATE
      || flaw == KERF_FLAW_OVERLAP)
    return 1;
  return kerf_flaw_is_mended (flaw) ? 3.5 : 6;
}

static void
draw_flaw (const GPtrArray *bodies, KerfFlaw flaw, KerfScene *scene)
{
  g_autoptr (KerfStrokes) strokes = kerf_strokes_new ();
  KerfColour colour = kerf_flaw_is_mended (flaw) ? KERF_COLOUR_WARNING : KERF_COLOUR_ERROR;

  for (guint i = 0; i < bodies->len && strokes->segments.count < MOST_MARKS; i++)
    {
      const KerfRepairReport *report = ((const KerfBody *) bodies->pdata[i])->repairs;

      for (guint k = 0; report != NULL && k < report->marks[flaw]->len; k++)
        {
          const KerfRepairMark *mark = &g_array_index (report->marks[flaw], KerfRepairMark, k);

          kerf_strokes_add_line (strokes, mark->from, mark->to, colour);
        }
    }
  if (strokes->segments.count > 0)
    kerf_scene_add_lines (scene, strokes, choose_width (flaw), KERF_DEPTH_GHOSTED);
}

void
kerf_repair_marks_draw (const GPtrArray *bodies, KerfScene *scene)
{
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      kerf_scene_add_mesh (scene, body->mesh, GREY, body->id);
    }
  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    draw_flaw (bodies, flaw, scene);
}
