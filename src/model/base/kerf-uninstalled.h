/* Lets a program run from the build folder, without being installed. */
#pragma once

#include <glib.h>

/* The path of the folder @name beside the running program's own, or NULL when there is none. */
char *kerf_uninstalled_find_folder (const char *name);
