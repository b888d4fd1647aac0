#pragma once

#include "base/kerf-record.h"

/* A KerfSerializeFunc for a KerfRepairReport. Reading should start from an empty one. */
void kerf_repair_report_serialize (KerfRecord *record, void *value);
