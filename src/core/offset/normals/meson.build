core_sources += files(
  'normals-blend.c',
  'normals-fan.c',
  'normals.c',
)
