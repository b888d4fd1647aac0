/* What a command tells: warnings, the summary for a person, and the JSON for a script. */
#pragma once

#include "call/kerf-call.h"

/* A line on standard error. */
void kerf_call_warn (KerfCall *call, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* A line of the summary. */
void kerf_call_say (KerfCall *call, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* For those lines: "X × Y × Z", each as kerf_format_significant() gives it. The call owns the text. */
const char *kerf_call_size (KerfCall *call, KerfVec3 size, int digits);

/* Add to the JSON: as the member @key or, with NULL, to an open array. */
void kerf_report_number (KerfCall *call, const char *key, double value);
void kerf_report_int (KerfCall *call, const char *key, gint64 value);
void kerf_report_flag (KerfCall *call, const char *key, gboolean value);
void kerf_report_text (KerfCall *call, const char *key, const char *text);
void kerf_report_numbers (KerfCall *call, const char *key, const double *values, size_t count);
void kerf_report_params (KerfCall *call, const KerfParam *params, const void *values); /* automatic is null */
void kerf_report_settings (KerfCall *call, const KerfParam *params, const void *values); /* as "settings" */
void kerf_report_placement (KerfCall *call, const KerfBody *body); /* "build" and "placement" */
void kerf_report_begin_array (KerfCall *call, const char *key);
void kerf_report_end_array (KerfCall *call);
void kerf_report_begin_object (KerfCall *call, const char *key);
void kerf_report_end_object (KerfCall *call);
