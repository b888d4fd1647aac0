core_sources += files(
  'assembly-text.c',
  'assembly.c',
  'extent.c',
  'fit.c',
  'footprint.c',
  'obstruction.c',
  'pack.c',
)
