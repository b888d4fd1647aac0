#include "base/param.h"

#include "base/number.h"

static gboolean
has_range (const KerfParam *param)
{
  return param->min != 0 || param->max != 0;
}

const KerfParam *
kerf_params_find (const KerfParam *params, const char *key)
{
  while (params->key != NULL && !kerf_param_is (params, key))
    params++;
  g_assert (params->key != NULL);
  return params;
}

double
kerf_param_get (const KerfParam *param, const void *values)
{
  const void *field = kerf_param_locate (param, values);

  if (kerf_param_is_vector (param))
    return kerf_vec3_length (*(const KerfVec3 *) field);
  return param->type == KERF_PARAM_DOUBLE ? *(const double *) field : *(const guint *) field;
}

void
kerf_param_set (const KerfParam *param, void *values, double value)
{
  g_assert (!kerf_param_is_vector (param));
  if (param->type == KERF_PARAM_DOUBLE)
    *(double *) kerf_param_locate (param, values) = value;
  else
    *(guint *) kerf_param_locate (param, values) = (guint) llround (value);
}

void
kerf_params_copy (const KerfParam *params, KerfParamSet set, const void *from, void *to)
{
  for (const KerfParam *param = params; param->key != NULL; param++, set >>= 1)
    if ((set & 1) && kerf_param_is_vector (param))
      *(KerfVec3 *) kerf_param_locate (param, to) = *(const KerfVec3 *) kerf_param_locate (param, from);
    else if (set & 1)
      kerf_param_set (param, to, kerf_param_get (param, from));
}

const KerfChoice *
kerf_param_get_choice (const KerfParam *param, guint index)
{
  const KerfChoice *choice =
      (const KerfChoice *) ((const char *) param->choices + index * param->choice_size);

  return choice->name != NULL ? choice : NULL;
}

gboolean
kerf_param_find_choice (const KerfParam *param, const char *name, guint *out_index)
{
  for (guint i = 0; kerf_param_get_choice (param, i) != NULL; i++)
    if (g_ascii_strcasecmp (kerf_param_get_choice (param, i)->name, name) == 0)
      {
        *out_index = i;
        return TRUE;
      }
  return FALSE;
}

const char *
kerf_param_get_unit (const KerfParam *param)
{
  static const char *const units[] = {
    [KERF_QUANTITY_NUMBER] = "",   [KERF_QUANTITY_COUNT] = "",      [KERF_QUANTITY_LENGTH] = " mm",
    [KERF_QUANTITY_AREA] = " mm²", [KERF_QUANTITY_VOLUME] = " mm³", [KERF_QUANTITY_ANGLE] = "°",
    [KERF_QUANTITY_PERCENT] = "%", [KERF_QUANTITY_SECONDS] = " s",  [KERF_QUANTITY_DURATION] = " s",
  };

  return units[param->quantity];
}

char *
kerf_param_describe_range (const KerfParam *param)
{
  KerfSignificant min = kerf_format_significant (param->min, 6),
                  max = kerf_format_significant (param->max, 6);
  const char *unit = kerf_param_get_unit (param);

  if (!has_range (param))
    return NULL;
  if (param->min == 0 && (param->flags & (KERF_PARAM_NOT_ZERO | KERF_PARAM_AUTO)))
    /* Translators: the greatest value and its unit. */
    return isinf (param->max) ? g_strdup (_ ("above 0"))
                              : g_strdup_printf (_ ("above 0 and at most %s%s"), max.text, unit);
  if (isinf (param->max))
    /* Translators: the least value and its unit. */
    return g_strdup_printf (_ ("at least %s%s"), min.text, unit);
  /* Translators: the least and the greatest value, and their unit. */
  return g_strdup_printf (_ ("from %s to %s%s"), min.text, max.text, unit);
}

static gboolean
check_number (const KerfParam *param, double value, GError **error)
{
  const char *title = param->title != NULL ? _ (param->title) : param->key;
  gboolean is_forbidden_zero = value == 0 && (param->flags & KERF_PARAM_NOT_ZERO);

  if (isfinite (value) && !is_forbidden_zero
      && (!has_range (param) || (value >= param->min && value <= param->max)))
    return TRUE;
  if (is_forbidden_zero && (param->min < 0 || !has_range (param)))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("“%s” must not be zero."), title);
  if (!has_range (param))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("“%s” must be a finite number."), title);

  g_autofree char *range = kerf_param_describe_range (param);

  /* Translators: the title of a setting, and a range such as "from 1 to 10 mm". */
  return kerf_fail (error, KERF_ERROR_SETTING, _ ("“%s” must be %s."), title, range);
}

gboolean
kerf_params_check (const KerfParam *params, const void *values, GError **error)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      gboolean is_vector = kerf_param_is_vector (param);
      const double *axes = kerf_param_locate (param, values);

      if ((param->flags & KERF_PARAM_AUTO) && kerf_param_get (param, values) == 0)
        continue;
      for (int axis = 0; axis < (is_vector ? 3 : 1); axis++)
        if (!check_number (param, is_vector ? axes[axis] : kerf_param_get (param, values), error))
          return FALSE;
    }
  return TRUE;
}

gboolean
kerf_params_equal (const KerfParam *params, const void *a, const void *b)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    if (kerf_param_is_vector (param) ? !kerf_vec3_equal (*(KerfVec3 *) kerf_param_locate (param, a),
                                                         *(KerfVec3 *) kerf_param_locate (param, b))
                                     : kerf_param_get (param, a) != kerf_param_get (param, b))
      return FALSE;
  return TRUE;
}
