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

/* The report of "info". @shell_counts has one for each body, or is NULL to have them counted. */
void kerf_call_report_document (KerfCall *call, const KerfDocument *document, const guint32 *shell_counts);

/* That of a kind of step with a summary. */
KerfCommand kerf_step_command (const KerfStepKind *kind);

/* Of KerfCommand, in the order of --help. */
GArray *kerf_commands_new (void);
