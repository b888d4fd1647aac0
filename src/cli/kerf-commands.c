#include "kerf-commands.h"

// clang-format off
const KerfCommand *const kerf_commands[] = {
  &kerf_machines_command,
  NULL,
};
// clang-format on
