/* In a draft, solids of a few pixels are drawn as squares: a software renderer spends more on setting up
 * their triangles than on all the rest of the frame. */
#include "gl/kerf-pass-private.h"

/* Along the diagonal of a solid's box. */
#define MOST_PIXELS 10

/* The mean of a box's silhouettes is a quarter of its surface. A solid fills about this much of that. */
#define FILL_OF_SILHOUETTE 0.8

gboolean
kerf_pass_queue_impostors (KerfPass *pass, const KerfBatch *batch)
{
  const KerfCamera *camera = &pass->frame.camera;
  size_t n_before = pass->impostors.count;
  double distance = kerf_camera_get_distance (camera);
  double pixel_at_target = kerf_camera_get_pixel_size (camera, camera->target);

  for (guint i = 0; i < batch->count; i++)
    {
      if (batch->items[i] == NULL)
        continue;

      KerfBox box = batch->meshes[i]->box;
      KerfVec3 size = kerf_box_size (box);
      KerfVec3 seen = kerf_transform_point (
          &pass->view, kerf_vec3_add (kerf_box_centre (box), batch->items[i]->transform.shift));
      double pixel = camera->orthographic ? pixel_at_target : pixel_at_target * -seen.z / distance;
      double diagonal = kerf_vec3_length (size);
      double side = sqrt (FILL_OF_SILHOUETTE * (size.x * size.y + size.y * size.z + size.z * size.x) / 2);

      if (fabs (seen.x) > pixel * camera->width / 2 + diagonal
          || fabs (seen.y) > pixel * camera->height / 2 + diagonal)
        continue;
      if (diagonal > MOST_PIXELS * pixel)
        {
          pass->impostors.count = n_before;
          return FALSE;
        }
      kerf_array_push (&pass->impostors, (KerfImpostor){ { seen.x, seen.y, seen.z },
                                                         MAX (pass->frame.scale * side / pixel, 1),
                                                         batch->members[i].colour });
    }
  return TRUE;
}

static void
describe_buffer (KerfPass *pass)
{
  glGenVertexArrays (1, &pass->impostor_array);
  glGenBuffers (1, &pass->impostor_buffer);
  glBindVertexArray (pass->impostor_array);
  glBindBuffer (GL_ARRAY_BUFFER, pass->impostor_buffer);
  glEnableVertexAttribArray (0);
  glEnableVertexAttribArray (1);
  glVertexAttribPointer (0, 4, GL_FLOAT, GL_FALSE, sizeof (KerfImpostor), NULL);
  glVertexAttribPointer (1, 1, GL_FLOAT, GL_FALSE, sizeof (KerfImpostor),
                         GSIZE_TO_POINTER (offsetof (KerfImpostor, colour)));

  /* OpenGL ES has no switch for it. */
  if (epoxy_is_desktop_gl ())
    glEnable (GL_PROGRAM_POINT_SIZE);
}

void
kerf_pass_draw_impostors (KerfPass *pass)
{
  if (pass->impostors.count == 0)
    return;
  if (pass->impostor_array == 0)
    describe_buffer (pass);
  kerf_programs_use (pass->programs, KERF_SHADER_IMPOSTOR, 0);
  glUniformMatrix4fv (kerf_pass_uniform (pass, "projection"), 1, GL_FALSE, pass->projection[0]);
  glBindVertexArray (pass->impostor_array);
  glBindBuffer (GL_ARRAY_BUFFER, pass->impostor_buffer);
  glBufferData (GL_ARRAY_BUFFER, pass->impostors.count * sizeof (KerfImpostor), pass->impostors.items,
                GL_STREAM_DRAW);
  glDrawArrays (GL_POINTS, 0, pass->impostors.count);
  pass->impostors.count = 0;
}
