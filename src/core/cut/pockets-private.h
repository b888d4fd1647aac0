/* Where a pocket fits into a joint's face, with a wall left all round it at every depth. */
#pragma once

#include "cut/cutting-private.h"
#include "query/bvh.h"

/* The sockets of one dowel. */
typedef struct
{
  KerfVec3 ends[2];
  double radius, wall;
  guint pieces[2];
} KerfBore;

typedef struct
{
  KerfCutting *cutting;
  const KerfJob *job;
  KerfBvh **trees; /* for each piece; built when first needed */
  KERF_ARRAY (KerfBore) bores;
} KerfRoom;

/* A cylinder that stands on a face and reaches into its piece, the wall included. */
typedef struct
{
  double radius;
  double depths[2]; /* into the pieces below and above */
} KerfNeed;

typedef struct
{
  guint mate;
  KerfVec2 point; /* in its faces' coordinates */
  KerfVec3 position;
  double room; /* as kerf_room_measure() gives it */
} KerfSpot;

typedef KERF_ARRAY (KerfSpot) KerfSpots;

void kerf_room_init (KerfRoom *room, KerfCutting *cutting, const KerfJob *job);
void kerf_room_clear (KerfRoom *room);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfRoom, kerf_room_clear)

/* Whether both pieces of @mate have material just behind @point. */
gboolean kerf_room_is_backed (KerfRoom *room, const KerfMate *mate, KerfVec2 point);

/* The radius that is free of any surface in both pieces, as a multiple of the need's and at most 2.
 * It is 0 when the need is not met. */
double kerf_room_measure (KerfRoom *room, const KerfMate *mate, KerfVec2 point, KerfNeed need);

/* Appends places all over mate number @mate that meet @need, in narrow walls too. */
void kerf_room_find_spots (KerfRoom *room, guint mate, KerfNeed need, KerfSpots *spots);

/* Whether @bore leaves less than the greater wall to one of the room's bores in the same piece. */
gboolean kerf_room_is_crowded (const KerfRoom *room, const KerfBore *bore);

/* These plan pockets, and fill in the result's dowels and flags. */
void kerf_room_plan_dowels (KerfRoom *room, guint cut, const KerfDowels *wish);
void kerf_room_plan_numbers (KerfRoom *room);
