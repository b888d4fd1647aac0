#include "call/kerf-report.h"

#include "base/number.h"
#include "call/kerf-progress-bar.h"

void
kerf_call_warn (KerfCall *call, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *line = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (g_hash_table_add (call->warnings, g_strdup (line)))
    kerf_progress_bar_print ("kerf-cli: %s\n", line);
}

void
kerf_call_say (KerfCall *call, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_string_append_vprintf (call->summary, format, arguments);
  va_end (arguments);
  g_string_append_c (call->summary, '\n');
}

const char *
kerf_call_size (KerfCall *call, KerfVec3 size, int digits)
{
  g_autofree char *text = g_strjoin (" × ", kerf_format_significant (size.x, digits).text,
                                     kerf_format_significant (size.y, digits).text,
                                     kerf_format_significant (size.z, digits).text, NULL);

  return g_string_chunk_insert (call->sizes, text);
}

static JsonBuilder *
member (KerfCall *call, const char *key)
{
  return key != NULL ? json_builder_set_member_name (call->json, key) : call->json;
}

void
kerf_report_number (KerfCall *call, const char *key, double value)
{
  if (isfinite (value))
    json_builder_add_double_value (member (call, key), value + 0.0);
  else
    json_builder_add_null_value (member (call, key));
}

void
kerf_report_int (KerfCall *call, const char *key, gint64 value)
{
  json_builder_add_int_value (member (call, key), value);
}

void
kerf_report_flag (KerfCall *call, const char *key, gboolean value)
{
  json_builder_add_boolean_value (member (call, key), value);
}

void
kerf_report_text (KerfCall *call, const char *key, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  json_builder_add_string_value (member (call, key), valid);
}

void
kerf_report_numbers (KerfCall *call, const char *key, const double *values, size_t count)
{
  kerf_report_begin_array (call, key);
  for (size_t i = 0; i < count; i++)
    kerf_report_number (call, NULL, values[i]);
  kerf_report_end_array (call);
}

void
kerf_report_params (KerfCall *call, const KerfParam *params, const void *values)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      double value = kerf_param_get (param, values);

      if ((param->flags & KERF_PARAM_OPTIONAL) && isnan (value))
        continue;
      if ((param->flags & KERF_PARAM_AUTO) && value == 0)
        kerf_report_number (call, param->key, NAN);
      else if (kerf_param_is_vector (param))
        kerf_report_numbers (call, param->key, kerf_param_locate (param, values), 3);
      else if (param->type == KERF_PARAM_FLAG)
        kerf_report_flag (call, param->key, value != 0);
      else if (param->type == KERF_PARAM_CHOICE)
        kerf_report_text (call, param->key, kerf_param_get_choice (param, (guint) value)->name);
      else if (param->quantity == KERF_QUANTITY_COUNT && value == round (value))
        kerf_report_int (call, param->key, (gint64) value);
      else
        kerf_report_number (call, param->key, value);
    }
}

void
kerf_report_settings (KerfCall *call, const KerfParam *params, const void *values)
{
  kerf_report_begin_object (call, "settings");
  kerf_report_params (call, params, values);
  kerf_report_end_object (call);
}

void
kerf_report_placement (KerfCall *call, const KerfBody *body)
{
  double numbers[12];

  for (int i = 0; i < 12; i++)
    numbers[i] = i % 4 < 3 ? body->placement.rows[i / 4].at[i % 4] : body->placement.shift.at[i / 4];
  kerf_report_int (call, "build", body->build);
  kerf_report_numbers (call, "placement", numbers, 12);
}

void
kerf_report_begin_array (KerfCall *call, const char *key)
{
  json_builder_begin_array (member (call, key));
}

void
kerf_report_end_array (KerfCall *call)
{
  json_builder_end_array (call->json);
}

void
kerf_report_begin_object (KerfCall *call, const char *key)
{
  json_builder_begin_object (member (call, key));
}

void
kerf_report_end_object (KerfCall *call)
{
  json_builder_end_object (call->json);
}
