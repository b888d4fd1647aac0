/* The files opened or saved lately. The settings' key "recent-files" signals changes. */
#pragma once

#include <glib.h>

/* Paths, the newest first. */
GStrv kerf_recent_list (void);

/* File dialogs start in its folder from then on. */
void kerf_recent_add (const char *path);

/* Adds @path if @error is NULL, and forgets it if the file is gone. */
void kerf_recent_note_opening (const char *path, const GError *error);
