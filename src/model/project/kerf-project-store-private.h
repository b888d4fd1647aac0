/* A project in a folder, for saving often: meshes that are there already are not written again. The folder
 * holds a whole project at every moment. One thread at a time may use a store. */
#pragma once

#include "project/kerf-project.h"

/* The file that each save replaces last. */
#define KERF_STORE_INDEX "index.zip"

typedef struct KerfProjectStore KerfProjectStore;

/* Touches no disk. The store keeps references to the meshes that it last saved or opened. */
KerfProjectStore *kerf_project_store_new (const char *folder);
void kerf_project_store_free (KerfProjectStore *store);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfProjectStore, kerf_project_store_free)

/* The folder must exist. */
gboolean kerf_project_store_save (KerfProjectStore *store, const KerfProject *project, const KerfJob *job,
                                  GError **error);

/* As kerf_project_open(). */
KerfProject *kerf_project_store_open (KerfProjectStore *store, const KerfJob *job, GError **error);
