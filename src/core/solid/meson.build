core_sources += files(
  'arrangement.c',
  'estimate.c',
  'exact.c',
  'flush.c',
  'intersect.c',
  'overlay.c',
  'pairs.c',
  'rounding.c',
  'sheet.c',
  'snap.c',
  'solid.c',
  'winding.c',
)
