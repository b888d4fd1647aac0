model_sources += files(
  'kerf-step-edit.c',
  'kerf-step-orient.c',
  'kerf-step-pack.c',
  'kerf-step-transform.c',
)
