core_sources += files(
  'stair-error.c',
)
