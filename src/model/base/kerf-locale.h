/* Finds a program's translations and other data, also when it runs from the build folder. */
#pragma once

/* The path of the folder @name beside the running program's own, or NULL when there is none. */
char *kerf_uninstalled_find_folder (const char *name);

/* Adopts the user's locale and finds Kerf's translations. Call it first in main. */
void kerf_locale_init (void);
