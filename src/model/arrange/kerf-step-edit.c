#include "arrange/kerf-step-edit.h"

#include "document/kerf-grouping.h"

/* Between a part and its copy, as a fraction of the part's width. */
#define COPY_GAP 0.1

// clang-format off
static const KerfChoice actions[] = {
  { "rename", N_("Rename") }, { "recolour", N_("Change the colour") }, { "nozzle", N_("Assign a nozzle") },
  { "duplicate", N_("Duplicate") }, { "delete", N_("Delete") }, { 0 },
};
// clang-format on

static const KerfParam params[] = { KERF_CHOICE (KerfStepEdit, action, actions, NULL, NULL), { 0 } };

static void
duplicate (KerfStage *stage, const GPtrArray *bodies, const KerfJob *job)
{
  KerfBox box = kerf_bodies_get_box (bodies);
  double clear_x = kerf_bodies_get_box (stage->bodies).max.x + COPY_GAP * kerf_box_size (box).x;
  KerfTransform aside = kerf_transform_translation (kerf_vec3 (clear_x - box.min.x, 0, 0));
  g_autofree guint32 *groups = kerf_bodies_number_groups (bodies, NULL);
  KerfGroupId first_group = kerf_stage_reserve_groups (stage, bodies->len);

  for (guint i = 0; i < bodies->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfBody *copy = kerf_body_transform (body, aside);
      /* Not translated: a project must export the same files in every language. */
      g_autofree char *name = g_strconcat (body->name, "-copy", NULL);

      kerf_body_set_name (copy, name);
      copy->group = first_group + groups[i];
      kerf_stage_add (stage, copy, 0);
    }
}

static KerfBody *
relabel (const KerfStepEdit *self, const KerfBody *body)
{
  KerfBody *changed = kerf_body_copy (body);

  if (self->action == KERF_EDIT_RENAME)
    kerf_body_set_name (changed, self->name);
  else if (self->action == KERF_EDIT_NOZZLE)
    changed->nozzle = self->number;
  else
    {
      changed->colour = self->number & 0xffffff;
      changed->has_own_colour = TRUE;
    }
  return changed;
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepEdit *self = (const KerfStepEdit *) step;
  g_autoptr (GPtrArray) bodies = kerf_stage_dup_targets (stage, error);

  if (bodies == NULL)
    return FALSE;
  if (self->action == KERF_EDIT_RENAME && (self->name == NULL || self->name[0] == '\0'))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A part needs a name."));
  if (self->action == KERF_EDIT_NOZZLE && self->number > 1)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A part belongs to the left or the right nozzle."));

  if (self->action == KERF_EDIT_DUPLICATE)
    {
      duplicate (stage, bodies, job);
      return TRUE;
    }
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (self->action == KERF_EDIT_DELETE)
        kerf_stage_remove (stage, body->id);
      else
        kerf_stage_replace (stage, relabel (self, body));
    }
  if (self->action == KERF_EDIT_NOZZLE)
    kerf_stage_bind_materials (stage, bodies);
  return TRUE;
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfStepEdit *self = step;

  kerf_record_text (record, "name", &self->name);
  kerf_record_uint (record, "number", &self->number);
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (_ (actions[((const KerfStepEdit *) step)->action].title));
}

static void
clear (KerfStep *step)
{
  g_free (((KerfStepEdit *) step)->name);
}

const KerfStepKind kerf_step_edit_kind = {
  .name = "edit",
  .size = sizeof (KerfStepEdit),
  .clear = clear,
  .params = params,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
};

KerfStep *
kerf_step_edit_new (KerfEditAction action, const char *name, guint number)
{
  KerfStepEdit *self = kerf_step_new (&kerf_step_edit_kind);

  self->action = action;
  self->name = g_strdup (name);
  self->number = number;
  return &self->step;
}
