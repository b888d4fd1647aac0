model_sources += files(
  'kerf-step-combine.c',
  'kerf-step-separate.c',
  'kerf-step-shape.c',
)
