model_sources += files(
  'kerf-cut-edits.c',
  'kerf-cut-pose.c',
  'kerf-cut-proposal.c',
  'kerf-step-cut.c',
)
