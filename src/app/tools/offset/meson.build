app_sources += files(
  'kerf-distance-page.c',
  'kerf-hollow-page.c',
  'kerf-hollow-scene.c',
  'kerf-offset-page.c',
  'kerf-offset-tool.c',
  'kerf-section-bar.c',
  'kerf-offset-surfaces.c',
  'kerf-toolpath-page.c',
)
