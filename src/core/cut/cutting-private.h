/* The state that the stages of kerf_cut_meshes() share: cutting, finding the joints' faces and contacts,
 * planning sockets and numbers as pockets in those faces, and sinking them. */
#pragma once

#include "base/rect.h"
#include "cut/cut.h"
#include "cutter/cutter-private.h"
#include "planar/triangulate.h"

/* What one cut goes through. */
typedef struct
{
  const KerfMesh *const *meshes;
  guint n_meshes;
  gboolean are_pieces; /* each is known to be one finished piece */
  KerfBox box;         /* holds them all, and sets the tolerance */
} KerfCutInput;

/* Returns two arrays of pieces for each mesh, those below and those above, and fills in the plane, the
 * joint and the areas of @report. */
GPtrArray *kerf_cut_divide (const KerfCutInput *input, const KerfCut *cut, KerfCutReport *report,
                            const KerfJob *job, GError **error);

/* Parts the groups that @cut has divided, or none with KERF_NONE. Unless the sources @were_pieces, it also
 * parts the solids of each source that is alone in its group. */
void kerf_cut_result_regroup (KerfCutResult *result, guint cut, gboolean were_pieces, const KerfJob *job);

/* Flat-bottomed hollows in a face, in its coordinates. */
typedef struct
{
  KERF_ARRAY (KerfVec2) points;
  KERF_ARRAY (double) depths; /* for each point */
  KerfSegments edges;         /* with the hollow on their left */
} KerfPockets;

/* A connected part of a face. */
typedef struct
{
  size_t first, count;                /* within the face's rim */
  size_t first_triangle, n_triangles; /* within its island_triangles */
  KerfRect bounds;
} KerfIsland;

/* The triangles of one piece that lie on one segment of one cut. Its coordinates are the travel along the
 * segment in the middle of the gap, and the cutter's z. */
typedef struct
{
  guint piece, cut, segment;
  int side;
  KerfIndices triangles;        /* in rising order */
  KerfIndices island_triangles; /* the same, island by island */
  KerfIndices rim;              /* half-edges */
  KERF_ARRAY (KerfIsland) islands;
  KerfPockets pockets;
} KerfJointFace;

/* Two faces that overlap across the gap. */
typedef struct
{
  guint below, above; /* faces */
  guint contact;
  double area;
  KerfRect bounds; /* around the overlap */
} KerfMate;

/* The sockets of one dowel, or the cylinder around a number. */
typedef struct
{
  KerfVec3 ends[2];
  double radius, wall;
  guint pieces[2];
} KerfBore;

typedef struct
{
  const KerfJob *job; /* of the stage at hand */
  KerfCutResult *result;
  KerfBox box;                      /* of the whole meshes */
  KerfCutter *cutters;              /* for each cut, in the middle of its gap */
  KERF_ARRAY (KerfJointFace) faces; /* by piece */
  KERF_ARRAY (KerfMate) mates;      /* by contact */
  KERF_ARRAY (KerfBore) bores;      /* of the dowels planned so far */
} KerfCutting;

/* Each of these stops early when the job is cancelled. */
void kerf_cutting_find_faces (KerfCutting *cutting);
void kerf_cutting_find_contacts (KerfCutting *cutting);
void kerf_cutting_plan_dowels (KerfCutting *cutting, guint cut, const KerfDowels *wanted);
void kerf_cutting_plan_numbers (KerfCutting *cutting);
void kerf_cutting_sink_pockets (KerfCutting *cutting);

void kerf_face_clear (KerfJointFace *face);

/* Into the face's coordinates. */
KerfVec2 kerf_face_flatten (const KerfCutting *cutting, const KerfJointFace *face, KerfVec3 point);

/* Out of them, @depth into the piece from the middle of the gap. */
KerfVec3 kerf_face_lift (const KerfCutting *cutting, const KerfJointFace *face, KerfVec2 point, double depth);

/* How deep the face itself lies. */
static inline double
kerf_face_get_depth (const KerfCutting *cutting, const KerfJointFace *face)
{
  return cutting->result->cuts[face->cut].joint.clearance / 2;
}
