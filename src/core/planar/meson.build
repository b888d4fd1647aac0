core_sources += files(
  'convex.c',
  'delaunay.c',
  'predicates.c',
  'triangulate.c',
)
