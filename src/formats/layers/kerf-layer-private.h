/* What the readers and writers of layer files have in common. */
#pragma once

#include "base/number.h"
#include "io/kerf-output.h"
#include "layers/kerf-layer-file.h"

#include <string.h>

/* Finer than float32 resolves from 16 mm on. */
#define KERF_LAYER_DECIMALS 6

/* Binary layer files hold little-endian integers, and float32 as the integer of its bits. */
typedef union
{
  float value;
  guint32 bits;
} KerfFloatBits;

/* What a reader tolerates, and tells once. */
typedef enum
{
  KERF_QUIRK_UNCLOSED,
  KERF_QUIRK_REVERSED,
  KERF_QUIRK_UNKNOWN_COMMAND,
  KERF_QUIRK_UNORDERED,
  KERF_QUIRK_MISCOUNTED,
  KERF_QUIRK_NO_UNIT,
  KERF_QUIRK_NO_THICKNESS,
  KERF_QUIRK_TRAILING_BYTES,
  KERF_QUIRK_ON_PLATFORM,
  KERF_N_QUIRKS
} KerfQuirk;

typedef struct
{
  const char *start, *at, *end;
  const KerfJob *job;
  GError **error;
  KerfStack *stack;
  double scale;      /* mm for each unit of the file */
  guint n_begun;     /* layers; errors name the last */
  guint n_uncounted; /* of those, the ones that get no number */
  guint64 n_points;  /* and paths */
  gboolean quirks[KERF_N_QUIRKS];
} KerfLayerReader;

/* Each reads all from reader->at on. */
gboolean kerf_slc_read (KerfLayerReader *reader);
gboolean kerf_slc_text_read (KerfLayerReader *reader);
gboolean kerf_common_layers_read (KerfLayerReader *reader, gboolean *out_is_text);

/* Sets the error to @cause, a translated sentence, with the layer before it. Returns FALSE. */
gboolean kerf_layer_reader_fail (KerfLayerReader *reader, const char *cause);
gboolean kerf_layer_reader_fail_short (KerfLayerReader *reader);

/* @value is in millimetres. */
gboolean kerf_layer_reader_check_coordinate (KerfLayerReader *reader, double value);

/* These take the file's own units. A new layer has @z for both its bottom and its top. */
gboolean kerf_layer_reader_begin_layer (KerfLayerReader *reader, double z);
gboolean kerf_layer_reader_add_point (KerfLayerReader *reader, double x, double y);

/* Whether the points since the last path return to their start. */
gboolean kerf_layer_reader_is_at_start (const KerfLayerReader *reader);

/* Makes a path of those points. An outline or a hole is closed, and turned to run the way that it should. */
gboolean kerf_layer_reader_end_path (KerfLayerReader *reader, KerfPathKind kind, gint32 part);

/* For formats that do not tell outlines from holes: closes a ring, to be judged by the next function. */
gboolean kerf_layer_reader_end_ring (KerfLayerReader *reader);

/* Tells a layer's holes by their nesting, or where rings touch, by their direction. */
void kerf_layer_reader_find_holes (KerfLayerReader *reader);

/* The thickness for a file's only layer, when it states none. */
double kerf_layer_reader_guess_thickness (KerfLayerReader *reader);

/* Ends each layer at the bottom of the next, and the last at @top; with NAN it is as thick as the one before.
 */
void kerf_layer_reader_set_tops (KerfLayerReader *reader, double top);

static inline KerfLayer *
kerf_layer_reader_get_layer (const KerfLayerReader *reader)
{
  return &reader->stack->layers.items[reader->stack->layers.count - 1];
}

static inline gboolean
kerf_layer_reader_has (const KerfLayerReader *reader, guint64 n_bytes)
{
  return n_bytes <= (guint64) (reader->end - reader->at);
}

/* The caller has checked that the bytes are there. */
static inline guint32
kerf_layer_reader_take (KerfLayerReader *reader, int n_bytes)
{
  guint32 value = 0;

  memcpy (&value, reader->at, n_bytes);
  reader->at += n_bytes;
  return GUINT32_FROM_LE (value);
}

static inline double
kerf_layer_reader_take_float (KerfLayerReader *reader)
{
  return (KerfFloatBits){ .bits = kerf_layer_reader_take (reader, 4) }.value;
}

typedef void (*KerfLayerFunc) (GString *bytes, const KerfLayer *layer, size_t index);

/* Writes what @func makes of each layer, in order. It is called on several threads. */
void kerf_write_layers (KerfOutput *output, const KerfStack *stack, KerfLayerFunc func, const KerfJob *job);

/* What becomes of a stack's paths in a format. */
typedef struct
{
  KerfStack *main;
  KerfStack *web; /* for the second file, or NULL */
} KerfConvertedStacks;

KerfConvertedStacks kerf_stack_convert (const KerfStack *stack, KerfFormat format, const KerfJob *job);
void kerf_converted_stacks_clear (KerfConvertedStacks *converted);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfConvertedStacks, kerf_converted_stacks_clear)

/* Whether @path is an SLC file of the type WEB that Kerf wrote. */
gboolean kerf_slc_is_own_web (const char *path);

/* These take a stack from kerf_stack_convert(). */
gboolean kerf_slc_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job, GError **error);
void kerf_slc_text_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job);
void kerf_common_layers_write (KerfOutput *output, const KerfStack *stack, gboolean as_text,
                               const KerfJob *job);
void kerf_svg_write (KerfOutput *output, const KerfStack *stack, const KerfJob *job);

static inline void
kerf_store_u32 (void *at, guint32 value)
{
  memcpy (at, &(guint32){ GUINT32_TO_LE (value) }, 4);
}

static inline void
kerf_append_uint (GString *bytes, guint32 value, int n_bytes)
{
  g_string_append_len (bytes, (const char *) &(guint32){ GUINT32_TO_LE (value) }, n_bytes);
}

static inline void
kerf_append_f32 (GString *bytes, double number)
{
  kerf_append_uint (bytes, (KerfFloatBits){ .value = number }.bits, 4);
}

/* How many points a file gets: a closed path ends with its first again. */
static inline guint32
kerf_path_count_written (const KerfPath *path)
{
  return path->n_points + (kerf_path_is_closed (path) && path->n_points > 0);
}

/* Appends those points as pairs of float32, and returns how many. @distinct leaves out a point that rounds
 * to the one before. */
guint32 kerf_append_path_floats (GString *bytes, const KerfLayer *layer, const KerfPath *path,
                                 gboolean distinct);

/* Appends those points as text, each as @before, x, @between, y and @after. */
void kerf_append_path_text (GString *text, const KerfLayer *layer, const KerfPath *path, const char *before,
                            const char *between, const char *after);

static inline void
kerf_append_number (GString *text, const char *before, double value)
{
  g_string_append (text, before);
  kerf_number_append (text, value, KERF_LAYER_DECIMALS);
}
