app_sources += files(
  'kerf-axis-arrows.c',
  'kerf-combine-tool.c',
  'kerf-separate-tool.c',
  'kerf-shape-tool.c',
)
