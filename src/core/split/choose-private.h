/* Runs the beam search, in several ways, and chooses among what it finds. */
#pragma once

#include "split/node-private.h"

/* The pieces that there are before the search. */
typedef struct
{
  const KerfCutResult *result;
  const KerfSearch *search;
  gboolean *fits; /* for each piece; at least one does not */
} KerfSplitEvaluation;

/* A GArray of the KerfCut that make every piece fit, or NULL if there is none or @job is cancelled. */
GArray *kerf_choose_cuts (const KerfSplitEvaluation *survey, const KerfJob *job, gboolean *out_too_many);
