cli_sources += files(
  'kerf-call.c',
  'kerf-input.c',
  'kerf-progress-bar.c',
  'kerf-report.c',
  'kerf-writing.c',
)
