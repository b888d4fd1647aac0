/* Reads and writes files of layers; docs/layer-files.md describes them. */
#pragma once

#include "io/kerf-format.h"

#define KERF_LAYER_FILE_MAX_BYTES ((guint64) 4 << 30)
#define KERF_LAYER_FILE_MAX_LAYERS 1000000
#define KERF_LAYER_FILE_MAX_COORDINATE 1e9

/* The count of an SLC file's table is one byte. */
#define KERF_SLC_MAX_RUNS 255

typedef struct
{
  KerfFormat format;
  KerfStack *stack; /* finished, in millimetres, with at least one layer */
  GPtrArray *notes; /* translated sentences about what was odd, and what was made of it */
} KerfLayerFile;

static inline KerfFormat
kerf_layer_format_for_path (const char *path, gboolean ascii)
{
  return kerf_format_for_path (path, KERF_USE_WRITE_LAYERS, ascii);
}

static inline gboolean
kerf_path_is_layer_file (const char *path)
{
  return kerf_format_for_path (path, KERF_USE_READ_LAYERS, FALSE) != KERF_FORMAT_NONE;
}

/* Tells the format by the content. An error names the layer and the cause, and for the first also the file.
 */
KerfLayerFile *kerf_layer_file_read (const char *path, const KerfJob *job, GError **error);
KerfLayerFile *kerf_layer_file_parse (const void *bytes, size_t size, const KerfJob *job, GError **error);
void kerf_layer_file_free (KerfLayerFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfLayerFile, kerf_layer_file_free)

gboolean kerf_layer_format_holds_hatches (KerfFormat format);

/* Translated sentences about what of @stack the format cannot hold, and what becomes of it; or NULL. */
char *kerf_layer_file_describe_changes (const KerfStack *stack, const char *path, KerfFormat format);

/* NAME_s.slc where open lines need a file of their own beside @path, and otherwise NULL. */
char *kerf_layer_file_dup_second_path (const KerfStack *stack, const char *path, KerfFormat format);

/* Replaces any file at @path, whole or not at all. A second file replaces only one of its own kind. */
gboolean kerf_layer_file_write (const KerfStack *stack, const char *path, KerfFormat format,
                                const KerfJob *job, GError **error);
