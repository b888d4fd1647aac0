/* How a stage makes, parts and keeps the groups of bodies that move as one. In a finished stage each group
 * has at least two bodies, and they share a build and a placement. */
#pragma once

#include "document/kerf-body-group.h"
#include "document/kerf-stage.h"

/* The first of @count groups in a row that no body has been in. */
KerfGroupId kerf_stage_reserve_groups (KerfStage *stage, guint count);

/* Binds each of @bodies to the bodies of @stage for other nozzles whose boxes it touches, unless they are
 * packed apart. */
void kerf_stage_bind_materials (KerfStage *stage, const GPtrArray *bodies);

/* For a step that has read bodies from a file: binds them as materials, and to whatever holds them captive.
 * Their groups, if any, are numbers from 1 that hold only within the file. */
gboolean kerf_stage_bind_opened (KerfStage *stage, const KerfJob *job, GError **error);

/* For a step that has moved @bodies without regard to their groups. They stay bound to each other as they
 * were, and to nothing else. */
void kerf_stage_detach (KerfStage *stage, const GPtrArray *bodies);

/* Ends every step. It frees a body that is left alone in its group, and takes a group out of its build when
 * one of its bodies has lost its place there. */
void kerf_stage_settle_groups (KerfStage *stage);

/* Whether the groups of @bodies are as in a finished stage. */
gboolean kerf_bodies_have_valid_groups (const GPtrArray *bodies);
