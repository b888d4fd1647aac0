#pragma once

#include <adwaita.h>

/* Asks whether to do something that cannot be undone. If so, calls @func (parent, dialog), where the
 * dialog, which is also returned, can carry data. @verb has a mnemonic. No text is markup. */
GObject *kerf_confirm (GtkWidget *parent, const char *heading, const char *body, const char *verb,
                       GCallback func);

/* A question over the window of @parent, for the caller to present. Beside "cancel" it has the answers whose
 * ids are not NULL, and the suggested one is the default. No text is markup. */
AdwMessageDialog *kerf_question_new (GtkWidget *parent, const char *heading, const char *body,
                                     const char *destructive_id, const char *destructive_label,
                                     const char *suggested_id, const char *suggested_label);
