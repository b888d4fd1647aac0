#include "kerf-usage.h"

#include "commands/kerf-commands.h"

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
  for (size_t i = 0; i < G_N_ELEMENTS (command->options) && command->options[i] != NULL; i++)
    add_options (group, command->options[i]);
  add_options (group, COMMON_OPTIONS);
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
kerf_usage_dup_overview (void)
{
  GString *text = g_string_new (_ ("Usage: kerf-cli COMMAND [OPTION…] FILE…\n\nCommands:\n"));

  for (const KerfCommand *const *command = kerf_commands; *command != NULL; command++)
    g_string_append_printf (text, "  %-10s %s\n", (*command)->name, _ ((*command)->summary));
  g_string_append (text,
                   _ ("\nLengths are millimetres. “kerf-cli COMMAND --help” lists a command’s options.\n"));
  return g_string_free (text, FALSE);
}
