app_sources += files(
  'kerf-fit-exports.c',
  'kerf-fit-group.c',
  'kerf-split-actions.c',
  'kerf-split-parts.c',
  'kerf-split-pins.c',
  'kerf-split-planes.c',
  'kerf-split-pointer.c',
  'kerf-split-tool.c',
)
