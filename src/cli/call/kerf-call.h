/* One run of a command: its arguments, and the reading of its options. */
#pragma once

#include "history/kerf-document.h"
#include "machine/kerf-machine.h"

typedef struct
{
  const char *name;  /* without the dashes; "output" is also -o */
  const char *value; /* its placeholder in --help; NULL for a flag */
  const char *help;  /* marked with N_() */
} KerfOption;

typedef struct KerfCommand KerfCommand;

typedef struct
{
  const KerfCommand *command;
  char **files; /* the arguments that are no options */
  guint n_files;
  double scale;             /* --units times --scale */
  gboolean has_scale;       /* whether either was given */
  gboolean puts_off_search; /* loading skips the search for crossings, where nothing else needs mending */
  KerfJob job;              /* Ctrl+C cancels it */

  JsonBuilder *json; /* open inside the one object that --json prints */
  GString *summary;  /* printed instead without --json */

  KerfMachine chosen_machine; /* read it with kerf_call_get_machine() */
  GHashTable *given;          /* option name to a GPtrArray of its values */
  GHashTable *used;           /* the names of the options that were asked for */
  GHashTable *warnings;       /* those printed, so that none is repeated */
  GStringChunk *sizes;
  GError *misuse; /* the first option that could not be read */
} KerfCall;

struct KerfCommand
{
  const char *name;
  const char *usage;   /* what follows the name, such as "FILE --wall W -o OUT" */
  const char *summary; /* marked with N_() */
  guint min_files, max_files;
  const KerfParam *params[8];   /* the tables of its settings, which kerf_call_read_params() reads */
  const KerfOption *options[4]; /* files, lists and the like; tables that end on { 0 } */

  /* A KERF_ERROR_SETTING or G_OPTION_ERROR exits with 2, any other error with 1. */
  gboolean (*run) (KerfCall *call, GError **error);
};

/* The name of a parameter's option, or NULL if it has none. */
const char *kerf_param_get_option (const KerfParam *param);

/* Stores the options that were given in the fields of @values, and leaves the other fields. Returns
 * the rows that were given. */
KerfParamSet kerf_call_read_params (KerfCall *call, const KerfParam *params, void *values);

/* Each of these stores the option's last value and returns TRUE, or leaves the default and returns FALSE.
 * A value that cannot be read is kept for kerf_call_check(). Ranges are the core's to check. */
gboolean kerf_call_has (const KerfCall *call, const char *name);
gboolean kerf_call_number (KerfCall *call, const char *name, double *value);
gboolean kerf_call_count (KerfCall *call, const char *name, guint *value);
gboolean kerf_call_sides (KerfCall *call, const char *name, KerfVec3 *value); /* as 250x210x210 */
gboolean kerf_call_choice (KerfCall *call, const char *name, const char *const *names, guint *value);

/* That of --machine, or the default one. */
const KerfMachine *kerf_call_get_machine (const KerfCall *call);

/* NULL when not given. */
const char *kerf_call_text (const KerfCall *call, const char *name);

/* Every value of an option that may be repeated; never NULL. */
const char *const *kerf_call_texts (const KerfCall *call, const char *name);

/* Reads up to @most numbers parted by any of @separators. Returns how many, or 0 if @text holds anything
 * else. */
guint kerf_split_numbers (const char *text, const char *separators, double *numbers, guint most);

void kerf_call_require (KerfCall *call, const char *name);

/* Rejects the option @name if it would do nothing for want of @other, such as "--builds slc". */
void kerf_call_need (KerfCall *call, const char *name, const char *other, gboolean has_other);

/* Returns FALSE. */
gboolean kerf_call_reject (KerfCall *call, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Warns of each option that was given, but that the command never asked for or has disregarded. */
void kerf_call_warn_of_unused (KerfCall *call);
void kerf_call_disregard (KerfCall *call, const char *name);

/* Call it after reading the options and before any work. */
gboolean kerf_call_check (KerfCall *call, GError **error);
