core_sources += files(
  'footing.c',
  'part.c',
  'pose.c',
  'rays.c',
  'target.c',
  'volumes.c',
)
