/* Mesh files for the tests of the readers. */
#pragma once

#include "kerf-test.h"
#include "mesh/kerf-mesh-file.h"

#include <string.h>
#include <unistd.h>

/* Returns the path. A @size of -1 takes a string. */
static inline char *
kerf_test_save (const char *name, const void *bytes, gssize size)
{
  char *path = kerf_test_path (name);

  /* This way of writing spares a sync, but before GLib 2.78 it does not shorten an earlier file. */
  unlink (path);
  g_assert_true (g_file_set_contents_full (path, bytes, size, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
  return path;
}

/* Takes @path, as does the next. */
static inline KerfMeshFile *
kerf_test_read (char *path)
{
  g_autoptr (GError) error = NULL;
  KerfMeshFile *file = kerf_mesh_file_read (path, NULL, &error);

  g_assert_no_error (error);
  g_free (path);
  return file;
}

/* The message must name the file, and match the glob @pattern. */
static inline void
kerf_assert_refused (char *path, KerfError code, const char *pattern)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_mesh_file_read (path, NULL, &error));
  g_assert_error (error, KERF_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, path));
  if (!g_pattern_match_simple (pattern, error->message))
    g_assert_cmpstr (error->message, ==, pattern);
  g_free (path);
}

/* Object @index, which must be solid, need no repair, and have this name and volume. */
static inline const KerfObject *
kerf_assert_object (const KerfMeshFile *file, guint index, const char *name, double volume)
{
  g_assert_cmpuint (index, <, file->objects->len);

  const KerfObject *object = &g_array_index (file->objects, KerfObject, index);

  g_assert_cmpstr (object->name, ==, name);
  kerf_assert_solid (object->mesh);
  kerf_assert_near (kerf_test_volume (object->mesh), volume, 1e-6 * volume);
  for (KerfFlaw flaw = 0; kerf_flaw_is_mended (flaw); flaw++)
    g_assert_cmpuint (object->repairs->counts[flaw], ==, 0);
  return object;
}

/* A copy of @text with every @old replaced. */
static inline char *
kerf_test_replace (const char *text, const char *old, const char *replacement)
{
  GString *changed = g_string_new (text);

  g_assert_cmpuint (g_string_replace (changed, old, replacement, 0), >, 0);
  return g_string_free (changed, FALSE);
}
