/* The order in which cut pieces go together, and the way that each must move. */
#pragma once

#include "cut/cut.h"

/* Moves the pieces order[middle] to order[end − 1], as one, onto order[begin] to order[middle − 1]. */
typedef struct
{
  guint begin, middle, end;
  KerfVec3 direction; /* unit; the way that they travel as the joints close */
  gboolean locked;    /* the joints of these pieces lock each other, so none of them can go on last alone */
} KerfAssemblyStep;

typedef struct
{
  guint n_pieces;
  guint *order;            /* the pieces' indices */
  KerfAssemblyStep *steps; /* first to last */
  guint n_steps;
  KerfVec3 *explode; /* for each piece, how far it moves in a fully exploded view */
} KerfAssembly;

/* Adds one piece at a time wherever the joints allow it, and otherwise joins groups. Returns NULL only when
 * @job is cancelled. */
KerfAssembly *kerf_assembly_plan (const KerfCutResult *result, const KerfJob *job);
void kerf_assembly_free (KerfAssembly *assembly);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfAssembly, kerf_assembly_free)

/* Whether @moving would run into @fixed by travelling on in unit @direction. It compares depths on a grid
 * across the overlap of their silhouettes, so it can miss an obstacle under a fiftieth of that. */
gboolean kerf_mesh_runs_into (const KerfMesh *moving, KerfVec3 direction, const KerfMesh *fixed);

/* For each contact of @result, whether step @index closes it. */
gboolean *kerf_assembly_mark_contacts (const KerfAssembly *assembly, guint index,
                                       const KerfCutResult *result);

/* Translated sentences, in which pieces are numbered from 1. */
char *kerf_assembly_describe_step (const KerfAssembly *assembly, guint index);

/* The warning that joints lock each other, or NULL when they do not. */
char *kerf_assembly_describe_lock (const KerfAssembly *assembly);

/* The numbers of order[@begin] to order[@end − 1], ascending, such as "1–3, 7". */
char *kerf_assembly_list_pieces (const KerfAssembly *assembly, guint begin, guint end);
