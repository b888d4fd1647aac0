/* What a body is, apart from its number: enough to know it again when its step is computed anew. */
#pragma once

#include "document/kerf-stage.h"

typedef struct
{
  KerfBodyId id;
  KerfBodyId parent; /* that it was cut or copied from; 0 for a pin */
  char *name;

  /* Of a piece or a separated shell only. */
  char *sides;  /* for each plane "-" or "+", or "0" when it is outside the plane's scope */
  KerfBox box;  /* where the parent's box is the unit cube */
  double share; /* a shell's, of the parent's area; otherwise 0 */
} KerfOrigin;

/* An empty GArray of KerfOrigin. */
GArray *kerf_origins_new (void);

/* A KerfSerializeFunc for one KerfOrigin. */
void kerf_origin_serialize (KerfRecord *record, void *value);

/* Appends those of the bodies that @stage made out of the ones in @before, which may be NULL. An import has
 * none, since it always makes the same bodies. */
void kerf_stage_list_origins (const KerfStage *stage, const KerfStage *before, GArray *origins);

/* For each of @old_origins, which @old_step made, the id of the same body among @new_origins, or 0. Parents
 * have their new ids in both lists. */
KerfBodyId *kerf_origins_match (const KerfStep *old_step, const GArray *old_origins, const KerfStep *new_step,
                                const GArray *new_origins);
