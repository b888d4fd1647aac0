/* The one progress bar on standard error. It shows only on a terminal, and only once the work has
 * lasted long enough to notice. */
#pragma once

#include <glib.h>
#include <stdatomic.h>

/* Follows @progress, from 0 to 1, on a thread of its own. */
void kerf_progress_bar_start (const _Atomic double *progress);
void kerf_progress_bar_stop (void);

/* Prints to standard error without mixing with the bar. */
void kerf_progress_bar_print (const char *format, ...) G_GNUC_PRINTF (1, 2);
