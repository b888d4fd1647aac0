#include "mesh/repair.h"

KerfMesh *
kerf_repair (KerfBuilder *faces, KerfRepairReport *report, const KerfJob *job, GError **error)
{
  guint32 *corners = faces->corners.items;
  size_t kept = 0;

  for (size_t first = 0; first < faces->corners.count; first += 3)
    {
      guint32 a = corners[first], b = corners[first + 1], c = corners[first + 2];

      if (a == b || b == c || c == a)
        report->counts[KERF_FLAW_COLLAPSED]++;
      else
        {
          corners[kept++] = a;
          corners[kept++] = b;
          corners[kept++] = c;
        }
    }
  faces->corners.count = kept;

  KerfMesh *mesh = kerf_builder_finish (faces);

  report->counts[KERF_FLAW_OPEN_EDGE] += mesh->n_open_edges;
  return mesh;
}
