/* What the application's tests share. */
#pragma once

#include "arrange/kerf-step-transform.h"
#include "document/kerf-export.h"
#include "import/kerf-step-import.h"
#include "kerf-test.h"
#include "session/kerf-session.h"

/* GLib's isolated folders would leak, and hide the system's fonts and icons too. */
static inline void
kerf_test_use_own_home (void)
{
  g_autofree char *home = kerf_test_path ("home");

  g_setenv ("XDG_CONFIG_HOME", home, TRUE);
  g_setenv ("XDG_DATA_HOME", home, TRUE);
  g_setenv ("XDG_STATE_HOME", home, TRUE);
}

/* Runs the main loop until @worker has nothing left to do. */
static inline void
kerf_test_drain (KerfWorker *worker)
{
  while (!kerf_worker_is_idle (worker))
    g_main_context_iteration (NULL, TRUE);
}

static inline void
kerf_test_settle (KerfSession *session)
{
  kerf_test_drain (kerf_session_get_worker (session));
}

/* Drops the last reference to @object. */
static inline void
kerf_assert_finalizes (gpointer object)
{
  g_object_add_weak_pointer (object, &object);
  g_object_unref (object);
  if (object != NULL)
    g_error ("A %s still has %u references", G_OBJECT_TYPE_NAME (object), G_OBJECT (object)->ref_count);
}

static inline const KerfBody *
kerf_test_body (KerfSession *session, guint index)
{
  g_assert_cmpuint (index, <, kerf_session_get_bodies (session)->len);
  return kerf_session_get_bodies (session)->pdata[index];
}

static inline void
kerf_test_add_box (KerfSession *session, const char *name, double x, double y, double z)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, x, y, z);
  g_autoptr (KerfStep) step = &kerf_step_import_new (name, mesh)->step;

  kerf_session_append_step (session, step);
}

static inline void
kerf_test_transform (KerfSession *session, KerfTransformAction action, double x, double y, double z)
{
  g_autoptr (KerfStep) step = kerf_step_transform_new (action, kerf_vec3 (x, y, z));

  kerf_session_append_step (session, step);
}

/* Takes @taken, and returns the path of a new mesh file. */
static inline char *
kerf_test_write_mesh (const char *file_name, KerfMesh *taken)
{
  g_autoptr (KerfMesh) mesh = taken;
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  char *path = kerf_test_path (file_name);

  g_ptr_array_add (bodies, kerf_body_new ("box", mesh));
  g_assert_true (kerf_export_file (bodies, path, &(KerfExportOptions){ .overwrite = TRUE }, NULL, NULL));
  return path;
}

static inline char *
kerf_test_write_box (const char *file_name, double x, double y, double z)
{
  return kerf_test_write_mesh (file_name, kerf_test_box (0, 0, 0, x, y, z));
}

/* Two cubes of 16,000 mm³ together, or 13,450 once united. */
static inline char *
kerf_test_write_crossing (const char *file_name)
{
  return kerf_test_write_mesh (
      file_name, kerf_test_join (kerf_test_box (0, 0, 0, 20, 20, 20), kerf_test_box (10, 5, 3, 30, 25, 23)));
}

/* Runs the main loop until a file is on show and not yet mended. */
static inline void
kerf_test_await_provisional (KerfSession *session, guint n_bodies)
{
  while (!kerf_session_is_provisional (session) || kerf_session_get_bodies (session)->len < n_bodies)
    g_main_context_iteration (NULL, TRUE);
}

/* For g_signal_connect_swapped(). */
static inline void
kerf_test_count (guint *count)
{
  ++*count;
}
