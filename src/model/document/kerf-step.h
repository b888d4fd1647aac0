/* One thing done to the bodies, as plain parameters. Each kind is a struct that starts with a KerfStep,
 * in a file of its own. Whoever makes a step may fill it in; once a document holds it, it never changes. */
#pragma once

#include "base/job.h"
#include "base/kerf-record.h"
#include "document/kerf-body.h"

typedef struct KerfStep KerfStep;
typedef struct KerfStage KerfStage;

typedef KerfBodyId (*KerfIdFunc) (KerfBodyId id, gpointer data);

typedef struct
{
  const char *name; /* in project files, so it never changes */
  size_t size;

  /* The version of project files that brought the kind, or 0 for the first. An older Kerf then says that it
   * needs an update. */
  guint format;

  /* Set the defaults of a zeroed step and free what it owns. Either may be NULL. */
  void (*init) (KerfStep *step);
  void (*clear) (KerfStep *step);

  /* May be NULL. The table of the options struct that starts @options bytes into the step. The step saves
   * and copies these settings, and checks their ranges before it is applied. */
  const KerfParam *params;
  size_t options;

  /* May be NULL. Lists what else the step stores; the value is the step. */
  KerfSerializeFunc serialize;

  /* A few translated words for the list of steps, such as "Offset by 2 mm". */
  char *(*describe) (const KerfStep *step);

  /* Changes @stage, which starts with the bodies of the stage before. Runs on any thread, checks
   * any rules between its settings, and gives the same bytes every time. */
  gboolean (*apply) (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error);

  /* May be NULL. Replaces each automatic setting of @step by what was fitted for it in @stage. */
  void (*freeze_auto_values) (KerfStep *step, const KerfStage *stage);

  /* May be NULL. Passes the ids that @step holds apart from its targets through @func. */
  void (*map_ids) (KerfStep *step, KerfIdFunc func, gpointer data);

  /* The rest is for the generic command and panel, which need @params. Texts are marked with N_(). */

  const char *summary, *usage;       /* with these it is the command @name; see KerfCommand */
  guint min_files, max_files;        /* a kind that takes none needs no targets in the window either */
  const char *title, *preview_title; /* with these the parts menu offers it as a panel */

  /* May be NULL. Sets the fields of @options that are zero, automatic ones too, to fit the other fields and
   * @bodies. Without bodies, the values must still be in range. */
  void (*fill_defaults) (void *options, const GPtrArray *bodies);

  /* May be NULL. The settings that have no effect, given the others. The panel hides their rows, and the
   * command warns of their options. */
  KerfParamSet (*find_unused) (const void *options);

  /* May be NULL. The table of the stage's report. Each row is a member of the JSON and, if it has a title, a
   * line of the summary and a row of the panel, where KERF_PARAM_NOT_ZERO hides a zero. */
  const KerfParam *results;

  /* Each may be NULL. More members of the JSON, for lists; the value is the report. */
  KerfSerializeFunc serialize_results;
  char *(*dup_summary) (const KerfStage *stage); /* whole lines, in place of those of @results */
  char *(*dup_warning) (const KerfStage *stage); /* a sentence, or NULL */
} KerfStepKind;

struct KerfStep
{
  const KerfStepKind *kind;
  GArray *targets; /* of KerfBodyId; empty for all bodies */
};

/* Returns the kind's own struct. */
gpointer kerf_step_new (const KerfStepKind *kind);

static inline void *
kerf_step_get_options (const KerfStep *step)
{
  return (char *) step + step->kind->options;
}

/* Gives the settings that are not in @chosen their defaults for @bodies; automatic ones become zero. Returns
 * a new step whose options also hold what those are expected to come to. */
KerfStep *kerf_step_update_defaults (KerfStep *step, KerfParamSet chosen, const GPtrArray *bodies);

/* Whether @param, a row of the kind's table, has an effect with the step's other settings. */
gboolean kerf_step_uses (const KerfStep *step, const KerfParam *param);

/* A changeable copy. */
gpointer kerf_step_copy (const KerfStep *step);

gpointer kerf_step_ref (const KerfStep *step);
void kerf_step_unref (gpointer step);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfStep, kerf_step_unref)

/* Whether both would be saved alike. Either may be NULL. */
gboolean kerf_step_equal (const KerfStep *a, const KerfStep *b);

/* Aims @step at @bodies alone. */
void kerf_step_set_targets (KerfStep *step, const GPtrArray *bodies);

/* The targets and the parameters, for kerf_record_write() and kerf_record_read(). */
void kerf_step_serialize (KerfRecord *record, void *step);

/* Likewise, without the targets. */
void kerf_step_serialize_settings (KerfRecord *record, void *step);
