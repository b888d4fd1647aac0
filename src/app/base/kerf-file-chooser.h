/* File dialogs that deliver local paths. Nothing is called if the person declines or @parent has gone. */
#pragma once

#include <gtk/gtk.h>

/* A list of these ends with a NULL title. */
typedef struct
{
  const char *title;      /* translated */
  const char *extensions; /* without dots, separated by spaces */
} KerfFileKind;

typedef void (*KerfPathFunc) (gpointer parent, const char *path);
typedef void (*KerfPathsFunc) (gpointer parent, const char *const *paths);

void kerf_choose_to_open (GtkWidget *parent, const char *title, const KerfFileKind *kinds,
                          KerfPathsFunc func);

/* Asks before an existing file is chosen. A name that has none of the @kinds' extensions gets that of the
 * kind shown. @name is the suggestion, with its extension; any text will do. */
void kerf_choose_to_save (GtkWidget *parent, const char *title, const char *name, const KerfFileKind *kinds,
                          KerfPathFunc func);

void kerf_choose_folder (GtkWidget *parent, const char *title, KerfPathFunc func);

/* For a place with no local path this is its address, which then fails to open with the usual message. */
char *kerf_file_dup_path (GFile *file);
