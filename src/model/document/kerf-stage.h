/* A step together with the bodies that it leaves. Only the step's apply function changes a stage. */
#pragma once

#include "document/kerf-step.h"

struct KerfStage
{
  KerfStep *step;
  guint serial; /* lasts through edits of the document; the ids of new bodies derive from it */
  GPtrArray *bodies;

  /* What the step measured, for panels and for kerf-cli. The step's header names the type. */
  gpointer report;
  GDestroyNotify free_report;

  KerfStep *fitted; /* NULL unless the bodies come from these saved values instead of from @step */
  gboolean has_packed;

  guint n_made;           /* bodies that this step made */
  guint n_coloured;       /* palette colours handed out, by this step and those before */
  KerfGroupId last_group; /* likewise, the highest group */
  guint last_found;       /* the index of the body that was last looked up */
};

/* Keeps ids readable in a project file, and exact in the doubles of other programs' JSON readers. */
#define KERF_IDS_PER_STEP 10000000

/* Of the step that made the body. */
static inline guint64
kerf_body_id_get_serial (KerfBodyId id)
{
  return id / KERF_IDS_PER_STEP;
}

/* Applies @step to the bodies of @before, which is NULL for the first step. */
KerfStage *kerf_stage_new (const KerfStage *before, const KerfStep *step, guint serial, const KerfJob *job,
                           GError **error);

KerfStage *kerf_stage_ref (const KerfStage *stage);
void kerf_stage_unref (KerfStage *stage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfStage, kerf_stage_unref)

/* Those of @bodies that @step aims at, in their order. Fails when there are none. */
GPtrArray *kerf_step_dup_targets (const KerfStep *step, const GPtrArray *bodies, GError **error);
GPtrArray *kerf_stage_dup_targets (const KerfStage *stage, GError **error);

/* Takes @body and gives it a new id and, unless it has its own, a colour. Any id that it had names its
 * parent. It goes just before the body @before, or last if that is 0. */
void kerf_stage_add (KerfStage *stage, KerfBody *body, KerfBodyId before);

/* NULL if there is none. Quick when bodies are asked for in their order. */
const KerfBody *kerf_stage_find (KerfStage *stage, KerfBodyId id);

/* Takes @body, in place of the one with its id. */
void kerf_stage_replace (KerfStage *stage, KerfBody *body);

void kerf_stage_remove (KerfStage *stage, KerfBodyId id);

void kerf_stage_take_report (KerfStage *stage, gpointer report, GDestroyNotify free_report);
