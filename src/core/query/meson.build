core_sources += files(
  'bvh-build.c',
  'bvh.c',
  'enclosures.c',
  'oriented-tree.c',
  'rays.c',
  'shells.c',
)
