/* The marked layers of a stack, hidden while there are none. Signal: chosen (guint layer). */
#pragma once

#include "slice/stack.h"

#include <adwaita.h>

#define KERF_TYPE_PROBLEM_LIST (kerf_problem_list_get_type ())
G_DECLARE_FINAL_TYPE (KerfProblemList, kerf_problem_list, KERF, PROBLEM_LIST, AdwPreferencesGroup)

/* @stack may be NULL. */
void kerf_problem_list_show (KerfProblemList *self, const KerfStack *stack);

/* Chooses the next marked range after @layer, or with a negative @direction the one before, going round. */
void kerf_problem_list_step (KerfProblemList *self, guint32 layer, int direction);
