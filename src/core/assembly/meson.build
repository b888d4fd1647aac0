core_sources += files(
  'assembly-text.c',
  'assembly.c',
)
