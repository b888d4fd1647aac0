/* The state that the stages of repair share. Each stage leaves no collapsed triangle, and after a
 * cancellation leaves the triangles valid but only partly repaired. */
#pragma once

#include "query/shells.h"
#include "repair/repair.h"

/* The half-edges between one pair of vertices. */
typedef struct
{
  guint32 uses;
  gint32 balance;        /* those that run to the greater vertex, less those that run back */
  guint32 xor_of_halves; /* with two uses, it gives either from the other */
} KerfEdge;

typedef struct
{
  KerfBuilder *faces;
  guint32 n_filled;   /* the last so many triangles fill holes */
  double crack_width; /* the widest gap that is closed */
  KerfRepairReport *report;
  const KerfJob *job;

  /* From kerf_mender_find_edges(), until the triangles change. */
  guint32 *edge_of; /* for each half-edge */
  KERF_ARRAY (KerfEdge) edges;
} KerfMender;

/* Does nothing while the edges are known. Returns FALSE once the job is cancelled. */
gboolean kerf_mender_find_edges (KerfMender *mender);
void kerf_mender_forget_edges (KerfMender *mender);

/* Removes, counts and marks the triangles for which @dropped is not 0, and returns whether there were any. */
gboolean kerf_mender_drop (KerfMender *mender, const guint8 *dropped, KerfFlaw flaw);
void kerf_mender_drop_collapsed (KerfMender *mender);

void kerf_mender_mark_edge (KerfMender *mender, KerfFlaw flaw, guint32 half_edge);
void kerf_mender_mark_triangle (KerfMender *mender, KerfFlaw flaw, guint32 triangle);

/* The stages, in their order. */
void kerf_mender_close_cracks (KerfMender *mender);
gboolean kerf_mender_drop_duplicates (KerfMender *mender);
void kerf_mender_align_faces (KerfMender *mender);
void kerf_mender_drop_fins (KerfMender *mender);
void kerf_mender_fill_holes (KerfMender *mender);

typedef enum
{
  KERF_SHELL_SOUND,
  KERF_SHELL_INSIDE_OUT,
  KERF_SHELL_EMPTY,
} KerfShellState;

/* For each triangle, what is wrong with its shell; NULL when nothing is. Counts the shells that are inside
 * out in @report. */
guint8 *kerf_repair_classify_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job);

static inline guint32
kerf_mender_count_triangles (const KerfMender *mender)
{
  return mender->faces->corners.count / 3;
}

static inline guint32
kerf_mender_from (const KerfMender *mender, guint32 half_edge)
{
  return mender->faces->corners.items[half_edge];
}

static inline guint32
kerf_mender_to (const KerfMender *mender, guint32 half_edge)
{
  return mender->faces->corners.items[kerf_edge_next (half_edge)];
}

/* Where @half_edge starts. */
static inline KerfVec3
kerf_mender_position (const KerfMender *mender, guint32 half_edge)
{
  return mender->faces->vertices.items[kerf_mender_from (mender, half_edge)];
}

static inline KerfEdge *
kerf_mender_edge (const KerfMender *mender, guint32 half_edge)
{
  return &mender->edges.items[mender->edge_of[half_edge]];
}

/* What @half_edge adds to its edge's balance. */
static inline int
kerf_mender_direction (const KerfMender *mender, guint32 half_edge)
{
  return kerf_mender_from (mender, half_edge) < kerf_mender_to (mender, half_edge) ? 1 : -1;
}

/* The other half-edge where there are exactly two, whichever way it runs; otherwise KERF_NONE. */
static inline guint32
kerf_mender_mate (const KerfMender *mender, guint32 half_edge)
{
  const KerfEdge *edge = kerf_mender_edge (mender, half_edge);

  return edge->uses == 2 ? edge->xor_of_halves ^ half_edge : KERF_NONE;
}

static inline KerfVec3
kerf_mender_add_to_shell (const KerfMender *mender, guint32 triangle, KerfShell *shell)
{
  return kerf_shell_add_triangle (shell, mender->faces->vertices.items,
                                  mender->faces->corners.items + 3 * triangle);
}

static inline void
kerf_mender_flip (KerfMender *mender, guint32 triangle)
{
  guint32 *corners = mender->faces->corners.items + 3 * triangle, second = corners[1];

  corners[1] = corners[2];
  corners[2] = second;
}
