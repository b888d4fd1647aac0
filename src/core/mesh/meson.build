core_sources += files(
  'builder.c',
  'measure.c',
  'mesh.c',
  'shapes.c',
  'twins.c',
)
