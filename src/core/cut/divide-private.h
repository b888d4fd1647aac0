/* One cut through some meshes, with its joint fitted to them. */
#pragma once

#include "cut/cut.h"

typedef struct
{
  const KerfMesh *const *meshes;
  guint n_meshes;
  gboolean are_pieces; /* each is known to be one finished piece */
  KerfBox box;         /* holds them all, and sets the tolerance */
} KerfCutInput;

/* Returns two arrays of pieces for each mesh, those below and those above, and fills in the plane, the
 * joint and the areas of @report. */
GPtrArray *kerf_stock_divide (const KerfCutInput *stock, const KerfCut *cut, KerfCutReport *report,
                              const KerfJob *job, GError **error);
