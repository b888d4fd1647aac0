#pragma once

#include <adwaita.h>

/* Asks whether to do something that cannot be undone. If so, calls @func (parent, dialog), where the
 * dialog, which is also returned, can carry data. @verb has a mnemonic. No text is markup. */
GObject *kerf_confirm (GtkWidget *parent, const char *heading, const char *body, const char *verb,
                       GCallback func);
