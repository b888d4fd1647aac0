/* The shape of a cut: a polyline, the profile, swept across the part.
 *
 * The profile's x runs from the plane's point in the direction `along`, its y along the plane's normal.
 * It is swept in the direction along × normal, and its first and last stretches run on to the outside. */
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"

#define KERF_MAX_JOINT_STEPS 200
#define KERF_MAX_JOINT_SIZE 100000.0
#define KERF_MIN_JOINT_SIZE 0.001

typedef enum
{
  KERF_JOINT_FLAT,
  KERF_JOINT_STAIR,
  KERF_JOINT_TEETH,    /* a zigzag */
  KERF_JOINT_DOVETAIL, /* slides together only along the sweep */
} KerfJointKind;

/* For files and the command line; ends on NULL. */
extern const char *const kerf_joint_names[];

/* A zero in @along, @steps, @width or @height means "fit it to the section". */
typedef struct
{
  KerfJointKind kind;
  KerfVec3 along;   /* only its part within the plane counts */
  guint steps;      /* treads, teeth or tails */
  double width;     /* of a tread, or from one tooth or tail to the next */
  double height;    /* of a riser, a tooth or a tail */
  double shift;     /* of the profile's middle from the plane's point; fitted together with @width */
  double clearance; /* the gap between facing surfaces, half from either piece */
  double max_reach; /* keeps a fitted height within this of the plane; 0 for no limit */
} KerfJoint;

/* Every size left to be fitted, and the clearance that suits @kind. */
KerfJoint kerf_joint_default (KerfJointKind kind);

/* Translated, such as "Stair". */
const char *kerf_joint_kind_get_title (KerfJointKind kind);

gboolean kerf_joint_check (const KerfJoint *joint, KerfPlane plane, GError **error);

/* Where a plane meets the surface: pairs of points, in any order, each running with material on its left
 * when seen from above. Start it as { 0 }. */
typedef struct
{
  KERF_ARRAY (KerfVec3) ends;
  double room_below, room_above; /* how far the part reaches on either side; 0 when unknown */
} KerfSeam;

void kerf_seam_add_mesh (KerfSeam *seam, const KerfMesh *mesh, KerfPlane plane);
void kerf_seam_clear (KerfSeam *seam);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfSeam, kerf_seam_clear)

typedef struct
{
  KerfJoint joint;  /* with no size left open, and a unit @along within the plane */
  double reach;     /* how far either piece may stand out beyond the plane */
  double flat_area; /* of the section */
  double glue_area; /* as if the part kept that section throughout the reach */
} KerfJointFit;

/* Fills in the sizes that checked @wish leaves open, in time linear in the seam. A real cut starts from
 * these sizes, and lowers the height if it would break off crumbs, so the reach is never more. */
KerfJointFit kerf_joint_fit (const KerfJoint *wish, KerfPlane plane, const KerfSeam *seam);

/* The functions below take a joint with no size left open. */

double kerf_joint_get_reach (const KerfJoint *joint);

/* The profile, from x = @from to x = @to or as much farther as its corners need, with "above" on its
 * left. @side is 0 for the middle of the gap, and −1 or 1 for the face of the piece below or above. */
KerfVec2 *kerf_joint_dup_profile (const KerfJoint *joint, int side, double from, double to,
                                  guint *out_n_points);
