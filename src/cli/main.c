#include "base/kerf-json.h"
#include "base/kerf-locale.h"
#include "base/kerf-units.h"
#include "base/parallel.h"
#include "call/kerf-progress-bar.h"
#include "commands/kerf-commands.h"
#include "io/kerf-path.h"
#include "kerf-usage.h"
#include "machine/kerf-machine-list.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define EXIT_USAGE 2

static void
clear_call (KerfCall *call)
{
  g_strfreev (call->files);
  g_object_unref (call->json);
  g_string_free (call->summary, TRUE);
  g_hash_table_unref (call->given);
  g_hash_table_unref (call->used);
  g_hash_table_unref (call->warnings);
  g_string_chunk_free (call->sizes);
  g_clear_error (&call->misuse);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfCall, clear_call)

static sigset_t interruptions;

/* The first signal cancels, so that unfinished output is removed; a second one ends the program. */
static void *
await_interruption (void *cancellable)
{
  int number;

  sigwait (&interruptions, &number);
  g_cancellable_cancel (cancellable);
  sigwait (&interruptions, &number);
  _Exit (EXIT_FAILURE);
}

/* The result lasts as long as the process. */
static GCancellable *
cancel_on_interruption (void)
{
  GCancellable *cancellable = g_cancellable_new ();
  pthread_t thread;

  sigemptyset (&interruptions);
  sigaddset (&interruptions, SIGINT);
  sigaddset (&interruptions, SIGTERM);
  pthread_sigmask (SIG_BLOCK, &interruptions, NULL);
  if (pthread_create (&thread, NULL, await_interruption, cancellable) == 0)
    pthread_detach (thread);
  else
    pthread_sigmask (SIG_UNBLOCK, &interruptions, NULL);
  return cancellable;
}

static gboolean
read_common_options (KerfCall *call, GError **error)
{
  const char *units[KERF_N_UNITS + 1] = { NULL };
  const char *machine = kerf_call_text (call, "machine");
  guint unit = KERF_UNIT_MM, threads = 0;

  for (KerfUnit known = 0; known < KERF_N_UNITS; known++)
    units[known] = kerf_unit_get_symbol (known);
  call->scale = 1;
  call->has_scale = kerf_call_number (call, "scale", &call->scale);
  call->has_scale |= kerf_call_choice (call, "units", units, &unit);
  if (!(call->scale > 0))
    kerf_call_reject (call, _ ("The option --scale takes a factor above 0."));
  call->scale *= kerf_unit_get_millimetres (unit);

  if (kerf_call_count (call, "threads", &threads) && (threads < 1 || threads > KERF_MAX_THREADS))
    kerf_call_reject (call, _ ("The option --threads takes a number from 1 to %d."), KERF_MAX_THREADS);
  kerf_parallel_set_threads (threads);

  /* It counts once the command takes the machine. */
  kerf_call_disregard (call, "machine");
  call->chosen_machine = kerf_machine_preset (0);
  return kerf_call_check (call, error)
         && (machine == NULL || kerf_machine_list_find (machine, &call->chosen_machine, error));
}

static gboolean
print (const char *text, GError **error)
{
  if (fputs (text, stdout) >= 0 && fflush (stdout) == 0)
    return TRUE;

  int code = errno;

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), _ ("Cannot write to standard output: %s."),
               g_strerror (code));
  return FALSE;
}

static gboolean
print_report (KerfCall *call, GError **error)
{
  if (!kerf_call_has (call, "json"))
    return print (call->summary->str, error);

  g_autoptr (JsonNode) root = json_builder_get_root (json_builder_end_object (call->json));
  g_autofree char *text = kerf_json_print (json_node_get_object (root), FALSE);

  return print (text, error) && print ("\n", error);
}

/* These are read whether or not there is anything for them to act on. */
static void
disregard_idle_options (const KerfCommand *command, KerfCall *call)
{
  const GPtrArray *outputs = g_hash_table_lookup (call->given, "output");
  const char *output = outputs != NULL     ? outputs->pdata[outputs->len - 1]
                       : call->n_files > 0 ? call->files[call->n_files - 1]
                                           : "";

  if (command->run == kerf_example_command.run || command->max_files == 0)
    {
      kerf_call_disregard (call, "scale");
      kerf_call_disregard (call, "units");
    }
  if (kerf_path_has_extension (output, "3mf") && g_file_test (output, G_FILE_TEST_IS_REGULAR))
    kerf_call_disregard (call, "ascii");
}

static gboolean
run_command (const KerfCommand *command, char **words, GError **error)
{
  _Atomic double progress = 0;
  g_auto (KerfCall) call = {
    .command = command,
    .job = kerf_job_make (cancel_on_interruption (), &progress),
    .json = json_builder_begin_object (json_builder_new ()),
    .summary = g_string_new (NULL),
    .warnings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .sizes = g_string_chunk_new (256),
    .given = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref),
    .used = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
  };

  if (!kerf_usage_parse (command, words, &call, error) || !read_common_options (&call, error))
    return FALSE;

  kerf_progress_bar_start (&progress);
  gboolean done = command->run (&call, error);
  kerf_progress_bar_stop ();

  if (!done || !print_report (&call, error))
    return FALSE;
  disregard_idle_options (command, &call);
  kerf_call_warn_of_unused (&call);
  return TRUE;
}

static gboolean
run (char **words, GError **error)
{
  g_autoptr (GArray) commands = kerf_commands_new ();
  g_autofree char *overview = kerf_usage_dup_overview (commands);

  if (words[0] == NULL)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A command is missing.\n\n%s"), g_strchomp (overview));
  if (g_str_equal (words[0], "--version"))
    return print ("kerf-cli " KERF_VERSION "\n", error);
  if (g_str_equal (words[0], "help") && words[1] != NULL)
    return run ((char *[]){ words[1], (char[]){ "--help" }, NULL }, error);
  if (g_strv_contains ((const char *[]){ "help", "--help", "-h", NULL }, words[0]))
    return print (overview, error);
  if (words[0][0] == '-')
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A command must come before the option %s. “kerf-cli --help” lists the commands."),
                      words[0]);

  for (guint i = 0; i < commands->len; i++)
    if (g_str_equal (words[0], g_array_index (commands, KerfCommand, i).name))
      return run_command (&g_array_index (commands, KerfCommand, i), words, error);
  return kerf_fail (error, KERF_ERROR_SETTING,
                    _ ("There is no command “%s”. “kerf-cli --help” lists the commands."), words[0]);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  kerf_locale_init ();

  /* Keep freed memory for the next stage: having the kernel clear fresh pages costs more than most work. */
  mallopt (M_MMAP_THRESHOLD, 32 << 20);
  mallopt (M_TRIM_THRESHOLD, 1 << 30);

  /* A file size limit then fails the write, as a full disk does, instead of killing the program. */
  signal (SIGXFSZ, SIG_IGN);

  if (run (argv + MIN (argc, 1), &error))
    return EXIT_SUCCESS;

  fprintf (stderr, "kerf-cli: %s\n", error->message);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_EXISTS))
    fprintf (stderr, "kerf-cli: %s\n", _ ("Add --overwrite to replace earlier results."));
  return error->domain == G_OPTION_ERROR || g_error_matches (error, KERF_ERROR, KERF_ERROR_SETTING)
             ? EXIT_USAGE
             : EXIT_FAILURE;
}
