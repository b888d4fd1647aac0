/* Writes bodies on the worker, and tells the session how it went. */
#pragma once

#include "document/kerf-export.h"
#include "session/kerf-session.h"

#include <gtk/gtk.h>

typedef enum
{
  KERF_LAYOUT_ONE_FILE,
  KERF_LAYOUT_PIECES,       /* a folder with an STL file for each body */
  KERF_LAYOUT_BUILDS,       /* a folder with a file for each build */
  KERF_LAYOUT_BUILD_LAYERS, /* a folder with an SLC file for each build, in the machine's usual layers */
} KerfExportLayout;

typedef struct
{
  KerfExportLayout layout;
  KerfFormat format; /* of the builds; a single file's follows its extension */
  KerfExportOptions options;
  gboolean may_ask; /* whether to overwrite, or to write an open body; otherwise those are failures */
} KerfExportPlan;

/* Any question is put over the window of @parent; once that is closed, it is a failure instead. */
void kerf_exporter_start (GtkWidget *parent, KerfSession *session, GPtrArray *bodies, const char *path,
                          const KerfExportPlan *plan);

/* How the writing of any one file went. @error is NULL after success. */
void kerf_exporter_tell (KerfSession *session, const char *path, const GError *error);
