core_sources += files(
  'builder.c',
  'cluster.c',
  'flats.c',
  'float32.c',
  'hull.c',
  'measure.c',
  'mesh.c',
  'shapes.c',
  'splice.c',
  'twins.c',
  'weld.c',
)
