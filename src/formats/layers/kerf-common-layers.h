/* Common Layer Interface 2.0: a text header, then layers, polylines and hatches as text or binary records.
 * A layer's height is that of its top. */
#pragma once

#include "layers/kerf-layer-private.h"

typedef enum
{
  KERF_RECORD_LAYER_LONG = 127,
  KERF_RECORD_LAYER_SHORT,
  KERF_RECORD_POLYLINE_SHORT,
  KERF_RECORD_POLYLINE_LONG,
  KERF_RECORD_HATCHES_SHORT,
  KERF_RECORD_HATCHES_LONG,
} KerfLayerRecord;

typedef enum
{
  KERF_DIRECTION_CLOCKWISE,
  KERF_DIRECTION_COUNTER_CLOCKWISE,
  KERF_DIRECTION_OPEN,
} KerfDirection;
