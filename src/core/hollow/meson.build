core_sources += files(
  'basins.c',
  'drains.c',
  'hollow.c',
  'outlets.c',
)
