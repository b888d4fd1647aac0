/* The state that the stages of repair share. Each stage leaves no collapsed triangle, and after a
 * cancellation leaves the triangles valid but unfinished. */
#pragma once

#include "repair/repair.h"

/* The half-edges between one pair of vertices. */
typedef struct
{
  guint32 uses;
  gint32 balance; /* those that run to the greater vertex, less those that run back */
  guint32 mix;    /* all of them, by exclusive or */
} KerfEdge;

typedef struct
{
  KerfBuilder *faces;
  guint32 n_filled; /* the last so many triangles fill holes */
  double reach;     /* the widest crack */
  KerfRepairReport *report;
  const KerfJob *job;

  /* From kerf_mender_find_edges(), until the triangles change. */
  guint32 *edge_of; /* for each half-edge */
  KERF_ARRAY (KerfEdge) edges;
} KerfMender;

/* Does nothing while the edges are known. Returns FALSE once the job is cancelled. */
gboolean kerf_mender_find_edges (KerfMender *mender);
void kerf_mender_forget_edges (KerfMender *mender);

/* Removes, counts and marks the triangles for which @doomed is not 0, and returns whether there were any. */
gboolean kerf_mender_drop (KerfMender *mender, const guint8 *doomed, KerfFlaw flaw);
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
} KerfShellVerdict;

/* For each triangle, what is wrong with its shell; NULL when nothing is. Counts the shells that are inside
 * out in @report. */
guint8 *kerf_repair_judge_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job);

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

  return edge->uses == 2 ? edge->mix ^ half_edge : KERF_NONE;
}

static inline KerfVec3
kerf_mender_area_vector (const KerfMender *mender, guint32 triangle)
{
  return kerf_triangle_area_vector (kerf_mender_position (mender, 3 * triangle),
                                    kerf_mender_position (mender, 3 * triangle + 1),
                                    kerf_mender_position (mender, 3 * triangle + 2));
}

static inline void
kerf_mender_flip (KerfMender *mender, guint32 triangle)
{
  guint32 *corners = mender->faces->corners.items + 3 * triangle, second = corners[1];

  corners[1] = corners[2];
  corners[2] = second;
}
