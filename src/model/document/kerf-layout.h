/* Where a step that packs has put the bodies, as a project file keeps it. */
#pragma once

#include "document/kerf-stage.h"

typedef struct
{
  KerfBodyId body;
  guint build;
  KerfTransform placement;
} KerfBerth;

/* Whether it only turns and shifts. */
gboolean kerf_transform_is_rigid (const KerfTransform *transform);

/* A KerfSerializeFunc for one KerfBerth. */
void kerf_berth_serialize (KerfRecord *record, void *value);

/* Appends a KerfBerth for each body of @stage that is in a build, if its step packed. */
void kerf_stage_list_berths (const KerfStage *stage, GArray *berths);

/* Lays a new stage out as @berths say, whose ids are passed through @func, provided that it has all their
 * bodies. */
void kerf_stage_restore_berths (KerfStage *stage, const GArray *berths, KerfIdFunc func, gpointer data);
