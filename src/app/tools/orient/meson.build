app_sources += files(
  'kerf-heatmap.c',
  'kerf-orient-scene.c',
  'kerf-orient-tool.c',
  'kerf-pose-list.c',
  'kerf-pose-search.c',
  'kerf-pose-text.c',
)
