#include "commands/kerf-commands.h"

#include "history/kerf-step-kinds.h"

// clang-format off
static const KerfCommand *const COMMANDS[] = {
  &kerf_info_command,
  &kerf_convert_command,
  &kerf_cut_command,
  &kerf_slice_command,
  &kerf_split_command,
  &kerf_orient_command,
  NULL, /* those of the kinds of steps */
  &kerf_toolpath_command,
  &kerf_run_command,
  &kerf_example_command,
  &kerf_machines_command,
};
// clang-format on

GArray *
kerf_commands_new (void)
{
  GArray *commands = g_array_new (FALSE, FALSE, sizeof (KerfCommand));

  for (size_t i = 0; i < G_N_ELEMENTS (COMMANDS); i++)
    if (COMMANDS[i] != NULL)
      g_array_append_vals (commands, COMMANDS[i], 1);
    else
      for (const KerfStepKind *const *kind = kerf_step_kinds; *kind != NULL; kind++)
        if ((*kind)->summary != NULL)
          g_array_append_vals (commands, (KerfCommand[]){ kerf_step_command (*kind) }, 1);
  return commands;
}
