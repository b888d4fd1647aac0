/* Where a step that packs has put the bodies, as a project file keeps it. */
#pragma once

#include "document/kerf-stage.h"

typedef struct
{
  KerfBodyId body;
  guint build;
  KerfTransform placement;
} KerfPackedBody;

/* Whether it only turns and shifts. */
gboolean kerf_transform_is_rigid (const KerfTransform *transform);

/* A KerfSerializeFunc for one KerfPackedBody. */
void kerf_packed_body_serialize (KerfRecord *record, void *value);

/* Appends a KerfPackedBody for each body of @stage that is in a build, if its step packed. */
void kerf_stage_list_layout (const KerfStage *stage, GArray *layout);

/* Lays a new stage out as @layout says, whose ids are passed through @func, provided that it has all its
 * bodies and that no group would be laid out apart. */
void kerf_stage_restore_layout (KerfStage *stage, const GArray *layout, KerfIdFunc func, gpointer data);
