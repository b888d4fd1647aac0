/* The fuzz targets. Each reads any bytes as one kind of file, and aborts if the outcome is not sound. */
#pragma once

#include <glib.h>

void fuzz_stl (const guint8 *bytes, size_t size);
void fuzz_obj (const guint8 *bytes, size_t size);
void fuzz_3mf (const guint8 *bytes, size_t size);
void fuzz_layers (const guint8 *bytes, size_t size);
void fuzz_project (const guint8 *bytes, size_t size);

/* Checksums and compression keep mutations from reaching what is inside an archive. These two pack one first,
 * from entries that each start on a line "@entry NAME". */
void fuzz_3mf_xml (const guint8 *bytes, size_t size);
void fuzz_project_entries (const guint8 *bytes, size_t size);

/* Mends tetrahedra on a small lattice, a byte to a coordinate: three bits give the place, and the rest a tiny
 * nudge or none. */
void fuzz_solid (const guint8 *bytes, size_t size);

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t size);
