/* The state that the stages of repair share. Each stage leaves no collapsed triangle, and after a
 * cancellation leaves the triangles valid but only partly repaired. */
#pragma once

#include "base/map.h"
#include "mesh/weld.h"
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
  double crack_width; /* the widest gap that is closed, whatever lies on its sides */
  double seam_width;  /* from kerf_box_seam_width() */
  KerfRepairReport *report;
  const KerfJob *job;

  /* From kerf_mender_find_edges(), until the triangles change. */
  guint32 *edge_of; /* for each half-edge */
  KERF_ARRAY (KerfEdge) edges;
  guint32 *surfaces; /* NULL until kerf_mender_join_surfaces() */
} KerfMender;

/* A vertex at which a half-edge is to be split. */
typedef struct
{
  guint32 half_edge, vertex;
  double along; /* the fraction of the half-edge */
} KerfJunction;

typedef KERF_ARRAY (KerfJunction) KerfJunctions;

/* Does nothing while the edges are known. Returns FALSE once the job is cancelled. */
gboolean kerf_mender_find_edges (KerfMender *mender);
void kerf_mender_forget_edges (KerfMender *mender);

/* These four need the edges. A surface is the triangles that share edges, and comes as a set of base/sets.h.
 * A sheet is the triangles joined by edges on which just two meet, and agree. */
guint32 *kerf_mender_join_surfaces (KerfMender *mender);
guint32 *kerf_mender_label_sheets (const KerfMender *mender, guint32 *out_n_sheets);
KerfIndices kerf_mender_list_open_vertices (const KerfMender *mender);
guint kerf_mender_count_open_edges (const KerfMender *mender);

/* Replaces each vertex by its entry in @moves, and splits edges at @junctions. Either may be NULL. */
void kerf_mender_join_borders (KerfMender *mender, const guint32 *moves, KerfJunctions *junctions);

/* Reports as cracks the edges that are no longer open, and at least one. */
void kerf_mender_count_closed_edges (KerfMender *mender, guint n_open_before);

/* Removes, counts and marks the triangles for which @dropped is not 0, and returns whether there were any. */
gboolean kerf_mender_drop (KerfMender *mender, const guint8 *dropped, KerfFlaw flaw);
void kerf_mender_drop_collapsed (KerfMender *mender);

void kerf_mender_mark_edge (KerfMender *mender, KerfFlaw flaw, guint32 half_edge);
void kerf_mender_mark_triangle (KerfMender *mender, KerfFlaw flaw, guint32 triangle);

/* The stages, in their order. */
void kerf_mender_close_cracks (KerfMender *mender);
gboolean kerf_mender_drop_duplicates (KerfMender *mender);
gboolean kerf_mender_sew_seams (KerfMender *mender);
void kerf_mender_align_faces (KerfMender *mender);
void kerf_mender_drop_fins (KerfMender *mender);
void kerf_mender_drop_copied_sheets (KerfMender *mender);
void kerf_mender_fill_holes (KerfMender *mender);

typedef enum
{
  KERF_SHELL_SOUND,
  KERF_SHELL_INSIDE_OUT,
  KERF_SHELL_EMPTY,
  KERF_SHELL_COPY,
} KerfShellState;

/* For each triangle, what is wrong with its shell; NULL when nothing is. Counts the shells that are inside
 * out in @report. */
guint8 *kerf_repair_classify_shells (const KerfMesh *mesh, KerfRepairReport *report, const KerfJob *job);

/* What a set of triangles lies on. */
typedef struct
{
  guint32 original; /* the first set in the same place, which may be itself */
  gboolean reversed;
} KerfCopy;

/* For each of the sets that @labels numbers and @shells measures, or NULL if none is a copy. Uses only the
 * vertices and corners of @mesh. Only closed sets are found where they face opposite ways. */
KerfCopy *kerf_repair_find_copies (const KerfMesh *mesh, const guint32 *labels, const KerfShell *shells,
                                   guint32 n_shells, double tolerance, const KerfJob *job);

/* For each shell, whether it comes within @epsilon of another, where @pairs has the kerf_map_pair() of the
 * two. Only the shells that are @chosen are tested. */
guint8 *kerf_repair_find_meeting_shells (const KerfMesh *mesh, const guint32 *labels, const guint8 *chosen,
                                         guint32 n_shells, const KerfMap *pairs, double epsilon,
                                         const KerfJob *job);

/* The gap that CAD programs leave between faces: their loosest tolerance is about 0.1 mm on a part of 100 mm.
 */
static inline double
kerf_box_seam_width (KerfBox box)
{
  return MAX (1e-3 * kerf_box_diagonal (box), kerf_box_crack_width (box));
}

/* The steps that a search along the borders may take. Only many overlapping borders need more, and those are
 * left to the filling of holes. */
static inline size_t
kerf_border_search_budget (size_t n_open_vertices)
{
  return 400 * (n_open_vertices + 1000);
}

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

static inline KerfVec3
kerf_mender_span (const KerfMender *mender, guint32 half_edge)
{
  return kerf_vec3_sub (kerf_mender_position (mender, kerf_edge_next (half_edge)),
                        kerf_mender_position (mender, half_edge));
}

static inline gboolean
kerf_mender_has_corner (const KerfMender *mender, guint32 triangle, guint32 vertex)
{
  const guint32 *corners = mender->faces->corners.items + 3 * triangle;

  return corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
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
