core_sources += files(
  'footing.c',
  'map.c',
  'part.c',
  'pose.c',
  'rays.c',
  'score.c',
  'search.c',
  'sides.c',
  'spin.c',
  'survey.c',
  'target.c',
  'volumes.c',
)
