app_sources += files(
  'kerf-combine-tool.c',
  'kerf-separate-tool.c',
  'kerf-shape-tool.c',
)
