#include "gl/kerf-impostors-private.h"

/* Along the diagonal of a solid's box. */
#define MOST_PIXELS 10

/* The mean of a box's shadows is a quarter of its surface. A solid fills about this much of that. */
#define SHARE_OF_SHADOW 0.8

gboolean
kerf_specks_take (KerfSpecks *specks, const KerfBatch *batch, const KerfCamera *camera,
                  const KerfTransform *view, double scale)
{
  size_t n_before = specks->waiting.count;
  double distance = kerf_camera_get_distance (camera);
  double pixel_at_target = kerf_camera_get_pixel_size (camera, camera->target);

  for (guint i = 0; i < batch->count; i++)
    {
      if (batch->items[i] == NULL)
        continue;

      KerfBox box = batch->meshes[i]->box;
      KerfVec3 size = kerf_box_size (box);
      KerfVec3 seen = kerf_transform_point (
          view, kerf_vec3_add (kerf_box_centre (box), batch->items[i]->transform.shift));
      double pixel = camera->orthographic ? pixel_at_target : pixel_at_target * -seen.z / distance;
      double diagonal = kerf_vec3_length (size);
      double side = sqrt (SHARE_OF_SHADOW * (size.x * size.y + size.y * size.z + size.z * size.x) / 2);

      if (fabs (seen.x) > pixel * camera->width / 2 + diagonal
          || fabs (seen.y) > pixel * camera->height / 2 + diagonal)
        continue;
      if (diagonal > MOST_PIXELS * pixel)
        {
          specks->waiting.count = n_before;
          return FALSE;
        }
      kerf_array_push (
          &specks->waiting,
          (KerfSpeck){ { seen.x, seen.y, seen.z }, MAX (scale * side / pixel, 1), batch->members[i].colour });
    }
  return TRUE;
}

static void
describe_buffer (KerfSpecks *specks)
{
  glGenVertexArrays (1, &specks->vertex_array);
  glGenBuffers (1, &specks->buffer);
  glBindVertexArray (specks->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, specks->buffer);
  glEnableVertexAttribArray (0);
  glEnableVertexAttribArray (1);
  glVertexAttribPointer (0, 4, GL_FLOAT, GL_FALSE, sizeof (KerfSpeck), NULL);
  glVertexAttribPointer (1, 1, GL_FLOAT, GL_FALSE, sizeof (KerfSpeck),
                         GSIZE_TO_POINTER (offsetof (KerfSpeck, colour)));

  /* OpenGL ES has no switch for it. */
  if (epoxy_is_desktop_gl ())
    glEnable (GL_PROGRAM_POINT_SIZE);
}

void
kerf_specks_draw (KerfSpecks *specks)
{
  if (specks->vertex_array == 0)
    describe_buffer (specks);
  glBindVertexArray (specks->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, specks->buffer);
  glBufferData (GL_ARRAY_BUFFER, specks->waiting.count * sizeof (KerfSpeck), specks->waiting.items,
                GL_STREAM_DRAW);
  glDrawArrays (GL_POINTS, 0, specks->waiting.count);
  specks->waiting.count = 0;
}

void
kerf_specks_clear (KerfSpecks *specks)
{
  glDeleteVertexArrays (1, &specks->vertex_array);
  glDeleteBuffers (1, &specks->buffer);
  g_free (specks->waiting.items);
  *specks = (KerfSpecks){ 0 };
}
