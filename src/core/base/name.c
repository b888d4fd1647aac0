#include "base/name.h"

char *
kerf_name_clean (const char *text)
{
  char *name = g_utf8_make_valid (text, -1);

  for (char *c = name; *c != '\0'; c++)
    if (g_ascii_iscntrl (*c))
      *c = ' ';
  return name;
}
