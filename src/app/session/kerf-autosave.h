/* Keeps a copy of unsaved work, a moment after each change, and finds what a crash left behind.
 *
 * Signal: "offer-changed". */
#pragma once

#include "project/kerf-recovery.h"
#include "session/kerf-project-file.h"

#define KERF_TYPE_AUTOSAVE (kerf_autosave_get_type ())
G_DECLARE_FINAL_TYPE (KerfAutosave, kerf_autosave, KERF, AUTOSAVE, GObject)

/* Starts looking for abandoned work. */
KerfAutosave *kerf_autosave_new (KerfProjectFile *file);

/* Brings the copy up to date without the usual delay. */
void kerf_autosave_flush (KerfAutosave *self);

/* The abandoned work on offer, or NULL. After either answer, the next is offered. With none on
 * offer, an answer does nothing. */
const KerfRecovery *kerf_autosave_get_offer (KerfAutosave *self);
void kerf_autosave_restore_offer (KerfAutosave *self);
void kerf_autosave_discard_offer (KerfAutosave *self);
