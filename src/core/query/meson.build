core_sources += files(
  'bvh-build.c',
  'bvh.c',
  'captive.c',
  'enclosures.c',
  'meeting.c',
  'obstacles.c',
  'oriented-tree.c',
  'rays.c',
  'shells.c',
  'ways.c',
)
