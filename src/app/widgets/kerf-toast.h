/* A short notice that goes away by itself and lets clicks through.
 *
 * AdwToast is not used: in libadwaita 1.2, dismissing one that is still sliding in frees it twice. */
#pragma once

#include <adwaita.h>

#define KERF_TYPE_TOAST (kerf_toast_get_type ())
G_DECLARE_FINAL_TYPE (KerfToast, kerf_toast, KERF, TOAST, AdwBin)

/* Replaces the notice on show, if any. @text is not markup. */
void kerf_toast_show (KerfToast *self, const char *text);
