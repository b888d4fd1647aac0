core_sources += files(
  'contour.c',
  'crumbs.c',
  'grid.c',
  'classify.c',
  'polytope.c',
  'envelope.c',
)
