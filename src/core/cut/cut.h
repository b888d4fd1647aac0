/* Cuts closed meshes into closed pieces. After Chae et al., "Development of Slicing Algorithm for Rapid
 * Prototyping Building about Big Sized Objects". */
#pragma once

#include "base/job.h"
#include "cutter/joint.h"

#define KERF_MAX_CUTS 1000
#define KERF_MAX_DOWELS 32

/* mm. Two materials of one part that come this near each other touch. */
#define KERF_MATERIAL_GAP 0.5

typedef enum
{
  KERF_DOWELS_NONE,
  KERF_DOWELS_SPREAD, /* placed automatically */
  KERF_DOWELS_PLACED, /* at @places */
} KerfDowelMode;

/* For joints that take dowels. A zero in @diameter or @depth means "fit it to the section". */
typedef struct
{
  KerfDowelMode mode;
  guint count;     /* of @places; when spread, how many are wanted, or 0 for as many as the area calls for */
  double diameter; /* of the sockets; pins are a little thinner */
  double depth;    /* into each piece */
  double min_wall;
  KerfVec3 places[KERF_MAX_DOWELS]; /* each is moved along the plane's normal onto the joint */
} KerfDowels;

extern const KerfParam kerf_dowel_params[];

/* Which of the pieces that exist by its turn a cut goes through. All zeros means every one. */
typedef struct
{
  int side;              /* −1 or 1: only those on this side of cut number @parent, an earlier one */
  guint parent;          /* from 0 */
  gboolean only_nearest; /* of those, only the one nearest to @point, and its group */
  KerfVec3 point;
  gboolean without_group; /* the nearest piece alone, as in projects that were saved without groups */
} KerfScope;

/* A plain value. */
typedef struct
{
  KerfPlane plane; /* the normal may have any length but zero */
  KerfJoint joint;
  KerfDowels dowels;
  KerfScope scope;
  gboolean locked; /* a new search for cuts must keep this one */
} KerfCut;

/* Through every piece, with no dowels. */
KerfCut kerf_cut_default (KerfPlane plane, KerfJointKind kind);

gboolean kerf_cut_check (const KerfCut *cut, GError **error);

/* Gives @cut a joint of @kind with automatic sizes. A clearance that was not the default stays, and so do
 * dowels if the joint takes them. */
void kerf_cut_reset_joint (KerfCut *cut, KerfJointKind kind);

/* Removes cut @index from a GArray of KerfCut. Cuts that were kept to one of its sides inherit its scope. */
void kerf_cuts_remove (GArray *cuts, guint index);

typedef struct
{
  KerfMesh *mesh; /* connected, closed and finished */
  guint source;   /* which of the meshes it came from */
  gint8 *sides;   /* for each cut −1 or 1, or 0 when outside its scope */
  gboolean engraved;
  guint
      group; /* pieces with the same number move as one, and have the same sides; in order of first pieces */
} KerfPiece;

typedef enum
{
  KERF_DOWEL_SOUND,
  KERF_DOWEL_OFF_JOINT, /* not between two pieces */
  KERF_DOWEL_THIN_WALL, /* too near the surface, a riser or another cut */
  KERF_DOWEL_TOO_NEAR,  /* too near another socket */
} KerfDowelState;

/* A translated sentence. */
const char *kerf_dowel_state_describe (KerfDowelState state);

typedef struct
{
  KerfVec3 centre;      /* in the middle of the gap; the axis is the plane's normal */
  KerfDowelState state; /* only a sound one has sockets */
  guint below, above;   /* pieces, when sound */
} KerfDowel;

/* What one cut came to. */
typedef struct
{
  KerfPlane plane;       /* with a unit normal */
  KerfJoint joint;       /* with no size left open; flat if no size of the wanted kind fits the part */
  double flat_area;      /* mm², of the section at the plane */
  double glue_area;      /* mm², of the cutter inside the part */
  gboolean only_touches; /* the plane lies against the surface, and divides nothing */

  KerfDowel dowels[KERF_MAX_DOWELS]; /* placed ones keep their order; spread ones are all sound */
  guint n_dowels;
  guint n_dowels_missing; /* asked for, but unsound or left out */
  double dowel_diameter, dowel_depth;
} KerfCutReport;

/* Turns automatic dowels into placed ones, where and as large as @report has them. It may be NULL. */
void kerf_dowels_freeze_auto_values (KerfDowels *dowels, const KerfCutReport *report);

#define KERF_MAX_CONTACT_NORMALS 4

/* Two pieces that face each other across a cut. */
typedef struct
{
  guint cut;
  guint below, above; /* pieces */
  double area;        /* mm² */
  KerfVec3 centre;    /* roughly */
  guint n_dowels;
  KerfVec3 normal, sweep; /* the cut's */

  /* Of the mating faces, pointing into the piece above. */
  KerfVec3 normals[KERF_MAX_CONTACT_NORMALS];
  guint n_normals;
} KerfContact;

/* Whether the piece above can leave the one below by moving in unit @direction. */
gboolean kerf_contact_allows (const KerfContact *contact, KerfVec3 direction);

#define KERF_MAX_CONTACT_DIRECTIONS 8

/* Some directions that @contact allows, at least one, with the most natural first. Returns how many. */
guint kerf_contact_list_directions (const KerfContact *contact,
                                    KerfVec3 directions[KERF_MAX_CONTACT_DIRECTIONS]);

typedef struct
{
  KerfPiece *pieces; /* by source, then below before above for each cut in turn */
  guint n_pieces;
  KerfCutReport *cuts;
  guint n_cuts;
  KerfContact *contacts; /* by cut */
  guint n_contacts;
  guint n_groups;
} KerfCutResult;

KerfCutResult *kerf_cut_result_ref (const KerfCutResult *result);
void kerf_cut_result_unref (KerfCutResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfCutResult, kerf_cut_result_unref)

/* Whether the pieces are closed and in order, and the contacts and dowels agree with their sides. */
gboolean kerf_cut_result_is_valid (const KerfCutResult *result);

/* A mesh for each group, in a kerf_mesh_array_new(). */
GPtrArray *kerf_cut_result_merge_groups (const KerfCutResult *result);

/* Those that all the pieces of @group have. */
const gint8 *kerf_cut_result_get_sides (const KerfCutResult *result, guint group);

/* Makes @cuts in order; with none, it only separates the solids. With @engrave, each piece gets its
 * number, counted from 1, sunk into a joint face that is large enough. Safe on any thread.
 * Fails for an open mesh, a plane that misses its pieces, or a joint that cannot fit.
 *
 * Meshes with the same number in @groups, which is below @n_meshes, move as one until a cut divides them.
 * With NULL each is alone. Pieces of one mesh or group that hold each other form a group too. */
KerfCutResult *kerf_cut_meshes (const KerfMesh *const *meshes, const guint32 *groups, guint n_meshes,
                                const KerfCut *cuts, guint n_cuts, gboolean engrave, const KerfJob *job,
                                GError **error);

/* Only the pieces and the report of one cut through one @group of @earlier, whatever its scope: no
 * contacts and no dowels. They are what kerf_cut_meshes() would make of that group, within rounding. */
KerfCutResult *kerf_cut_once (const KerfCutResult *earlier, guint group, const KerfCut *cut,
                              const KerfJob *job, GError **error);

/* The pin for the sockets of a cut that has some: chamfered, and standing on the origin. */
KerfMesh *kerf_cut_report_make_pin (const KerfCutReport *report);
void kerf_cut_report_get_pin_size (const KerfCutReport *report, double *out_diameter, double *out_length);
