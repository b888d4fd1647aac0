model_sources += files(
  'kerf-step-hollow.c',
  'kerf-step-offset.c',
)
