/* The marked layers of a stack, hidden while there are none. */
#pragma once

#include "tools/slice/kerf-layer-source.h"

#include <adwaita.h>

#define KERF_TYPE_PROBLEM_LIST (kerf_problem_list_get_type ())
G_DECLARE_FINAL_TYPE (KerfProblemList, kerf_problem_list, KERF, PROBLEM_LIST, AdwPreferencesGroup)

/* Borrows @source, and moves it to the row that is activated. */
void kerf_problem_list_show (KerfProblemList *self, KerfLayerSource *source);
