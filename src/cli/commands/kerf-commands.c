#include "commands/kerf-commands.h"

// clang-format off
const KerfCommand *const kerf_commands[] = {
  &kerf_info_command,
  &kerf_convert_command,
  &kerf_cut_command,
  &kerf_slice_command,
  &kerf_split_command,
  &kerf_orient_command,
  &kerf_offset_command,
  &kerf_hollow_command,
  &kerf_toolpath_command,
  &kerf_run_command,
  &kerf_example_command,
  &kerf_machines_command,
  NULL,
};
// clang-format on
