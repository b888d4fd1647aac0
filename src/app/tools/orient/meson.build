app_sources += files(
  'kerf-heatmap.c',
  'kerf-orient-scene.c',
  'kerf-orient-tool.c',
  'kerf-orient-work.c',
  'kerf-pose-list.c',
  'kerf-pose-text.c',
)
