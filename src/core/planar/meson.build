core_sources += files(
  'convex.c',
  'region.c',
  'region-combine.c',
  'region-geos.c',
  'region-resolve.c',
  'region-tree.c',
  'section.c',
  'section-loops.c',
  'delaunay.c',
  'predicates.c',
  'triangulate.c',
  'region-trim.c',
)
