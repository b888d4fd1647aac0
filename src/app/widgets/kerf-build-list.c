#include "widgets/kerf-build-list.h"

#include <glib/gi18n-lib.h>

/* Only the end changes, so a choice that is still there stays. */
void
kerf_build_list_fill (GtkStringList *list, guint n_builds)
{
  guint n_listed = g_list_model_get_n_items (G_LIST_MODEL (list)) - 1;

  if (n_listed > n_builds)
    gtk_string_list_splice (list, n_builds + 1, n_listed - n_builds, NULL);
  for (guint build = n_listed + 1; build <= n_builds; build++)
    gtk_string_list_take (list, g_strdup_printf (_ ("Build %u"), build));
}
