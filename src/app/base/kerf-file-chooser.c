#include "base/kerf-file-chooser.h"

#include "base/kerf-confirm.h"
#include "base/kerf-settings.h"
#include "io/kerf-path.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  GWeakRef parent;
  KerfPathFunc func; /* one of these two is set */
  KerfPathsFunc paths_func;
  gboolean is_folder;
  char *path; /* a name that was completed, and may be taken */
} Choice;

static void
choice_free (Choice *choice)
{
  g_weak_ref_clear (&choice->parent);
  g_free (choice->path);
  g_free (choice);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Choice, choice_free)

char *
kerf_file_dup_path (GFile *file)
{
  return g_file_peek_path (file) != NULL ? g_file_get_path (file) : g_file_get_uri (file);
}

static void
deliver (Choice *choice, const char *const *paths)
{
  g_autoptr (GtkWidget) parent = g_weak_ref_get (&choice->parent);
  g_autofree char *folder = choice->is_folder ? g_strdup (paths[0]) : g_path_get_dirname (paths[0]);

  g_settings_set_value (kerf_settings_get (), "last-folder", g_variant_new_bytestring (folder));
  if (parent != NULL && choice->func != NULL)
    choice->func (parent, paths[0]);
  else if (parent != NULL)
    choice->paths_func (parent, paths);
}

static void
replace_confirmed_cb (GtkWidget *parent, GObject *dialog)
{
  Choice *choice = g_object_get_data (dialog, "choice");

  deliver (choice, (const char *[]){ choice->path, NULL });
}

/* The dialog asked only about the name as it was typed. */
static void
completed_name_checked_cb (GObject *file, GAsyncResult *result, gpointer data)
{
  g_autoptr (Choice) choice = data;
  g_autoptr (GFileInfo) info = g_file_query_info_finish (G_FILE (file), result, NULL);
  g_autoptr (GtkWidget) parent = g_weak_ref_get (&choice->parent);
  g_autofree char *name = g_filename_display_basename (choice->path);
  /* Translators: %s is a file's name. */
  g_autofree char *body = g_strdup_printf (_ ("“%s” already exists. Replacing it cannot be undone."), name);
  GObject *question;

  if (info == NULL || parent == NULL)
    {
      deliver (choice, (const char *[]){ choice->path, NULL });
      return;
    }
  question =
      kerf_confirm (parent, _ ("Replace the File?"), body, _ ("_Replace"), G_CALLBACK (replace_confirmed_cb));
  g_object_set_data_full (question, "choice", g_steal_pointer (&choice), (GDestroyNotify) choice_free);
}

/* The extension that @path lacks, or NULL. */
static const char *
find_missing_extension (GtkFileChooser *chooser, const char *path)
{
  g_autoptr (GListModel) filters = gtk_file_chooser_get_filters (chooser);
  GtkFileFilter *shown = gtk_file_chooser_get_filter (chooser);
  const char *missing = NULL;

  for (guint i = 0; i < g_list_model_get_n_items (filters); i++)
    {
      g_autoptr (GtkFileFilter) filter = g_list_model_get_item (filters, i);
      const char *const *extensions = g_object_get_data (G_OBJECT (filter), "extensions");

      if (missing == NULL || filter == shown)
        missing = extensions[0];
      for (; *extensions != NULL; extensions++)
        if (kerf_path_has_extension (path, *extensions))
          return NULL;
    }
  return missing;
}

static void
response_cb (GtkFileChooser *dialog, int response, gpointer data)
{
  g_autoptr (GtkFileChooserNative) owned = GTK_FILE_CHOOSER_NATIVE (dialog);
  g_autoptr (Choice) choice = data;
  g_autoptr (GListModel) files = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files (dialog) : NULL;
  guint n_files = files != NULL ? g_list_model_get_n_items (files) : 0;
  g_auto (GStrv) paths = g_new0 (char *, n_files + 1);
  g_autoptr (GFile) completed = NULL;
  const char *missing = NULL;

  g_signal_handlers_disconnect_by_data (owned, data);
  if (n_files == 0)
    return;
  for (guint i = 0; i < n_files; i++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, i);

      paths[i] = kerf_file_dup_path (file);
    }
  if (gtk_file_chooser_get_action (dialog) == GTK_FILE_CHOOSER_ACTION_SAVE)
    missing = find_missing_extension (dialog, paths[0]);
  if (missing == NULL)
    {
      deliver (choice, (const char *const *) paths);
      return;
    }
  choice->path = g_strconcat (paths[0], ".", missing, NULL);
  completed = g_file_new_for_path (choice->path);
  g_file_query_info_async (completed, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NONE,
                           G_PRIORITY_DEFAULT, NULL, completed_name_checked_cb, g_steal_pointer (&choice));
}

/* For @only that format, or else for all that have @uses. */
static void
add_filter (GtkFileChooser *chooser, const char *title, KerfFormat only, KerfFormatUses uses)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

  gtk_file_filter_set_name (filter, title != NULL ? title : kerf_format_get_title (only));
  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    for (int i = 0; (row == &kerf_formats[only] || (row->uses & uses)) && row->extensions[i] != NULL; i++)
      gtk_file_filter_add_suffix (filter, row->extensions[i]);
  g_object_set_data (G_OBJECT (filter), "extensions", (gpointer) kerf_formats[only].extensions);
  gtk_file_chooser_add_filter (chooser, filter);
}

static GtkFileChooser *
new_chooser (GtkWidget *parent, const char *title, GtkFileChooserAction action, Choice answer)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (parent)), action,
      action == GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER ? _ ("_Select") : NULL, NULL);
  g_autoptr (GVariant) last = g_settings_get_value (kerf_settings_get (), "last-folder");
  Choice *choice = g_memdup2 (&answer, sizeof answer);

  if (*g_variant_get_bytestring (last) != '\0')
    {
      g_autoptr (GFile) folder = g_file_new_for_path (g_variant_get_bytestring (last));

      gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (dialog), folder, NULL);
    }
  g_weak_ref_init (&choice->parent, parent);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (response_cb), choice);
  return GTK_FILE_CHOOSER (dialog);
}

void
kerf_choose_to_open (GtkWidget *parent, const char *title, const char *filter_title, KerfFormatUses uses,
                     KerfPathsFunc func)
{
  GtkFileChooser *chooser =
      new_chooser (parent, title, GTK_FILE_CHOOSER_ACTION_OPEN, (Choice){ .paths_func = func });
  g_autoptr (GtkFileFilter) everything = gtk_file_filter_new ();

  add_filter (chooser, filter_title, KERF_FORMAT_NONE, uses);
  if (uses & KERF_USE_PROJECT)
    add_filter (chooser, NULL, kerf_formats_get_choice (KERF_USE_PROJECT, 0), 0);
  gtk_file_filter_set_name (everything, _ ("All Files"));
  gtk_file_filter_add_pattern (everything, "*");
  gtk_file_chooser_add_filter (chooser, everything);
  gtk_file_chooser_set_select_multiple (chooser, TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static GtkFileChooser *
new_save_chooser (GtkWidget *parent, const char *title, const char *name, KerfPathFunc func)
{
  GtkFileChooser *chooser =
      new_chooser (parent, title, GTK_FILE_CHOOSER_ACTION_SAVE, (Choice){ .func = func });
  g_autofree char *safe = g_strdelimit (g_utf8_make_valid (name, -1), "/", '-');

  gtk_file_chooser_set_current_name (chooser, safe);
  return chooser;
}

void
kerf_choose_to_save (GtkWidget *parent, const char *title, const char *name, KerfFormatUses uses,
                     KerfPathFunc func)
{
  GtkFileChooser *chooser = new_save_chooser (parent, title, name, func);

  for (guint i = 0; kerf_formats_get_choice (uses, i); i++)
    add_filter (chooser, NULL, kerf_formats_get_choice (uses, i), 0);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
kerf_choose_to_save_as (GtkWidget *parent, const char *title, const char *stem, KerfFormat format,
                        KerfPathFunc func)
{
  g_autofree char *name = g_strconcat (stem, ".", kerf_formats[format].extensions[0], NULL);
  GtkFileChooser *chooser = new_save_chooser (parent, title, name, func);

  add_filter (chooser, NULL, format, 0);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
kerf_offer_formats (AdwComboRow *row, KerfFormatUses uses)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  KerfFormat format;

  for (guint i = 0; (format = kerf_formats_get_choice (uses, i)); i++)
    gtk_string_list_append (labels, kerf_formats[format].label != NULL ? _ (kerf_formats[format].label)
                                                                       : kerf_formats[format].name);
  adw_combo_row_set_model (row, G_LIST_MODEL (labels));
}

void
kerf_choose_folder (GtkWidget *parent, const char *title, KerfPathFunc func)
{
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (new_chooser (
      parent, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, (Choice){ .func = func, .is_folder = TRUE })));
}
