/* Gives each target body its build and its placement there, which its whole group shares. The bodies
 * themselves stay where they are. Builds are numbered after those of the other bodies; a body that fits in no
 * pose gets build 0. */
#pragma once

#include "document/kerf-stage.h"
#include "pack/pack.h"

typedef struct
{
  KerfStep step;
  KerfPackOptions options;
} KerfStepPack;

extern const KerfStepKind kerf_step_pack_kind;

/* The step's work, for other steps that end by packing: packs the bodies of @stage that have the ids of
 * @bodies, group by group. */
gboolean kerf_stage_pack (KerfStage *stage, const GPtrArray *bodies, const KerfPackOptions *options,
                          const KerfJob *job, GError **error);

/* Likewise for @parts, each an array of bodies that is packed as one and holds their whole groups. Unless
 * @rotations is NULL, each part is first turned by its own. */
gboolean kerf_stage_pack_parts (KerfStage *stage, const GPtrArray *parts, const KerfTransform *rotations,
                                const KerfPackOptions *options, const KerfJob *job, GError **error);

/* A KerfSerializeFunc for KerfPackOptions. */
void kerf_pack_options_serialize (KerfRecord *record, void *options);
