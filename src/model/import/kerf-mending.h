/* Makes one clean solid of an object from a file. */
#pragma once

#include "mesh/kerf-mesh-file.h"

/* Mends each part of @object, which is as it was read, unites them and subtracts the negative ones. The
 * repair report tells what was mended. A sound or open object is left exactly as it is. After a failure,
 * so is any other. */
gboolean kerf_object_mend (KerfObject *object, const KerfJob *job, GError **error);
