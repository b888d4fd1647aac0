#include "call/kerf-call.h"

#include "base/duration.h"
#include "base/number.h"
#include "call/kerf-report.h"

#include <string.h>

/* The option's values, or NULL. */
static const GPtrArray *
use_option (const KerfCall *call, const char *name)
{
  g_hash_table_add (call->used, g_strdup (name));
  return g_hash_table_lookup (call->given, name);
}

void
kerf_call_disregard (KerfCall *call, const char *name)
{
  g_hash_table_remove (call->used, name);
}

void
kerf_call_warn_of_unused (KerfCall *call)
{
  g_autoptr (GList) names = g_list_sort (g_hash_table_get_keys (call->given), (GCompareFunc) strcmp);

  for (const GList *name = names; name != NULL; name = name->next)
    if (!g_hash_table_contains (call->used, name->data))
      kerf_call_warn (call, _ ("The option --%s had no effect here."), (const char *) name->data);
}

const KerfMachine *
kerf_call_get_machine (const KerfCall *call)
{
  use_option (call, "machine");
  return &call->chosen_machine;
}

const char *const *
kerf_call_texts (const KerfCall *call, const char *name)
{
  static const char *const none[] = { NULL };
  const GPtrArray *values = use_option (call, name);

  return values != NULL ? (const char *const *) values->pdata : none;
}

const char *
kerf_call_text (const KerfCall *call, const char *name)
{
  const GPtrArray *values = use_option (call, name);

  return values != NULL ? values->pdata[values->len - 1] : NULL;
}

gboolean
kerf_call_has (const KerfCall *call, const char *name)
{
  return use_option (call, name) != NULL;
}

gboolean
kerf_call_reject (KerfCall *call, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  if (call->misuse == NULL)
    call->misuse = g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments);
  va_end (arguments);
  return FALSE;
}

void
kerf_call_require (KerfCall *call, const char *name)
{
  if (!kerf_call_has (call, name))
    kerf_call_reject (call, _ ("This command needs the option --%s."), name);
}

void
kerf_call_need (KerfCall *call, const char *name, const char *other, gboolean has_other)
{
  if (kerf_call_has (call, name) && !has_other)
    /* Translators: the name of an option, then another option such as "--dowels". */
    kerf_call_reject (call, _ ("--%s needs %s."), name, other);
}

gboolean
kerf_call_check (KerfCall *call, GError **error)
{
  if (call->misuse == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&call->misuse));
  return FALSE;
}

guint
kerf_split_numbers (const char *text, const char *separators, double *numbers, guint most)
{
  g_auto (GStrv) words = g_strsplit_set (text, separators, -1);
  guint count = g_strv_length (words);

  if (count > most)
    return 0;
  for (guint i = 0; i < count; i++)
    if (!kerf_number_parse (words[i], &numbers[i]))
      return 0;
  return count;
}

gboolean
kerf_call_choice (KerfCall *call, const char *name, const char *const *names, guint *value)
{
  const char *text = kerf_call_text (call, name);

  if (text == NULL)
    return FALSE;
  for (guint i = 0; names[i] != NULL; i++)
    if (g_ascii_strcasecmp (names[i], text) == 0)
      {
        *value = i;
        return TRUE;
      }

  g_autofree char *choices = g_strjoinv (", ", (char **) names);

  /* Translators: an option's name, the list of its values, and what was typed. */
  return kerf_call_reject (call, _ ("The option --%s takes one of %s, not “%s”."), name, choices, text);
}

/* Returns whether the option @name was given and could be read. */
static gboolean
read_value (KerfCall *call, const char *name, KerfParamType type, KerfQuantity quantity, void *field)
{
  const char *text = kerf_call_text (call, name);
  gboolean is_time = quantity == KERF_QUANTITY_SECONDS || quantity == KERF_QUANTITY_DURATION;
  double numbers[3] = { 0 };
  guint64 count;

  if (text == NULL)
    return FALSE;
  if (type == KERF_PARAM_UINT)
    {
      if (!g_ascii_string_to_unsigned (text, 10, 0, G_MAXINT, &count, NULL))
        return kerf_call_reject (call, _ ("The option --%s takes a whole number from 0 up, not “%s”."), name,
                                 text);
      *(guint *) field = (guint) count;
    }
  else if (type == KERF_PARAM_DOUBLE)
    {
      if (is_time && !kerf_duration_parse (text, numbers))
        return kerf_call_reject (call, _ ("--%s takes a time such as 45s, 90m or 4h30m, not “%s”."), name,
                                 text);
      if (!is_time && !kerf_number_parse (text, numbers))
        return kerf_call_reject (call, _ ("The option --%s takes a number, not “%s”."), name, text);
      *(double *) field = numbers[0];
    }
  else
    {
      if (type == KERF_PARAM_VECTOR && kerf_split_numbers (text, ",", numbers, 3) != 3)
        return kerf_call_reject (call, _ ("The option --%s takes three numbers as X,Y,Z, not “%s”."), name,
                                 text);
      /* Beside an x, a comma is a decimal mark. */
      if (type == KERF_PARAM_SIZE
          && kerf_split_numbers (text, strpbrk (text, "xX") != NULL ? "xX" : ",", numbers, 3) != 3)
        return kerf_call_reject (call, _ ("The option --%s takes three lengths as 250x210x210, not “%s”."),
                                 name, text);
      *(KerfVec3 *) field = kerf_vec3 (numbers[0], numbers[1], numbers[2]);
    }
  return TRUE;
}

gboolean
kerf_call_number (KerfCall *call, const char *name, double *value)
{
  return read_value (call, name, KERF_PARAM_DOUBLE, KERF_QUANTITY_NUMBER, value);
}

gboolean
kerf_call_count (KerfCall *call, const char *name, guint *value)
{
  return read_value (call, name, KERF_PARAM_UINT, KERF_QUANTITY_COUNT, value);
}

gboolean
kerf_call_sides (KerfCall *call, const char *name, KerfVec3 *value)
{
  return read_value (call, name, KERF_PARAM_SIZE, KERF_QUANTITY_LENGTH, value);
}

const char *
kerf_param_get_option (const KerfParam *param)
{
  g_autofree char *name = g_strdelimit (g_strdup (param->key), "_", '-');

  if (param->title == NULL || (param->flags & KERF_PARAM_NO_OPTION))
    return NULL;
  return param->option != NULL ? param->option : g_intern_string (name);
}

static void
read_param (KerfCall *call, const KerfParam *param, const char *name, void *field)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (8, NULL, TRUE);

  for (guint i = 0; param->type == KERF_PARAM_CHOICE && kerf_param_get_choice (param, i) != NULL; i++)
    g_ptr_array_add (names, (char *) kerf_param_get_choice (param, i)->name);
  if (param->type == KERF_PARAM_FLAG)
    *(gboolean *) field = TRUE;
  else if (param->type == KERF_PARAM_CHOICE)
    kerf_call_choice (call, name, (const char *const *) names->pdata, field);
  else
    read_value (call, name, param->type, param->quantity, field);
}

KerfParamSet
kerf_call_read_params (KerfCall *call, const KerfParam *params, void *values)
{
  KerfParamSet given = 0;

  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      const char *name = kerf_param_get_option (param);

      if (name != NULL && (param->flags & KERF_PARAM_REQUIRED))
        kerf_call_require (call, name);
      if (name == NULL || !kerf_call_has (call, name))
        continue;
      read_param (call, param, name, kerf_param_locate (param, values));
      /* To the core a zero means automatic, which here is said by leaving the option out. */
      if ((param->flags & KERF_PARAM_AUTO) && kerf_param_get (param, values) == 0)
        kerf_call_reject (call, _ ("--%s cannot be 0. Leave it out to have it fitted to the part."), name);
      given |= kerf_params_select (params, param->key);
    }
  return given;
}
