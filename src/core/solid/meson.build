core_sources += files(
  'collision.c',
  'imprint.c',
  'unite.c',
)
