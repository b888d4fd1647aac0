/* The commands, each defined in its kerf-NAME-command.c. */
#pragma once

#include "call/kerf-call.h"

extern const KerfCommand kerf_convert_command;
extern const KerfCommand kerf_cut_command;
extern const KerfCommand kerf_example_command;
extern const KerfCommand kerf_hollow_command;
extern const KerfCommand kerf_info_command;
extern const KerfCommand kerf_machines_command;
extern const KerfCommand kerf_offset_command;
extern const KerfCommand kerf_orient_command;
extern const KerfCommand kerf_run_command;
extern const KerfCommand kerf_slice_command;
extern const KerfCommand kerf_split_command;
extern const KerfCommand kerf_toolpath_command;

/* In the order of --help; ends on NULL. */
extern const KerfCommand *const kerf_commands[];
