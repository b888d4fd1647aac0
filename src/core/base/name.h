/* Names that come from files and from people. */
#pragma once

#include <glib.h>

/* Any bytes as valid UTF-8 on one line: control characters become spaces. */
char *kerf_name_clean (const char *text);
