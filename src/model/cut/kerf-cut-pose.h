/* A cutting plane's position and direction, as the numbers by which people read and set them. */
#pragma once

#include "cut/cut.h"

/* In radians, counter-clockwise seen from the tip of unit @axis, to which both others are square. */
double kerf_angle_about (KerfVec3 axis, KerfVec3 from, KerfVec3 to);

/* How far @box extends from its centre along @direction, in lengths of that. */
double kerf_box_half_extent_along (KerfBox box, KerfVec3 direction);

/* The level direction within the plane of @normal; X for a level plane. */
KerfVec3 kerf_normal_get_level (KerfVec3 normal);

/* The axis that @normal runs along, in either sense, or -1. */
int kerf_normal_get_axis (KerfVec3 normal);

/* In degrees: the tilt from +Z, and the turn about Z from +X, which is NAN for a level plane. */
void kerf_normal_get_angles (KerfVec3 normal, double *out_tilt, double *out_turn);
KerfVec3 kerf_normal_from_angles (double tilt, double turn);

/* A direction within the plane of unit @normal, as degrees from its level axis. */
double kerf_normal_get_bearing (KerfVec3 normal, KerfVec3 direction);
KerfVec3 kerf_normal_follow_bearing (KerfVec3 normal, double degrees);

/* The coordinate of a plane square to an axis; for any other, its distance from the origin. */
double kerf_cut_get_position (const KerfCut *cut);

/* The direction in which that rises. */
KerfVec3 kerf_cut_get_rising (const KerfCut *cut);

/* These two carry the joint's direction and the dowels along. */
void kerf_cut_set_position (KerfCut *cut, double position);
void kerf_cut_set_normal (KerfCut *cut, KerfVec3 normal, KerfVec3 pivot);
