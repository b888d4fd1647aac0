#include "viewport/kerf-ruler.h"

#include "base/kerf-quantity.h"

#include <glib/gi18n-lib.h>

#define SNAP_PIXELS 8.0

void
kerf_ruler_add_point (KerfRuler *ruler, const KerfBody *body, const KerfPick *pick, const KerfCamera *camera)
{
  double max_distance = SNAP_PIXELS * kerf_camera_get_pixel_size (camera, pick->point);
  KerfVec3 point = pick->point;

  for (guint i = 0; i < 3 && pick->triangle < body->mesh->n_triangles; i++)
    {
      KerfVec3 corner = kerf_mesh_corner (body->mesh, pick->triangle, i);

      if (kerf_vec3_distance (corner, pick->point) < max_distance)
        {
          max_distance = kerf_vec3_distance (corner, pick->point);
          point = corner;
        }
    }
  ruler->n_points %= 2;
  ruler->points[ruler->n_points++] = point;
}

static char *
format_length (double length)
{
  return kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, fabs (length), 3);
}

char *
kerf_ruler_describe (const KerfRuler *ruler)
{
  KerfVec3 span = kerf_vec3_sub (ruler->points[1], ruler->points[0]);
  g_autofree char *length = format_length (kerf_vec3_length (span));
  g_autofree char *x = format_length (span.x), *y = format_length (span.y), *z = format_length (span.z);

  if (ruler->n_points == 0)
    return g_strdup (_ ("Click the first point. A click near a corner takes the corner."));
  if (ruler->n_points == 1)
    return g_strdup (_ ("Click the second point."));
  /* Translators: a distance, then its parts along the three axes. */
  return g_strdup_printf (_ ("Distance: %s\nX %s · Y %s · Z %s"), length, x, y, z);
}

void
kerf_ruler_draw (const KerfRuler *ruler, KerfScene *scene)
{
  g_autoptr (KerfStrokes) dots = kerf_strokes_new (), line = kerf_strokes_new ();
  g_autofree char *length = NULL;

  for (guint i = 0; i < ruler->n_points; i++)
    kerf_strokes_add_dot (dots, ruler->points[i], KERF_COLOUR_INK);
  if (ruler->n_points > 0)
    kerf_scene_add_lines (scene, dots, 9, KERF_DEPTH_ON_TOP);
  if (ruler->n_points < 2)
    return;
  kerf_strokes_add_line (line, ruler->points[0], ruler->points[1], KERF_COLOUR_INK);
  kerf_scene_add_lines (scene, line, 2, KERF_DEPTH_ON_TOP);
  length = format_length (kerf_vec3_distance (ruler->points[0], ruler->points[1]));
  kerf_scene_add_label (scene, kerf_vec3_lerp (ruler->points[0], ruler->points[1], 0.5), length);
}
