#include "io/kerf-text-private.h"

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
  size_t mark_size;

  *window = '\0';
  *text = (KerfText){
    .at = window, .end = window, .line = 1, .source = source, .job = job, .low_byte = -1, .window = window
  };
  kerf_source_read (source, 0, mark, MIN (sizeof mark, source->size), &text->error);
  if (memcmp (mark, "\xef\xbb\xbf", 3) == 0)
    text->offset = 3;
  else if ((text->low_byte = kerf_utf16_detect (mark, sizeof mark, &mark_size)) >= 0)
    text->offset = mark_size;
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

int
kerf_utf16_detect (const guchar *bytes, size_t size, size_t *out_mark_size)
{
  *out_mark_size =
      size >= 2 && (memcmp (bytes, "\xff\xfe", 2) == 0 || memcmp (bytes, "\xfe\xff", 2) == 0) ? 2 : 0;
  if (*out_mark_size > 0)
    return bytes[0] == 0xfe;
  for (int low = 0; low < 2 && size >= 4; low++)
    if (bytes[low] && bytes[2 + low] && !bytes[1 - low] && !bytes[3 - low])
      return low;
  return -1;
}

static gunichar
get_unit (const guchar *pair, int low_byte)
{
  return pair[low_byte] | pair[1 - low_byte] << 8;
}

char *
kerf_utf16_convert (const guchar *bytes, size_t size, int low_byte, gboolean has_more, char *into,
                    size_t *out_n_read)
{
  size_t done = 0;

  for (; done + 2 <= size; done += 2)
    {
      gunichar c = get_unit (bytes + done, low_byte);

      if (c >> 10 == 0x36 && done + 4 > size && has_more)
        break;
      if (c >> 10 == 0x36 && done + 4 <= size && get_unit (bytes + done + 2, low_byte) >> 10 == 0x37)
        {
          done += 2;
          c = 0x10000 + ((c & 0x3ff) << 10) + (get_unit (bytes + done, low_byte) & 0x3ff);
        }
      into += g_unichar_to_utf8 (g_unichar_validate (c) ? c : 0xfffd, into);
    }
  *out_n_read = has_more ? done : size;
  return into;
}

static char *
read_utf16 (KerfText *text, char *into, size_t size)
{
  g_autofree guchar *bytes = g_malloc (size);
  size_t n_read = 0;

  if (kerf_source_read (text->source, text->offset, bytes, size, &text->error))
    into = kerf_utf16_convert (bytes, size, text->low_byte, size == READ_BYTES, into, &n_read);
  text->offset += n_read;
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
