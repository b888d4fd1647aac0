/* The table of file formats. It gives the readers and writers, the extensions, the filters and choices of
 * dialogs, and the lists in messages. The rows are in ../kerf-format-list.c, above every reader and writer.
 */
#pragma once

#include "io/kerf-output.h"
#include "io/kerf-source.h"
#include "slice/stack.h"

/* The index of a row. One that no code singles out needs no name here. */
typedef enum
{
  KERF_FORMAT_NONE,
  KERF_FORMAT_SLC,      /* 3D Systems */
  KERF_FORMAT_SLC_TEXT, /* Choi et al. */
  KERF_FORMAT_CLI,      /* Common Layer Interface */
  KERF_FORMAT_CLI_TEXT,
  KERF_FORMAT_SVG,
  KERF_FORMAT_STL,
  KERF_FORMAT_STL_TEXT,
  KERF_FORMAT_OBJ,
  KERF_FORMAT_3MF,
  KERF_FORMAT_MAP_TABLE,
} KerfFormat;

/* What Kerf does with a format. Functions take a set of these, and go by the formats that have any. */
typedef enum
{
  KERF_USE_READ_MESH = 1 << 0,
  KERF_USE_WRITE_MESH = 1 << 1,
  KERF_USE_READ_LAYERS = 1 << 2,
  KERF_USE_WRITE_LAYERS = 1 << 3,
  KERF_USE_LAYER_PLAN = 1 << 4, /* the part with its layer heights, for other slicers */
  KERF_USE_PROJECT = 1 << 5,
  KERF_USE_PINS = 1 << 6,
  KERF_USE_GUIDE = 1 << 7,
  KERF_USE_TOOLPATH = 1 << 8,
  KERF_USE_MAP = 1 << 9,
  KERF_USE_PICTURE = 1 << 10,

  KERF_USE_OPEN = KERF_USE_READ_MESH | KERF_USE_READ_LAYERS | KERF_USE_PROJECT,
  KERF_USE_SLICE = KERF_USE_WRITE_LAYERS | KERF_USE_LAYER_PLAN,
} KerfFormatUses;

typedef struct KerfReading KerfReading;
typedef struct KerfWriting KerfWriting;

typedef struct
{
  const char *key;  /* in settings and in JSON, so it never changes */
  const char *name; /* in lists, the same in every language; NULL for the text form of the row before */
  const char *extensions[5]; /* without dots, the usual one first; ends on NULL */
  const char *title;         /* of its file filter; marked with N_() */
  const char *label;         /* among choices; marked with N_(), or NULL for the name */
  const char *mime_type;     /* of a format that Kerf opens */
  KerfFormatUses uses;
  gboolean comes_last; /* in dialogs */

  /* For a mesh file that can be told for certain. kerf-mesh-file.c guesses among the text formats. */
  gboolean (*is_mesh) (const KerfSource *source);
  gboolean (*read_mesh) (KerfReading *reading, GError **error);
  gboolean (*write_mesh) (KerfWriting *writing, GError **error);

  /* A layer file has @signature near its start, where the KerfLayerReader then stands. */
  const char *signature;
  gboolean (*read_layers) (gpointer reader, KerfFormat *format);
  gboolean (*write_layers) (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error);
} KerfFormatInfo;

/* Starts with an empty row for KERF_FORMAT_NONE, and ends on one. */
extern const KerfFormatInfo kerf_formats[];

/* By the extension, in either case. @ascii picks the text form where there are two. */
KerfFormat kerf_format_for_path (const char *path, KerfFormatUses uses, gboolean ascii);

/* In the order of dialogs; KERF_FORMAT_NONE past the last. */
KerfFormat kerf_formats_get_choice (KerfFormatUses uses, guint index);

/* Translated, such as "STL, OBJ or 3MF" and ".stl, .obj or .3mf". */
char *kerf_formats_list_names (KerfFormatUses uses);
char *kerf_formats_list_extensions (KerfFormatUses uses);

static inline const char *
kerf_format_get_key (KerfFormat format)
{
  return kerf_formats[format].key;
}

static inline const char *
kerf_format_get_title (KerfFormat format)
{
  return _ (kerf_formats[format].title);
}
