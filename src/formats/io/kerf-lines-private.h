/* Writes many lines of numbers: they are formatted on every core, and passed on in order. */
#pragma once

#include "base/job.h"
#include "base/vec.h"

typedef void (*KerfLineFunc) (GString *text, size_t index, const void *data);

/* Returns FALSE to stop. It is called on any thread, but on one at a time. */
typedef gboolean (*KerfSinkFunc) (const GString *text, void *sink);

void kerf_lines_write (size_t count, KerfLineFunc format, const void *data, KerfSinkFunc write_text,
                       void *sink, const KerfJob *job);

/* The KerfSinkFunc for a KerfOutput. */
gboolean kerf_lines_to_output (const GString *text, void *output);

/* Appends @value rounded to float32, in few digits that still read back as the same float32. Every mesh
 * format thus gets the coordinates for which a mesh was finished. */
void kerf_append_float (GString *text, double value);

/* Appends the three coordinates, each after a space. */
void kerf_append_point (GString *text, KerfVec3 point);

void kerf_append_index (GString *text, guint64 value);
