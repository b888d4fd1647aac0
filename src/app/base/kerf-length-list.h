/* Several lengths in one line of text, such as "0.1 mm; 0.2 mm". */
#pragma once

#include <glib.h>

char *kerf_length_list_format (const double *lengths, guint count);

/* Returns how many it read, or 0 if @text holds anything else or more than @most. */
guint kerf_length_list_parse (const char *text, double *lengths, guint most);
