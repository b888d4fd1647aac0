core_sources += files(
  'collapse.c',
  'fan.c',
  'obstacles.c',
  'simplify.c',
)
