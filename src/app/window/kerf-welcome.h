/* The empty window: invites a file, and offers the example and the recent files. */
#pragma once

#include <adwaita.h>

#define KERF_TYPE_WELCOME (kerf_welcome_get_type ())
G_DECLARE_FINAL_TYPE (KerfWelcome, kerf_welcome, KERF, WELCOME, AdwBin)
