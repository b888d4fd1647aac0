/* Binds the rows of a panel to the fields of an options struct, by its table of parameters.
 *
 * A template names only the key, as the id of a KerfNumberRow, of an AdwComboRow for a choice, or of an
 * AdwActionRow for a flag. The table gives the title, tooltip, unit and range. Any other parameter with a
 * title gets a row of its own, so that a new setting needs no change to the template. */
#pragma once

#include "base/param.h"

#include <adwaita.h>

typedef struct KerfForm KerfForm;

/* A person changed this field, which holds its new value by now. */
typedef void (*KerfEditedFunc) (gpointer panel, const KerfParam *param);

/* The form and @values last as long as the widget @panel. Rows that @panel lacks go into @rest, an
 * AdwPreferencesGroup or AdwExpanderRow, unless that is NULL. */
KerfForm *kerf_form_new (gpointer panel, gpointer rest, const KerfParam *params, void *values,
                         KerfEditedFunc edited);

/* Shows the values. An automatic one is marked, and shows its field of @fitted unless that is NULL. */
void kerf_form_show (KerfForm *form, const void *fitted);

gpointer kerf_form_get_row (KerfForm *form, const char *key);

/* Takes up what has been typed but not yet confirmed with Enter. */
void kerf_form_commit (KerfForm *form);
