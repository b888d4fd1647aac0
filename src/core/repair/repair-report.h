/* What repair mended in a mesh, what remains, and where. Never changes once it is shared. */
#pragma once

#include "base/transform.h"

/* For each flaw. The counts are complete even where the marks are not. */
#define KERF_MAX_REPAIR_MARKS 20000

typedef enum
{
  /* Mended. */
  KERF_FLAW_CRACK,     /* edges */
  KERF_FLAW_COLLAPSED, /* triangles, as are the next three */
  KERF_FLAW_DUPLICATE,
  KERF_FLAW_STRAY,
  KERF_FLAW_FLIPPED,
  KERF_FLAW_INSIDE_OUT, /* shells */
  KERF_FLAW_HOLE,
  KERF_FLAW_CROSSING, /* pairs of triangles, as is the next */
  KERF_FLAW_OVERLAP,
  KERF_FLAW_BURIED,   /* shells */
  KERF_FLAW_TOUCHING, /* edges that were shared, and are no longer */

  /* Remaining. */
  KERF_FLAW_SHARED_EDGE, /* more than two triangles meet there; the mesh may still be closed */
  KERF_FLAW_OPEN_EDGE,

  KERF_N_FLAWS
} KerfFlaw;

/* A line to highlight. */
typedef struct
{
  KerfVec3 from, to;
} KerfRepairMark;

typedef struct
{
  guint counts[KERF_N_FLAWS];
  GArray *marks[KERF_N_FLAWS]; /* of KerfRepairMark; never NULL */
} KerfRepairReport;

KerfRepairReport *kerf_repair_report_new (void);
KerfRepairReport *kerf_repair_report_ref (const KerfRepairReport *report);
void kerf_repair_report_unref (KerfRepairReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfRepairReport, kerf_repair_report_unref)

/* A copy whose marks are moved. */
KerfRepairReport *kerf_repair_report_transform (const KerfRepairReport *report, KerfTransform transform);

/* Adds the counts and marks of @other. */
void kerf_repair_report_add (KerfRepairReport *report, const KerfRepairReport *other);

void kerf_repair_report_mark (KerfRepairReport *report, KerfFlaw flaw, KerfVec3 from, KerfVec3 to);

/* Whether nothing was mended and nothing remains. */
gboolean kerf_repair_report_is_empty (const KerfRepairReport *report);

/* One translated sentence for each kind of flaw that was found, the mended ones first. */
GStrv kerf_repair_report_describe (const KerfRepairReport *report);

/* A translated sentence, such as "Filled 3 holes." */
char *kerf_flaw_describe (KerfFlaw flaw, guint count);

/* For JSON and project files, so it never changes. */
const char *kerf_flaw_get_key (KerfFlaw flaw);

static inline gboolean
kerf_flaw_is_mended (KerfFlaw flaw)
{
  return flaw < KERF_FLAW_SHARED_EDGE;
}
