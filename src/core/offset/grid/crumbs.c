#include "offset/grid/crumbs-private.h"

#include "offset/field/depth-private.h"
#include "query/shells.h"

guint8 *
kerf_crumbs_mark (const KerfField *field, const KerfMesh *contour, const KerfJob *job)
{
  guint32 n_lumps, largest = 0, n_crumbs = 0;
  g_autofree guint32 *labels = kerf_mesh_label_shells (contour, job, &n_lumps);
  g_autofree KerfShell *lumps = kerf_mesh_measure_shells (contour, labels, n_lumps, job);
  g_autofree guint8 *is_crumb = kerf_new (guint8, n_lumps);
  guint8 *is_dropped = kerf_new (guint8, contour->n_triangles);
  double ball = 4.0 / 3 * G_PI * pow (field->tolerance, 3);

  for (guint32 i = 0; i < n_lumps; i++)
    {
      double volume = fabs (lumps[i].volume);

      is_crumb[i] = volume < ball || (volume < 1000 * ball && 6 * volume < field->tolerance * lumps[i].area);
      n_crumbs += is_crumb[i];
      largest = volume > fabs (lumps[largest].volume) ? i : largest;
    }
  if (n_lumps > 0 && n_crumbs == n_lumps
      && kerf_depth_find (field->tree, INFINITY, job) > field->radius + field->rounding)
    is_crumb[largest] = FALSE;
  for (guint32 t = 0; t < contour->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    is_dropped[t] = is_crumb[labels[t]];
  return is_dropped;
}
