core_sources += files(
  'classify.c',
  'contour.c',
  'envelope.c',
  'grid.c',
  'polytope.c',
)
