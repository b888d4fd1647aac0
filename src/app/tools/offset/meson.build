app_sources += files(
  'kerf-distance-page.c',
  'kerf-hollow-page.c',
  'kerf-offset-tool.c',
  'kerf-section-bar.c',
  'kerf-toolpath-page.c',
)
