core_sources += files(
  'imprint.c',
  'intersect.c',
  'unite.c',
)
