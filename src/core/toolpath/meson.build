core_sources += files(
  'cull.c',
  'shadows.c',
  'toolpath.c',
)
