/* Reads the command line, and explains it. */
#pragma once

#include "call/kerf-call.h"

/* Fills in the files and the given options of @call from the words after the command's name.
 * With --help it prints the command's help and exits. */
gboolean kerf_usage_parse (const KerfCommand *command, char **words, KerfCall *call, GError **error);

/* The list of commands. */
char *kerf_usage_dup_overview (const GArray *commands);
