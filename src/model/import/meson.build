model_sources += files(
  'kerf-example.c',
  'kerf-step-import.c',
)
