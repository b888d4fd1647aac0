app_sources += files(
  'kerf-tool.c',
)
