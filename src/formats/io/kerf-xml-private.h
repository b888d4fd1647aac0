/* Streams an XML entry of an archive through expat. A document type, and with it every entity, is refused.
 * Names come as they are written, prefix and all: slicers use prefixes that they never declare. */
#pragma once

#include "base/job.h"
#include "io/kerf-zip.h"

#define KERF_XML_MAX_DEPTH 64

typedef struct KerfXml KerfXml;

typedef struct
{
  /* Returns whether to go into the element. If not, nothing within it is passed on, nor is its end. */
  gboolean (*start) (KerfXml *xml, const char *name, const char **attributes, void *data);

  /* The others may be NULL. */
  void (*end) (KerfXml *xml, void *data);
  void (*text) (const char *text, size_t length, void *data);

  /* Expat is several times too slow for a million vertices. This is called just after a tag, and may read
   * whole, plain elements from the text itself. It returns where expat is to go on, and adds the line ends
   * that it passed to @lines. A NUL stands at @end. */
  const char *(*shortcut) (const char *at, const char *end, guint64 *lines, void *data);
} KerfXmlHandlers;

/* Takes the entry's size from @budget, and refuses one that exceeds it. */
gboolean kerf_xml_parse (KerfZipReader *zip, const char *entry, guint64 *budget,
                         const KerfXmlHandlers *handlers, void *data, const KerfJob *job, GError **error);

/* Ends the parsing with an error that names the entry and the line. Returns FALSE. */
gboolean kerf_xml_fail (KerfXml *xml, KerfError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

guint64 kerf_xml_get_line (const KerfXml *xml);

/* Sets the error that kerf_xml_fail() would, for a fault that shows only later. Returns FALSE. */
gboolean kerf_xml_fail_at (GError **error, KerfError code, const char *entry, guint64 line,
                           const char *cause);

/* NULL when absent. */
const char *kerf_xml_get_attribute (const char **attributes, const char *name);

/* Reads a whole number below G_MAXUINT32. @text may be NULL, which is none. */
gboolean kerf_xml_parse_index (const char *text, guint32 *out_value);

/* Appends @value for use between double quotes, less the characters that XML cannot hold. */
void kerf_xml_append_escaped (GString *text, const char *value);
