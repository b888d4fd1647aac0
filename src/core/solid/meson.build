core_sources += files(
  'intersect.c',
  'imprint.c',
  'unite.c',
)
