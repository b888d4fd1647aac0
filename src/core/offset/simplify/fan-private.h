/* The triangles around a vertex, and what becomes of them when the vertex collapses into a neighbour, the
 * "target". The two triangles beside that edge vanish; the others "survive" with the target as their apex. */
#pragma once

#include "base/vec.h"

#define KERF_FAN_MAX 32

typedef struct
{
  guint count;

  /* Triangle i has the centre, spokes[i] and spokes[i + 1]. The first spoke is repeated at the end. */
  KerfVec3 spokes[KERF_FAN_MAX + 1]; /* from the centre */
  KerfVec3 normals[KERF_FAN_MAX];
  double areas[KERF_FAN_MAX];
  KerfVec3 normal;          /* the mean one */
  gboolean is_height_field; /* whether all triangles face along it, so that the fan is a height field */
  guint32 creases;          /* a bit for each spoke that lies in a sharp valley */
} KerfFan;

typedef struct
{
  guint target;
  KerfVec3 normals[KERF_FAN_MAX]; /* of the survivors */
  gboolean is_height_field;       /* whether the fan is a height field before and after */
  double narrowest;               /* the least width of a survivor */
  double movement;                /* a bound on how far the surface moves */
} KerfCollapse;

/* Fills in what follows from the count and the spokes. */
void kerf_fan_measure (KerfFan *fan);

double kerf_fan_narrowest (const KerfFan *fan);

/* Returns FALSE if a survivor would turn over. */
gboolean kerf_fan_collapse (const KerfFan *fan, guint target, KerfCollapse *out_collapse);

/* The exact greatest change in height where the fan stays a height field: tighter than `movement`, and
 * slower. */
double kerf_fan_height_change (const KerfFan *fan, guint target);

/* How far the centre is from the nearest edge that the target will have. On a sharp ridge the outline can
 * move that far while the faces hardly move at all. */
double kerf_fan_ridge_change (const KerfFan *fan, guint target);

static inline guint
kerf_fan_next (const KerfFan *fan, guint i)
{
  return i + 1 < fan->count ? i + 1 : 0;
}

static inline guint
kerf_fan_previous (const KerfFan *fan, guint i)
{
  return i > 0 ? i - 1 : fan->count - 1;
}

static inline gboolean
kerf_fan_survives (const KerfFan *fan, guint target, guint triangle)
{
  return triangle != target && kerf_fan_next (fan, triangle) != target;
}
