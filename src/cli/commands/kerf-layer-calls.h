/* What "info" and "convert" do with layer files, and what they share with "slice". */
#pragma once

#include "call/kerf-call.h"
#include "layers/kerf-layer-file.h"

gboolean kerf_call_layer_info (KerfCall *call, GError **error);
gboolean kerf_call_layer_convert (KerfCall *call, GError **error);

/* Reports "layers", "boundaries", "contours" and "problems", and lists the problems in the summary. */
void kerf_report_stack (KerfCall *call, const KerfStack *stack);

/* Reports "notes", and warns of each. */
void kerf_report_layer_notes (KerfCall *call, char **notes, guint count);
