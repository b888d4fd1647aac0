/* The language in which the window and the command line speak. */
#pragma once

/* Adopts the user's locale and finds Kerf's translations. Call it first in main. */
void kerf_locale_init (void);
