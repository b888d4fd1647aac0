app_sources += files(
  'kerf-fit-group.c',
  'kerf-split-exports.c',
  'kerf-split-tool.c',
)
