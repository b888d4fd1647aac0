/* A message in place, hidden while it has no text. Properties: "text", which is not markup, and
 * "severity". Of a text with many paragraphs it shows the first, and a button that shows them all. */
#pragma once

#include <adwaita.h>

typedef enum
{
  KERF_SEVERITY_HINT,
  KERF_SEVERITY_WARNING,
  KERF_SEVERITY_ERROR,
} KerfSeverity;

#define KERF_TYPE_SEVERITY (kerf_severity_get_type ())
GType kerf_severity_get_type (void);

#define KERF_TYPE_BANNER (kerf_banner_get_type ())
G_DECLARE_FINAL_TYPE (KerfBanner, kerf_banner, KERF, BANNER, GtkBox)

/* An optional bold line over the text. */
void kerf_banner_set_heading (KerfBanner *self, const char *heading);

/* NULL @text hides it. */
void kerf_banner_show (KerfBanner *self, KerfSeverity severity, const char *text);
