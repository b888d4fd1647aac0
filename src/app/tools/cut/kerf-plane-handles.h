/* Where a cutting plane's sheet and handles are, and what dragging does to the plane. */
#pragma once

#include "cut/kerf-cut-pose.h"
#include "viewport/kerf-handles.h"

/* In pixels. */
#define KERF_RING_RADIUS 72.0

/* How far a tilt handle's arc runs to either side. */
#define KERF_ARC_HALF_ANGLE kerf_radians (26)

typedef enum
{
  KERF_HANDLE_NONE,
  KERF_HANDLE_MOVE,
  KERF_HANDLE_TILT, /* about the plane's level axis */
  KERF_HANDLE_TURN, /* about its other axis */
} KerfHandle;

/* The rectangle that stands for a plane. */
typedef struct
{
  KerfPlane plane; /* with a unit normal */
  KerfVec3 u, v;
  KerfVec2 min, max; /* along u and v, from the plane's point */
  KerfVec3 pivot;    /* where the handles are */
} KerfPlaneSheet;

/* Covers the section of @box. Its u is as near as it can be to @along, or level if that is zero. */
KerfPlaneSheet kerf_plane_sheet_make (KerfPlane plane, KerfVec3 along, KerfBox box);
KerfVec3 kerf_plane_sheet_locate (const KerfPlaneSheet *sheet, double u, double v, double height);
gboolean kerf_plane_sheet_meet (const KerfPlaneSheet *sheet, KerfRay ray, KerfVec3 *out_point);

/* A tilt handle turns about @out_axis, and its knob lies from the pivot towards @out_spoke. */
void kerf_handle_get_ring (KerfHandle handle, KerfVec3 normal, KerfVec3 *out_axis, KerfVec3 *out_spoke);

KerfHandle kerf_handle_find (const KerfPlaneSheet *sheet, const KerfCamera *camera, KerfVec2 pixel);

typedef struct
{
  KerfHandle handle;
  KerfCut cut;   /* as it was at the press */
  KerfVec3 grip; /* the pivot, or for a move any point of the plane */
  KerfVec2 pixel;
  KerfBox box; /* that the plane must not leave */
} KerfHandleDrag;

/* The cut with the pointer at @pixel. With @snap, positions are round or in the box's middle, and angles
 * are multiples of 5°. */
KerfCut kerf_handle_drag_follow (const KerfHandleDrag *drag, const KerfCamera *camera, KerfVec2 pixel,
                                 gboolean snap);
