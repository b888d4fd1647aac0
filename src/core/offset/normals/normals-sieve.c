#include "offset/normals/normals-sieve-private.h"

#include "base/parallel.h"

#include <string.h>

#define GRAIN 512

typedef struct
{
  const KerfVertexNormal *points;
  const guint32 *corners;
  double distance;
  const KerfSieve *sieve;
  guint8 *keeps;
} Task;

static void
sift_range (size_t begin, size_t end, void *data)
{
  const Task *task = data;
  KerfVec3 corners[3 * GRAIN];

  for (size_t i = 3 * begin; i < 3 * end; i++)
    corners[i - 3 * begin] = kerf_vertex_normal_reach (&task->points[task->corners[i]], task->distance);
  task->sieve->func (corners, end - begin, task->keeps + begin, task->sieve->data);
}

void
kerf_blender_sift (KerfBlender *blender, double distance, size_t first, size_t end, const KerfSieve *sieve,
                   const KerfJob *job)
{
  guint32 *corners = blender->corners.items;
  g_autofree guint8 *keeps = kerf_new (guint8, end - first);
  Task task = { blender->points.items, corners + 3 * first, distance, sieve, keeps };
  size_t n_kept = first;

  kerf_parallel_for (end - first, GRAIN, job, sift_range, &task);
  if (kerf_job_is_cancelled (job))
    return;
  for (size_t t = first; t < blender->corners.count / 3; t++)
    if (t >= end || keeps[t - first])
      memmove (corners + 3 * n_kept++, corners + 3 * t, 3 * sizeof *corners);
  blender->corners.count = 3 * n_kept;
}
