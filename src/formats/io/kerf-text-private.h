/* Reads a text file word by word through a window that slides over it. UTF-16 is converted, a byte order
 * mark is dropped, and a line may end on LF, CR or both. */
#pragma once

#include "base/job.h"
#include "io/kerf-source.h"

/* After skipping, this many bytes are in view, or all that the file has left. */
#define KERF_TEXT_LOOKAHEAD 4096

typedef struct
{
  const char *at, *end; /* a NUL follows the window */
  guint64 line;         /* from 1 */

  const KerfSource *source;
  const KerfJob *job;
  guint64 offset; /* of the first byte not yet read */
  int low_byte;   /* for UTF-16, which byte of a pair is the low one; otherwise -1 */
  char *window;
  GError *error; /* a failed read or a cancellation, which ends the text early */
} KerfText;

/* Which byte of a pair is the low one, or -1 unless @bytes start as UTF-16 does: with a byte order mark, or
 * with two Latin characters. */
int kerf_utf16_detect (const guchar *bytes, size_t size, size_t *out_mark_size);

/* Writes at most three bytes of UTF-8 for every two, and returns their end. With @has_more, half a surrogate
 * pair at the end is left unread. */
char *kerf_utf16_convert (const guchar *bytes, size_t size, int low_byte, gboolean has_more, char *into,
                          size_t *out_n_read);

KerfText *kerf_text_new (const KerfSource *source, const KerfJob *job);
void kerf_text_free (KerfText *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfText, kerf_text_free)

/* Returns FALSE if the text ended early. */
gboolean kerf_text_check (const KerfText *text, GError **error);

/* Sets a format error that names the line, unless the text ended early, which is then the error. */
gboolean kerf_text_fail (const KerfText *text, GError **error, const char *format, ...) G_GNUC_PRINTF (3, 4);

void kerf_text_slide (KerfText *text);

/* Stops before the line's end. */
void kerf_text_skip_line (KerfText *text);

/* The rest of the line, less the blanks around it, and cut at KERF_TEXT_LOOKAHEAD bytes. */
char *kerf_text_take_line (KerfText *text);

/* The next word, shortened and made valid UTF-8, for a message. */
char *kerf_text_quote_word (const KerfText *text);

/* Control characters count as space: exporters pad with NUL and end on Ctrl+Z. */
static inline gboolean
kerf_is_space (char c)
{
  return (guchar) c <= ' ';
}

static inline gboolean
kerf_is_line_end (char c)
{
  return c == '\n' || c == '\r';
}

static inline void
kerf_text_look_ahead (KerfText *text)
{
  if (G_UNLIKELY (text->end - text->at < KERF_TEXT_LOOKAHEAD))
    kerf_text_slide (text);
}

/* Returns whether a word follows on this line. */
static inline gboolean
kerf_text_skip_blanks (KerfText *text)
{
  for (;;)
    {
      const char *at = text->at;

      while (at < text->end && kerf_is_space (*at) && !kerf_is_line_end (*at))
        at++;
      text->at = at;
      kerf_text_look_ahead (text);
      if (!kerf_is_space (*text->at))
        return TRUE;
      if (text->at == text->end || kerf_is_line_end (*text->at))
        return FALSE;
    }
}

/* Returns whether a word follows in the file. */
static inline gboolean
kerf_text_skip_space (KerfText *text)
{
  while (!kerf_text_skip_blanks (text))
    {
      if (text->at == text->end)
        return FALSE;
      text->line += text->at[0] == '\n' || text->at[1] != '\n';
      text->at++;
    }
  return TRUE;
}

static inline void
kerf_text_skip_word (KerfText *text)
{
  const char *at = text->at;

  while (!kerf_is_space (*at))
    at++;
  text->at = at;
}

/* The byte after @letters, which are lower case, if they stand at @at in either case; otherwise NULL. */
static inline const char *
kerf_match_letters (const char *at, const char *letters)
{
  for (; *letters != '\0'; at++, letters++)
    if ((*at | 0x20) != *letters)
      return NULL;
  return at;
}

/* Passes the next word if it is @keyword in either case. */
static inline gboolean
kerf_text_accept (KerfText *text, const char *keyword)
{
  const char *after = kerf_match_letters (text->at, keyword);

  if (after == NULL || !kerf_is_space (*after))
    return FALSE;
  text->at = after;
  return TRUE;
}
