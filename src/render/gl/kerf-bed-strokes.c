#include "gl/kerf-pass-private.h"

#define MOST_GRID_LINES 60

static void
add_grid (KerfStrokes *strokes, KerfBox volume, KerfColour minor, KerfColour major)
{
  KerfVec3 size = kerf_box_size (volume);
  double pitch = pow (10, ceil (log10 (MAX (size.x, size.y) / MOST_GRID_LINES)));

  for (int axis = 0; axis < 2; axis++)
    for (int line = 1; line * pitch < size.at[axis]; line++)
      {
        KerfVec3 from = kerf_vec3_step (volume.min, kerf_vec3_axis (axis), line * pitch);

        kerf_strokes_add_line (strokes, from,
                               kerf_vec3_step (from, kerf_vec3_axis (1 - axis), size.at[1 - axis]),
                               line % 5 == 0 ? major : minor);
      }
}

KerfStrokes *
kerf_strokes_new_bed (KerfBox volume, gboolean dark)
{
  KerfStrokes *strokes = kerf_strokes_new ();
  KerfVec3 size = kerf_box_size (volume);
  double stub = MIN (size.x, size.y) / 8;

  add_grid (strokes, volume, dark ? 0x3d424b : 0xd3d8df, dark ? 0x525965 : 0xb4bbc6);
  kerf_strokes_add_box (strokes, volume, dark ? 0x6a7280 : 0x9aa3b0);
  kerf_strokes_add_line (strokes, volume.min, kerf_vec3_step (volume.min, kerf_vec3_axis (0), stub),
                         kerf_axis_colour (0));
  kerf_strokes_add_line (strokes, volume.min, kerf_vec3_step (volume.min, kerf_vec3_axis (1), stub),
                         kerf_axis_colour (1));
  kerf_strokes_add_line (strokes, volume.min,
                         kerf_vec3_step (volume.min, kerf_vec3_axis (2), MIN (stub, size.z)),
                         kerf_axis_colour (2));
  return strokes;
}
