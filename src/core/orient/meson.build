core_sources += files(
  'map.c',
  'score.c',
  'search.c',
  'spin.c',
  'survey.c',
)
