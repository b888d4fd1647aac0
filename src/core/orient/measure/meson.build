core_sources += files(
  'footing.c',
  'part.c',
  'pose.c',
  'target.c',
  'volumes.c',
)
