core_sources += files(
  'map.c',
  'score.c',
  'search.c',
  'sides.c',
  'spin.c',
  'survey.c',
)
