core_sources += files(
  'contour.c',
  'crumbs.c',
  'grid.c',
  'judge.c',
  'polytope.c',
  'sites.c',
)
