model_sources += files(
  'kerf-cut-edits.c',
  'kerf-cut-pose.c',
  'kerf-step-cut.c',
)
