#include "base/kerf-length-list.h"

#include "base/kerf-quantity.h"

char *
kerf_length_list_format (const double *lengths, guint count)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < count; i++)
    {
      g_autofree char *length = kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, lengths[i], 4);

      g_string_append_printf (text, "%s%s", i > 0 ? "; " : "", length);
    }
  return g_string_free (text, FALSE);
}

/* A comma separates where it cannot be the decimal mark: before a space, or in text that has a point. */
guint
kerf_length_list_parse (const char *text, double *lengths, guint most)
{
  g_auto (GStrv) words =
      g_regex_split_simple (strchr (text, '.') ? "[;,]|\\s(?=[\\d.])" : ";|,\\s|\\s(?=\\d)", text, 0, 0);
  guint count = 0;

  for (guint i = 0; words[i] != NULL; i++)
    if (*g_strstrip (words[i]) != '\0'
        && (count == most || !kerf_quantity_parse (KERF_QUANTITY_LENGTH, words[i], &lengths[count++])))
      return 0;
  return count;
}
