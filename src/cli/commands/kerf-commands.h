/* The commands, each defined in its kerf-NAME-command.c. */
#pragma once

#include "call/kerf-call.h"

extern const KerfCommand kerf_convert_command;
extern const KerfCommand kerf_cut_command;
extern const KerfCommand kerf_example_command;
extern const KerfCommand kerf_info_command;
extern const KerfCommand kerf_machines_command;
extern const KerfCommand kerf_orient_command;
extern const KerfCommand kerf_run_command;
extern const KerfCommand kerf_slice_command;
extern const KerfCommand kerf_split_command;
extern const KerfCommand kerf_toolpath_command;

/* That of a kind of step with a summary. */
KerfCommand kerf_step_command (const KerfStepKind *kind);

/* Of KerfCommand, in the order of --help. */
GArray *kerf_commands_new (void);
