model_sources += files(
  'kerf-example.c',
  'kerf-mending.c',
  'kerf-step-import.c',
)
