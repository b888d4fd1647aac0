core_sources += files(
  'toolpath-shadows.c',
  'toolpath-sift.c',
  'toolpath.c',
)
