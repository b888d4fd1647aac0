core_sources += files(
  'builder.c',
  'bvh-build.c',
  'bvh.c',
  'flats.c',
  'hull.c',
  'measure.c',
  'mesh.c',
  'repair-report.c',
  'shapes.c',
  'shells.c',
  'twins.c',
)
