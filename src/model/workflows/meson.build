model_sources += files(
  'kerf-orienting.c',
  'kerf-slicing-3mf.c',
  'kerf-slicing.c',
  'kerf-splitting.c',
)
