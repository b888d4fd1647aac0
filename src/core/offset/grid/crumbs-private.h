#pragma once

#include "offset/field/field-private.h"

/* For each triangle of @contour, whether its shell is thinner than the tolerance can tell from nothing. Where
 * all are, it spares the largest if that is real. Once @job is cancelled, the marks mean nothing. */
guint8 *kerf_crumbs_mark (const KerfField *field, const KerfMesh *contour, const KerfJob *job);
