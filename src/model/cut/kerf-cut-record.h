#pragma once

#include "base/kerf-record.h"

/* A KerfExchangeFunc for one KerfCut. Reading should start from kerf_cut_default(). */
void kerf_cut_exchange (KerfRecord *record, void *value);
