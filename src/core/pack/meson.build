core_sources += files(
  'extent.c',
  'fit.c',
  'footprint.c',
  'pack.c',
)
