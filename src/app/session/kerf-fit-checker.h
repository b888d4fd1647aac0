/* Finds out in the background which of a session's bodies fit its machine. Signal: "changed". */
#pragma once

#include "pack/fit.h"
#include "session/kerf-session.h"

#define KERF_TYPE_FIT_CHECKER (kerf_fit_checker_get_type ())
G_DECLARE_FINAL_TYPE (KerfFitChecker, kerf_fit_checker, KERF, FIT_CHECKER, GObject)

KerfFitChecker *kerf_fit_checker_new (KerfSession *session);

/* FALSE while the answer is not known yet. */
gboolean kerf_fit_checker_lookup (KerfFitChecker *self, const KerfBody *body, KerfFit *out_fit);
