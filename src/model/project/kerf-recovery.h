/* A folder in the user's state folder that keeps one window's unsaved work. Its owner holds a lock on it,
 * which the system lifts after a crash: a folder without one is work to offer back.
 *
 * Only the functions that make, reference and describe one avoid the disk. One thread at a time may use
 * the others. */
#pragma once

#include "project/kerf-project.h"

typedef struct KerfRecovery KerfRecovery;

KerfRecovery *kerf_recovery_new (void);
KerfRecovery *kerf_recovery_ref (KerfRecovery *recovery);

/* The last reference lifts the lock and leaves the files. */
void kerf_recovery_unref (KerfRecovery *recovery);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfRecovery, kerf_recovery_unref)

/* @origin is the project's own path, or NULL if it has none yet. */
gboolean kerf_recovery_write (KerfRecovery *recovery, const KerfProject *project, const char *name,
                              const char *origin, const KerfJob *job, GError **error);
void kerf_recovery_erase (KerfRecovery *recovery);

/* Locks and returns the newest work that has no owner, or NULL. */
KerfRecovery *kerf_recovery_claim_abandoned (void);

/* These describe claimed work. The origin may be NULL. */
const char *kerf_recovery_get_name (const KerfRecovery *recovery);
const char *kerf_recovery_get_origin (const KerfRecovery *recovery);
gint64 kerf_recovery_get_time (const KerfRecovery *recovery);

KerfProject *kerf_recovery_load (KerfRecovery *recovery, const KerfJob *job, GError **error);
