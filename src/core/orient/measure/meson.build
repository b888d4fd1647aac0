core_sources += files(
  'footing.c',
  'part.c',
  'pose.c',
  'volumes.c',
)
