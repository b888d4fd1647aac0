model_sources += files(
  'kerf-body-group.c',
  'kerf-body.c',
  'kerf-export.c',
  'kerf-grouping.c',
  'kerf-layout.c',
  'kerf-stage.c',
  'kerf-step.c',
)
