#pragma once

#include "base/kerf-record.h"

/* A KerfSerializeFunc for one KerfCut. Reading should start from kerf_cut_default(). */
void kerf_cut_serialize (KerfRecord *record, void *value);
