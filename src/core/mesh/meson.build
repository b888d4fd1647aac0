core_sources += files(
  'builder.c',
  'cluster.c',
  'finish.c',
  'flats.c',
  'hull.c',
  'measure.c',
  'mesh.c',
  'shapes.c',
  'splice.c',
  'twins.c',
  'weld.c',
)
