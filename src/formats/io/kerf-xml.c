/* Expat is fed one tag at a time. When the tag that it last reported ends where the input does, it holds
 * nothing back, so the shortcut can take over. One thread unpacks the next block meanwhile. */
#include "io/kerf-xml-private.h"

#include "base/parallel.h"

#include <expat.h>
#include <string.h>

#define BLOCK_BYTES (1 << 20)

/* Of one tag or comment, which expat must hold whole. */
#define LONGEST_TOKEN (64 << 20)

typedef struct
{
  char *bytes;
  gssize size;
} Block;

struct KerfXml
{
  KerfZipReader *zip;
  const char *entry;
  const KerfXmlHandlers *handlers;
  void *data;
  XML_Parser expat;

  guint depth, skipped_depth;
  guint64 fed, reported, tag_end; /* bytes, of those that expat has seen */
  guint64 unseen_lines;

  Block parsing, unpacking;
  size_t block_size;
  GError *error, *unpacking_error;
};

guint64
kerf_xml_get_line (const KerfXml *xml)
{
  return XML_GetCurrentLineNumber (xml->expat) + xml->unseen_lines;
}

gboolean
kerf_xml_fail_at (GError **error, KerfError code, const char *entry, guint64 line, const char *cause)
{
  g_autofree char *valid = g_utf8_make_valid (entry, -1);

  /* Translators: a name within a ZIP archive, a line number, and a sentence that says what is wrong there. */
  return kerf_fail (error, code, _ ("“%s”, line %llu: %s"), valid, (unsigned long long) line, cause);
}

gboolean
kerf_xml_fail (KerfXml *xml, KerfError code, const char *format, ...)
{
  va_list arguments;

  if (xml->error != NULL)
    return FALSE;
  va_start (arguments, format);

  g_autofree char *cause = g_strdup_vprintf (format, arguments);

  va_end (arguments);
  kerf_xml_fail_at (&xml->error, code, xml->entry, kerf_xml_get_line (xml), cause);
  XML_StopParser (xml->expat, XML_FALSE);
  return FALSE;
}

static void
note_event (KerfXml *xml)
{
  xml->reported = MAX (xml->reported,
                       (guint64) XML_GetCurrentByteIndex (xml->expat) + XML_GetCurrentByteCount (xml->expat));
}

static void
on_start (void *data, const char *name, const char **attributes)
{
  KerfXml *xml = data;

  note_event (xml);
  xml->tag_end = xml->reported;
  if (++xml->depth > KERF_XML_MAX_DEPTH)
    kerf_xml_fail (xml, KERF_ERROR_LIMIT, _ ("Elements are nested more than %d deep."), KERF_XML_MAX_DEPTH);
  if (xml->error != NULL || xml->skipped_depth > 0
      || !xml->handlers->start (xml, name, attributes, xml->data))
    xml->skipped_depth++;
}

static void
on_end (void *data, const char *name)
{
  KerfXml *xml = data;

  note_event (xml);
  xml->tag_end = xml->reported;
  xml->depth--;
  if (xml->skipped_depth > 0)
    xml->skipped_depth--;
  else if (xml->error == NULL && xml->handlers->end != NULL)
    xml->handlers->end (xml, xml->data);
}

static void
on_text (void *data, const char *text, int length)
{
  KerfXml *xml = data;

  note_event (xml);
  if (xml->skipped_depth == 0 && xml->handlers->text != NULL)
    xml->handlers->text (text, length, xml->data);
}

static void
on_other (void *data, const char *text, int length)
{
  note_event (data);
}

static void
on_doctype (void *data, const char *name, const char *system_id, const char *public_id, int has_subset)
{
  kerf_xml_fail (data, KERF_ERROR_FORMAT,
                 _ ("It declares a document type or XML entities, which 3MF forbids."));
}

static void
feed (KerfXml *xml, const char *bytes, size_t size, gboolean last)
{
  xml->fed += size;
  if (XML_Parse (xml->expat, bytes, (int) size, last) != XML_STATUS_OK)
    /* Translators: %s is a technical reason in English. */
    kerf_xml_fail (xml, KERF_ERROR_FORMAT, _ ("The XML is damaged or cut short: %s."),
                   XML_ErrorString (XML_GetErrorCode (xml->expat)));
  else if (xml->fed - xml->reported > LONGEST_TOKEN)
    kerf_xml_fail (xml, KERF_ERROR_LIMIT, _ ("A tag or a comment is longer than %d MB."),
                   LONGEST_TOKEN >> 20);
}

static void
parse_block (KerfXml *xml)
{
  const char *at = xml->parsing.bytes, *end = at + xml->parsing.size;

  while (at < end && xml->error == NULL)
    {
      if (xml->handlers->shortcut != NULL && xml->tag_end == xml->fed && xml->skipped_depth == 0)
        at = xml->handlers->shortcut (at, end, &xml->unseen_lines, xml->data);

      /* Expat reads an unfinished token again with each piece, so the pieces must grow with it. */
      const char *least = at + MIN (xml->fed - xml->reported, (guint64) (end - at));
      const char *bracket = memchr (least, '>', end - least);
      const char *after = bracket != NULL ? bracket + 1 : end;

      feed (xml, at, after - at, FALSE);
      at = after;
    }
}

static void
unpack_block (KerfXml *xml)
{
  Block *block = &xml->unpacking;

  block->size = kerf_zip_reader_read (xml->zip, block->bytes, xml->block_size, &xml->unpacking_error);
  block->bytes[MAX (block->size, 0)] = '\0';
}

static void
work (size_t task, size_t end, void *xml)
{
  if (task == 0)
    unpack_block (xml);
  else
    parse_block (xml);
}

static void
parse_blocks (KerfXml *xml, guint64 size, const KerfJob *job)
{
  guint64 done = 0;

  unpack_block (xml);
  while (done < size && xml->error == NULL && xml->unpacking_error == NULL
         && kerf_job_check (job, &xml->error))
    {
      Block unpacked = xml->unpacking;

      xml->unpacking = xml->parsing;
      xml->parsing = unpacked;
      done += unpacked.size;
      if (done < size)
        kerf_parallel_for (2, 1, NULL, work, xml);
      else
        parse_block (xml);
      kerf_job_report (job, (double) done / size);
    }
  if (xml->error == NULL && xml->unpacking_error == NULL)
    feed (xml, "", 0, TRUE);
}

gboolean
kerf_xml_parse (KerfZipReader *zip, const char *entry, guint64 *budget, const KerfXmlHandlers *handlers,
                void *data, const KerfJob *job, GError **error)
{
  guint64 size;

  if (!kerf_zip_reader_open (zip, entry, *budget, &size, error))
    return FALSE;
  *budget -= size;

  size_t block_size = MIN (size, BLOCK_BYTES);
  g_autofree char *blocks = g_malloc (2 * (block_size + 1));
  KerfXml xml = { .zip = zip,
                  .entry = entry,
                  .handlers = handlers,
                  .data = data,
                  .expat = XML_ParserCreate (NULL),
                  .parsing = { blocks },
                  .unpacking = { blocks + block_size + 1 },
                  .block_size = block_size };

  XML_SetUserData (xml.expat, &xml);
  XML_SetElementHandler (xml.expat, on_start, on_end);
  XML_SetCharacterDataHandler (xml.expat, on_text);
  XML_SetDefaultHandlerExpand (xml.expat, on_other);
  XML_SetStartDoctypeDeclHandler (xml.expat, on_doctype);
  parse_blocks (&xml, size, job);
  XML_ParserFree (xml.expat);

  /* Damaged data also makes damaged XML, but is the better explanation. */
  if (xml.unpacking_error != NULL)
    {
      g_clear_error (&xml.error);
      xml.error = xml.unpacking_error;
    }
  if (xml.error != NULL)
    g_propagate_error (error, xml.error);
  return xml.error == NULL;
}

const char *
kerf_xml_get_attribute (const char **attributes, const char *name)
{
  for (; *attributes != NULL; attributes += 2)
    if (g_str_equal (*attributes, name))
      return attributes[1];
  return NULL;
}

gboolean
kerf_xml_parse_index (const char *text, guint32 *out_value)
{
  guint64 value = 0;

  if (text == NULL)
    return FALSE;
  text += strspn (text, " +");
  if (!g_ascii_isdigit (*text))
    return FALSE;
  for (; g_ascii_isdigit (*text) && value < G_MAXUINT32; text++)
    value = 10 * value + (*text - '0');
  if (value >= G_MAXUINT32 || text[strspn (text, " ")] != '\0')
    return FALSE;
  *out_value = value;
  return TRUE;
}

void
kerf_xml_append_escaped (GString *text, const char *value)
{
  g_autofree char *valid = g_utf8_make_valid (value, -1);
  g_autoptr (GString) allowed = g_string_new (NULL);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    {
      gunichar c = g_utf8_get_char (at);

      g_string_append_unichar (allowed, c < ' ' || c == 0xfffe || c == 0xffff ? ' ' : c);
    }

  g_autofree char *escaped = g_markup_escape_text (allowed->str, (gssize) allowed->len);

  g_string_append (text, escaped);
}
