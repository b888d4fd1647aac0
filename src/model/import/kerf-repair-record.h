#pragma once

#include "base/kerf-record.h"

/* A KerfExchangeFunc for a KerfRepairReport. Reading should start from an empty one. */
void kerf_repair_report_exchange (KerfRecord *record, void *value);
