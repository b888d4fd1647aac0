/* The files opened or saved lately. The settings' key "recent-files" signals changes. */
#pragma once

#include <glib.h>

/* Paths, the newest first. */
GStrv kerf_recent_list (void);

/* File dialogs start in its folder from then on. */
void kerf_recent_add (const char *path);
void kerf_recent_forget (const char *path);
