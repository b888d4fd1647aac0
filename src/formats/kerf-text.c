#include "kerf-text.h"

#include <string.h>

#define READ_BYTES (128 << 10)

/* Two bytes of UTF-16 make at most three of UTF-8. */
#define WINDOW_BYTES (KERF_TEXT_LOOKAHEAD + READ_BYTES / 2 * 3 + 1)

#define LONGEST_QUOTE 32

KerfText *
kerf_text_new (const KerfSource *source, const KerfJob *job)
{
  KerfText *text = g_new (KerfText, 1);
  char *window = g_malloc (WINDOW_BYTES);
  guchar mark[3] = { 0 };

  *window = '\0';
  *text = (KerfText){
    .at = window, .end = window, .line = 1, .source = source, .job = job, .low_byte = -1, .window = window
  };
  kerf_source_read (source, 0, mark, MIN (sizeof mark, source->size), &text->error);
  if (memcmp (mark, "\xef\xbb\xbf", 3) == 0)
    text->offset = 3;
  else if (memcmp (mark, "\xff\xfe", 2) == 0 || memcmp (mark, "\xfe\xff", 2) == 0)
    {
      text->offset = 2;
      text->low_byte = mark[0] == 0xfe;
    }
  kerf_text_slide (text);
  return text;
}

void
kerf_text_free (KerfText *text)
{
  g_clear_error (&text->error);
  g_free (text->window);
  g_free (text);
}

gboolean
kerf_text_check (const KerfText *text, GError **error)
{
  if (text->error != NULL)
    g_propagate_error (error, g_error_copy (text->error));
  return text->error == NULL;
}

gboolean
kerf_text_fail (const KerfText *text, GError **error, const char *format, ...)
{
  va_list arguments;

  if (!kerf_text_check (text, error))
    return FALSE;
  va_start (arguments, format);

  g_autofree char *cause = g_strdup_vprintf (format, arguments);

  va_end (arguments);
  /* Translators: %s is a sentence that says what is wrong there. */
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("Line %llu: %s"), (unsigned long long) text->line, cause);
}

static gunichar
get_unit (const KerfText *text, const guchar *pair)
{
  return pair[text->low_byte] | pair[1 - text->low_byte] << 8;
}

static char *
read_utf16 (KerfText *text, char *into, size_t size)
{
  g_autofree guchar *bytes = g_malloc (size);
  size_t done = 0;

  if (!kerf_source_read (text->source, text->offset, bytes, size, &text->error))
    return into;
  for (; done + 2 <= size; done += 2)
    {
      gunichar c = get_unit (text, bytes + done);

      if (c >> 10 == 0x36 && done + 4 > size && size == READ_BYTES)
        break;
      if (c >> 10 == 0x36 && done + 4 <= size && get_unit (text, bytes + done + 2) >> 10 == 0x37)
        {
          done += 2;
          c = 0x10000 + ((c & 0x3ff) << 10) + (get_unit (text, bytes + done) & 0x3ff);
        }
      into += g_unichar_to_utf8 (g_unichar_validate (c) ? c : 0xfffd, into);
    }
  text->offset += size == READ_BYTES ? done : size;
  return into;
}

void
kerf_text_slide (KerfText *text)
{
  size_t kept = text->end - text->at, size = MIN (READ_BYTES, text->source->size - text->offset);
  char *end = text->window + kept;

  if (size == 0 || text->error != NULL || !kerf_job_check (text->job, &text->error))
    return;
  memmove (text->window, text->at, kept);
  if (text->low_byte >= 0)
    end = read_utf16 (text, end, size);
  else if (kerf_source_read (text->source, text->offset, end, size, &text->error))
    {
      end += size;
      text->offset += size;
    }
  *end = '\0';
  text->at = text->window;
  text->end = end;
  kerf_job_report (text->job, (double) text->offset / text->source->size);
}

void
kerf_text_skip_line (KerfText *text)
{
  do
    {
      const char *at = text->at;

      while (at < text->end && !kerf_is_line_end (*at))
        at++;
      text->at = at;
      kerf_text_look_ahead (text);
    }
  while (text->at < text->end && !kerf_is_line_end (*text->at));
}

char *
kerf_text_take_line (KerfText *text)
{
  kerf_text_skip_blanks (text);

  char *line = g_strndup (text->at, MIN (strcspn (text->at, "\r\n"), KERF_TEXT_LOOKAHEAD));

  kerf_text_skip_line (text);
  return g_strchomp (line);
}

char *
kerf_text_quote_word (const KerfText *text)
{
  gssize length = 0;

  while (length < LONGEST_QUOTE && !kerf_is_space (text->at[length]))
    length++;
  return g_utf8_make_valid (text->at, length);
}
