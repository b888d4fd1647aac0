#include "io/kerf-format.h"

#include "io/kerf-path.h"

KerfFormat
kerf_format_for_path (const char *path, KerfFormatUses uses, gboolean ascii)
{
  KerfFormat found = KERF_FORMAT_NONE;

  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    for (const char *const *extension = row->extensions; (row->uses & uses) && *extension != NULL;
         extension++)
      if (kerf_path_has_extension (path, *extension) && (!found || (ascii && row->name == NULL)))
        found = row - kerf_formats;
  return found;
}

KerfFormat
kerf_formats_get_choice (KerfFormatUses uses, guint index)
{
  for (gboolean last = FALSE; last <= TRUE; last++)
    for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
      if ((row->uses & uses) && row->comes_last == last && index-- == 0)
        return row - kerf_formats;
  return KERF_FORMAT_NONE;
}

static char *
list (KerfFormatUses uses, gboolean of_extensions)
{
  g_autoptr (GPtrArray) words = g_ptr_array_new_with_free_func (g_free);

  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    for (int i = 0;
         (row->uses & uses) && row->name != NULL && (of_extensions ? row->extensions[i] != NULL : i == 0);
         i++)
      g_ptr_array_add (words,
                       of_extensions ? g_strconcat (".", row->extensions[i], NULL) : g_strdup (row->name));
  g_assert (words->len > 0);

  g_autofree char *last = g_steal_pointer (&words->pdata[words->len - 1]);
  g_autofree char *others = g_strjoinv (", ", (char **) words->pdata);

  /* Translators: the end of a list of file formats, as in "STL, OBJ or 3MF". */
  return words->len > 1 ? g_strdup_printf (_ ("%s or %s"), others, last) : g_steal_pointer (&last);
}

char *
kerf_formats_list_names (KerfFormatUses uses)
{
  return list (uses, FALSE);
}

char *
kerf_formats_list_extensions (KerfFormatUses uses)
{
  return list (uses, TRUE);
}
