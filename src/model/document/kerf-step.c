#include "document/kerf-step.h"

gpointer
kerf_step_new (const KerfStepKind *kind)
{
  KerfStep *step = g_atomic_rc_box_alloc0 (kind->size);

  step->kind = kind;
  step->targets = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));
  if (kind->init != NULL)
    kind->init (step);
  return step;
}

KerfStep *
kerf_step_update_defaults (KerfStep *step, KerfParamSet chosen, const GPtrArray *bodies)
{
  const KerfParam *params = step->kind->params;
  KerfStep *fitted = kerf_step_new (step->kind);
  void *options = kerf_step_get_options (step), *defaults = kerf_step_get_options (fitted);

  kerf_params_copy (params, chosen, options, defaults);
  kerf_params_copy (params, ~chosen, defaults, options);
  if (step->kind->fill_defaults != NULL)
    step->kind->fill_defaults (defaults, bodies);
  for (const KerfParam *param = params; param->key != NULL; param++)
    if (!(param->flags & KERF_PARAM_AUTO))
      kerf_params_copy (params, kerf_params_select (params, param->key) & ~chosen, defaults, options);
  return fitted;
}

gboolean
kerf_step_uses (const KerfStep *step, const KerfParam *param)
{
  const KerfStepKind *kind = step->kind;

  return kind->find_unused == NULL
         || !(kind->find_unused (kerf_step_get_options (step))
              & kerf_params_select (kind->params, param->key));
}

void
kerf_step_serialize_settings (KerfRecord *record, void *step)
{
  const KerfStepKind *kind = ((const KerfStep *) step)->kind;

  if (kind->params != NULL)
    kerf_record_params (record, kind->params, kerf_step_get_options (step));
  if (kind->serialize != NULL)
    kind->serialize (record, step);
}

gpointer
kerf_step_copy (const KerfStep *step)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) object = kerf_record_write (kerf_step_serialize_settings, step, meshes);
  KerfStep *copy = kerf_step_new (step->kind);

  g_array_append_vals (copy->targets, step->targets->data, step->targets->len);
  kerf_record_read (kerf_step_serialize_settings, copy, object, meshes, NULL);
  return copy;
}

gpointer
kerf_step_ref (const KerfStep *step)
{
  return g_atomic_rc_box_acquire ((KerfStep *) step);
}

static void
step_clear (gpointer data)
{
  KerfStep *step = data;

  if (step->kind->clear != NULL)
    step->kind->clear (step);
  g_array_unref (step->targets);
}

void
kerf_step_unref (gpointer step)
{
  g_atomic_rc_box_release_full (step, step_clear);
}

gboolean
kerf_step_equal (const KerfStep *a, const KerfStep *b)
{
  if (a == b || a == NULL || b == NULL || a->kind != b->kind)
    return a == b;
  if (!kerf_ids_equal (a->targets, b->targets))
    return FALSE;

  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) first = kerf_record_write (kerf_step_serialize_settings, a, meshes);
  g_autoptr (JsonObject) second = kerf_record_write (kerf_step_serialize_settings, b, meshes);

  return json_object_equal (first, second);
}

void
kerf_step_set_targets (KerfStep *step, const GPtrArray *bodies)
{
  g_array_unref (step->targets);
  step->targets = kerf_bodies_dup_ids (bodies);
}

static void
serialize_target (KerfRecord *record, void *id)
{
  kerf_record_id (record, NULL, id);
}

void
kerf_step_serialize (KerfRecord *record, void *step)
{
  KerfStep *self = step;

  kerf_record_array (record, "targets", serialize_target, self->targets, NULL);
  kerf_step_serialize_settings (record, step);
}
