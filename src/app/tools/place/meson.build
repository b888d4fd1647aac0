app_sources += files(
  'kerf-place-tool.c',
)
