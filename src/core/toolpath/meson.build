core_sources += files(
  'shadows.c',
  'cull.c',
  'toolpath.c',
)
