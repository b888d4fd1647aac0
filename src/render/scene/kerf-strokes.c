#include "scene/kerf-strokes.h"

#include "base/transform.h"

#define ARC_STEP (G_PI / 36)

KerfStrokes *
kerf_strokes_new (void)
{
  KerfStrokes *strokes = g_atomic_rc_box_new0 (KerfStrokes);

  strokes->box = kerf_box_empty ();
  return strokes;
}

KerfStrokes *
kerf_strokes_ref (const KerfStrokes *strokes)
{
  return g_atomic_rc_box_acquire ((KerfStrokes *) strokes);
}

static void
strokes_clear (gpointer data)
{
  KerfStrokes *strokes = data;

  g_free (strokes->segments.items);
}

void
kerf_strokes_unref (KerfStrokes *strokes)
{
  g_atomic_rc_box_release_full (strokes, strokes_clear);
}

void
kerf_strokes_add_line (KerfStrokes *strokes, KerfVec3 from, KerfVec3 to, KerfColour colour)
{
  kerf_array_push (&strokes->segments, (KerfStroke){ from, to, colour });
  strokes->box = kerf_box_include (kerf_box_include (strokes->box, from), to);
}

void
kerf_strokes_add_dot (KerfStrokes *strokes, KerfVec3 point, KerfColour colour)
{
  kerf_strokes_add_line (strokes, point, point, colour);
}

void
kerf_strokes_add_contour (KerfStrokes *strokes, const KerfVec2 *points, size_t n_points, double z,
                          KerfColour colour)
{
  for (size_t i = 0; i < n_points; i++)
    {
      KerfVec2 next = points[(i + 1) % n_points];

      kerf_strokes_add_line (strokes, kerf_vec3 (points[i].x, points[i].y, z), kerf_vec3 (next.x, next.y, z),
                             colour);
    }
}

void
kerf_strokes_add_arc (KerfStrokes *strokes, KerfVec3 centre, KerfVec3 axis, KerfVec3 spoke, double radians,
                      KerfColour colour)
{
  int n_steps = ceil (fabs (radians) / ARC_STEP);
  KerfVec3 from = kerf_vec3_add (centre, spoke);

  for (int step = 1; step <= n_steps; step++)
    {
      KerfTransform turn = kerf_transform_rotation (axis, radians * step / n_steps);
      KerfVec3 to = kerf_vec3_add (centre, kerf_transform_direction (&turn, spoke));

      kerf_strokes_add_line (strokes, from, to, colour);
      from = to;
    }
}

void
kerf_strokes_add_box (KerfStrokes *strokes, KerfBox box, KerfColour colour)
{
  for (int axis = 0; axis < 3; axis++)
    for (int corner = 0; corner < 4; corner++)
      {
        KerfVec3 from = box.min, to;

        if (corner & 1)
          from.at[(axis + 1) % 3] = box.max.at[(axis + 1) % 3];
        if (corner & 2)
          from.at[(axis + 2) % 3] = box.max.at[(axis + 2) % 3];
        to = from;
        to.at[axis] = box.max.at[axis];
        kerf_strokes_add_line (strokes, from, to, colour);
      }
}
