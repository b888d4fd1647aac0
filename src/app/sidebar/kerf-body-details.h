/* The figures of the selected bodies, or of all when none is selected, and what loading repaired. */
#pragma once

#include "session/kerf-fit-checker.h"

#include <adwaita.h>

#define KERF_TYPE_BODY_DETAILS (kerf_body_details_get_type ())
G_DECLARE_FINAL_TYPE (KerfBodyDetails, kerf_body_details, KERF, BODY_DETAILS, AdwBin)

GtkWidget *kerf_body_details_new (KerfSession *session, KerfFitChecker *fits);
