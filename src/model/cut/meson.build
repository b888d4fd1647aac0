model_sources += files(
  'kerf-cut-pose.c',
  'kerf-cut-proposal.c',
  'kerf-dowel-places.c',
  'kerf-step-cut.c',
)
