#include "kerf-usage.h"

#include "import/kerf-step-import.h"

#include <string.h>

static const KerfOption COMMON_OPTIONS[] = {
  { "json", NULL, N_ ("Print one JSON object instead of the summary") },
  { "units", "mm|cm|m|in", N_ ("The unit of the input’s numbers") },
  { "scale", "F", N_ ("Scale the input by a factor") },
  { "machine", "NAME", N_ ("Take defaults from this machine") },
  { "threads", "N", N_ ("Use this many threads (default: one for each core)") },
  { 0 },
};

static void
keep (KerfCall *call, const char *name, const char *value)
{
  GPtrArray *values = g_hash_table_lookup (call->given, name);

  if (values == NULL)
    {
      values = g_ptr_array_new_null_terminated (1, g_free, TRUE);
      g_hash_table_insert (call->given, g_strdup (name), values);
    }
  g_ptr_array_add (values, g_strdup (value != NULL ? value : ""));
}

static gboolean
option_cb (const char *spelling, const char *value, gpointer call, GError **error)
{
  keep (call, g_str_equal (spelling, "-o") ? "output" : spelling + strlen ("--"), value);
  return TRUE;
}

static void
add_options (GOptionGroup *group, const KerfOption *options)
{
  for (const KerfOption *option = options; option->name != NULL; option++)
    {
      /* Taken as file names, values keep their bytes whatever the locale's encoding. */
      GOptionEntry entries[2] = { {
          .long_name = option->name,
          .short_name = g_str_equal (option->name, "output") ? 'o' : '\0',
          .flags = option->value != NULL ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
          .arg = G_OPTION_ARG_CALLBACK,
          .arg_data = option_cb,
          .description = option->help,
          .arg_description = option->value,
      } };

      g_option_group_add_entries (group, entries);
    }
}

static char *
dup_placeholder (const KerfParam *param)
{
  static const char *const by_quantity[] = {
    [KERF_QUANTITY_NUMBER] = "NUMBER",   [KERF_QUANTITY_COUNT] = "N",     [KERF_QUANTITY_LENGTH] = "MM",
    [KERF_QUANTITY_AREA] = "MM2",        [KERF_QUANTITY_VOLUME] = "MM3",  [KERF_QUANTITY_ANGLE] = "DEGREES",
    [KERF_QUANTITY_PERCENT] = "PERCENT", [KERF_QUANTITY_SECONDS] = "45s", [KERF_QUANTITY_DURATION] = "4h30m",
  };
  GString *names;

  if (param->type == KERF_PARAM_FLAG)
    return NULL;
  if (kerf_param_is_vector (param))
    return g_strdup (param->type == KERF_PARAM_SIZE ? "XxYxZ" : "X,Y,Z");
  if (param->type != KERF_PARAM_CHOICE)
    return g_strdup (by_quantity[param->quantity]);

  names = g_string_new (NULL);
  for (guint i = 0; kerf_param_get_choice (param, i) != NULL; i++)
    g_string_append_printf (names, i > 0 ? "|%s" : "%s", kerf_param_get_choice (param, i)->name);
  return g_string_free (names, FALSE);
}

static void
add_params (GOptionGroup *group, const KerfParam *params)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      if (kerf_param_get_option (param) == NULL)
        continue;

      g_autofree char *placeholder = dup_placeholder (param);
      g_autofree char *range = kerf_param_describe_range (param);
      g_autofree char *note = !(param->flags & KERF_PARAM_AUTO) ? g_strdup (range)
                              /* Translators: %s is a range such as "from 1 to 10 mm". */
                              : range != NULL ? g_strdup_printf (_ ("%s; automatic if left out"), range)
                                              : g_strdup (_ ("automatic if left out"));
      g_autofree char *help = g_strdup_printf (note != NULL ? "%s (%s)" : "%s", _ (param->help), note);

      add_options (group, (KerfOption[2]){ { kerf_param_get_option (param), g_intern_string (placeholder),
                                             g_intern_string (help) } });
    }
}

gboolean
kerf_usage_parse (const KerfCommand *command, char **words, KerfCall *call, GError **error)
{
  g_autofree char *synopsis = g_strdup_printf ("kerf-cli %s", command->name);
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  GOptionGroup *group = g_option_group_new (NULL, NULL, NULL, call, NULL);
  const GOptionEntry files[2] = { { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &call->files, NULL,
                                    command->usage } };
  g_auto (GStrv) unread = g_strdupv (words);

  g_set_prgname (synopsis);
  for (size_t i = 0; i < G_N_ELEMENTS (command->params) && command->params[i] != NULL; i++)
    add_params (group, command->params[i]);
  for (size_t i = 0; i < G_N_ELEMENTS (command->options) && command->options[i] != NULL; i++)
    add_options (group, command->options[i]);
  add_options (group, COMMON_OPTIONS);
  add_params (group, kerf_step_import_kind.params);
  g_option_group_add_entries (group, files);
  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  g_option_context_set_main_group (context, group);
  g_option_context_set_summary (context, _ (command->summary));
  if (!g_option_context_parse_strv (context, &unread, error))
    return FALSE;

  call->n_files = call->files != NULL ? g_strv_length (call->files) : 0;
  if (call->n_files < command->min_files)
    kerf_call_reject (call, _ ("A file name is missing. Usage: %s %s"), synopsis, command->usage);
  else if (call->n_files > command->max_files)
    kerf_call_reject (call, _ ("“%s” is one argument too many. Usage: %s %s"),
                      call->files[command->max_files], synopsis, command->usage);
  return kerf_call_check (call, error);
}

char *
kerf_usage_dup_overview (const GArray *commands)
{
  GString *text = g_string_new (_ ("Usage: kerf-cli COMMAND [OPTION…] FILE…\n\nCommands:\n"));

  for (guint i = 0; i < commands->len; i++)
    g_string_append_printf (text, "  %-10s %s\n", g_array_index (commands, KerfCommand, i).name,
                            _ (g_array_index (commands, KerfCommand, i).summary));
  g_string_append (text,
                   _ ("\nLengths are millimetres. “kerf-cli COMMAND --help” lists a command’s options.\n"));
  return g_string_free (text, FALSE);
}
