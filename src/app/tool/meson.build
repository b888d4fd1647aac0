app_sources += files(
  'kerf-step-tool.c',
  'kerf-tool.c',
)
