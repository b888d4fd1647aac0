/* Asks, in place, in which unit a file was drawn, and shows the size that each answer would give.
 * It also has the other settings of the file's step. */
#pragma once

#include "session/kerf-project-file.h"

#include <adwaita.h>

#define KERF_TYPE_UNITS_PROMPT (kerf_units_prompt_get_type ())
G_DECLARE_FINAL_TYPE (KerfUnitsPrompt, kerf_units_prompt, KERF, UNITS_PROMPT, AdwBin)

GtkWidget *kerf_units_prompt_new (KerfProjectFile *file);

/* The questions are put one after another, each for as long as its step is in the document. A
 * file whose size is likely gives way to the next question or step. */
void kerf_units_prompt_ask (KerfUnitsPrompt *self, const KerfStepImport *import);
