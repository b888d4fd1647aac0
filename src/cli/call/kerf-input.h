/* How every command loads its meshes. */
#pragma once

#include "call/kerf-call.h"

/* All the call's files as one document, with one import step each, mended unless --as-is, and scaled by
 * --units and --scale. Warns of what was repaired or left out, and of an implausible size. */
KerfDocument *kerf_call_load (KerfCall *call, const KerfJob *job, GError **error);

/* Likewise for one file. */
KerfDocument *kerf_call_load_file (KerfCall *call, const char *path, const KerfJob *job, GError **error);
