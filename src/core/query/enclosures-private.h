/* Which shells of a mesh lie around which. */
#pragma once

#include "query/shells.h"

/* A point that stands for a shell. */
typedef struct
{
  KerfVec3 point;
  guint32 shell;
} KerfProbe;

typedef struct
{
  guint32 probe, shell;
  int winding; /* of the shell around the probe: 1 within an outward one, and never 0 */
} KerfEnclosure;

/* Those of probe p are items[starts[p]] up to items[starts[p + 1]]. */
typedef struct
{
  KerfEnclosure *items;
  guint32 *starts;
} KerfEnclosures;

/* For each probe, the closed shells around it that enclose more than its own does. @shells are from
 * kerf_mesh_measure_shells(). Some are missing once @job is cancelled. */
KerfEnclosures kerf_mesh_find_enclosures (const KerfMesh *mesh, const guint32 *labels,
                                          const KerfShell *shells, guint32 n_shells, const KerfProbe *probes,
                                          guint32 n_probes, const KerfJob *job);
void kerf_enclosures_clear (KerfEnclosures *enclosures);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfEnclosures, kerf_enclosures_clear)
