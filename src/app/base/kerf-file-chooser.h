/* File dialogs that deliver local paths. Nothing is called if the person declines or @parent has gone. */
#pragma once

#include "io/kerf-format.h"

#include <adwaita.h>

typedef void (*KerfPathFunc) (gpointer parent, const char *path);
typedef void (*KerfPathsFunc) (gpointer parent, const char *const *paths);

/* Offers the formats that have @uses as one filter, and projects as a second if they are among them. */
void kerf_choose_to_open (GtkWidget *parent, const char *title, const char *filter_title, KerfFormatUses uses,
                          KerfPathsFunc func);

/* Offers each format that has @uses, and asks before an existing file is chosen. A name that has none of
 * their extensions gets that of the one shown. @name is the suggestion, with its extension; any text will do.
 */
void kerf_choose_to_save (GtkWidget *parent, const char *title, const char *name, KerfFormatUses uses,
                          KerfPathFunc func);

/* The same for one @format, whose extension it adds to @stem. */
void kerf_choose_to_save_as (GtkWidget *parent, const char *title, const char *stem, KerfFormat format,
                             KerfPathFunc func);

/* Gives @row the choices of kerf_formats_get_choice(). */
void kerf_offer_formats (AdwComboRow *row, KerfFormatUses uses);

void kerf_choose_folder (GtkWidget *parent, const char *title, KerfPathFunc func);

/* For a location with no local path this is its address, which then fails to open with the usual message. */
char *kerf_file_dup_path (GFile *file);
