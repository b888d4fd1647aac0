/* The shape of a cut: a polyline, the profile, swept across the part.
 *
 * The profile's x runs from the plane's point in the direction `along`, its y along the plane's normal.
 * It is swept in the direction along × normal, and its first and last segments run on to the outside.
 * A joint's reach is how far the profile stands out from the plane on either side. */
#pragma once

#include "base/param.h"
#include "mesh/mesh.h"

#define KERF_MAX_JOINT_STEPS 200
#define KERF_MAX_JOINT_SIZE 100000.0
#define KERF_MIN_JOINT_SIZE 0.001

/* The rows of kerf_joint_shapes. */
typedef enum
{
  KERF_JOINT_FLAT,
  KERF_JOINT_STAIR,
  KERF_JOINT_TEETH,    /* a zigzag */
  KERF_JOINT_DOVETAIL, /* slides together only along the sweep */
} KerfJointKind;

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

extern const KerfParam kerf_joint_params[];

typedef KERF_ARRAY (KerfVec2) KerfJointCorners;

/* All that tells one kind of joint from another. */
typedef struct
{
  KerfChoice choice;
  const char *help;        /* marked with N_() */
  const char *steps_title; /* marked with NC_("of a joint") */
  const char *icon;
  double clearance; /* the default */
  gboolean takes_dowels;

  /* The profile. The first function appends the corners of @step, which starts at x = @left. */
  void (*add_step) (const KerfJoint *joint, guint step, double left, KerfJointCorners *corners);
  gboolean (*survives_clearance) (const KerfJoint *joint); /* NULL if it always does */
  gboolean climbs;     /* each step lies a height above the last, so turning it round makes another joint */
  gboolean has_risers; /* steep faces, which leave a fin where they pass near a wall */

  /* The fitting, to a section of this @length and mean @thickness. */
  double (*count_steps) (double length, double thickness, double clearance);
  guint min_steps;
  double height_per_width;
} KerfJointShape;

/* By KerfJointKind; ends on { 0 }. */
extern const KerfJointShape kerf_joint_shapes[];

static inline const KerfJointShape *
kerf_joint_get_shape (const KerfJoint *joint)
{
  return &kerf_joint_shapes[joint->kind];
}

/* A flat joint has no steps, so of its sizes only the clearance counts. */
static inline gboolean
kerf_joint_is_flat (const KerfJoint *joint)
{
  return kerf_joint_get_shape (joint)->add_step == NULL;
}

/* Every size left to be fitted, and the default clearance of @kind. */
KerfJoint kerf_joint_default (KerfJointKind kind);

/* Translated, such as "Stair". */
const char *kerf_joint_kind_get_title (KerfJointKind kind);

gboolean kerf_joint_check (const KerfJoint *joint, KerfPlane plane, GError **error);

/* Where a plane meets the surface: pairs of points, in any order, each running with material on its left
 * when seen from above. Start it as { 0 }. */
typedef struct
{
  KERF_ARRAY (KerfVec3) ends;
  double extent_below, extent_above; /* of the part from the plane; 0 when unknown */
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

/* Fills in the sizes that checked @wanted leaves open, in time linear in the seam. A real cut starts from
 * these sizes, and lowers the height if it would break off fragments, so the reach is never more. */
KerfJointFit kerf_joint_fit (const KerfJoint *wanted, KerfPlane plane, const KerfSeam *seam);

/* The functions below take a joint with no size left open. */

double kerf_joint_get_reach (const KerfJoint *joint);

/* The profile, from x = @from to x = @to or as much farther as its corners need, with "above" on its
 * left. @side is 0 for the middle of the gap, and −1 or 1 for the face of the piece below or above. */
KerfVec2 *kerf_joint_dup_profile (const KerfJoint *joint, int side, double from, double to,
                                  guint *out_n_points);
